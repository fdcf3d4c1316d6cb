import { onTestFinished } from "vitest";
import { ERRNO } from "../../devices/errno.ts";
import { launchTogether } from "../../index.ts";
import { puppetApp, puppetOn } from "./puppet.ts";

/** What a failed call returns, by the error's name. */
export const FAILS = Object.fromEntries(Object.entries(ERRNO).map(([name, n]) => [name, -n]));

export const hex = (text) => Buffer.from(text.replace(/\s/g, ""), "hex");

/** A buffer and its length, to spread among a call's arguments. */
export function sized(data) {
  const bytes = Buffer.from(data);
  return [bytes, bytes.length];
}

/** A list that fills with the device's events of one type. */
export function recorded(device, type) {
  const events = [];
  device.on(type, (event) => events.push(event));
  return events;
}

/** Calls with `...before`, an output buffer, its length and `...after`. Gives the bytes or the error. */
export async function received(app, name, before = [], after = [], length = 256) {
  const out = app.buffer(length);
  const count = await app.call(name, ...before, out, length, ...after);
  return count < 0 ? count : (await app.read(out, count)).toString();
}

/** Puppets on boards of their own, in one world. */
export async function puppets(count, capabilities, options = {}) {
  const apps = await puppetApp(capabilities);
  const devices = await launchTogether(Array(count).fill({ apps }), options);
  onTestFinished(() => devices[0].close());
  return devices.map((device) => puppetOn(device));
}
