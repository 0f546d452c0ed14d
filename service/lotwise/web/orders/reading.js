// Ask the service how it reads the files, and show that with a way to correct it.
import { send } from "../api.js";
import { columnsTable } from "../columns.js";
import { $, el, note } from "../dom.js";
import { KINDS, files, mappings, requestTo } from "./shop.js";
import { count, notesOf, withoutFlags } from "./wording.js";

const opened = new Set(); // the kinds of file whose columns are on show

function tableFor({ file: kind, layout, columns, fields }, onCorrection) {
  const choice = {
    fields,
    chosen: mappings[kind],
    idOf: (header) => `column-${kind}-${columns.findIndex((column) => column.header === header)}`,
    onChoose(header, field) {
      // The column that was given this field before has to give it up.
      for (const [other, held] of mappings[kind]) if (held === field && field !== "ignore") mappings[kind].delete(other);
      mappings[kind].set(header, field);
      onCorrection();
    },
  };
  const undo = () => {
    mappings[kind].clear();
    $("columns").firstElementChild.focus();
    onCorrection();
  };
  const { title } = KINDS[kind];
  const ontoggle = ({ target }) => (target.open ? opened.add(kind) : opened.delete(kind));
  const used = columns.filter(({ field }) => field).length;
  const about = [files.get(kind).name, layout && `with ${layout}`, `${used} of ${count(columns.length, "column")} used`];
  return el("details", { open: opened.has(kind), ontoggle },
    el("summary", {}, title, el("span", { class: "hint" }, ` ${about.filter(Boolean).join(", ")}`)),
    columnsTable(`${title} columns`, columns.filter(({ header }) => header), choice),
    mappings[kind].size > 0 && el("button", { type: "button", class: "more", onclick: undo }, "Undo my corrections"));
}

// `known` keeps the table of a file that a refusal has not reached, so that a correction can always be undone.
const known = new WeakMap(); // from a file to its last reading

// A file's table opens by itself if the file was refused, or one of its columns is in doubt.
function showColumns({ files: readings, error }, onCorrection) {
  for (const reading of readings) known.set(files.get(reading.file), reading);
  const doubted = readings.filter(({ columns }) => columns.some(({ doubt }) => doubt));
  for (const { file } of [...doubted, ...(error ? readings.slice(-1) : [])]) opened.add(file);
  const shown = Object.keys(KINDS).map((kind) => known.get(files.get(kind))).filter(Boolean);
  const focused = document.activeElement.id;
  $("column-tables").replaceChildren(...shown.map((reading) => tableFor(reading, onCorrection)));
  $("columns").hidden = !shown.length;
  if (focused.startsWith("column-")) $(focused)?.focus();
  if (doubted.length) $("columns").open = true;
}

function showRefusal(message) {
  $("reading-status").textContent = "";
  $("reading-problem").replaceChildren(note("bad", withoutFlags(message)));
  if (/\bmap\b/.test(message)) $("columns").open = true;
  $("reading-problem").scrollIntoView({ block: "nearest" });
  if (/--set|--dates|^(set|terms|encoding|decimal)\b/.test(message)) $("options").open = true;
}

async function fetchReading(date, signal) {
  const { path, body } = requestTo("plan/file/columns", { query: [["date", date]] });
  try {
    return await (await send(path, { method: "POST", body, signal })).json();
  } catch (error) {
    return { files: [], warnings: [], error };
  }
}

// Resolves to the reading if the files can be planned.
export async function readFiles(date, signal, onCorrection) {
  for (const id of ["reading-problem", "reading-notes"]) $(id).replaceChildren();
  if (!files.has("items")) {
    $("reading-status").textContent = files.size ? "Add the item list to go on." : "";
    showColumns({ files: [] }, onCorrection);
    return undefined;
  }
  $("reading-status").textContent = "Reading the files…";
  const reading = await fetchReading(date, signal);
  if (signal.aborted) return undefined;
  showColumns(reading, onCorrection);
  $("reading-notes").replaceChildren(...notesOf(reading.warnings));
  if (!reading.error) {
    $("reading-status").textContent = `The files were read: ${count(reading.items, "item")}.`;
    return reading;
  }
  if (!files.has("sales") && reading.error.errors?.[0]?.field === "sales") $("reading-status").textContent = "Add the sales to go on.";
  else showRefusal(reading.error.message);
  return undefined;
}
