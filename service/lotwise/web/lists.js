// The parts of the form that repeat: offers, and the instalments of the item or of an offer.
import { control } from "./control.js";
import { $, el, words } from "./dom.js";
import { tidy } from "./fields.js";

const MOST_ROWS = 50; // a link may hold any number

// A subclass gives `noun`, `fieldsAt(prefix)` and `newRow(typedRows)`, and may give `paymentsAt(prefix)`.
class List {
  constructor(path, layout, onChange) {
    Object.assign(this, { path, layout, onChange, rows: [], node: el("div") });
  }

  show(values) {
    const shown = Array.isArray(values) ? values.slice(0, MOST_ROWS) : [];
    this.rows = shown.map((value, index) => {
      const prefix = `${this.path}.${index}.`;
      return { fields: this.fieldsAt(prefix), payments: this.paymentsAt?.(prefix).show(value?.payments) };
    });
    this.addButton = el("button", { type: "button", class: "add", onclick: () => this.add() }, `Add an ${this.noun}`);
    this.node.replaceChildren(
      ...shown.map((value, index) => this.rowNode(value, index)),
      el("p", { id: `${this.path}-error`, class: "error" }),
      this.addButton);
    return this;
  }

  rowNode(value, index) {
    const { fields, payments } = this.rows[index];
    return el("div", { class: this.noun, role: "group", "aria-label": `${words(this.noun)} ${index + 1}` },
      el("div", { class: "pair" }, fields.map((field) => control(field, value?.[field.name]))),
      payments?.node,
      el("button", { type: "button", class: "remove", "aria-label": `Remove this ${this.noun}`, onclick: () => this.remove(index) }, "×"));
  }

  typed() {
    return this.rows.map(({ fields, payments }) => ({
      ...Object.fromEntries(fields.map((field) => [field.name, $(field.path).value])),
      payments: payments?.typed(),
    }));
  }

  add() {
    const typed = this.typed();
    this.show([...typed, this.newRow(typed)]);
    $(this.rows.at(-1).fields[0].path).focus();
    this.onChange();
  }

  remove(index) {
    this.show(this.typed().filter((_, other) => other !== index));
    this.addButton.focus();
    this.onChange();
  }

  get fields() {
    return this.rows.flatMap(({ fields, payments }) => [...fields, ...(payments?.fields ?? [])]);
  }
}

export class Payments extends List {
  noun = "instalment";

  // creditPath is the credit period that these payments stand in for.
  constructor(path, layout, onChange, creditPath) {
    super(path, layout, onChange);
    this.creditPath = creditPath;
  }

  fieldsAt(prefix) {
    return this.layout.payment(prefix);
  }

  // The first takes over the credit period, since a request may not have both. A later one takes the share that is left.
  newRow(typed) {
    const left = tidy(typed.reduce((rest, { share }) => rest - (parseFloat(share) || 0), 100));
    const row = { share: left > 0 ? String(left) : "" };
    const credit = $(this.creditPath);
    if (credit && !typed.length) [row.days, credit.value] = [credit.value, ""];
    return row;
  }
}

export class Offers extends List {
  noun = "offer";

  fieldsAt(prefix) {
    return this.layout.offer(prefix);
  }

  paymentsAt(prefix) {
    return new Payments(`${prefix}payments`, this.layout, this.onChange, `${prefix}credit_period_days`);
  }

  newRow(typed) {
    let number = typed.length + 1;
    while (typed.some(({ name }) => name === `offer ${number}`)) number += 1;
    return { name: `offer ${number}` };
  }
}
