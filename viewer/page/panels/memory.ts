import type { MemoryReport } from "../../../runtime/report.ts";
import { formatBytes } from "../../../support/units.ts";
import { assign, element, keyed, setText, type View } from "../dom.ts";
import { card, type Panel } from "./panel.ts";

/** From this share of the quota on, the bar is red. */
const TIGHT = 0.9;

function memoryView(name: string): View<MemoryReport> {
  const bar = element("div", { class: "bar", role: "meter", "aria-label": `Memory of ${name}` });
  const [share, more] = [element("span"), element("span", "figure")];
  return {
    root: element("div", "app", element("h3", {}, name), bar, element("p", "legend", share, more)),
    update({ quota, used, peak, linear }) {
      const whole = quota || Math.max(peak, linear, 1);
      const text = quota
        ? `${formatBytes(used)} of ${formatBytes(quota)}`
        : `${formatBytes(used)}, no quota`;
      bar.style.setProperty("--used", String(used / whole));
      bar.style.setProperty("--peak", String(peak / whole));
      const isTight = quota > 0 && used >= TIGHT * quota;
      assign(bar, {
        "aria-valuenow": used,
        "aria-valuemax": whole,
        "aria-valuetext": text,
        "data-tight": isTight,
      });
      setText(share, text);
      setText(more, `peak ${formatBytes(peak)} · linear ${formatBytes(linear)}`);
    },
  };
}

export const memory: Panel = ({ hostsApps }) => {
  const list = keyed(element("div", hostsApps ? "apps named" : "apps"), memoryView);
  return card("Memory", [list.root], ({ apps }) => {
    list.update(apps.map((app) => [app.name, app.memory]));
    return apps.length > 0;
  });
};
