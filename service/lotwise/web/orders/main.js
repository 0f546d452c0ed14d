// Wires the buyer's morning: files are read, then planned or replayed.
import { latestOnly } from "../api.js";
import { $, note } from "../dom.js";
import { clearBacktest, offerBacktest } from "./backtest.js";
import { Job } from "./job.js";
import { clearOrders, showOrders } from "./orders.js";
import { readFiles } from "./reading.js";
import { loadExample, requestTo } from "./shop.js";
import { acceptFiles, showSlots } from "./slots.js";

const nextReading = latestOnly();
const planning = new Job($("plan"), $("plan-progress"), "Planning");
let readable = Promise.resolve(false); // whether the files, as they now stand, can be planned
let chosenDate = ""; // until the buyer picks one, the date on show is the service's

async function read(signal) {
  const reading = await readFiles(chosenDate, signal, refresh);
  if (signal.aborted) return false;
  $("plan").disabled = !reading;
  if (!reading) return false;
  if (!chosenDate && document.activeElement !== $("date")) $("date").value = reading.date;
  offerBacktest(reading);
  return true;
}

// Whatever was worked out from other inputs goes at once, so that it is never taken for the answer to these.
function refresh() {
  planning.stop();
  clearOrders();
  clearBacktest();
  readable = read(nextReading());
}

async function plan() {
  if (!(await readable)) return;
  clearOrders();
  const answer = await planning.run(requestTo("plan/file", { query: [["date", chosenDate]] }));
  if (!answer) return;
  showOrders(answer);
  $("files").open = false;
  $("orders-title").focus({ preventScroll: true });
  scrollTo(0, 0);
}

async function planExample() {
  try {
    await loadExample();
  } catch (error) {
    $("reading-problem").replaceChildren(note("bad", error.message));
    return;
  }
  for (const input of document.querySelectorAll("#options :is(input, select, textarea), #date, #start")) input.value = "";
  chosenDate = "";
  $("unplaced").replaceChildren();
  showSlots();
  refresh();
  await plan();
}

acceptFiles(refresh);
$("options").addEventListener("change", refresh);
$("date").addEventListener("change", () => {
  chosenDate = $("date").value;
  refresh();
});
$("plan").addEventListener("click", plan);
$("load-example").addEventListener("click", planExample);
