// A backtest's figures: in all, by kind of cost, and item by item.
import { el, table, words } from "../dom.js";
import { pagedTable } from "../paging.js";
import { MEASURES, judge, policyOf } from "./comparison.js";
import { cash, codesOf, count, nameOf, oneDecimal, percent } from "./wording.js";

const ITEMS_AT_FIRST = 10;
const POLICIES = { current: "Current rule", plan: "Lotwise, each morning", rule: "Lotwise, as a fixed min/max" };
const points = (share) => `${oneDecimal(100 * share)} points`;
const SHOWN_AS = {
  total_cost: { title: "Cost a year", meaning: "ordering, holding, waste, lost margin and interest", format: cash, gap: cash },
  fill_rate: { title: "Fill rate", meaning: "demand served from the shelf", format: percent, gap: points },
  waste_rate: { title: "Waste", meaning: "units thrown away, against demand", format: percent, gap: points },
};
const PARTS = { deterioration: "Waste", lost_sales: "Margin on lost sales", shortage: "Customers kept waiting", purchase_saving: "Discounts" };

function verdictOn(measure, ours, theirs) {
  const { difference, verdict } = judge(measure, ours, theirs);
  return el("small", { class: verdict }, verdict === "same" ? "the same" : `${SHOWN_AS[measure].gap(Math.abs(difference))} ${verdict}`);
}

export function totalsTable({ baseline, totals }) {
  const names = Object.keys(totals);
  const rows = Object.entries(SHOWN_AS).map(([measure, { title, meaning, format }]) => ({
    cells: [
      el("span", {}, title, el("small", {}, meaning)),
      ...names.map((name) =>
        el("span", {}, el("strong", {}, format(totals[name][measure])), name !== baseline && verdictOn(measure, totals[name], totals[baseline]))),
    ],
  }));
  return el("div", { id: "totals" }, table("Totals", ["Measure", ...names.map((name) => POLICIES[name])], rows));
}

export function costsTable({ totals }) {
  const policies = Object.values(totals);
  const rows = Object.keys(totals.plan.costs)
    .filter((part) => policies.some(({ costs }) => costs[part] !== 0))
    .map((part) => ({ cells: [PARTS[part] ?? words(part), ...policies.map(({ costs }) => cash(costs[part]))] }));
  return table("Costs", ["Cost a year", ...Object.keys(totals).map((name) => POLICIES[name])], rows);
}

const itemCell = (entry) => el("th", { scope: "row" }, nameOf(entry), el("small", {}, codesOf(entry)));
const SAID_OF_ALL = ["estimated_days", "short_backtest", "supplier_limits_broken"];

export function itemsTable({ baseline, entries }) {
  const row = (entry) => {
    const [ours, theirs] = [policyOf(entry, "plan"), policyOf(entry, baseline)];
    const cell = (measure) => {
      const { format } = SHOWN_AS[measure];
      return el("td", {}, `${format(theirs[measure])} → ${format(ours[measure])}`, verdictOn(measure, ours, theirs));
    };
    const warnings = entry.result.warnings.filter(({ code }) => !SAID_OF_ALL.includes(code));
    return el("tr", {}, itemCell(entry), Object.keys(MEASURES).map(cell),
      el("td", {}, warnings.length > 0 && el("details", {}, el("summary", {}, count(warnings.length, "warning")),
        warnings.map(({ message }) => el("p", { class: "flag warn" }, message)))));
  };
  const header = ["Item", ...Object.values(SHOWN_AS).map(({ title }) => title), "Warnings"];
  return el("div", {},
    el("p", { class: "hint" }, `Each cell reads: ${POLICIES[baseline]} → ${POLICIES.plan}. The items on which Lotwise saved least come first.`),
    pagedTable({ label: "Item by item", kind: "replays", header, values: entries, row, size: ITEMS_AT_FIRST, noun: "items" }));
}

export function failuresTable(entries) {
  const row = (entry) => el("tr", {}, itemCell(entry), el("td", {}, el("p", { class: "flag bad" }, entry.error.message)));
  return pagedTable({ label: "Not replayed", kind: "failures", header: ["Not replayed", "Why"], values: entries, row, size: ITEMS_AT_FIRST, noun: "items" });
}
