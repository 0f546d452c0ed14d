// Long lists enter the page a part at a time, so that 10,000 items cost no more to show than a few.
import { amount, el } from "./dom.js";

const GROWTH = 4; // each press shows this many times the first part

// Fills `holder` with the first `size` values, and returns the button that adds more.
export function paged(holder, { values, row, size, noun }) {
  let shown = 0;
  const button = el("button", { type: "button", class: "more" });
  const add = (count) => {
    const nodes = values.slice(shown, shown + count).map(row);
    holder.append(...nodes);
    shown += nodes.length;
    button.hidden = shown === values.length;
    button.textContent = `Show more ${noun} (${amount(values.length - shown)} left)`;
    return nodes;
  };
  button.addEventListener("click", () => {
    const [first] = add(GROWTH * size);
    first.tabIndex = -1; // the keyboard goes on from the first that is new
    first.focus({ preventScroll: true });
  });
  add(size);
  return button;
}

// On a phone, its last column goes below the others.
export function pagedTable({ label, kind, header, ...list }) {
  const body = el("tbody");
  const head = el("thead", {}, el("tr", {}, header.map((text) => el("th", { scope: "col" }, text))));
  return el("div", {}, el("table", { class: `listing ${kind}`, "aria-label": label }, head, body), paged(body, list));
}
