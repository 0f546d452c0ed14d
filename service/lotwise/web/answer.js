// The answer in words and small tables.
import { $, DAYS_PER_YEAR, amount, days, el, money, note, precise, table } from "./dom.js";
import { paymentsInWords } from "./payments.js";

const CASES = { due_before_stockout: "before stock-out", due_after_stockout: "after stock-out" };

function termsOf(answer, request) {
  if (answer.offer === null) return answer.offers ? ", on the list terms" : "";
  const offer = request.offers?.find(({ name }) => name === answer.offer);
  if (!offer) return `, taking the ${answer.offer} discount`;
  return offer.unit_cost === undefined ? `, on the ${answer.offer} terms` : `, at the ${answer.offer} price`;
}

// `due` is the time from delivery to the last payment, less the customers' credit.
function creditOf({ payments, stockout_time, credit_case }, request, due) {
  const payment = payments.length > 1 ? "the last payment" : "payment";
  const lastDay = payments.at(-1)?.days ?? 0;
  if (lastDay <= 0) return `${payment} is due ${lastDay < 0 ? "before" : "on"} delivery`;
  if (request.parameters.customer_credit_days) {
    return credit_case === "due_before_stockout"
      ? `${payment} is due before customers have paid for all of it`
      : `customers have paid for all of it by the time ${payment} is due`;
  }
  if (stockout_time === due) return `stock sells out just as ${payment} is due`;
  return credit_case === "due_before_stockout" ? `${payment} is due before stock sells out` : `stock sells out before ${payment} is due`;
}

function termsAsRead({ payments }, request) {
  const customers = request.parameters.customer_credit_days;
  return [
    payments.length && `You pay ${paymentsInWords(payments)}.`,
    customers && `Your customers pay ${days(customers)} day${customers === 1 ? "" : "s"} after a sale.`,
  ].filter(Boolean).join(" ");
}

export function sentenceOf(answer, request, due) {
  const policy = `${amount(answer.order_quantity)} unit${answer.order_quantity === 1 ? "" : "s"} every ${days(answer.cycle_days)} days`;
  if (answer.status === "horizon_limited") {
    return `No order to place: the cost is still falling at the longest cycle considered (${policy}).`;
  }
  const verb = answer.formulation === "published" ? "The paper's formula says to order" : "Order";
  return `${verb} ${policy}${termsOf(answer, request)}; ${creditOf(answer, request, due)}.`;
}

function figuresOf(answer) {
  const { deteriorated, lost, backordered } = answer.quantities;
  return [
    ["Cost a year, without the goods", money(answer.total_cost)],
    answer.reorder_point !== undefined && ["Reorder at", `${amount(answer.reorder_point)} units`],
    ["Orders a year", days(1 / answer.cycle_time)],
    deteriorated > 1e-9 * answer.order_quantity && ["Spoils", `${days((100 * deteriorated) / answer.order_quantity)}%`],
    backordered > 0 && ["Out of stock", `${days(answer.cycle_days - answer.stockout_days)} days a cycle`],
    lost > 0 && ["Lost sales", `${amount(lost)} a cycle`],
  ].filter(Boolean).map(([name, value]) => el("div", {}, el("dt", {}, name), el("dd", {}, value)));
}

function offersTable(answer) {
  return table("Offers", ["Terms", "Price", "Order", "Every (days)", "Cost a year"], answer.offers.map((offer) => ({
    kind: offer.name === answer.offer && "chosen",
    cells: [
      el("span", {}, offer.name ?? "List terms", offer.name === answer.offer && " ✓",
        el("small", {}, `Paid ${paymentsInWords(offer.payments)}`)),
      precise(offer.unit_cost),
      ...(offer.feasible
        ? [amount(offer.order_quantity), days(offer.cycle_time * DAYS_PER_YEAR), money(offer.total_cost)]
        : ["–", "–", "not feasible"]),
    ],
  })));
}

export function showAnswer({ answer, credit_period: due }, request, fields) {
  $("sentence").textContent = $("peek").textContent = sentenceOf(answer, request, due);
  $("terms").textContent = termsAsRead(answer, request);
  $("figures").replaceChildren(...figuresOf(answer));
  const binding = answer.binding_constraints.map((name) =>
    (fields.find(({ path }) => path === `constraints.${name}`)?.label ?? name).toLowerCase());
  $("notes").replaceChildren(
    ...answer.warnings.map(({ message }) => note("warn", message)),
    ...(binding.length ? [note("", `Held back by: ${binding.join(", ")}.`)] : []));
  $("comparison").replaceChildren(...(answer.offers ? [offersTable(answer)] : []));
}

// columns: a title and an answer, or the Problem that took its place.
export function showSideBySide(columns, slips) {
  const solved = columns.filter(([, result]) => result && !(result instanceof Error));
  const rows = [
    ["Order quantity", (r) => precise(r.order_quantity)],
    ["Cycle (years)", (r) => precise(r.cycle_time)],
    ["Stock-out (years)", (r) => precise(r.stockout_time ?? r.cycle_time)],
    ["Cost a year", (r) => precise(r.total_cost)],
    ["Payment due", (r) => CASES[r.credit_case]],
  ].map(([name, cell]) => ({ cells: [name, ...solved.map(([, result]) => cell(result) || "–")] }));
  $("comparison").append(
    table("Exact and published", ["Figure", ...solved.map(([title]) => title)], rows),
    ...columns.filter(([, result]) => result instanceof Error).map(([title, error]) => note("warn", `${title}: ${error.message}`)),
    ...(slips ? [note("", slips)] : []));
}
