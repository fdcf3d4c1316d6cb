import fc from "fast-check";
import { expect, test } from "vitest";
import { AkiraError } from "../../support/errors.ts";
import { attitudeOf, seenFrom } from "../../viewer/page/panels/attitude.ts";
import { readMessage } from "../../viewer/server/messages.ts";
import { Feed, MAX_LINES } from "../../viewer/status/feed.ts";
import { fuzz } from "../support/fuzz.ts";

const SOUND = [
  { type: "input", part: "buttons", input: { button: "A", pressed: true } },
  { type: "input", part: "sensors", input: { name: "accel_x", value: -1.5 } },
  { type: "input", part: "gpio", input: { pin: 4, level: null } },
  { type: "speed", speed: 2 },
  { type: "seek", micros: 40 },
  { type: "skip", to: "mark", way: "back" },
  { type: "start", app: "clock" },
  { type: "grant", capability: "ble", granted: false },
  { type: "trace", filter: "gpio" },
  { type: "seen", what: "frame" },
];

test("a message with any field changed is read as written, or refused in words", () => {
  const keys = fc.constantFrom(
    ..."type part input speed filter what micros way constructor".split(" "),
  );
  for (const message of SOUND) expect(readMessage(JSON.stringify(message))).toEqual(message);
  fc.assert(
    fc.property(fc.constantFrom(...SOUND), keys, fc.jsonValue(), (message, key, value) => {
      const json = JSON.stringify({ ...message, [key]: value });
      let read;
      try {
        read = readMessage(json);
      } catch (error) {
        return void expect(error).toBeInstanceOf(AkiraError);
      }
      expect(read).toEqual(JSON.parse(json));
    }),
    fuzz(500),
  );
});

test("a feed gives a reader what it has missed, up to its limit", () => {
  fc.assert(
    fc.property(fc.nat(3 * MAX_LINES), fc.nat(3 * MAX_LINES), (seen, missed) => {
      const feed = new Feed();
      const times = Array.from({ length: seen + missed }, (_, at) => at);
      for (const micros of times) feed.add({ micros, source: "", text: "" });
      expect(feed.since(seen).map(({ micros }) => micros)).toEqual(
        times.slice(seen).slice(-MAX_LINES),
      );
    }),
    fuzz(30),
  );
});

test("tilting turns gravity towards the raised edge, and keeps its strength", () => {
  const degrees = fc.integer({ min: -89, max: 89 }).filter(Boolean);
  fc.assert(
    fc.property(degrees, degrees, (pitch, roll) => {
      const [x, y, z] = seenFrom({ pitch, roll }, [0, 0, 9.81]);
      expect(Math.hypot(x, y, z)).toBeCloseTo(9.81);
      expect([x, y, z].map(Math.sign)).toEqual([-Math.sign(roll), Math.sign(pitch), 1]);
      const found = attitudeOf([x, y, z]);
      expect([found.pitch, found.roll].map(Math.round)).toEqual([pitch, roll]);
    }),
    fuzz(),
  );
});
