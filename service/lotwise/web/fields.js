// The form's fields, read from the service's schemas, in the units that people think in.
import { DAYS_PER_YEAR, words } from "./dom.js";

const resolve = (spec, schema) =>
  schema.$ref ? { ...spec.components.schemas[schema.$ref.split("/").pop()], ...schema } : schema;

export const tidy = (value) => Number(value.toPrecision(12));

function fieldOf(spec, prefix, name, property, required) {
  const schema = resolve(spec, property);
  const unit = schema["x-unit"] ?? "";
  return {
    name,
    path: prefix + name,
    label: schema["x-label"] ?? words(name),
    unit: schema["x-share"] ? unit.replace("share", "%") : unit.replace("money ", "").replace("year^β", "year, if the shape is 1"),
    factor: schema["x-share"] ? 100 : 1,
    numeric: schema.type === "number",
    choices: schema.enum,
    fallback: schema["x-default"],
    required,
    common: required || Boolean(schema["x-common"]),
    schema,
  };
}

// Where a duration may be given in years or in days, the form offers days. Lists are built in lists.js.
function fieldsOf(spec, prefix, owner, only) {
  const { properties, required = [] } = resolve(spec, owner);
  return Object.entries(properties)
    .filter(([name, { type }]) => type !== "array" && !(`${name}_days` in properties) && (!only || only.includes(name)))
    .map(([name, property]) => fieldOf(spec, prefix, name, property, required.includes(name)));
}

export function formFor(spec, model) {
  const request = resolve(spec, { $ref: spec.components.schemas.OptimizeRequest.discriminator.mapping[model] });
  const { parameters, constraints, offers, payments } = request.properties;
  const own = ["payment_terms", "lead_time_days", "objective", "id", ...(model === "general" ? [] : ["formulation"])];
  return {
    item: fieldsOf(spec, "parameters.", parameters),
    order: [...fieldsOf(spec, "constraints.", constraints), ...fieldsOf(spec, "", request, own)],
    offer: (prefix) => fieldsOf(spec, prefix, offers.items),
    payment: (prefix) => fieldsOf(spec, prefix, payments.items),
  };
}

export function inDays(request, form) {
  const parameters = { ...request.parameters };
  for (const { name } of form.item) {
    const years = name.replace(/_days$/, "");
    if (years !== name && years in parameters) {
      parameters[name] = tidy(parameters[years] * DAYS_PER_YEAR);
      delete parameters[years];
    }
  }
  return { ...request, parameters };
}

export const valueAt = (request, path) => path.split(".").reduce((part, step) => part?.[step], request);

export function textOf(field, value) {
  if (value === undefined || value === null) return "";
  return String(typeof value === "number" && field.factor !== 1 ? tidy(value * field.factor) : value);
}

// Returns { value } or { error }. Bounds are checked here so that they can be stated in the field's own unit.
export function read(field, typed) {
  const text = typed.trim();
  if (text === "") return field.required ? { error: "Required." } : {};
  if (!field.numeric) return { value: text };
  const digits = field.factor === 100 ? text.replace(/\s*%$/, "") : text;
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(digits)) {
    return { error: "Write a number such as 1200.5, with a decimal point and no separators." };
  }
  const value = field.factor === 1 ? Number(digits) : tidy(Number(digits) / field.factor);
  const { minimum, maximum } = field.schema;
  if (value < minimum) {
    return { error: minimum > 0 && minimum < 0.01 ? "Must be greater than 0." : `Must be at least ${minimum * field.factor}.` };
  }
  if (value > maximum) {
    const most = tidy(maximum * field.factor);
    return { error: `Must be at most ${most < 1e9 ? most : most.toExponential()}${field.factor === 100 ? "%" : ""}.` };
  }
  return { value };
}
