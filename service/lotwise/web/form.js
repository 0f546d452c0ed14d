// Build the form from a request, read a request from it, and show errors beside their fields.
import { $, el } from "./dom.js";
import { formFor, inDays, read, textOf, valueAt } from "./fields.js";

const sentence = (text) => text[0].toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");

function control(field, request) {
  const id = field.path;
  const text = textOf(field, valueAt(request, id));
  const shared = { id, title: field.schema.description, "aria-describedby": `${id}-unit ${id}-error` };
  const signed = field.schema.minimum < 0; // a phone's decimal keypad has no minus
  const input = field.choices
    ? el("select", shared, [...(field.fallback ? [] : [""]), ...field.choices].map((choice) =>
        el("option", { value: choice }, choice.replaceAll("_", " ") || "either")))
    : el("input", { ...shared, autocomplete: "off", inputmode: field.numeric && !signed && "decimal", placeholder: textOf(field, field.fallback) });
  input.value = text || (field.choices ? field.fallback ?? "" : "");
  const unit = field.unit || (!field.numeric && field.schema.examples ? `such as ${field.schema.examples.at(-1)}` : "");
  return el("div", { class: "field" },
    el("label", { for: id }, field.label), input,
    el("span", { id: `${id}-unit`, class: "unit" }, unit),
    el("p", { id: `${id}-error`, class: "error" }));
}

function place(request, path, value) {
  const steps = path.split(".");
  const last = steps.pop();
  steps.reduce((part, step) => (part[step] ??= {}), request)[last] = value;
}

export class Form {
  constructor(spec, onChange) {
    Object.assign(this, { spec, onChange });
    $("form").addEventListener("input", onChange);
    $("form").addEventListener("submit", (event) => event.preventDefault());
  }

  show(given) {
    this.model = given.model;
    this.layout = formFor(this.spec, given.model);
    const request = inDays(given, this.layout);
    const { item, order } = this.layout;
    const upFront = (field) => field.common || field.name === "payment_terms" || valueAt(request, field.path) !== undefined;
    const grid = (fields) => el("div", { class: "pair" }, fields.map((field) => control(field, request)));
    const group = (title, ...content) => el("fieldset", {}, el("legend", {}, title), ...content);
    $("form").replaceChildren(
      group("The item", grid(item.filter(upFront))),
      group("Ordering", grid(order.filter(upFront))),
      group("Offers", el("div", { id: "offers" }),
        el("button", { type: "button", id: "add-offer", class: "add", onclick: () => this.addOffer() }, "Add an offer")),
      el("details", {}, el("summary", {}, "More inputs"), grid([...item, ...order].filter((field) => !upFront(field)))));
    this.showOffers(Array.isArray(request.offers) ? request.offers.slice(0, 50) : []);
  }

  showOffers(offers) {
    const perOffer = offers.map((_, index) => this.layout.offer(index));
    this.offerFields = perOffer;
    $("offers").replaceChildren(...perOffer.map((fields, index) =>
      el("div", { class: "offer", role: "group", "aria-label": `Offer ${index + 1}` },
        el("div", { class: "pair" }, fields.map((field) => control(field, { offers }))),
        el("button", { type: "button", onclick: () => this.removeOffer(index) }, "Remove this offer"))));
  }

  typedOffers() {
    return this.offerFields.map((fields) => Object.fromEntries(fields.map((field) => [field.name, $(field.path).value])));
  }

  addOffer() {
    const offers = this.typedOffers();
    let number = offers.length + 1;
    while (offers.some((offer) => offer.name === `offer ${number}`)) number += 1;
    this.showOffers([...offers, { name: `offer ${number}` }]);
    $(`offers.${offers.length}.name`).focus();
    this.onChange();
  }

  removeOffer(index) {
    this.showOffers(this.typedOffers().filter((_, i) => i !== index));
    $("add-offer").focus();
    this.onChange();
  }

  get fields() {
    return [...this.layout.item, ...this.layout.order, ...this.offerFields.flat()];
  }

  read() {
    const request = { model: this.model, parameters: {}, ...(this.offerFields.length && { offers: [] }) };
    const errors = [];
    for (const field of this.fields) {
      const { value, error } = read(field, $(field.path).value);
      if (error) errors.push({ field: field.path, message: error });
      else if (value !== undefined && !(field.choices && value === field.fallback)) place(request, field.path, value);
    }
    return { request, errors };
  }

  // Returns a line for each error, under its field's label.
  showErrors(errors) {
    const { fields } = this;
    for (const { path } of fields) {
      $(path).removeAttribute("aria-invalid");
      $(`${path}-error`).textContent = "";
    }
    return errors.map(({ field: path, message }) => {
      const field = fields.find((known) => known.path === path || known.path === `${path}_days`);
      if (!field) return sentence(message);
      $(field.path).setAttribute("aria-invalid", "true");
      $(field.path).closest("details")?.setAttribute("open", "");
      const text = sentence(message.replace(/^is required$/, "required"));
      $(`${field.path}-error`).textContent = text;
      return `${field.label}: ${text}`;
    });
  }
}
