import { guest, launched } from "../support/guest.ts";

export const RELEASE = "1.5.8";

/** Runs a guest to its end, and returns its report with the log and the warnings. */
export async function ran(body, { firmware, manifest = {}, ...options } = {}) {
  const app = await guest(body, { capabilities: ["*"], ...manifest }, { firmware });
  const device = await launched(app, { firmware, ...options });
  await device.run();
  const report = await device.report();
  const codes = device.warnings.map(({ code }) => code);
  return { ...report, device, codes, end: report.trap?.cause ?? report.outcome };
}

export const onRelease = (body, options) => ran(body, { ...options, firmware: RELEASE });

/** A call whose arguments are numbers or expressions. */
export const call = (name, ...args) => `(call $${name} ${args.map(value).join(" ")})`;
export const drop = (name, ...args) => `(drop ${call(name, ...args)})`;
export const main = (...code) =>
  `(func (export "main") (local $a i32) (local $b i32) ${code.join("\n")})`;

/** Traps unless the two are equal. */
export const same = (a, b) => `(if (i32.ne ${value(a)} ${value(b)}) (then unreachable))`;

function value(each) {
  return typeof each === "number" ? `(i32.const ${each})` : each;
}
