/** Random valid programs, as WebAssembly text, with waits wherever a value or a statement can stand. */
import { Random } from "../../support/random.ts";

const NUMBERS = ["i32", "i64", "f32", "f64"];
const TYPES = [...NUMBERS, "v128", "funcref", "externref"];
const FUNCTIONS = 5;
/** Loops and calls spend these, so that every program ends. */
const TURNS = 60;
const SPEND = `global.get $turns i32.const 1 i32.sub global.set $turns
  global.get $turns i32.const 0 i32.ge_s`;

/** Pops a value of that type, and pushes an `i64` that depends on all of its bits. */
const BITS = {
  i32: "i64.extend_i32_u",
  i64: "",
  f32: "i32.reinterpret_f32 i64.extend_i32_u",
  f64: "i64.reinterpret_f64",
  v128: "local.tee $wide i64x2.extract_lane 0 local.get $wide i64x2.extract_lane 1 i64.sub",
  funcref: "ref.is_null i64.extend_i32_u",
  externref: "call $identify",
};

/** The imports are `wait(i32) -> i32`, `note(i64)`, `object(i32) -> externref` and `identify(externref) -> i64`. */
export function programFor(seed) {
  const random = new Random(seed);
  const pick = (choices) => choices[random.below(choices.length)];
  const some = (most) => Array.from({ length: random.below(most + 1) }, () => pick(TYPES));
  const signatures = Array.from({ length: FUNCTIONS }, () => ({
    params: some(3),
    results: some(2),
  }));
  const typeOf = ({ params, results }) =>
    `(param ${params.join(" ")}) (result ${results.join(" ")})`;
  let labels = 0;

  const note = (types) =>
    types
      .toReversed()
      .map((type) => `${BITS[type]} call $note`)
      .join(" ");
  const local = (type) => `$${type}_${random.below(2)}`;
  const values = (types, scope) => types.map((type) => value(type, scope)).join(" ");
  const inner = (scope, more) => ({ ...scope, depth: scope.depth - 1, ...more });
  const condition = (scope) => `${value("i32", scope)} i32.const 1 i32.and`;

  function leaf(type) {
    const number = random.below(2 ** 31);
    const constant = {
      // Not-a-number keeps its payload only if no suspension treats it as a number.
      f32: `f32.const nan:0x${(1 + (number % 0x3fffff)).toString(16)}`,
      f64: `f64.const nan:0x${(1 + number).toString(16)}`,
      v128: `v128.const i32x4 ${number} 1 2 ${number >> 3}`,
      funcref: pick(["ref.null func", "ref.func $f0"]),
      externref: `i32.const ${number % 5} call $object`,
    };
    return pick([`local.get ${local(type)}`, constant[type] ?? `${type}.const ${number}`]);
  }

  function value(type, scope) {
    if (scope.depth <= 0) return leaf(type);
    const next = inner(scope);
    const forms = [
      () => leaf(type),
      () => `${value(type, next)} local.tee ${local(type)}`,
      () => `${value(type, next)} ${statement(next)}`,
      () => `${values([type, type], next)} ${condition(next)} select (result ${type})`,
      () => construct([], [type], next),
    ];
    if (type === "i32") forms.push(() => `${value(type, next)} call $wait`);
    if (type === "i32" || type === "i64")
      forms.push(() => `${values([type, type], next)} ${type}.sub`);
    return pick(forms)();
  }

  /** Takes `params` from the stack, and leaves `results`. */
  function construct(params, results, scope) {
    const label = `$l${labels++}`;
    const head = `${label} ${typeOf({ params, results })}`;
    const within = (carried, more) =>
      inner(scope, { labels: [...scope.labels, { label, carried }], ...more });
    const arm = (taken, at) =>
      `${pick(["", statement(at)])} ${note(taken)} ${statement(at)} ${values(results, at)}`;
    const plain = within(results);
    return pick([
      () => `block ${head} ${arm(params, plain)} end`,
      () => `${condition(scope)} if ${head} ${arm(params, plain)} else ${arm(params, plain)} end`,
      () => `loop ${head} ${note(params)} ${statement(inner(scope))}
        ${values(params, inner(scope))} ${SPEND} br_if ${label} ${note(params)} ${values(results, inner(scope))} end`,
      () => {
        const caught = within(results, { catches: [...scope.catches, label] });
        const all = pick(["", `catch_all ${arm([], caught)}`]);
        return `try ${head} ${arm(params, plain)} catch $pair ${arm(["i32", "f64"], caught)} ${all} end`;
      },
      () => `try ${head} ${arm(params, plain)} delegate ${pick(scope.labels).label}`,
    ])();
  }

  function call(scope, op) {
    const index = op === "call" ? random.below(FUNCTIONS) : scope.index;
    const args = values(signatures[index].params, scope);
    const text = pick([`${op} $f${index}`, `i32.const ${index} ${op}_indirect (type $t${index})`]);
    return `${SPEND} if ${args} ${text} ${op === "call" ? note(signatures[index].results) : ""} end`;
  }

  function jump(scope) {
    const { label, carried } = pick(scope.labels);
    const alike = scope.labels.filter((each) => each.carried.join() === carried.join());
    const taken = values(carried, scope);
    const sometimes = (text) => `${condition(scope)} if ${text} end`;
    return pick([
      () => `${taken} ${condition(scope)} br_if ${label} ${note(carried)}`,
      () => sometimes(`${taken} br ${label} ${statement(scope)}`),
      () => sometimes(`${taken} ${condition(scope)} br_table ${pick(alike).label} ${label}`),
      () => sometimes(`${values(signatures[scope.index].results, scope)} return`),
      () => sometimes(pick([`${values(["i32", "f64"], scope)} throw $pair`, "throw $bare"])),
      () => (scope.catches.length > 0 ? sometimes(`rethrow ${pick(scope.catches)}`) : "nop"),
      () => call(scope, "return_call"),
    ])();
  }

  function statement(scope) {
    const type = pick(TYPES);
    if (scope.depth <= 0) return `${leaf(type)} ${note([type])}`;
    const next = inner(scope);
    const address = () => `${value("i32", next)} i32.const 255 i32.and`;
    return pick([
      () => `${statement(next)} ${statement(next)}`,
      () => `${value(type, next)} local.set ${local(type)}`,
      () => `${value(type, next)} ${note([type])}`,
      () => `${address()} ${value("i64", next)} i64.store`,
      () => `${address()} ${address()} ${address()} ${pick(["memory.fill", "memory.copy"])}`,
      () => call(next, "call"),
      () => jump(next),
      () => {
        const [params, results] = [some(2), some(2)];
        return `${values(params, next)} ${construct(params, results, next)} ${note(results)}`;
      },
    ])();
  }

  const locals = TYPES.map((type) => `(local $${type}_0 ${type}) (local $${type}_1 ${type})`);
  const functions = signatures.map((signature, index) => {
    const { params, results } = signature;
    const scope = { depth: 4, index, labels: [{ label: "$body", carried: results }], catches: [] };
    return `(type $t${index} (func ${typeOf(signature)}))
      (func $f${index} (type $t${index}) ${locals.join(" ")} (local $wide v128)
        (local ${"i32 ".repeat(pick([0, 20]))})
        ${params.map((type, at) => `local.get ${at} local.set ${local(type)}`).join(" ")}
        block $body (result ${results.join(" ")})
          ${statement(scope)} ${statement(scope)} ${values(results, scope)}
        end)`;
  });
  const calls = signatures.map(({ params, results }, index) => {
    return `try ${params.map(leaf).join(" ")} call $f${index} ${note(results)}
      catch $pair ${note(["i32", "f64"])} catch_all end`;
  });
  return `(module
    (import "host" "wait" (func $wait (param i32) (result i32)))
    (import "host" "note" (func $note (param i64)))
    (import "host" "object" (func $object (param i32) (result externref)))
    (import "host" "identify" (func $identify (param externref) (result i64)))
    (memory (export "memory") 1) (tag $pair (param i32 f64)) (tag $bare)
    (global $turns (mut i32) (i32.const ${TURNS}))
    (table funcref (elem ${signatures.map((_, index) => `$f${index}`).join(" ")}))
    ${functions.join("\n")}
    (func (export "main") ${locals.join(" ")} (local $wide v128) ${calls.join("\n")}))`;
}
