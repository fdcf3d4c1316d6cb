import { ERRNO } from "../../devices/errno.ts";
import type { HostFunction } from "../../host-bindings/define.ts";
import { assertFallible, type CallFault, failureOf } from "../../host-bindings/failures.ts";

/** The host calls that a test has asked to fail, on one board. */
export class CallFaults {
  /** An allocator's call that must fail is under way. */
  isFailingAllocation = false;
  private readonly armed = new Map<string, true | number>();

  set(name: string, fault: CallFault): void {
    assertFallible(name);
    if (fault) this.armed.set(name, fault);
    else this.armed.delete(name);
  }

  /** Returns the function's body, made to fail when it is due to. */
  around(host: HostFunction): HostFunction["run"] {
    const { name, run } = host;
    const failure = failureOf(host);
    if (!failure) return run;
    return (context, args) => {
      if (this.armed.size === 0 || !this.countCall(name)) return run(context, args);
      if (failure !== "NULL") return -ERRNO[failure];
      // The heap must fail by itself, since it knows what a device then does, as for `realloc`.
      this.isFailingAllocation = true;
      try {
        return run(context, args);
      } finally {
        this.isFailingAllocation = false;
      }
    };
  }

  /** Returns whether this call is to fail. */
  private countCall(name: string): boolean {
    const left = this.armed.get(name);
    if (typeof left !== "number") return left === true;
    if (left > 1) this.armed.set(name, left - 1);
    else this.armed.delete(name);
    return left <= 1;
  }
}
