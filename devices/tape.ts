/** What a real board answered, kept so that a run can be repeated without it. */

import { fromHex, toHex } from "../support/bytes.ts";
import { andThen, type Eventually, orElse } from "../support/eventually.ts";
import type { Clock } from "./clock.ts";
import { DeviceError, type Errno } from "./errno.ts";

/** A number, bytes in hex, nothing, or a failure. */
export type Answer = number | null | { readonly hex: string } | { readonly error: Errno };

export interface AnswerEvent {
  readonly type: "answer";
  /** Such as `adc.read(0)`. */
  readonly call: string;
  readonly answer: Answer;
}

/**
 * Answers by call, earliest first. An answer holds until the next, and those of one instant are
 * returned in turn.
 */
export type Tape = Readonly<Record<string, readonly (readonly [micros: number, answer: Answer])[]>>;

type Interceptor = (call: string, proceed: () => unknown) => unknown;

function intercepted<Device extends object>(
  name: string,
  device: Device,
  around: Interceptor,
): Device {
  return new Proxy(device, {
    get(target, method) {
      const member: unknown = Reflect.get(target, method);
      if (typeof member !== "function") return member;
      return (...args: unknown[]) => {
        const plain = args.filter((arg) => typeof arg === "number" || typeof arg === "string");
        return around(`${name}.${String(method)}(${plain.join(", ")})`, () =>
          member.apply(target, args),
        );
      };
    },
  });
}

function answerTo(proceed: () => unknown): Eventually<Answer> {
  const answerOf = (value: unknown): Answer => {
    if (value instanceof Uint8Array) return { hex: toHex(value) };
    return typeof value === "number" ? value : null;
  };
  return orElse(
    () => andThen(proceed(), answerOf),
    (error) => {
      if (error instanceof DeviceError) return { error: error.errno };
      throw error;
    },
  );
}

function give(answer: Answer): unknown {
  if (answer === null || typeof answer === "number") return answer ?? undefined;
  if ("error" in answer) throw new DeviceError(answer.error);
  return fromHex(answer.hex);
}

/** Past this many calls that differ in their arguments, the last answers are forgotten. */
const MAX_REMEMBERED = 10_000;

/** Wraps a device so that it emits an event whenever a call's answer differs from the last time. */
export function taped<Device extends object>(
  name: string,
  device: Device,
  clock: Clock,
  emit: (event: AnswerEvent) => void,
): Device {
  const latest = new Map<string, { answer: Answer; micros: number; repeats: number }>();
  const record = (call: string, answer: Answer): unknown => {
    const last = latest.get(call);
    const repeats = last?.micros === clock.micros ? last.repeats : 0;
    const same = last !== undefined && JSON.stringify(last.answer) === JSON.stringify(answer);
    if (!same) {
      // A replay counts the calls of an instant, so the unchanged ones before this must be there too.
      for (let left = repeats; last && left > 0; left--) {
        emit({ type: "answer", call, answer: last.answer });
      }
      emit({ type: "answer", call, answer });
    }
    if (latest.size >= MAX_REMEMBERED) latest.clear();
    latest.set(call, { answer, micros: clock.micros, repeats: same ? repeats + 1 : 0 });
    return give(answer);
  };
  return intercepted(name, device, (call, proceed) =>
    andThen(answerTo(proceed), (answer) => record(call, answer)),
  );
}

/**
 * Wraps a simulated device. It still gets every call, so that its outputs show, but the answers come
 * from the tape.
 */
export function replayed<Device extends object>(
  name: string,
  device: Device,
  clock: Clock,
  tape: Tape,
): Device {
  const positions = new Map<string, number>();
  return intercepted(name, device, (call, proceed) => {
    const entries = Object.hasOwn(tape, call) ? tape[call] : undefined;
    if (!entries?.length) return proceed();
    answerTo(proceed);
    const timeOf = (index: number): number => entries[index]?.[0] ?? Number.POSITIVE_INFINITY;
    let next = positions.get(call) ?? 0;
    while (timeOf(next) < clock.micros) next++;
    if (timeOf(next) === clock.micros) next++;
    positions.set(call, next);
    return give(entries[Math.max(0, next - 1)]?.[1] ?? null);
  });
}

/** On a tape, this says that the run began with `adoptRadio`. */
export const RADIO_ADOPTED = "rf.adopted()";

/** For a board whose radio was started from its own shell, which does not say with which chip. */
export function adoptRadio({ rf }: { rf: { accept(input: { chip: "cc1101" }): void } }): void {
  rf.accept({ chip: "cc1101" });
}
