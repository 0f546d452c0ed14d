// One field of the form: its label, input, unit and room for an error.
import { el } from "./dom.js";
import { textOf } from "./fields.js";

function choiceFor(field, attributes) {
  const choices = [...(field.fallback ? [] : [""]), ...field.choices];
  return el("select", attributes, choices.map((choice) =>
    el("option", { value: choice }, choice.replaceAll("_", " ") || "either")));
}

function boxFor(field, attributes) {
  const signed = field.schema.minimum < 0; // a phone's decimal keypad has no minus
  const inputmode = field.numeric && !signed && "decimal";
  return el("input", { ...attributes, autocomplete: "off", inputmode, placeholder: textOf(field, field.fallback) });
}

// The value is a request's, or text as it was typed.
export function control(field, value) {
  const id = field.path;
  const attributes = { id, title: field.schema.description, "aria-describedby": `${id}-unit ${id}-error` };
  const input = (field.choices ? choiceFor : boxFor)(field, attributes);
  input.value = textOf(field, value) || (field.choices ? field.fallback ?? "" : "");
  const unit = field.unit || (!field.numeric && field.schema.examples ? `such as ${field.schema.examples.at(-1)}` : "");
  return el("div", { class: "field" },
    el("label", { for: id }, field.label), input,
    el("span", { id: `${id}-unit`, class: "unit" }, unit),
    el("p", { id: `${id}-error`, class: "error" }));
}
