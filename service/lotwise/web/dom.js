// Elements and numbers. Text only ever enters the page as text nodes.

export const $ = (id) => document.getElementById(id);

export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value !== undefined) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.flat().filter((child) => child !== undefined && child !== null && child !== false && child !== ""));
  return node;
}

export const note = (kind, text) => el("p", { class: `note ${kind}` }, text);

// rows: { cells, kind }. With lastIsText, the last column is prose.
export function table(label, header, rows, lastIsText = false) {
  const style = (i) => (lastIsText && i === header.length - 1 ? "text" : undefined);
  const head = el("tr", {}, header.map((text, i) => el("th", { scope: "col", class: style(i) }, text)));
  const body = rows.map(({ cells, kind }) =>
    el("tr", { class: kind }, cells.map((text, i) => el("td", { class: style(i) }, text ?? ""))));
  return el("div", { class: "scroll", tabindex: 0, role: "region", "aria-label": label },
    el("table", {}, el("thead", {}, head), el("tbody", {}, body)));
}

function format(value, options) {
  if (value === undefined || value === null) return "";
  const extreme = value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e13);
  const text = extreme ? value.toExponential(2) : value.toLocaleString("en-US", options);
  return text.replace(/^-/, "−");
}

// A multiple of a pack is shown in full, since it is the number to order.
export function amount(value) {
  const exact = Number.isFinite(value) && Number(value.toPrecision(9)) === value;
  if (exact) return format(value, { maximumSignificantDigits: 9 });
  return format(value, Math.abs(value) < 10 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 1 });
}
export const days = (value) => format(value, value < 1 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 1 });
export const tenths = (value) =>
  Math.abs(value) < 1 ? amount(value) : format(value, { minimumFractionDigits: 1, maximumFractionDigits: 1 });
export const precise = (value) => format(value, { maximumSignificantDigits: 6 });
export const money = (value) =>
  format(value, Math.abs(value) < 1 ? { maximumSignificantDigits: 3 } : { minimumFractionDigits: 2, maximumFractionDigits: 2 });
export const words = (name) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
export const sentence = (text) => text[0].toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");
export const DAYS_PER_YEAR = 365;
