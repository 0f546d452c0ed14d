// An item list in, orders out.
import { latestOnly, send } from "./api.js";
import { columnsTable } from "./columns.js";
import { $, amount, el, money, note, table, tenths } from "./dom.js";
import { TYPES, acceptChoices, acceptDrops, downloadButtons, save } from "./transfer.js";

const SHOWN = 200;
const SAID_OF_THE_FILE = ["misspelt_column", "unused_shelf_life"]; // so not again on each row
const nextUpload = latestOnly();
let file;

function query() {
  const options = new URLSearchParams();
  for (const name of ["set", "column", "terms", "decimal", "encoding"]) {
    for (const line of $(`file-${name}`).value.split("\n")) if (line.trim()) options.append(name, line.trim());
  }
  return options;
}

const isSolved = ({ result }) => result?.status === "optimal";
const warningsOf = ({ result }) => result.warnings.filter(({ code }) => !SAID_OF_THE_FILE.includes(code));

function orderOf({ result, purchase_quantity, purchase_unit }) {
  const units = amount(result.order_quantity);
  return purchase_unit ? el("span", {}, `${amount(purchase_quantity)} × ${purchase_unit}`, el("small", {}, `${units} units`)) : units;
}

function rowOf(entry) {
  const { id, row, result, error, saving, warehouse, supplier } = entry;
  const item = el("span", {}, id, warehouse && el("small", {}, warehouse));
  if (error) return { kind: "failed", cells: [item, row, "", "", "", "", "", error.message] };
  const remarks = el("div", {},
    supplier && `From ${supplier}. `,
    result.offer !== null && `Take ${result.offer}.`,
    warningsOf(entry).map(({ message }) => el("p", { class: "flag warn" }, message)));
  const figures = [tenths(result.cycle_days), tenths(result.reorder_point), money(result.total_cost), money(saving)];
  return { kind: !isSolved(entry) && "failed", cells: [item, row, orderOf(entry), ...figures, remarks] };
}

async function download(request, format, name) {
  try {
    save(await (await request(TYPES[format])).blob(), `${name.replace(/\.[^.]*$/, "")}-orders.${format}`);
  } catch (error) {
    if (error.name !== "AbortError") $("file-status").textContent = `The download failed: ${error.message}`;
  }
}

const howRead = (columns, open) =>
  el("details", { open }, el("summary", {}, "How the columns were read"), columnsTable("Columns", columns));

function showOrders({ results, columns, warnings }, request, name) {
  const solved = results.filter(isSolved);
  const warned = solved.filter((entry) => warningsOf(entry).length);
  const toCheck = [...results.filter((entry) => !isSolved(entry)), ...warned];
  const rows = [...toCheck, ...solved.filter((entry) => !warningsOf(entry).length)].slice(0, SHOWN);
  $("file-status").textContent = [
    `${name}: ${amount(solved.length)} of ${amount(results.length)} rows have an order.`,
    toCheck.length && "Those with an error or a warning are listed first.",
    results.length > SHOWN && `${SHOWN} are shown; the download has them all.`,
  ].filter(Boolean).join(" ");
  $("orders").replaceChildren(
    ...warnings.map(({ code, message }) => note(code === "unused_columns" ? "" : "warn", message)),
    howRead(columns, columns.some(({ doubt }) => doubt)),
    el("div", { class: "actions" }, downloadButtons((format) => download(request, format, name))),
    table("Orders", ["Item", "Row", "Order", "Every (days)", "Reorder at", "Cost a year", "Saving", "Remarks"], rows.map(rowOf), true));
}

async function solve() {
  if (!file) return;
  const signal = nextUpload(), path = `batch/file?${query()}`, { name } = file;
  $("file-status").textContent = `Solving ${name}…`;
  $("orders").replaceChildren();
  try {
    const body = await file.arrayBuffer();
    const request = (Accept) => send(path, { method: "POST", body, headers: { Accept }, signal });
    const answer = await (await request("application/json")).json();
    if (!signal.aborted) showOrders(answer, request, name);
  } catch (error) {
    if (signal.aborted) return;
    $("file-status").textContent = `${name} could not be solved.`;
    $("orders").replaceChildren(note("bad", error.message), ...(error.columns ? [howRead(error.columns, true)] : []));
    if (error.code === "invalid_request") $("file-options").open = true;
  }
}

export function acceptFiles() {
  const take = (files) => {
    file = files[0] ?? file;
    solve();
  };
  acceptChoices($("file"), take);
  acceptDrops($("drop"), (files) => {
    take(files);
    $("list").scrollIntoView();
  });
  $("file-options").addEventListener("change", solve);
}
