// A place for each kind of file, and the ways in which a file gets there.
import { $, el, note } from "../dom.js";
import { acceptChoices, acceptDrops } from "../transfer.js";
import { KINDS, files, kindOf, put, remove } from "./shop.js";
import { count } from "./wording.js";

const inputs = {}; // by kind
let onChange;

function slotFor(kind) {
  const { title, holds, optional } = KINDS[kind];
  const clear = () => {
    remove(kind);
    inputs[kind].focus();
    changed();
  };
  inputs[kind] = el("input", { type: "file", id: `${kind}-file` });
  acceptChoices(inputs[kind], ([file]) => file && place([[kind, file]]));
  return el("div", { id: `${kind}-slot`, class: "slot", "data-kind": kind },
    el("label", {}, el("strong", {}, title), optional && el("span", { class: "hint" }, " optional"),
      el("span", { class: "holds" }, holds), el("span", { class: "name" }), inputs[kind]),
    el("button", { type: "button", class: "remove", "aria-label": `Remove the ${title.toLowerCase()}`, onclick: clear }, "×"));
}

export function showSlots() {
  for (const kind of Object.keys(KINDS)) {
    const slot = $(`${kind}-slot`);
    slot.classList.toggle("filled", files.has(kind));
    slot.querySelector(".name").textContent = files.get(kind)?.name ?? "Choose a file";
    slot.querySelector(".remove").hidden = !files.has(kind);
  }
  $("file-count").textContent = files.size ? `Open to change the ${count(files.size, "file")}, or to see how the columns were read` : "";
}

function changed() {
  showSlots();
  onChange();
}

async function place(pairs) {
  for (const [kind, file] of pairs) {
    try {
      await put(kind, file);
    } catch {
      $("unplaced").append(note("bad", `${file.name} could not be opened. If it is a folder, drop the files that are in it.`));
    }
  }
  changed();
}

function askAbout(file) {
  const answer = (kind) => {
    question.remove();
    (inputs[kind] ?? $("any-files")).focus();
    if (kind) place([[kind, file]]);
  };
  const question = el("div", { class: "note warn", role: "group", "aria-label": file.name }, `What does ${file.name} hold?`,
    el("div", { class: "actions" },
      Object.entries(KINDS).map(([kind, { title }]) => el("button", { type: "button", onclick: () => answer(kind) }, title)),
      el("button", { type: "button", onclick: () => answer() }, "Leave it out")));
  return question;
}

// A file goes where it was dropped, or else where its name says. About any other, the buyer is asked.
function take(given, target) {
  const aimedAt = given.length === 1 ? target?.closest?.(".slot")?.dataset.kind : undefined;
  const pairs = given.map((file) => [aimedAt ?? kindOf(file.name), file]);
  const isClear = ([kind]) => kind && pairs.filter(([other]) => other === kind).length === 1;
  $("files").open = true;
  $("unplaced").replaceChildren(...pairs.filter((pair) => !isClear(pair)).map(([, file]) => askAbout(file)));
  if (pairs.some(isClear)) place(pairs.filter(isClear));
}

export function acceptFiles(listener) {
  onChange = listener;
  $("slots").append(...Object.keys(KINDS).map(slotFor));
  acceptChoices($("any-files"), take);
  acceptDrops($("drop"), take);
  showSlots();
}
