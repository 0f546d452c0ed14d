// Files into the page by dropping, and out of it by saving.
import { el } from "./dom.js";

const KEPT = 60_000; // ms for which the browser may still be reading a download

export const SPREADSHEETS = ".csv,.tsv,.txt,.xlsx,.xls,.ods";
export const TYPES = { xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", csv: "text/csv" };

export function save(blob, name) {
  const url = URL.createObjectURL(blob);
  el("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), KEPT);
}

export function downloadButtons(onPress) {
  return Object.keys(TYPES).map((format, i) =>
    el("button", { type: "button", class: i === 0 && "primary", onclick: () => onPress(format) }, `Download ${format.toUpperCase()}`));
}

// A file may be dropped anywhere, and `zone` lights up meanwhile. take(files, the element dropped on)
export function acceptDrops(zone, take) {
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type === "drop") take([...event.dataTransfer.files], event.target);
    });
  }
}

export function acceptChoices(input, take) {
  input.accept = SPREADSHEETS;
  input.addEventListener("change", () => {
    take([...input.files]);
    input.value = ""; // so that the same file, once mended, can be chosen again
  });
}
