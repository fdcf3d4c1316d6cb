import type { InstalledStatus } from "../../protocol.ts";
import { send } from "../connection.ts";
import { assign, button, element, keyed, setText, type View } from "../dom.ts";
import { card, type Panel } from "./panel.ts";

function appRow(name: string): View<InstalledStatus> {
  let isRunning = false;
  const state = element("span", "figure");
  const control = button("tool", () => send({ type: isRunning ? "stop" : "start", app: name }));
  const root = element(
    "li",
    "installed",
    element("i", "lamp"),
    element("span", "name", name),
    state,
    control,
  );
  return {
    root,
    update(app) {
      isRunning = app.state === "RUNNING";
      const action = isRunning ? "Stop" : "Start";
      assign(root, { "data-state": app.state });
      setText(state, `${app.version} · ${app.state.toLowerCase()}`);
      setText(control, action);
      assign(control, { "aria-label": `${action} ${name}` });
    },
  };
}

/** The shell's installed apps, each to start or stop. */
export const apps: Panel = ({ hostsApps }) => {
  const rows = keyed<InstalledStatus>(element("ul", "rows"), appRow);
  const none = element("p", "empty", "None is installed. Load one, or drop it on the page.");
  return card("Apps", [rows.root, none], ({ installed }) => {
    rows.update(installed.map((app) => [app.name, app]));
    assign(none, { hidden: installed.length > 0 });
    return hostsApps;
  });
};
