import fc from "fast-check";
import { expect, test } from "vitest";
import { Decoder, parseCapabilities, sysex } from "../../devices/serial/firmata/codec.ts";
import { fillsFor } from "../../devices/serial/mirror.ts";
import { quoted } from "../../devices/serial/shell/line.ts";
import { bytesIn, promptIn, replyIn } from "../../devices/serial/shell/transcript.ts";
import { readingsIn } from "../../devices/serial/shell/zephyr-sensors.ts";
import { splitWords } from "../../shell/words.ts";
import { fuzz } from "../support/fuzz.ts";
import { hexDump } from "./zephyr-mock.ts";

const PROMPT = "uart:~$ ";
const SHOWN = `\x1b[1;32m${PROMPT}\x1b[m`;
const LOG = `[00:00:01.000] \x1b[0m<inf> app: ${PROMPT}get\x1b[0m\r\n`;
const REDRAW = `\x1b[9D\x1b[J${LOG}${SHOWN}`;

test("a Firmata message is found after any noise, however it is split", () => {
  const data = fc.array(fc.integer({ min: 0, max: 127 }));
  const property = fc.property(fc.uint8Array(), data, fc.nat(), (noise, body, cut) => {
    const stream = Uint8Array.from([...noise, ...sysex(0x77, ...body), 0xe3, 1, 2]);
    const [decoder, at] = [new Decoder(), cut % stream.length];
    const messages = [
      ...decoder.push(stream.subarray(0, at)),
      ...decoder.push(stream.subarray(at)),
    ];
    expect(messages.slice(-2)).toEqual([
      { type: 0x77, data: body },
      { type: 0xe3, data: [1, 2] },
    ]);
    expect(parseCapabilities(body).length).toBeLessThanOrEqual(body.length);
  });
  fc.assert(property, fuzz());
});

test.each([
  ["plain", `get\r\na\r\nb\r\nc\r\n${SHOWN}`],
  ["after a stale prompt", `\r\n${SHOWN}get\r\na\r\nb\r\nc\r\n${SHOWN}`],
  ["logged over while typed", `ge${REDRAW}get\r\na\r\nb\r\nc\r\n${SHOWN}${REDRAW}`],
  ["logged over at the last column", `get\r\n\x1b[1A${REDRAW}get\r\na\r\nb\r\nc\r\n${SHOWN}`],
  ["wrapped, with a log inside", `g\r\net\r\na${LOG}\r\n${LOG}b\r\n\x1b[1;31mc\r\n\x1b[m${SHOWN}`],
])("a reply of three lines, %s, is whole or not there yet at every offset", (_, raw) => {
  const end = raw.indexOf(PROMPT, raw.lastIndexOf("c\r\n")) + PROMPT.length;
  for (let length = 0; length <= raw.length; length++) {
    expect(replyIn(raw.slice(0, length), "get", PROMPT)).toEqual(
      length < end ? undefined : ["a", "b", "c"],
    );
  }
});

test("a reply is not ended by a prompt in a hex dump, nor found in a log before the echo", () => {
  const row = `00000000  41 6B ${PROMPT}`;
  expect(replyIn(`get\r\n${row}`, "get", PROMPT)).toBeUndefined();
  expect(replyIn(`get\r\n${row}\r\nbare${PROMPT}`, "get", PROMPT)).toEqual([row, "bare"]);
  expect(replyIn(`\x1b[Jgreat\r\n${PROMPT}get`, "get", PROMPT)).toBeUndefined();
});

test("any bytes become one printable word, which the shell reads back", () => {
  const property = fc.property(fc.uint8Array({ minLength: 1 }), (bytes) => {
    expect(quoted(bytes)).toMatch(/^[ -~]+$/);
    expect(splitWords(quoted(bytes))).toEqual([Buffer.from(bytes).toString("latin1")]);
  });
  fc.assert(property, fuzz());
});

test("a hex dump gives its bytes, and never those of its text column", () => {
  const hexLike = fc
    .stringMatching(/^[0-9a-f ]{1,16}$/)
    .map((text) => Uint8Array.from(Buffer.from(text)));
  const property = fc.property(fc.oneof(fc.uint8Array({ maxLength: 16 }), hexLike), (bytes) => {
    expect(bytesIn([hexDump(bytes)], bytes.length)).toEqual(bytes);
    expect(bytesIn([hexDump(bytes)], bytes.length + 1)).toBeUndefined();
  });
  fc.assert(property, fuzz());
});

test("noise is never taken for a prompt, a reply or a reading", () => {
  const property = fc.property(fc.string({ unit: "binary-ascii" }), (noise) => {
    expect([promptIn(noise, PROMPT), replyIn(noise, "get", PROMPT), readingsIn([noise])]).toEqual([
      undefined,
      undefined,
      [],
    ]);
  });
  fc.assert(property, fuzz());
});

test("the mirror's fills turn any screen into any other", () => {
  const [width, height] = [6, 5];
  const screen = fc.array(fc.nat(2), { minLength: width * height, maxLength: width * height });
  const property = fc.property(screen, screen, (from, to) => {
    const fills = fillsFor({ width, height, pixels: Uint16Array.from(to) }, Int32Array.from(from));
    const painted = [...from];
    for (const [x, y, across, down, colour] of fills) {
      for (let row = y; row < y + down; row++) {
        painted.fill(colour, row * width + x, row * width + x + across);
      }
    }
    expect(painted).toEqual(to);
  });
  fc.assert(property, fuzz(50));
});
