// The plots of one answer, from /curves.
import { COLOURS, draw } from "./charts.js";
import { DAYS_PER_YEAR, amount, days, money, words } from "./dom.js";

const CASES = [
  ["due_after_stockout", "Sells out before payment", COLOURS.main],
  ["due_before_stockout", "Payment comes first", COLOURS.other],
];
const FURTHEST_PAYMENT = 2.5; // cycles from delivery; one further off is named at the edge, and not drawn

// A dashed line for each payment in view, and a label on the last.
function paymentMarks({ payments, cycle_days }) {
  const inView = payments.map(({ days: day }) => day).filter((day) => Math.abs(day) <= FURTHEST_PAYMENT * cycle_days);
  const range = [1.04 * Math.min(0, ...inView), 1.04 * Math.max(cycle_days, ...inView)];
  const last = payments.at(-1)?.days ?? 0;
  const x = Math.min(Math.max(last, range[0]), range[1]);
  const name = payments.length > 1 ? "Last payment" : "Payment due";
  const label = {
    x, y: 1, yref: "paper", yanchor: "top", xanchor: x > (range[0] + range[1]) / 2 ? "right" : "left",
    text: `${last < x ? "← " : ""}${name}, day ${last < 0 ? "−" : ""}${days(Math.abs(last))}${last > x ? " →" : ""}`,
    showarrow: false, font: { color: COLOURS.other }, bgcolor: "#ffffffd0",
  };
  const shapes = inView.map((day) =>
    ({ type: "line", x0: day, x1: day, y0: 0, y1: 1, yref: "paper", line: { color: COLOURS.other, dash: "dash", width: 1.5 } }));
  return { range, shapes, label };
}

function stockPlot({ answer, stock }) {
  const area = (points, color) => ({
    x: points.map((p) => p.time * DAYS_PER_YEAR), y: points.map((p) => p.level), mode: "lines", fill: "tozeroy",
    line: { color, width: 2 }, fillcolor: `${color}22`, hovertemplate: "day %{x:.1f}: %{y:,.4~r} units<extra></extra>",
  });
  const traces = [area(stock.filter((p) => p.time <= answer.stockout_time), COLOURS.main)];
  const { range, shapes, label } = paymentMarks(answer);
  const annotations = [label];
  if (answer.stockout_time < answer.cycle_time) {
    traces.push(area(stock.filter((p) => p.time >= answer.stockout_time), COLOURS.short));
    annotations.push({ x: answer.cycle_days, y: 0, xanchor: "right", yanchor: "bottom", text: "Shortage", showarrow: false, font: { color: COLOURS.short } });
  }
  return draw("stock-plot",
    `Stock falls from ${amount(answer.quantities.max_stock)} units to 0 in ${days(answer.stockout_days)} days. ${label.text}.`,
    traces,
    { xaxis: { title: "Days since delivery", range }, yaxis: { title: "Units" }, shapes, annotations });
}

// Lines break where the best offer or the feasibility changes: joining across a jump would draw costs that no policy has.
function costLine(points, feasible) {
  const x = [], y = [];
  points.forEach((point, i) => {
    const previous = points[i - 1];
    if (previous && previous.offer !== point.offer) { x.push(null); y.push(null); }
    x.push(point.cycle_time * DAYS_PER_YEAR);
    y.push(point.feasible === feasible ? point.total_cost : null);
  });
  return { x, y, mode: "lines", hovertemplate: "%{x:.1f} days: %{y:,.2f}<extra></extra>" };
}

function costPlot({ answer, cost }) {
  const traces = CASES.flatMap(([creditCase, name, color]) => {
    const points = cost.filter((point) => point.credit_case === creditCase);
    const anyFeasible = points.some((point) => point.feasible);
    return [
      { ...costLine(points, true), name, line: { color, width: 2.5 }, showlegend: anyFeasible },
      { ...costLine(points, false), name: `${name} (not allowed)`, line: { color, width: 1.5, dash: "dot" }, showlegend: points.length > 0 && !anyFeasible },
    ];
  });
  traces.push({
    x: [answer.cycle_days], y: [answer.total_cost], mode: "markers+text", text: [answer.status === "optimal" ? "Optimum" : "Horizon"],
    textposition: "bottom center", textfont: { color: COLOURS.ink }, marker: { size: 10, color: COLOURS.ink }, showlegend: false, hoverinfo: "skip", cliponaxis: false,
  });
  const costs = [answer.total_cost, ...cost.map((point) => point.total_cost)];
  const low = Math.min(...costs);
  const gross = Object.values(answer.costs).reduce((sum, part) => sum + Math.abs(part), 0);
  const high = Math.min(Math.max(...costs), answer.total_cost + 2 * gross);
  return draw("cost-plot", `The yearly cost is least, ${money(answer.total_cost)}, at a cycle of ${days(answer.cycle_days)} days.`, traces, {
    showlegend: true,
    xaxis: { title: cost.every((point) => point.feasible) ? "Cycle, days" : "Cycle, days (dotted: breaks a constraint)" },
    yaxis: { title: "Cost a year", range: [low - 0.16 * (high - low), high + 0.04 * (high - low)] },
  });
}

function partsPlot({ answer }) {
  const parts = Object.entries(answer.costs).filter(([, value]) => value !== 0).sort((a, b) => a[1] - b[1]);
  const values = parts.map(([, value]) => value);
  const low = Math.min(0, ...values), high = Math.max(0, ...values);
  return draw("parts-plot", parts.map(([name, value]) => `${words(name)} ${money(value)}`).join(", "), [{
    type: "bar", orientation: "h", y: parts.map(([name]) => `${words(name)} `), x: values, hoverinfo: "skip",
    marker: { color: values.map((value) => (value < 0 ? COLOURS.main : "#7d8b99")) },
  }], {
    xaxis: { title: "Cost a year; gains are negative", range: [1.05 * low, high + 0.4 * (high - low)] },
    bargap: 0.35,
    annotations: values.map((value, y) => ({ x: Math.max(value, 0), y, text: money(value), xanchor: "left", xshift: 3, showarrow: false, font: { color: COLOURS.ink } })),
  });
}

export const showPlots = (curves) => Promise.all([stockPlot(curves), costPlot(curves), partsPlot(curves)]);
