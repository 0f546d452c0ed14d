// Today's purchase orders: what they come to, their downloads, and the list with its search.
import { $, amount, el, note } from "../dom.js";
import { paged } from "../paging.js";
import { downloadButtons, save } from "../transfer.js";
import { groupsOf, hasWarning, isOrdered, matching, sharedWarnings } from "./groups.js";
import { isExample } from "./shop.js";
import { supplierCard } from "./supplier.js";
import { cash, count, daysBetween, longDate, notesOf, sum, today } from "./wording.js";

const SUPPLIERS_AT_FIRST = 8;
let shown; // { groups, morning, items }

function headline(entries, groups) {
  const lines = entries.filter(isOrdered).length;
  if (entries.every((entry) => entry.error)) return "No item could be planned.";
  if (!lines) return "There is nothing to order.";
  const suppliers = groups.filter((group) => group.order && group.lines).length;
  const hasOthers = groups.some((group) => !group.order && group.lines);
  const from = suppliers && !hasOthers ? ` from ${count(suppliers, "supplier")}` : "";
  return `Order ${count(lines, "item")}${from}, for ${cash(sum(groups.map((group) => group.value)))}.`;
}

function thingsToCheck(entries, groups) {
  const errors = entries.filter((entry) => entry.error).length;
  const warned = entries.filter(hasWarning).length;
  const orders = groups.filter(({ order }) => order?.warnings.length).length;
  const parts = [warned && count(warned, "item"), orders && count(orders, "purchase order")].filter(Boolean);
  return [
    errors && note("bad", `${count(errors, "item")} could not be planned, and ${errors === 1 ? "is" : "are"} in no order.`),
    parts.length && note("warn", `Check the warnings on ${parts.join(" and ")}. They are listed first.`),
  ].filter(Boolean);
}

// By default the morning follows the last sale, so an old export gives an old day's orders.
function aboutAge(morning) {
  const age = daysBetween(morning, today());
  if (age <= 0 || isExample()) return [];
  return [note("warn", `That morning was ${count(age, "day")} ago. To order today, give newer sales, or choose today under “Your files”.`)];
}

function showSuppliers() {
  const found = matching(shown.groups, $("show").value, $("search").value);
  const items = sum(found.map(({ entries }) => entries.length));
  $("found").textContent = found.length
    ? `${amount(items)} of ${count(shown.items, "item")}. Open one to see its sales, forecast and stock.`
    : "Nothing matches.";
  const cards = el("div", { class: "cards" });
  const row = (match) => supplierCard(match, shown.morning);
  $("suppliers").replaceChildren(cards, paged(cards, { values: found, row, size: SUPPLIERS_AT_FIRST, noun: "suppliers" }));
}

function goToBacktest() {
  $("backtest-title").focus({ preventScroll: true });
  $("backtest").scrollIntoView();
}

export function showOrders({ reading, entries, ending, downloads }) {
  const shared = sharedWarnings(entries).filter(({ message }) => !reading.warnings.some((said) => said.message.endsWith(message)));
  const groups = groupsOf(entries, ending.purchase_orders);
  shown = { groups, morning: reading.date, items: entries.length };
  $("orders-title").textContent = `Orders for ${longDate(reading.date)}`;
  $("orders-sentence").textContent = headline(entries, groups);
  $("orders-notes").replaceChildren(
    ...aboutAge(reading.date),
    ...thingsToCheck(entries, groups),
    ...shared.map(({ message }) => note("warn", `Every item: ${message}`)),
    ...notesOf(reading.warnings));
  $("orders-actions").replaceChildren(
    ...downloadButtons((format) => save(downloads[format], `orders-${reading.date}.${format}`)),
    el("button", { type: "button", class: "link", hidden: $("backtest").hidden, onclick: goToBacktest }, "Test it on your past sales"));
  $("search").value = "";
  showSuppliers();
  $("orders").hidden = false;
}

export function clearOrders() {
  shown = undefined;
  $("orders").hidden = true;
  for (const id of ["suppliers", "orders-actions"]) $(id).replaceChildren();
}

$("search").addEventListener("input", showSuppliers);
$("show").addEventListener("change", showSuppliers);
