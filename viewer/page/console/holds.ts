import { give } from "../connection.ts";

/** Which buttons are held, and by what: a button is down while any key, finger or gamepad holds it. */
export class Holds {
  onChange?: (button: string, pressed: boolean) => void;
  private readonly byHolder = new Map<string, string>();

  hold(holder: string, button: string): void {
    if (this.byHolder.has(holder)) return;
    if (!this.isHeld(button)) this.announce(button, true);
    this.byHolder.set(holder, button);
  }

  release(holder: string): void {
    const button = this.byHolder.get(holder);
    this.byHolder.delete(holder);
    if (button !== undefined && !this.isHeld(button)) this.announce(button, false);
  }

  releaseAll(): void {
    for (const holder of [...this.byHolder.keys()]) this.release(holder);
  }

  private isHeld(button: string): boolean {
    return [...this.byHolder.values()].includes(button);
  }

  private announce(button: string, pressed: boolean): void {
    give("buttons", { button, pressed });
    this.onChange?.(button, pressed);
  }
}
