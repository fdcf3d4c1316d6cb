import { expect, test } from "vitest";
import { FAILS, received, recorded, sized } from "../../support/parts.ts";
import { puppet } from "../../support/puppet.ts";

async function combo(options) {
  const app = await puppet(["hid"], options);
  expect(await app.call("hid_init", 1, 7)).toBe(0);
  return { ...app, events: recorded(app.device, "hid"), state: () => app.device.inspect("hid") };
}

test.each(["latest", "1.5.8"])("text is typed at 20 ms a character on %s", async (firmware) => {
  const app = await combo({ firmware });
  const warnings = recorded(app.device, "warning");
  await app.call("hid_type_string", "Hi, 2_U?\n:é");
  expect((await app.state()).typed).toBe("Hi, 2_U?\n");
  expect(app.events.at(-1).micros - app.events[0].micros).toBe(8 * 20_000);
  expect(warnings[0].message).toContain("hid_type_string skips");
});

test("keys are decoded as a computer with a US layout would", async () => {
  const app = await combo();
  const tap = async (key) => {
    await app.call("hid_key_press", key);
    await app.call("hid_key_release", key);
  };
  for (const key of [0x39, 0x04, 0x33, 0x05, 0x2a, 0x3e]) await tap(key);
  await app.call("hid_key_press", 0xe5);
  await tap(0x34);
  await app.call("hid_set_modifiers", 0x01);
  await app.call("hid_key_press", 0x17);
  expect(await app.state()).toMatchObject({ typed: 'A;"', held: ["Ctrl", "Shift", "T"] });
  await app.call("hid_key_release_all");
  await app.call("hid_action_register", "copy", 0x08, 0x06);
  await app.call("hid_action_trigger", "copy");
  await app.call("hid_consumer_send", 0xe9);
  expect(await app.call("hid_action_trigger", "paste")).toBe(FAILS.ENOENT);
  expect(app.events.map(({ key }) => key).join(" ")).toBe(
    "CapsLock A ; B Backspace F5 Shift+' Ctrl+Shift+T Meta+C VolumeUp",
  );
  expect((await app.state()).held).toEqual([]);
});

test("the mouse's motion is clamped and summed, and the gamepad keeps its state", async () => {
  const app = await combo();
  await app.call("hid_mouse_move", 500, -5);
  await app.call("hid_mouse_btn_press", 3);
  await app.call("hid_mouse_btn_release", 1);
  await app.call("hid_mouse_move", 3, 0);
  await app.call("hid_mouse_scroll", -2);
  await app.call("hid_gamepad_send_report", 0b101, 2, 1, 2, 3, 4, 5, 6);
  await app.call("hid_gamepad_press", 0b010);
  await app.call("hid_gamepad_release", 0b100);
  await app.call("hid_gamepad_set_axis", 5, -32_768);
  expect(await app.call("hid_gamepad_set_axis", 6, 0)).toBe(FAILS.EINVAL);
  expect(await app.call("hid_gamepad_set_dpad", 9)).toBe(FAILS.EINVAL);
  expect(await app.state()).toMatchObject({
    mouse: { x: 130, y: -5, wheel: -2, buttons: 2 },
    gamepad: { buttons: 0b011, dpad: 2, axes: [1, 2, 3, 4, 5, -32_768] },
  });
});

test("raw and FIDO reports go both ways", async () => {
  const app = await combo();
  await app.device.send("hid", { raw: "r", fido: "f" });
  expect([await received(app, "hid_fido_recv"), await received(app, "hid_raw_recv")]).toEqual([
    "f",
    "r",
  ]);
  expect(await received(app, "hid_raw_recv")).toBe(FAILS.EAGAIN);
  await app.call("hid_send_raw_report", 3, ...sized([1, 2]));
  await app.call("hid_fido_send", ...sized([0xff]));
  expect(await app.call("hid_fido_send", 1024, 65)).toBe(FAILS.EINVAL);
  expect(app.events).toMatchObject([
    { device: "raw", report: 3, hex: "0102" },
    { device: "fido", hex: "ff" },
  ]);
});

test("reports fail until there is a transport, and while there is no computer", async () => {
  const app = await puppet(["hid"]);
  expect(await app.call("hid_key_press", 4)).toBe(FAILS.ENODEV);
  await app.call("hid_enable");
  expect(await app.call("hid_set_device_types", 7)).toBe(FAILS.EBUSY);
  expect(await app.call("hid_gamepad_press", 1)).toBe(FAILS.EINVAL);
  expect(await app.call("hid_is_connected")).toBe(1);
  await app.device.send("hid", { connected: false });
  expect(await app.call("hid_is_connected")).toBe(0);
  expect(await app.call("hid_key_press", 4)).toBe(FAILS.ENOTCONN);
});

test("an app that is stopped types no more, and holds no key", async () => {
  const app = await combo();
  await app.call("hid_key_press", 0x52);
  await app.begin("hid_type_string", "abcdefgh");
  await app.device.advance("50ms");
  await app.device.apps.stop("puppet");
  await app.device.advance("1s");
  expect(await app.state()).toMatchObject({ typed: "abc", held: [], enabled: false });
});

test("the gamepad can be put at rest, and disabling HID lets go of the keys", async () => {
  const app = await combo();
  const { gamepad: atRest } = await app.state();
  await app.call("hid_gamepad_send_report", 0b101, 2, 1, 2, 3, 4, 5, 6);
  expect((await app.state()).gamepad).not.toEqual(atRest);
  await app.call("hid_gamepad_reset");
  await app.call("hid_key_press", 0x04);
  expect(await app.state()).toMatchObject({ gamepad: atRest, held: ["A"] });
  expect(await app.call("hid_disable")).toBe(0);
  expect(await app.state()).toMatchObject({ enabled: false, held: [] });
});

test("hid_set_transport chooses among three", async () => {
  const app = await combo();
  expect(await app.call("hid_set_transport", 0)).toBe(FAILS.ENODEV);
  expect(await app.call("hid_set_transport", 4)).toBe(FAILS.EINVAL);
  expect(await app.call("hid_set_transport", 2)).toBe(0);
  expect((await app.state()).transport).toBe("usb");
});
