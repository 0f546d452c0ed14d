// An item's past sales with the forecast, and the stock to expect.
import { COLOURS, draw } from "../charts.js";
import { $ } from "../dom.js";
import { count, daysAfter, oneDecimal, sum } from "./wording.js";

const SOLD = "#9aa7b3";
const HALF_A_DAY = 43_200_000; // ms
const DATES = { type: "date", tickformat: "%-d %b", hoverformat: "%a %-d %b", showgrid: false };
const NARROW = 500; // px of plot, below which only the last four weeks of sales are drawn
const DAYS_IF_NARROW = 28;

// The quantity of an unknown day is null.
export function pastDays(sales) {
  return (sales?.quantities ?? []).map((quantity, day) => {
    const date = daysAfter(sales.start, day);
    return { date, quantity: sales.unknown.includes(date) ? null : quantity, soldOut: sales.sold_out.includes(date) };
  });
}

const series = (days, name) => ({ x: days.map(({ date }) => date), y: days.map((day) => day[name]), hovertemplate: "%{y:,.1~f}" });
const bars = (days, field, name, color) => ({ ...series(days, field), type: "bar", name, marker: { color }, width: 1.5 * HALF_A_DAY });
const marks = (days, name, marker) =>
  ({ x: days.map(({ date }) => date), y: days.map(({ quantity }) => quantity ?? 0), mode: "markers", name, marker, cliponaxis: false, hovertemplate: `${name}<extra></extra>` });
const layout = (more) => ({ showlegend: true, hovermode: "x unified", barmode: "overlay", xaxis: DATES, yaxis: { rangemode: "tozero" }, ...more });

function salesPlot(outlook, past, morning) {
  const edge = { mode: "lines", line: { width: 0 } };
  const traces = [
    bars(past.filter(({ quantity }) => quantity !== null), "quantity", "Sold", SOLD),
    marks(past.filter(({ soldOut }) => soldOut), "Sold out", { color: COLOURS.other, symbol: "triangle-up", size: 9 }),
    marks(past.filter(({ quantity }) => quantity === null), "Unknown", { color: COLOURS.muted, symbol: "x", size: 6 }),
    { ...series(outlook, "forecast_high"), ...edge, name: "High", showlegend: false },
    { ...series(outlook, "forecast_low"), ...edge, name: "Likely range", fill: "tonexty", fillcolor: `${COLOURS.main}2e`, hovertemplate: "Low : %{y:,.1~f}<extra></extra>" },
    { ...series(outlook, "forecast"), mode: "lines", name: "Forecast", line: { color: COLOURS.main, width: 2.5 } },
  ];
  const dawn = Date.parse(morning) - HALF_A_DAY;
  const today = { type: "line", x0: new Date(dawn).toISOString(), x1: new Date(dawn).toISOString(), y0: 0, y1: 1, yref: "paper", line: { color: COLOURS.muted, dash: "dot", width: 1 } };
  const mean = sum(outlook.map(({ forecast }) => forecast)) / outlook.length;
  const description = `Sales of the last ${count(past.length, "day")}, and a forecast of ${oneDecimal(mean)} a day on average. The tables below give each day.`;
  return draw("sales-plot", description, traces, layout({ shapes: [today], legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal" } }));
}

function stockPlot(outlook) {
  const ifAny = (field, name, color) => (outlook.some((day) => day[field] >= 0.05) ? [bars(outlook, field, name, color)] : []);
  const traces = [
    { ...series(outlook, "stock"), mode: "lines", name: "Stock", line: { color: COLOURS.main, width: 2 } },
    ...ifAny("waste", "Waste", COLOURS.other),
    ...ifAny("shortfall", "Short", COLOURS.short),
  ];
  const total = (field) => oneDecimal(sum(outlook.map((day) => day[field])));
  const description = `Over ${count(outlook.length, "day")}, expect ${total("waste")} wasted and ${total("shortfall")} short.`;
  return draw("stock-plot", description, traces, layout({ barmode: "stack" }));
}

export function showItemPlots({ result, recent_sales }, morning) {
  const past = pastDays(recent_sales).slice($("sales-plot").clientWidth < NARROW ? -DAYS_IF_NARROW : 0);
  $("sales-note").textContent = [
    "Demand should fall inside the shaded range on eight days in ten.",
    past.some(({ soldOut }) => soldOut) && "On a sold-out day, customers wanted at least what was sold.",
    !past.length && "There are no daily sales to show for this item.",
  ].filter(Boolean).join(" ");
  for (const id of ["sales-plot", "stock-plot"]) Plotly.purge($(id)); // the window may have changed size while they were hidden
  return Promise.all([salesPlot(result.outlook, past, morning), stockPlot(result.outlook)]);
}
