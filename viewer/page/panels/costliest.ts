import type { RecentCost } from "../../../runtime/profiler/recent-costs.ts";
import type { Status } from "../../protocol.ts";
import { assign, element, keyed, setText, type View } from "../dom.ts";
import { card, type Panel } from "./panel.ts";

function costView(): View<RecentCost> {
  const [label, figure, bar] = [
    element("span", "name"),
    element("span", "figure"),
    element("div", "bar"),
  ];
  return {
    root: element("li", "cost", label, figure, bar),
    update({ name, share }) {
      setText(label, name);
      assign(label, { title: name });
      setText(figure, `${Math.round(100 * share)}%`);
      bar.style.setProperty("--used", String(share));
    },
  };
}

export const costliest: Panel = () => {
  let hasHadAny = false;
  const rows = keyed(element("ul", "rows"), costView);
  const idle = element("p", "empty", "No work in the last second.");
  const note = element("span", "figure", "last second");
  const update = ({ costliest: costs }: Status): boolean => {
    rows.update(costs.map((cost, rank) => [String(rank), cost]));
    assign(idle, { hidden: costs.length > 0 });
    hasHadAny ||= costs.length > 0;
    return hasHadAny;
  };
  return card("Costliest functions", [rows.root, idle], update, note);
};
