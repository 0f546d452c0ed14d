// Offer a backtest of a size that will finish, run it, and show what it found.
import { $, amount, el, note } from "../dom.js";
import { downloadButtons, save } from "../transfer.js";
import { costsTable, failuresTable, itemsTable, totalsTable } from "./backtest-tables.js";
import { compare } from "./comparison.js";
import { Job } from "./job.js";
import { files, requestTo } from "./shop.js";
import { caveats, headline, whereWorse } from "./verdict.js";
import { count, daysBetween, duration, fullDate, notesOf } from "./wording.js";

const SAMPLES = [50, 200, 1000]; // items; the first is the default for a longer list
const SECONDS_AN_ITEM_DAY = 0.005; // a plan for each replayed morning, on one core
const USUAL_DAYS = 196; // what the service replays unless it is given a start
const NOT_SHOWN = ["assumed_date", "stock_unused"]; // the page says both in its own words

const job = new Job($("run-backtest"), $("backtest-progress"), "Replaying");
let reading;

function showEffort() {
  const items = Number($("sample").value) || reading.items;
  const days = $("start").value ? Math.max(daysBetween($("start").value, reading.date), 1) : USUAL_DAYS;
  $("backtest-hint").textContent = [
    !$("start").value && "It replays the last 28 weeks, or half of a shorter history.",
    `Every morning is planned afresh, so allow roughly ${duration(items * days * SECONDS_AN_ITEM_DAY)}.`,
    items < reading.items && "A sample gives figures for its own items, not for the whole shop.",
  ].filter(Boolean).join(" ");
}

function comparisonOf(entries, start) {
  const comparison = compare(entries);
  if (!comparison) return [note("bad", "No item could be replayed under two ways of ordering, so there is nothing to compare.")];
  return [
    el("h3", { class: "eyebrow" }, `${count(comparison.entries.length, "item")}, replayed from ${fullDate(start)}`),
    el("p", { class: "headline" }, headline(comparison)),
    totalsTable(comparison),
    whereWorse(comparison),
    ...caveats(comparison, entries),
    el("details", {}, el("summary", {}, "Where the cost comes from"), costsTable(comparison)),
    el("details", { open: true }, el("summary", {}, "Item by item"), itemsTable(comparison)),
  ];
}

function showResult({ reading: { date, warnings }, entries, downloads }) {
  const failed = entries.filter((entry) => entry.error);
  const isNew = ({ code, message }) => !NOT_SHOWN.includes(code) && !reading.warnings.some((said) => said.message === message);
  const result = el("div", { class: "outcome", tabindex: -1 },
    notesOf(warnings.filter(isNew)),
    comparisonOf(entries, date),
    failed.length > 0 && failuresTable(failed),
    el("div", { class: "actions" }, downloadButtons((format) => save(downloads[format], `backtest-${date}.${format}`))));
  $("backtest-result").replaceChildren(result);
  result.focus();
}

// This morning's stock is not that of the first replayed day, so it stays out: as files, and as a column of the item list.
function request() {
  const { columns } = reading.files.find(({ file }) => file === "items");
  return requestTo("backtest/file", {
    query: [["sample", $("sample").value], ["start", $("start").value]],
    without: ["stock", "open_orders"],
    ignoring: columns.filter(({ field }) => field === "stock").map(({ header }) => header),
  });
}

async function run() {
  $("backtest-result").replaceChildren();
  const answer = await job.run(request());
  if (answer) showResult(answer);
}

export function offerBacktest(filesReading) {
  reading = filesReading;
  const samples = SAMPLES.filter((size) => size < reading.items);
  $("sample").replaceChildren(
    ...samples.map((size) => el("option", { value: size }, `A random ${amount(size)} of ${amount(reading.items)}`)),
    el("option", { value: "" }, `All ${amount(reading.items)}`));
  $("start").max = reading.date;
  showEffort();
  $("backtest").hidden = !files.has("sales");
}

export function clearBacktest() {
  job.stop();
  $("backtest").hidden = true;
  $("backtest-result").replaceChildren();
}

$("run-backtest").addEventListener("click", run);
for (const id of ["sample", "start"]) $(id).addEventListener("change", showEffort);
