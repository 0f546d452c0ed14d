// A plan's items by supplier, with whatever needs a look first.
import { sum } from "./wording.js";

export const isOrdered = (entry) => entry.result?.order_quantity > 0;
export const hasWarning = (entry) => entry.ownWarnings.length > 0;
export const isFlagged = (entry) => Boolean(entry.error) || hasWarning(entry);
export const valueOf = (entry) => (entry.result ? entry.result.order_quantity * entry.result.unit_cost : 0);

const FILTERS = { needed: (entry) => isOrdered(entry) || isFlagged(entry), flagged: isFlagged, all: () => true };

const urgency = (entry) => [isOrdered(entry), hasWarning(entry), Boolean(entry.error)].lastIndexOf(true);
const searchable = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

// A warning that every item has is about the files. It is said once, so that it does not hide the items that need a look.
// Each entry gets the rest of its warnings as `ownWarnings`.
export function sharedWarnings(entries) {
  const planned = entries.filter(({ result }) => result);
  const isOnAll = ({ message }) => planned.every(({ result }) => result.warnings.some((own) => own.message === message));
  const shared = planned.length > 1 ? planned[0].result.warnings.filter(isOnAll) : [];
  const messages = shared.map(({ message }) => message);
  for (const entry of entries) entry.ownWarnings = (entry.result?.warnings ?? []).filter(({ message }) => !messages.includes(message));
  return shared;
}

// `order` is undefined for the items that name no supplier.
function groupOf(order, entries) {
  const errors = entries.filter((entry) => entry.error).length;
  const warnings = entries.filter(hasWarning).length + (order?.warnings.length ?? 0);
  return {
    order,
    entries: entries.toSorted((a, b) => urgency(b) - urgency(a)),
    lines: entries.filter(isOrdered).length,
    value: order?.value ?? sum(entries.map(valueOf)),
    errors,
    needsLook: errors + warnings > 0,
  };
}

export function groupsOf(entries, purchaseOrders) {
  const orders = new Map(purchaseOrders.map((order) => [order.supplier, order]));
  const members = Map.groupBy(entries, ({ item }) => orders.get(item.supplier));
  return [...members]
    .map(([order, own]) => groupOf(order, own))
    .sort((a, b) => (b.errors > 0) - (a.errors > 0) || b.needsLook - a.needsLook || b.value - a.value);
}

// Each group with the entries to show. A search also finds the items that need nothing today.
export function matching(groups, show, search) {
  const wanted = searchable(search).split(/\s+/).filter(Boolean);
  const fits = FILTERS[wanted.length && show === "needed" ? "all" : show];
  const isFound = ({ id, item }) => {
    const text = searchable([id, item.name, item.warehouse, item.supplier].join(" "));
    return wanted.every((word) => text.includes(word));
  };
  return groups
    .map((group) => ({ group, entries: group.entries.filter((entry) => fits(entry) && (!wanted.length || isFound(entry))) }))
    .filter(({ group, entries }) => (wanted.length ? entries.length : show !== "flagged" || group.needsLook));
}
