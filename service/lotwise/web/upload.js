// An item list in, orders out.
import { latestOnly, send } from "./api.js";
import { $, amount, el, money, note, table, tenths } from "./dom.js";

const SHOWN = 200;
const TYPES = { XLSX: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", CSV: "text/csv" };
const nextUpload = latestOnly();
let file;

function query() {
  const options = new URLSearchParams();
  for (const name of ["set", "column", "decimal", "encoding"]) {
    for (const line of $(`file-${name}`).value.split("\n")) if (line.trim()) options.append(name, line.trim());
  }
  return options;
}

function rowOf({ id, row, result, error, saving }) {
  if (error) return { kind: "failed", cells: [id, row, "", "", "", "", "", error.message] };
  const remarks = [
    result.offer !== null && `Take ${result.offer}.`,
    ...result.warnings.filter(({ code }) => code !== "misspelt_column").map(({ message }) => message),
  ];
  const figures = [amount(result.order_quantity), tenths(result.cycle_days), tenths(result.reorder_point), money(result.total_cost), money(saving)];
  return { kind: result.status !== "optimal" && "failed", cells: [id, row, ...figures, remarks.filter(Boolean).join(" ")] };
}

async function download(request, format, name) {
  try {
    const url = URL.createObjectURL(await (await request(TYPES[format])).blob());
    el("a", { href: url, download: `${name.replace(/\.[^.]*$/, "")}-orders.${format.toLowerCase()}` }).click();
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
  } catch (error) {
    if (error.name !== "AbortError") $("file-status").textContent = `The download failed: ${error.message}`;
  }
}

function showOrders({ results, warnings }, request, name) {
  const needsLook = ({ result }) => result?.status !== "optimal";
  const bad = results.filter(needsLook);
  const rows = [...bad, ...results.filter((entry) => !needsLook(entry))].slice(0, SHOWN);
  $("file-status").textContent = [
    `${name}: ${amount(results.length - bad.length)} of ${amount(results.length)} rows have an order.`,
    bad.length ? "The others are listed first." : "",
    results.length > SHOWN ? `${SHOWN} are shown; the download has them all.` : "",
  ].join(" ").trim();
  $("orders").replaceChildren(
    ...warnings.map(({ code, message }) => note(code === "unused_columns" ? "" : "warn", message)),
    el("div", { class: "actions" }, Object.keys(TYPES).map((format, i) =>
      el("button", { type: "button", class: i === 0 && "primary", onclick: () => download(request, format, name) }, `Download ${format}`))),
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
    $("orders").replaceChildren(note("bad", error.message));
    if (error.code === "invalid_request") $("file-options").open = true;
  }
}

export function acceptFiles() {
  const take = (files) => {
    file = files[0] ?? file;
    solve();
  };
  $("file").addEventListener("change", (event) => {
    take(event.target.files);
    event.target.value = ""; // so that the same file, once mended, can be chosen again
  });
  $("file-options").addEventListener("change", solve);
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      $("drop").classList.toggle("over", type === "dragover");
      if (type !== "drop") return;
      take(event.dataTransfer.files);
      $("list").scrollIntoView();
    });
  }
}
