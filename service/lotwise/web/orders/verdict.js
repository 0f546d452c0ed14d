// What a backtest found, in sentences. Where Lotwise did worse is said as plainly as where it did better.
import { amount, el, note } from "../dom.js";
import { judge } from "./comparison.js";
import { cash, count, listed, nameOf, percent, sum } from "./wording.js";

const BASELINES = { current: "your current rule", rule: "its own fixed rule" };
const NAMED = 3; // items, before "and 5 more"

export function headline({ baseline, totals }) {
  const { difference, verdict } = judge("total_cost", totals.plan, totals[baseline]);
  if (verdict === "same") return `Lotwise would have cost the same as ${BASELINES[baseline]}.`;
  const before = totals[baseline].total_cost;
  const share = before > 0 && totals.plan.total_cost > 0 ? ` (${percent(Math.abs(difference) / before)})` : "";
  return `Lotwise would have cost ${cash(Math.abs(difference))} a year ${verdict === "better" ? "less" : "more"}${share} than ${BASELINES[baseline]}.`;
}

function someNames(entries) {
  const names = entries.slice(0, NAMED).map(nameOf);
  return listed(entries.length > NAMED ? [...names, `${amount(entries.length - NAMED)} more`] : names);
}

export function whereWorse({ baseline, totals, entries, worse }) {
  const [ours, theirs] = [totals.plan, totals[baseline]];
  const isWorse = (measure) => judge(measure, ours, theirs).verdict === "worse";
  const against = (measure, format) => `${format(ours[measure])} against ${format(theirs[measure])}`;
  const onItems = (measure, what) => worse[measure].length > 0 &&
    `It ${what} on ${amount(worse[measure].length)} of ${count(entries.length, "item")}: ${someNames(worse[measure])}.`;
  const lines = [
    isWorse("total_cost") && `In all, it cost more: ${against("total_cost", cash)} a year.`,
    isWorse("fill_rate") && `In all, it served less of the demand from the shelf: ${against("fill_rate", percent)}.`,
    isWorse("waste_rate") && `In all, it wasted more: ${against("waste_rate", percent)}.`,
    onItems("total_cost", "cost more"),
    onItems("fill_rate", "had a lower fill rate"),
    onItems("waste_rate", "wasted more"),
    totals.rule && judge("total_cost", totals.rule, theirs).verdict === "worse" &&
      `As a fixed min/max, in place of a plan each morning, it cost more: ${cash(totals.rule.total_cost)} against ${cash(theirs.total_cost)} a year.`,
  ].filter(Boolean);
  if (!lines.length) return note("", "Lotwise was worse on no item, in cost, fill rate or waste.");
  return el("div", { id: "worse", class: "note warn" },
    el("strong", {}, "Where Lotwise did worse"), el("ul", {}, lines.map((line) => el("li", {}, line))));
}

// What the comparison leaves out, and how far it can be trusted.
export function caveats({ baseline, entries }, allEntries) {
  const failed = allEntries.filter((entry) => entry.error).length;
  const apart = allEntries.length - entries.length - failed;
  const estimated = sum(entries.map(({ result }) => result.estimated_days));
  const warningOf = (wanted) => entries.flatMap(({ result }) => result.warnings).find(({ code }) => code === wanted);
  const short = warningOf("short_backtest");
  return [
    baseline === "rule" && note("warn", "No item has a current rule to compare with. Add the columns current_reorder_point and current_order_up_to to the item list."),
    failed && note("warn", `${count(failed, "item")} could not be replayed. The reasons are below.`),
    apart && note("warn", `The comparison leaves out ${count(apart, "item")} on which ${BASELINES[baseline]} or the daily plan could not be tried. The download has them all.`),
    short && note("warn", short.message),
    warningOf("supplier_limits_broken") && note("", "A fixed rule placed some orders outside a supplier’s minimum or budget, which the daily plan never does. They are counted as placed, which flatters that rule."),
    estimated && note("", `On ${count(estimated, "day")}, counted item by item, the sales were unknown or sold out. Each way of ordering met the same estimate of that demand.`),
  ].filter(Boolean);
}
