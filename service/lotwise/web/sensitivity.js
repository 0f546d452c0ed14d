// The tornado chart and the heat map, from /sweep.
import { latestOnly, post } from "./api.js";
import { COLOURS, draw, drawMessage } from "./charts.js";
import { $, el, money } from "./dom.js";
import { valueAt } from "./fields.js";

const CHANGE = 20; // percent
const BARS = 8;
const nextMap = latestOnly();
const chosen = {}; // the axes that the user picked
let current;

async function tornado({ request, fields }, signal) {
  const axes = fields.map(({ name }) => ({ parameter: name, percent_changes: [-CHANGE, CHANGE] }));
  const { base, points, summary } = await post("sweep", { base: request, mode: "one_at_a_time", axes }, signal);
  const ranked = summary.ranking.filter((effect) => effect.cost_swing > 1e-9 * base.costs.ordering).slice(0, BARS).reverse();
  const indexes = ranked.map(({ parameter }) => fields.findIndex(({ name }) => name === parameter));
  const side = (which, name, color) => ({
    type: "bar", orientation: "h", name, marker: { color }, y: indexes.map((i) => `${fields[i].label} `),
    x: indexes.map((i) => points[2 * i + which]).map((p) => (p.status === "optimal" ? p.total_cost - base.total_cost : null)),
    hovertemplate: `%{y}${name}: %{x:+,.2f}<extra></extra>`,
  });
  const description = ranked.map((effect, i) => `${fields[indexes[i]].label} ${money(effect.cost_swing)}`).reverse().join(", ");
  await draw("tornado-plot", `Swing in yearly cost: ${description}`,
    [side(0, `${CHANGE}% lower`, COLOURS.main), side(1, `${CHANGE}% higher`, COLOURS.other)],
    { barmode: "relative", bargap: 0.3, showlegend: true, xaxis: { title: "Change in cost a year" }, yaxis: { dtick: 1 } });
}

// Wide enough, for the credit period, to reach the other credit case.
function axisFor(field, { request, answer }, count) {
  const value = valueAt(request, field.path);
  let [start, stop] = [value / 2, value * 1.5].sort((a, b) => a - b);
  if (field.name === "credit_period_days") [start, stop] = [0, Math.max(1.5 * value, 2 * answer.stockout_days)];
  return { parameter: field.name, start: Math.max(start, field.schema.minimum), stop: Math.min(stop, field.schema.maximum), count };
}

// The edges between neighbouring cells whose credit cases differ.
function border(xs, ys, cases) {
  const x = [], y = [], dx = (xs[1] - xs[0]) / 2, dy = (ys[1] - ys[0]) / 2;
  const differ = (a, b) => a && b && a !== b;
  cases.forEach((row, j) => row.forEach((here, i) => {
    if (differ(here, row[i + 1])) { x.push(xs[i] + dx, xs[i] + dx, null); y.push(ys[j] - dy, ys[j] + dy, null); }
    if (differ(here, cases[j + 1]?.[i])) { x.push(xs[i] - dx, xs[i] + dx, null); y.push(ys[j] + dy, ys[j] + dy, null); }
  }));
  return { x, y, mode: "lines", line: { color: COLOURS.other, width: 3 }, hoverinfo: "skip" };
}

async function heatMap(state, signal) {
  const [across, up] = ["map-x", "map-y"].map((id) => state.fields.find(({ name }) => name === $(id).value));
  $("map-note").textContent = "";
  if (across === up) return drawMessage("map-plot", "Choose two different inputs.");
  const count = state.request.formulation === "published" ? 10 : 41;
  const axes = [axisFor(up, state, count), axisFor(across, state, count)];
  const { points, summary } = await post("sweep", { base: state.request, axes }, signal);
  const rows = Array.from({ length: count }, (_, j) => points.slice(j * count, (j + 1) * count));
  const xs = rows[0].map((point) => point.values[across.name] * across.factor);
  const ys = rows.map(([point]) => point.values[up.name] * up.factor);
  const cases = rows.map((row) => row.map((point) => point.status === "optimal" && point.credit_case));
  const title = ({ label, unit }) => (unit ? `${label}, ${unit}` : label);
  const here = (field) => [valueAt(state.request, field.path) * field.factor];
  const line = border(xs, ys, cases);
  const caption = [
    line.x.length
      ? `The credit case changes at the orange line. At your item (the dot), ${state.answer.credit_case === "due_after_stockout" ? "stock sells out before payment is due" : "payment is due before stock sells out"}.`
      : "The credit case is the same all over this range. The dot is your item.",
    summary.optimal < points.length ? "Blank cells have no order to place." : "",
  ].join(" ").trim();
  $("map-note").textContent = caption;
  await draw("map-plot", `Yearly cost by ${across.label} and ${up.label}. ${caption}`, [
    {
      type: "heatmap", x: xs, y: ys, z: rows.map((row) => row.map((point) => (point.status === "optimal" ? point.total_cost : null))),
      text: cases.map((row) => row.map((name) => (name || "").replaceAll("_", " "))), hoverongaps: false,
      colorscale: [[0, "#f0f8f6"], [0.5, "#7fbfb2"], [1, "#0b5a4e"]], colorbar: { thickness: 10, outlinewidth: 0, xpad: 4, separatethousands: true },
      hovertemplate: `${across.label} %{x:,.4~r}<br>${up.label} %{y:,.4~r}<br>Cost a year %{z:,.2f}<br>%{text}<extra></extra>`,
    },
    line,
    { x: here(across), y: here(up), mode: "markers", marker: { size: 11, color: COLOURS.ink, line: { color: "#fff", width: 2 } }, hoverinfo: "skip" },
  ], {
    xaxis: { title: title(across), showgrid: false, zeroline: false, range: [xs[0], xs.at(-1)] },
    yaxis: { title: title(up), showgrid: false, zeroline: false, range: [ys[0], ys.at(-1)] },
  });
}

function offerAxes(fields) {
  const names = fields.map(({ name }) => name);
  const pick = (preferred, taken) => [...preferred, ...names].find((name) => names.includes(name) && name !== taken);
  const x = pick([chosen["map-x"], "credit_period_days", "demand_rate"]);
  for (const [id, name] of [["map-x", x], ["map-y", pick([chosen["map-y"], "ordering_cost"], x)]]) {
    $(id).replaceChildren(...fields.map((field) => el("option", { value: field.name }, field.label)));
    $(id).value = name;
  }
}

const orExplain = (id, work) => work.catch((error) => error.name === "AbortError" || drawMessage(id, "This plot could not be computed."));
const refreshMap = () => orExplain("map-plot", heatMap(current, AbortSignal.any([current.signal, nextMap()])));

for (const id of ["map-x", "map-y"]) {
  $(id).addEventListener("change", () => {
    chosen[id] = $(id).value;
    if (current && !current.signal.aborted) refreshMap();
  });
}

export async function showSensitivity(request, answer, allFields, signal) {
  // Against an offer's fixed price, a higher list price would show as a gain.
  const leftOut = request.offers?.some((offer) => offer.unit_cost !== undefined) ? "unit_cost" : "";
  const fields = allFields.filter(({ name, numeric, path }) =>
    numeric && name !== leftOut && path.startsWith("parameters.") && valueAt(request, path));
  current = { request, answer, fields, signal };
  offerAxes(fields);
  await orExplain("tornado-plot", tornado(current, signal));
  if (!signal.aborted) await refreshMap();
}
