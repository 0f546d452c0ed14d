// The files that the buyer has given and the corrections to their columns, and a request made of them.
import { send } from "../api.js";
import { $ } from "../dom.js";

// In the order shown. `named` is for the name of a dropped file.
export const KINDS = {
  items: { title: "Item list", holds: "Prices, shelf lives and pack sizes", named: /item|product|arti[ck]|catalog|sku/ },
  sales: { title: "Sales", holds: "Till lines or daily totals", named: /sales|sold|\btill|\bpos\b|transaction|verk[aä]uf|ventes|ventas/ },
  stock: { title: "Stock", holds: "What is on the shelf this morning", named: /stock|inventory|on.?hand|\blots\b|\bquants?\b|bestand/ },
  open_orders: { title: "Open orders", holds: "What is on its way", named: /open.?order|purchase|on.?order|incoming/, optional: true },
  suppliers: { title: "Suppliers", holds: "Order days, minimums and terms", named: /supplier|vendor|lieferant/, optional: true },
  calendar: { title: "Calendar", holds: "Closed days and promotions", named: /calendar|holiday|promotion/, optional: true },
};

export const files = new Map(); // by kind
export const mappings = Object.fromEntries(Object.keys(KINDS).map((kind) => [kind, new Map()])); // from header to field

// Undefined unless the name fits one kind alone.
export function kindOf(fileName) {
  const name = fileName.toLowerCase().replaceAll("_", " ");
  const kinds = Object.keys(KINDS).filter((kind) => KINDS[kind].named.test(name));
  return kinds.length === 1 ? kinds[0] : undefined;
}

const examples = new WeakSet();
export const isExample = () => examples.has(files.get("items"));

export function remove(kind) {
  files.delete(kind);
  mappings[kind].clear();
}

// It keeps a copy, since a browser refuses to send a file that was saved again after it was chosen.
// The example's files leave, so that its invented suppliers and holidays never reach a real order.
export async function put(kind, file) {
  const copy = new File([await file.arrayBuffer()], file.name);
  for (const [other, held] of files) if (examples.has(held)) remove(other);
  remove(kind);
  files.set(kind, copy);
}

export async function loadExample() {
  const fetched = async (kind) => [kind, new File([await (await send(`examples/shop/${kind}.csv`)).blob()], `example ${kind}.csv`)];
  for (const [kind, file] of await Promise.all(Object.keys(KINDS).map(fetched))) {
    remove(kind);
    files.set(kind, file);
    examples.add(file);
  }
}

function options() {
  const typed = (id) => $(id).value.trim();
  const lines = (id) => typed(id).split("\n").map((line) => line.trim()).filter(Boolean);
  const forAll = (id, value = typed(id)) => (typed(id) ? [`${id}=${value}`] : []);
  const values = [
    ...forAll("holding_rate", typed("holding_rate").replace(/\s*%?$/, "%")),
    ...forAll("ordering_cost"),
    ...forAll("lead_time_days"),
    ...lines("set"),
  ];
  return [
    ...values.map((value) => ["set", value]),
    ...lines("terms-codes").map((value) => ["terms", value]),
    ...["dates", "decimal", "encoding"].map((name) => [name, typed(name)]),
  ];
}

// query: further [name, value] pairs, of which the empty ones are dropped. without: the kinds not to send.
// ignoring: headers of the item list to leave unread.
export function requestTo(route, { query = [], without = [], ignoring = [] } = {}) {
  const body = new FormData();
  const columns = [];
  for (const [kind, file] of files) {
    if (without.includes(kind)) continue;
    body.append(kind, file);
    const ignored = kind === "items" ? ignoring.map((header) => [header, "ignore"]) : [];
    for (const [header, field] of new Map([...mappings[kind], ...ignored])) columns.push(["column", `${kind}:${header}=${field}`]);
  }
  const parameters = new URLSearchParams([...options(), ...columns, ...query].filter(([, value]) => value));
  return { path: `${route}?${parameters}`, body };
}
