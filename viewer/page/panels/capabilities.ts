import type { AppStatus, CapabilityStatus } from "../../protocol.ts";
import { send } from "../connection.ts";
import { assign, button, element, keyed, setText, type View } from "../dom.ts";
import { formatCount } from "../format.ts";
import { card, type Panel } from "./panel.ts";

/** How long a capability stays lit after a call. */
const GLOW_MILLIS = 350;

const WITHOUT_CALLS = { granted: "unused", withheld: "off", undeclared: "not declared" } as const;

function capabilityView(name: string, canSwitch: boolean): View<CapabilityStatus> {
  let last: CapabilityStatus | undefined;
  let usedAt = Number.NEGATIVE_INFINITY;
  const [reason, count] = [element("small", "reason"), element("span", "figure")];
  const [refused, remedy] = [element("b"), element("span")];
  const explanation = element("p", "denial", refused, remedy);
  const toggle = button({ class: "switch", role: "switch", "aria-label": name }, () =>
    send({ type: "grant", capability: name, granted: last?.standing !== "granted" }),
  );
  const root = element(
    "li",
    "capability",
    element("i", "lamp"),
    element("span", "name", name),
    count,
    toggle,
    reason,
    explanation,
  );
  return {
    root,
    update(status) {
      const { standing, calls, denial } = status;
      const isGranted = standing === "granted";
      if (calls > (last?.calls ?? 0)) usedAt = performance.now();
      last = status;
      const isActive = performance.now() - usedAt < GLOW_MILLIS;
      const use = calls === 0 ? "unused" : isActive ? "active" : "used";
      assign(root, { "data-state": denial ? "denied" : use, "data-standing": standing });
      setText(reason, status.reason);
      setText(
        count,
        calls > 0
          ? `${formatCount(calls)} ${calls === 1 ? "call" : "calls"}`
          : WITHOUT_CALLS[standing],
      );
      assign(toggle, {
        "aria-checked": String(isGranted),
        title: `Restart ${isGranted ? "without" : "with"} ${name}`,
        hidden: !canSwitch || standing === "undeclared",
      });
      assign(explanation, { hidden: !denial });
      if (!denial) return;
      const times = denial.count === 1 ? "once" : `${formatCount(denial.count)} times`;
      const isSwitchedOff = canSwitch && standing === "withheld";
      setText(refused, `Denied ${times}: ${denial.calls}`);
      setText(remedy, isSwitchedOff ? "Switch it on to restart with it." : denial.remedy);
    },
  };
}

function appView(name: string, canSwitch: boolean): View<AppStatus> {
  const rows = keyed<CapabilityStatus>(element("ul", "rows"), (key) =>
    capabilityView(key, canSwitch),
  );
  const none = element("p", "empty", "None. It can log and tell the time.");
  return {
    root: element("div", "app", element("h3", {}, name), rows.root, none),
    update({ capabilities }) {
      rows.update(capabilities.map((each) => [each.name, each]));
      assign(none, { hidden: capabilities.length > 0 });
    },
  };
}

export const capabilities: Panel = ({ abilities, hostsApps }) => {
  const list = keyed<AppStatus>(element("div", hostsApps ? "apps named" : "apps"), (name) =>
    appView(name, abilities.includes("deny")),
  );
  return card("Capabilities", [list.root], ({ apps }) => {
    list.update(apps.map((app) => [app.name, app]));
    return apps.length > 0;
  });
};
