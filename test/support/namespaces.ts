import { spawnSync } from "node:child_process";

const FLAGS = ["--map-root-user", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc"];

/** Whether this system lets a test make a container's namespaces. Without them tests skip loudly. */
export const hasNamespaces = spawnSync("unshare", [...FLAGS, "true"]).status === 0;
if (!hasNamespaces) console.warn("SKIPPED: the tests that need unshare and user namespaces");

/** A command and its arguments, to run as process 1 with mounts of its own. */
export function contained(...command) {
  return ["unshare", [...FLAGS, ...command]];
}
