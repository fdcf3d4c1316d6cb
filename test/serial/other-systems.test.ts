/** What a pseudo-terminal cannot show, through node-serialport's mock binding. */
import { SerialPort, SerialPortMock } from "serialport";
import { afterEach, expect, test, vi } from "vitest";
import { listPorts } from "../../index.ts";
import { openPort } from "../../node/serial/open-port.ts";
import { resolveHardware } from "../../project/resolve.ts";

const { binding } = SerialPortMock;

afterEach(() => {
  binding.reset();
  vi.restoreAllMocks();
});

/** Opens a mock port that echoes, and returns it with the levels that were set. */
async function open(settings) {
  binding.createPort("COM3", { echo: true });
  const levels = [];
  vi.spyOn(SerialPort.binding, "open").mockImplementation(async (options) => {
    const handle = await binding.open(options);
    vi.spyOn(handle, "set").mockImplementation(async (lines) => void levels.push(lines));
    return handle;
  });
  return { port: await openPort("COM3", settings), levels };
}

test.each([
  [{}, { dtr: true, rts: true }],
  [{ rts: false }, { dtr: true, rts: false }],
  [{ dtr: false }, { dtr: false, rts: true }],
])("opening with %j sets both lines at once, to %j", async (given, expected) => {
  const { port, levels } = await open({ baud: 115_200, ...given });
  await port.close();
  expect(levels).toEqual([expected]);
});

test("a binding with no descriptor, as on Windows, carries bytes both ways in order", async () => {
  const { port } = await open((await resolveHardware({ board: "uno" })).serial);
  let heard = "";
  port.onData = (chunk) => {
    heard += Buffer.from(chunk);
  };
  void port.write("one ");
  expect(await port.request("two", () => (heard.endsWith("two") ? heard : undefined))).toBe(
    "one two",
  );
  await expect(openPort("COM3", { baud: 9600 })).rejects.toThrow("is busy");
  await port.close();
  expect(port.failure).toBeUndefined();
});

test("on macOS a port is listed by the name that opens without a carrier", async () => {
  binding.createPort("/dev/tty.usbmodem101", { vendorId: "2341", productId: "0043" });
  binding.createPort("/dev/tty.Bluetooth-Incoming-Port");
  vi.spyOn(SerialPort, "list").mockImplementation(binding.list);
  expect(await listPorts()).toMatchObject([
    { path: "/dev/cu.usbmodem101", boards: ["avr/uno"] },
    { path: "/dev/cu.Bluetooth-Incoming-Port", boards: [] },
  ]);
});
