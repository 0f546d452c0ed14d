// What all plots share. No user's text goes into one, since Plotly reads markup in its labels.
import { $ } from "./dom.js";

export const COLOURS = { main: "#0b6b5c", other: "#c4620f", muted: "#56626e", grid: "#e8ecef", ink: "#17212b", short: "#b3261e" };

export function draw(id, description, traces, { xaxis, yaxis, ...layout } = {}) {
  const axis = (own) => ({
    gridcolor: COLOURS.grid, zerolinecolor: "#aab4be", automargin: true, fixedrange: true, separatethousands: true,
    ticklabelstandoff: 4, exponentformat: "SI", minexponent: 5, ...own, title: { text: own?.title, standoff: 8 },
  });
  $(id).setAttribute("aria-label", description);
  $(id).classList.remove("stale");
  return Plotly.react($(id), traces, {
    margin: { l: 8, r: 12, t: 8, b: 8 },
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: COLOURS.muted },
    showlegend: false,
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
    xaxis: axis(xaxis),
    yaxis: axis(yaxis),
    ...layout,
  }, { displayModeBar: false, responsive: true });
}

export function drawMessage(id, text) {
  const annotations = [{ text, showarrow: false, xref: "paper", yref: "paper", x: 0.5, y: 0.5 }];
  return draw(id, text, [], { xaxis: { visible: false }, yaxis: { visible: false }, annotations });
}
