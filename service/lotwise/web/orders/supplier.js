// One supplier's purchase order.
import { el, note, sentence } from "../dom.js";
import { pagedTable } from "../paging.js";
import { isOrdered, valueOf } from "./groups.js";
import { openItem } from "./item.js";
import { cash, codesOf, count, datedPayments, inPurchaseUnits, inStockUnits, nameOf, shortDate } from "./wording.js";

const LINES_AT_FIRST = 12;
const MOST_PAYMENTS = 4; // lines on terms of their own can give dozens of dates

function quantityOf(entry, order) {
  if (!isOrdered(entry)) return [entry.error ? "–" : "None"];
  const { order_quantity, delivery_date } = entry.result;
  const [first, second] = [inPurchaseUnits(entry), inStockUnits(order_quantity, entry.item)].filter(Boolean);
  return [
    el("strong", {}, first),
    second && el("small", {}, second),
    delivery_date !== order?.delivery_date && el("small", {}, `arrives ${shortDate(delivery_date)}`),
  ];
}

function remarksOf({ result, error, ownWarnings }) {
  if (error) return el("p", { class: "flag bad" }, `Not planned: ${error.message}`);
  return [...ownWarnings.map(({ message }) => el("p", { class: "flag warn" }, message)), result.reason];
}

function rowOf(entry, order, morning) {
  return el("tr", {},
    el("th", { scope: "row" },
      el("button", { type: "button", class: "link", "aria-haspopup": "dialog", onclick: () => openItem(entry, morning) }, nameOf(entry)),
      el("small", {}, codesOf(entry))),
    el("td", {}, quantityOf(entry, order)),
    el("td", {}, isOrdered(entry) && cash(valueOf(entry))),
    el("td", { class: "remarks" }, remarksOf(entry)));
}

function termsOf({ delivery_date, ordering_cost, payments }) {
  if (!delivery_date) return "";
  const pay = payments.length > MOST_PAYMENTS
    ? `Pay in ${payments.length} parts, from ${shortDate(payments[0].date)} to ${shortDate(payments.at(-1).date)}.`
    : payments.length && `Pay ${datedPayments(payments)}.`;
  return [`It arrives on ${shortDate(delivery_date)}.`, ordering_cost && `The delivery costs ${cash(ordering_cost)} more.`, pay].filter(Boolean).join(" ");
}

function badgeOf({ errors, needsLook }) {
  if (errors) return el("span", { class: "badge bad" }, `${count(errors, "item")} not planned`);
  return needsLook && el("span", { class: "badge warn" }, "Check first");
}

// `entries` are those of the group that the search and the filter have left.
export function supplierCard({ group, entries }, morning) {
  const { order } = group;
  const name = order?.supplier ?? "No supplier named";
  const row = (entry) => rowOf(entry, order, morning);
  return el("article", { class: "card supplier", "aria-label": name },
    el("header", {}, el("h3", {}, name), badgeOf(group), el("span", { class: "total" }, group.lines ? cash(group.value) : "No order")),
    order && el("p", { class: "lead" }, `${sentence(order.reason)} ${termsOf(order)}`),
    (order?.warnings ?? []).map(({ message }) => note("warn", message)),
    entries.length > 0 && pagedTable({
      label: `Lines for ${name}`, kind: "lines", header: ["Item", "Order", "Value", "Why"], values: entries, row, size: LINES_AT_FIRST, noun: "items",
    }));
}
