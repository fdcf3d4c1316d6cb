import fc from "fast-check";
import { expect, test } from "vitest";
import { inspectJson, parseJson } from "../../support/json.ts";
import { fuzz } from "./fuzz.ts";

test("any JSON reads the same with a comment, a mark and CRLF, in UTF-16", () => {
  const property = fc.property(fc.jsonValue(), (value) => {
    const clean = JSON.stringify(value, null, 1);
    const saved = Buffer.from(`\ufeff// note\n${clean}`.replaceAll("\n", "\r\n"), "utf16le");
    expect(JSON.stringify(parseJson(saved, "a.json").value, null, 1)).toBe(clean);
  });
  fc.assert(property, fuzz());
});

test("any text gives a value or a fault", () => {
  const unit = fc.constantFrom(...'{}[]",:/*\\\n 1-e', '"a"', "true");
  const property = fc.property(fc.string({ unit }), (text) => {
    const { value, faults } = inspectJson(text);
    expect(value !== undefined || faults.length > 0).toBe(true);
  });
  fc.assert(property, fuzz(1000));
});

test("a member's place is found, or else its parent's", () => {
  const { positionOf } = parseJson('{\r\n "a": [1,\r\n  { "b": 2 }]}', "a.json");
  expect(positionOf(["a", 1, "b"])).toEqual({ line: 3, column: 5 });
  expect(positionOf(["a", 7])).toEqual({ line: 2, column: 2 });
});

test("a key named __proto__ is only a key", () => {
  const { value } = parseJson('{"__proto__": {"a": 1},}', "a.json");
  expect([Object.keys(value), value.a]).toEqual([["__proto__"], undefined]);
});

test.each([
  ['{"a": 1\n "b": 2}', "a.json:2:2: a comma is missing"],
  ['{"a": ":", "a": 2}', "a.json:1:12: the key 'a' is repeated"],
  ['{"path": "C:\\apps"}', "a.json:1:10: a backslash starts no known escape"],
  ["[".repeat(65) + "]".repeat(65), "a.json:1:65: it nests more than 64 levels deep"],
  ["[}".repeat(50_000), "it nests more than 64 levels deep"],
  [" ".repeat(5 << 20), "a.json is over the limit of 4 MiB"],
])("bad JSON %# is refused with its place", (text, message) => {
  expect(() => parseJson(text, "a.json")).toThrow(message);
});
