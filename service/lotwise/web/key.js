// The API key, which is asked for once the service wants one.
import { el } from "./dom.js";

const NAME = "lotwise-key";
let asking = null;

export const storedKey = () => sessionStorage.getItem(NAME);

function keyDialog() {
  const input = el("input", { id: "key", type: "password", autocomplete: "off", required: true, pattern: "\\s*[!-~]+\\s*" });
  const keep = (event) => {
    event.preventDefault();
    sessionStorage.setItem(NAME, input.value.trim());
    dialog.close("given");
  };
  const dialog = el("dialog", { "aria-labelledby": "key-title" },
    el("form", { onsubmit: keep },
      el("h2", { id: "key-title" }, "This service needs an API key"),
      el("p", { class: "hint" }, "It is kept in this tab only, and stays out of links."),
      el("div", { class: "field" }, el("label", { for: "key" }, "API key"), input),
      el("p", { id: "key-error", class: "error", role: "alert" }, storedKey() !== null && "That key was not accepted."),
      el("div", { class: "actions" }, el("button", { class: "primary" }, "Use this key"))));
  return dialog;
}

// Resolves to whether a key was given. Calls that fail together share one question.
export function askForKey() {
  asking ??= new Promise((resolve) => {
    const dialog = document.body.appendChild(keyDialog());
    dialog.onclose = () => {
      asking = null;
      dialog.remove();
      resolve(dialog.returnValue === "given");
    };
    dialog.showModal();
  });
  return asking;
}
