// Wires the form to the service and the views.
import { showAnswer, showSideBySide } from "./answer.js";
import { get, latestOnly, post } from "./api.js";
import { $, el } from "./dom.js";
import { Form } from "./form.js";
import { showPlots } from "./plots.js";
import { showSensitivity } from "./sensitivity.js";
import { copy, curlFor, linkTo, linkedRequest } from "./share.js";
import { acceptFiles } from "./upload.js";

const PAUSE = 150; // ms after the last keystroke
const nextSolve = latestOnly();
let models, form, timer;
let example; // while the form still holds it unchanged

// What is on show no longer answers what the form asks, so it fades.
function showProblem(lines) {
  $("problem").textContent = $("peek").textContent = lines.join(" ");
  $("problem").hidden = false;
  for (const part of document.querySelectorAll("#result, .plot")) part.classList.add("stale");
  $("sentence").textContent = "There is no answer for these inputs.";
  for (const id of ["terms", "figures", "notes", "comparison"]) $(id).replaceChildren();
}

async function compare(request, answer, signal) {
  const attempt = (body) => post("optimize", body, signal).catch((error) => error);
  const isPublished = answer.formulation === "published";
  // A paper solves each credit case alone, and prints just one.
  const constraints = example?.request.constraints ?? request.constraints;
  const other = await attempt({ ...request, formulation: isPublished ? "exact" : "published", ...(!isPublished && { constraints }) });
  signal.throwIfAborted();
  const [exact, published] = isPublished ? [other, answer] : [answer, other];
  const slips = other.warnings?.find(({ code }) => code === "published_formulation")?.message;
  showSideBySide([["Exact", exact], ["Published", published], ["Printed", example?.printed]],
    slips?.replace("This minimises", "“Published” minimises").replace("this policy", "its policy"));
}

async function solve(signal) {
  const { request, errors } = form.read();
  if (errors.length) return showProblem(form.showErrors(errors));
  try {
    const curves = await post("curves", request, signal);
    form.showErrors([]);
    $("problem").hidden = true;
    $("result").classList.remove("stale");
    showAnswer(curves, request, form.fields);
    await Promise.all([showPlots(curves), request.model !== "general" && compare(request, curves.answer, signal)]);
    await showSensitivity(request, curves.answer, form.fields, signal);
  } catch (error) {
    if (signal.aborted) return;
    const lines = form.showErrors(error.errors ?? []);
    showProblem(lines.length && error.code !== "infeasible" ? lines : [error.message[0].toUpperCase() + error.message.slice(1)]);
  }
}

function onEdit() {
  example = undefined;
  $("example").value = "";
  $("copied").textContent = "";
  const signal = nextSolve();
  clearTimeout(timer);
  timer = setTimeout(() => {
    const { request, errors } = form.read();
    if (!errors.length) history.replaceState(null, "", linkTo(request));
    solve(signal);
  }, PAUSE);
}

function load(request, index = "") {
  const model = models.find(({ name }) => name === request.model);
  $("model").value = model.name;
  $("about").textContent = model.description + (model.source ? ` Source: ${model.source}.` : "");
  $("example").replaceChildren(
    el("option", { value: "", hidden: true }, "Your own values"),
    ...model.examples.map(({ name }, i) => el("option", { value: i }, name)));
  $("example").value = index;
  example = model.examples[index];
  form.show(request);
  clearTimeout(timer);
  solve(nextSolve());
}

// A paper's example opens on its exact optimum, with the paper's own figures beside it.
function loadExample(modelName, index) {
  const { request, printed } = models.find(({ name }) => name === modelName).examples[index];
  load(printed ? { model: request.model, parameters: request.parameters } : request, index);
  history.replaceState(null, "", location.pathname);
}

function loadAddress() {
  try {
    const request = linkedRequest();
    return request === undefined ? loadExample("general", 0) : load(request);
  } catch {
    load({ model: "general", parameters: {} });
    nextSolve();
    showProblem(["This link is damaged, perhaps cut short. Ask for it again, or pick an example."]);
  }
}

function share(textFor, what) {
  const { request, errors } = form.read();
  if (errors.length) $("copied").textContent = "Mend the inputs first.";
  else copy(textFor(request), what);
}

async function start() {
  const [spec, listing] = await Promise.all([get("openapi.json"), get("models")]);
  models = listing.models;
  form = new Form(spec, onEdit);
  $("model").replaceChildren(...models.map(({ name, title }) => el("option", { value: name }, title)));
  $("model").addEventListener("change", () => loadExample($("model").value, 0));
  $("example").addEventListener("change", () => loadExample($("model").value, Number($("example").value)));
  $("copy-curl").addEventListener("click", () => share(curlFor, "Command"));
  $("copy-link").addEventListener("click", () => share(linkTo, "Link"));
  for (const link of document.querySelectorAll("[data-jump]")) {
    link.addEventListener("click", (event) => {
      event.preventDefault(); // the fragment holds the request
      $(link.hash.slice(1)).focus({ preventScroll: true });
      $(link.hash.slice(1)).scrollIntoView();
    });
  }
  addEventListener("hashchange", loadAddress);
  acceptFiles();
  loadAddress();
}

start().catch((error) => showProblem([error.message]));
