import type { Board } from "../devices/board.ts";
import { scoped } from "../support/scoped.ts";
import type { CallingApp, Context } from "./context.ts";

/**
 * For a part that any app may use without opening it. Returns a function that returns the part, and
 * that has `release` called when the last app to use it has ended.
 */
export function sharedUse<Device>(
  find: (board: Board) => Device,
  release: (device: Device) => void,
): (context: Context) => Device {
  const usersOf = scoped((_: Board) => new Set<CallingApp>());
  return ({ app, board }) => {
    const users = usersOf(board);
    if (!users.has(app)) {
      users.add(app);
      app.onExit(() => {
        users.delete(app);
        if (users.size === 0) release(find(board));
      });
    }
    return find(board);
  };
}
