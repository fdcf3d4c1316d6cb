import { type Binding, keyOf, SHORTCUTS } from "./bindings.ts";
import type { Holds } from "./holds.ts";

/** Whether the focused control has a use of its own for the key. */
function isTaken({ target }: KeyboardEvent, key: string): boolean {
  if (!(target instanceof Element)) return false;
  if (target.matches("input:is([type=text], [type=search], [type=number])")) return true;
  if (key === "enter" || key === "space") return target.matches("button, select, input, summary");
  // A closed `select` needs no keys: Space opens it, and then its keys never reach the page.
  return key.startsWith("arrow") && target.matches("[type=range], [data-arrows], .tilt");
}

/** Maps keys to buttons and shortcuts. A button's key outranks a shortcut. */
export function listenToKeys(
  holds: Holds,
  bindings: () => readonly Binding[],
  shortcuts: ReadonlyMap<string, () => void>,
): void {
  window.addEventListener("keydown", (event) => {
    const key = keyOf(event);
    if (event.ctrlKey || event.metaKey || event.altKey || isTaken(event, key)) return;
    const binding = bindings().find(({ keys }) => keys.includes(key));
    const shortcut = shortcuts.get(key);
    if (binding || shortcut) event.preventDefault();
    if (binding) holds.hold(event.code, binding.button);
    else if (!event.repeat || key === SHORTCUTS.step || key === SHORTCUTS.back) shortcut?.();
  });
  window.addEventListener("keyup", (event) => {
    // macOS sends no keyup for a key that is let go while Command is down.
    if (event.key === "Meta") holds.releaseAll();
    else holds.release(event.code);
  });
  // A control that was clicked would keep the focus, and take the game's next key for itself.
  window.addEventListener("click", ({ detail: clicks }) => {
    const focused = document.activeElement;
    if (
      clicks > 0 &&
      focused instanceof HTMLElement &&
      focused.matches("button, summary, [data-arrows]")
    ) {
      focused.blur();
    }
  });
  window.addEventListener("blur", () => holds.releaseAll());
  document.addEventListener("visibilitychange", () => holds.releaseAll());
}
