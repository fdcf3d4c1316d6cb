import { describeUsage, ESTIMATE_NOTE } from "../../../runtime/describe-usage.ts";
import type { UsageReport } from "../../../runtime/usage.ts";
import type { Status } from "../../protocol.ts";
import { send } from "../connection.ts";
import { assign, button, element, keyed, setText, type View } from "../dom.ts";
import { card, type Panel } from "./panel.ts";

function figureView(label: string): View<string> {
  const value = element("span", "figure");
  return {
    root: element("li", "legend", element("span", {}, label), value),
    update: (text) => setText(value, text),
  };
}

function usageView(name: string): View<UsageReport> {
  const figures = keyed(element("ul"), figureView);
  return {
    root: element("div", "app", element("h3", {}, name), figures.root),
    update: (usage) => figures.update(describeUsage(usage)),
  };
}

export const usage: Panel = ({ abilities, hostsApps }) => {
  let isOn = false;
  const list = keyed(element("div", hostsApps ? "apps named" : "apps"), usageView);
  const toggle = button({ class: "switch", role: "switch", "aria-label": "Device time" }, () =>
    send({ type: "device-time", on: !isOn }),
  );
  toggle.disabled = !abilities.includes("device-time");
  const content = [list.root, element("p", "empty footnote", ESTIMATE_NOTE)];
  const update = ({ apps, deviceTime }: Status): boolean => {
    isOn = deviceTime;
    assign(toggle, {
      "aria-checked": String(isOn),
      title: `Restart ${isOn ? "at full speed" : "as slowly as on the board"}`,
    });
    list.update(apps.map((app) => [app.name, app.usage]));
    return apps.length > 0;
  };
  return card("On the device", content, update, element("label", "setting", "Device time", toggle));
};
