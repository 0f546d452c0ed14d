// Build the form from a request, read a request from it, and show errors beside their fields.
import { control } from "./control.js";
import { $, el, sentence } from "./dom.js";
import { formFor, inDays, read, valueAt } from "./fields.js";
import { Offers, Payments } from "./lists.js";

const TERMS = ["payment_terms", "customer_credit_days"];

function place(request, path, value) {
  const steps = path.split(".");
  const emptyBefore = (step) => (/^\d+$/.test(step) ? [] : {});
  const owner = steps.slice(0, -1).reduce((part, step, i) => (part[step] ??= emptyBefore(steps[i + 1])), request);
  owner[steps.at(-1)] = value;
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
    this.payments = new Payments("payments", this.layout, this.onChange, "parameters.credit_period_days").show(request.payments);
    this.offers = new Offers("offers", this.layout, this.onChange).show(request.offers);

    const { item, order } = this.layout;
    const isTerms = (field) => TERMS.includes(field.name);
    const upFront = (field) => !isTerms(field) && (field.common || valueAt(request, field.path) !== undefined);
    const grid = (fields) => el("div", { class: "pair" }, fields.map((field) => control(field, valueAt(request, field.path))));
    const group = (title, ...content) => el("fieldset", {}, el("legend", {}, title), ...content);
    $("form").replaceChildren(
      group("The item", grid(item.filter(upFront))),
      group("Ordering", grid(order.filter(upFront))),
      group("Paying", grid([...order, ...item].filter(isTerms)), this.payments.node),
      group("Offers", this.offers.node),
      el("details", {}, el("summary", {}, "More inputs"),
        grid([...item, ...order].filter((field) => !upFront(field) && !isTerms(field)))));
  }

  get fields() {
    return [...this.layout.item, ...this.layout.order, ...this.payments.fields, ...this.offers.fields];
  }

  read() {
    const request = { model: this.model, parameters: {} };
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
    for (const { path } of fields) $(path).removeAttribute("aria-invalid");
    for (const line of $("form").querySelectorAll(".error")) line.textContent = "";
    return errors.map(({ field: path, message }) => {
      const text = sentence(message.replace(/^is required$/, "required"));
      const field = fields.find((known) => known.path === path || known.path === `${path}_days`);
      if (field) {
        $(field.path).setAttribute("aria-invalid", "true");
        $(field.path).closest("details")?.setAttribute("open", "");
      }
      const beside = $(`${field?.path ?? path}-error`); // a list as a whole has one too
      if (beside) beside.textContent = text;
      const label = field?.label ?? (path.endsWith("payments") && "Instalments");
      return label ? `${label}: ${text}` : text;
    });
  }
}
