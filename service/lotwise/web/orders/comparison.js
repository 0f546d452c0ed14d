// A backtest's policies side by side, on the items that all of them cover.
import { sum } from "./wording.js";

// A difference that would be shown as 0 counts as none.
const HALF_A_CENT = 0.005;
const HALF_A_TENTH_POINT = 0.0005;

// `better` is the sign of a difference that is good news.
export const MEASURES = {
  total_cost: { better: -1, least: HALF_A_CENT },
  fill_rate: { better: 1, least: HALF_A_TENTH_POINT },
  waste_rate: { better: -1, least: HALF_A_TENTH_POINT },
};

export const policyOf = (entry, name) => entry.result?.policies.find((policy) => policy.name === name);

// { difference: ours less theirs, verdict: "better", "worse" or "same" }
export function judge(measure, ours, theirs) {
  const { better, least } = MEASURES[measure];
  const difference = ours[measure] - theirs[measure];
  if (Math.abs(difference) < least) return { difference: 0, verdict: "same" };
  return { difference, verdict: difference * better > 0 ? "better" : "worse" };
}

// As the service's own summary: costs add up, and rates are weighted by the units demanded.
function totalOf(entries, name) {
  const policies = entries.map((entry) => policyOf(entry, name));
  const demand = sum(entries.map(({ result }) => result.demand));
  const weighted = (rate) => sum(policies.map((policy, i) => policy[rate] * entries[i].result.demand)) / demand;
  const parts = Object.keys(policies[0].costs).map((part) => [part, sum(policies.map(({ costs }) => costs[part]))]);
  return {
    total_cost: sum(policies.map((policy) => policy.total_cost)),
    fill_rate: demand ? weighted("fill_rate") : 1,
    waste_rate: demand ? weighted("waste_rate") : 0,
    costs: Object.fromEntries(parts),
  };
}

// The baseline is the current rule, or Lotwise's own fixed rule if no item has one. Undefined if there is neither.
// The service's summary would not do, since there each policy covers all the items that it can.
export function compare(allEntries) {
  const having = (name) => allEntries.filter((entry) => policyOf(entry, "plan") && policyOf(entry, name));
  const baseline = ["current", "rule"].find((name) => having(name).length);
  if (!baseline) return undefined;
  const extraCost = (entry) => policyOf(entry, "plan").total_cost - policyOf(entry, baseline).total_cost;
  const entries = having(baseline).sort((a, b) => extraCost(b) - extraCost(a));
  const names = ["current", "plan", "rule"].filter((name) => entries.every((entry) => policyOf(entry, name)));
  const worseIn = (measure) =>
    entries.filter((entry) => judge(measure, policyOf(entry, "plan"), policyOf(entry, baseline)).verdict === "worse");
  return {
    baseline,
    entries, // the worst for Lotwise first
    totals: Object.fromEntries(names.map((name) => [name, totalOf(entries, name)])),
    worse: Object.fromEntries(Object.keys(MEASURES).map((measure) => [measure, worseIn(measure)])),
  };
}
