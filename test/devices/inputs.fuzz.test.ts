import fc from "fast-check";
import { expect, test } from "vitest";
import { createParts, PERIPHERALS } from "../../devices/board.ts";
import { SimulatedClock } from "../../devices/clock.ts";
import { DEFAULT_HARDWARE } from "../../devices/default-hardware.ts";
import { drawValue } from "../../devices/draw.ts";
import { payload, show } from "../../devices/sim/payload.ts";
import { isFilter, isTopic, matches } from "../../devices/sim/system/mqtt-topics.ts";
import { Workload } from "../../devices/workload.ts";
import { AkiraError } from "../../support/errors.ts";
import { Random } from "../../support/random.ts";
import { fuzz } from "../support/fuzz.ts";

const TAKING_INPUT = PERIPHERALS.filter(({ input }) => input);
const INNER_KEYS =
  "when send after id ssid bssid name size data uid version frequency rssi hex 0 kind rows to";

function parts() {
  const [clock, random] = [new SimulatedClock(), new Random(1)];
  const ignore = () => {};
  return createParts({
    world: { clock, random },
    clock,
    random,
    hardware: DEFAULT_HARDWARE,
    workload: new Workload(DEFAULT_HARDWARE),
    panel: { width: 1, height: 1, pixels: new Uint16Array(1), present: ignore },
    uptime: () => 0,
    emit: ignore,
    warn: ignore,
    reboot: ignore,
  });
}

const plausible = fc.oneof(
  fc.nat(3),
  fc.boolean(),
  fc.constantFrom("a/b", "..", "5ms", "bme280", "A", "put", "series", "temperature"),
);
const leaf = fc.oneof(
  plausible,
  fc.anything({ maxDepth: 1, withBigInt: true, withTypedArray: true }),
);
const objectOf = (keys, value) =>
  fc.dictionary(fc.constantFrom(...keys.split(" ")), value, { maxKeys: 4 });
const inner = objectOf(INNER_KEYS, leaf);

test.each(TAKING_INPUT)(
  "$name takes any input or refuses it with an AkiraError",
  ({ name, input: shape }) => {
    const keys = Object.keys(shape.schema.properties).join(" ");
    const input = fc.oneof(leaf, objectOf(keys, fc.oneof(leaf, inner, fc.array(inner))));
    const part = parts()[name];
    const property = fc.property(input, (given) => {
      try {
        part.accept(given);
      } catch (error) {
        expect(error).toBeInstanceOf(AkiraError);
      }
      expect(JSON.parse(JSON.stringify(part.state()))).toBeTypeOf("object");
    });
    fc.assert(property, fuzz());
  },
);

/** Inputs that the shape takes reach the part's own code, which the ones above seldom do. */
test.each(TAKING_INPUT)("$name survives inputs drawn from its shape", ({ name, input }) => {
  const [part, random] = [parts()[name], new Random(1)];
  let wellShaped = 0;
  for (let run = 0; run < 300; run++) {
    const given = drawValue(random, input.schema);
    try {
      input(given, name, () => {});
      wellShaped++;
      part.accept(given);
    } catch (error) {
      expect(error).toBeInstanceOf(AkiraError);
    }
  }
  expect(wellShaped).toBeGreaterThan(10);
});

test("a refusal names the place and the remedy", () => {
  const refusal = (name, input) => {
    try {
      parts()[name].accept(input);
    } catch ({ message, remedy }) {
      return `${message}. ${remedy}`;
    }
  };
  expect(refusal("battery", { charing: true })).toBe(
    "battery takes no 'charing'. Did you mean 'charging'?",
  );
  expect(refusal("wifi", { networks: [{ ssid: "a", channel: 15 }] })).toBe(
    "wifi.networks[0].channel cannot be 15. Give a whole number from 1 to 14.",
  );
  expect(refusal("i2c", {})).toBe("i2c.address is missing. Give a whole number from 0 to 127.");
});

test("bytes that a part shows can be given to another", () => {
  const property = fc.property(fc.uint8Array(), (bytes) => {
    expect([...payload(0, 100)(show(bytes), "data")]).toEqual([...bytes]);
  });
  fc.assert(property, fuzz());
});

test("a topic matches itself, with any level a + or any tail a #", () => {
  const levels = fc.array(fc.stringMatching(/^[a-z ]{1,3}$/), { minLength: 1 });
  const property = fc.property(levels, fc.nat(), (names, pick) => {
    const [topic, at] = [names.join("/"), pick % names.length];
    expect(isTopic(topic)).toBe(true);
    for (const filter of [names, names.with(at, "+"), [...names.slice(0, at), "#"]]) {
      expect(isFilter(filter.join("/")) && matches(filter.join("/"), topic)).toBe(true);
    }
    expect(matches(`${topic}/+`, topic)).toBe(false);
  });
  fc.assert(property, fuzz());
});
