// How each column of a file was read. With `choice`, each has a list in which to correct it.
import { el, sentence, words } from "./dom.js";
import { pagedTable } from "./paging.js";

const IGNORE = "ignore";
const PAGE = 40; // sales may have a column for each of thousands of items

function chooser({ header, field }, { fields, chosen, onChoose, idOf }) {
  const current = chosen.get(header) ?? field ?? IGNORE;
  const names = [...new Set([...fields, current])].filter((name) => name !== IGNORE).sort();
  const select = el("select", { id: idOf(header), "aria-label": `What ${header} holds`, onchange: () => onChoose(header, select.value) },
    el("option", { value: IGNORE }, "Not used"),
    names.map((name) => el("option", { value: name }, words(name))));
  select.value = current;
  return select;
}

// choice: { fields, chosen: a Map from header to field, onChoose(header, field), idOf(header) }
export function columnsTable(label, columns, choice) {
  const row = (column) => el("tr", {},
    el("th", { scope: "row" }, column.header),
    el("td", {}, choice ? chooser(column, choice) : words(column.field ?? "not used")),
    el("td", { class: "remarks" },
      column.doubt && el("p", { class: "flag warn" }, sentence(column.doubt)),
      column.note && sentence(column.note)));
  return pagedTable({ label, kind: "columns", header: ["Column", "Read as", "Remarks"], values: columns, row, size: PAGE, noun: "columns" });
}
