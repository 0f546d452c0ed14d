// One item, opened: the order and its reason, the shelf, and the days behind the plots.
import { $, amount, el, note, table } from "../dom.js";
import { isOrdered, valueOf } from "./groups.js";
import { pastDays, showItemPlots } from "./item-plots.js";
import {
  cash, codesOf, count, datedPayments, daysBetween, fullDate, inPurchaseUnits, inStockUnits, nameOf, oneDecimal, price, shortDate, sum,
} from "./wording.js";

const SOON = 2; // days of sale left, at which a lot is marked

function headline(entry) {
  if (entry.error) return "This item could not be planned.";
  if (!isOrdered(entry)) return "No order today.";
  const units = inStockUnits(entry.result.order_quantity, entry.item);
  const packs = inPurchaseUnits(entry);
  return `Order ${packs ? `${packs} (${units})` : units}, to arrive on ${shortDate(entry.result.delivery_date)}.`;
}

function figuresOf(entry, morning) {
  const { result, item, stock, open_orders: coming = [] } = entry;
  const total = (lots) => inStockUnits(sum(lots.map(({ quantity }) => Math.max(quantity, 0))), item);
  const isExpired = ({ expires }) => expires < morning;
  const expired = stock.filter(isExpired);
  const ofOrder = [
    ["Price", price(result.unit_cost), result.offer !== null && `under ${result.offer}`],
    ["Value", cash(valueOf(entry)), result.payments.length > 0 && `pay ${datedPayments(result.payments)}`],
  ];
  const figures = [
    ["On the shelf", total(stock.filter((lot) => !isExpired(lot))), expired.length > 0 && `and ${total(expired)} expired`],
    ["On its way", total(coming), coming.length > 0 && `due ${[...new Set(coming.map(({ due }) => due))].sort().map(shortDate).join(", ")}`],
    ...(isOrdered(entry) ? ofOrder : []),
  ];
  return el("dl", { class: "figures" }, figures.map(([name, value, remark]) =>
    el("div", {}, el("dt", {}, name), el("dd", {}, value, remark && el("small", {}, remark)))));
}

function orderOf(entry, morning) {
  const title = el("p", { class: "headline" }, headline(entry));
  if (entry.error) return [title, note("bad", entry.error.message)];
  const { reason, warnings } = entry.result;
  return [title, el("p", { class: "reason" }, reason), ...warnings.map(({ message }) => note("warn", message)), figuresOf(entry, morning)];
}

function lotRow({ quantity, age_days: age, expires }, most, morning) {
  const daysLeft = expires ? daysBetween(morning, expires) + 1 : Infinity;
  const bar = el("span", { class: daysLeft <= SOON ? "bar soon" : "bar" });
  bar.style.width = `${(60 * Math.max(quantity, 0)) / most}%`;
  const lastDay = daysLeft < 1 ? `Expired ${fullDate(expires)}` : daysLeft === 1 ? "Today" : expires && fullDate(expires);
  return { cells: [age === undefined ? "Unknown" : count(age, "day"), lastDay ?? "–", el("span", { class: "lot" }, bar, amount(quantity))] };
}

function shelfOf({ stock }, morning) {
  const most = Math.max(0, ...stock.map(({ quantity }) => quantity));
  if (!most) return el("p", { class: "hint" }, "The shelf is empty.");
  return table("Stock by age", ["Age", "Last day of sale", "Quantity"], stock.map((lot) => lotRow(lot, most, morning)));
}

function daysOf({ result, recent_sales }) {
  const coming = result.outlook.map((day) => ({
    cells: [
      shortDate(day.date), oneDecimal(day.forecast), `${oneDecimal(day.forecast_low)} to ${oneDecimal(day.forecast_high)}`,
      ...[day.order_quantity, day.stock, day.waste, day.shortfall].map(oneDecimal),
    ],
  }));
  const past = pastDays(recent_sales).reverse().map(({ date, quantity, soldOut }) =>
    ({ cells: [shortDate(date), quantity === null ? "unknown" : `${amount(quantity)}${soldOut ? ", sold out" : ""}`] }));
  return [
    table("Coming days", ["Day", "Forecast", "Range", "Order", "Stock", "Waste", "Short"], coming),
    ...(past.length ? [table("Past days", ["Day", "Sold"], past)] : []),
  ];
}

export function openItem(entry, morning) {
  const { item, result } = entry;
  $("item-title").textContent = nameOf(entry);
  $("item-about").textContent = [codesOf(entry), item.supplier, item.row && `row ${item.row} of the item list`].filter(Boolean).join(" · ");
  $("item-order").replaceChildren(...orderOf(entry, morning));
  $("item-outlook").hidden = !result;
  $("item").showModal();
  $("item").scrollTop = 0;
  if (!result) return;
  $("item-shelf").replaceChildren(shelfOf(entry, morning));
  $("item-days").replaceChildren(...daysOf(entry));
  showItemPlots(entry, morning);
}

$("item-close").addEventListener("click", () => $("item").close());
