// Dates, counts, money and the service's messages, as a buyer reads them.
import { amount, el, note, precise, sentence } from "../dom.js";

const DAY = 86_400_000; // ms
// Notes that report what was done, and ask for no check.
const ROUTINE = ["assumed_date", "unused_columns", "closed_weekdays", "sample", "filled_down", "joined_sheets", "skipped_rows", "total_row"];

// Dates are ISO text, and are formatted in UTC so that no time zone moves them.
function dateFormat(options) {
  const format = new Intl.DateTimeFormat("en-GB", { ...options, timeZone: "UTC" });
  return (date) => format.format(new Date(date)).replace(",", "");
}
export const longDate = dateFormat({ weekday: "long", day: "numeric", month: "long", year: "numeric" });
export const shortDate = dateFormat({ weekday: "short", day: "numeric", month: "short" });
export const fullDate = dateFormat({ day: "numeric", month: "short", year: "numeric" });
export function today() {
  const now = new Date();
  return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate())).toISOString().slice(0, 10);
}
export const daysAfter = (date, days) => new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);
export const daysBetween = (first, last) => Math.round((Date.parse(last) - Date.parse(first)) / DAY);

function fixed(digits) {
  const format = new Intl.NumberFormat("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits, signDisplay: "negative" });
  return (value) => format.format(value).replace("-", "−");
}
export const cash = fixed(2);
export const price = (value) => (Number(value.toFixed(2)) === value ? cash(value) : precise(value));
export const oneDecimal = fixed(1);
export const percent = (share) => `${oneDecimal(100 * share)}%`;
export const count = (number, noun) => `${amount(number)} ${noun}${number === 1 ? "" : "s"}`;
export const listed = (parts) => new Intl.ListFormat("en-GB").format(parts);
export const sum = (values) => values.reduce((total, value) => total + value, 0);

export function duration(seconds) {
  if (seconds < 55) return count(5 * Math.ceil(Math.max(seconds, 1) / 5), "second");
  return seconds < 5400 ? count(Math.round(seconds / 60), "minute") : count(Math.round(seconds / 3600), "hour");
}

export const nameOf = ({ id, item }) => item.name ?? id ?? `Row ${item.row}`;
export const codesOf = ({ id, item }) => [item.name && id, item.warehouse].filter(Boolean).join(" · ");
export const inStockUnits = (quantity, item) => (item.stock_unit ? `${amount(quantity)} ${item.stock_unit}` : count(quantity, "unit"));
export const inPurchaseUnits = ({ purchase_quantity, item }) =>
  item.purchase_unit && purchase_quantity ? `${amount(purchase_quantity)} × ${item.purchase_unit}` : undefined;
export const datedPayments = (payments) => listed(payments.map((payment) => `${cash(payment.amount)} on ${shortDate(payment.date)}`));

// The service names a flag of the command line in brackets, where the page has a control.
export const withoutFlags = (message) => sentence(message.replace(/ \(--(set|column|dates|sales|start|terms) ?[^)]*\)/g, ""));

// What asks for a check comes first. The rest is folded away, unless there is only one note.
export function notesOf(warnings) {
  const isRoutine = ({ code }) => ROUTINE.includes(code);
  const toCheck = warnings.filter((warning) => !isRoutine(warning)).map(({ message }) => note("warn", withoutFlags(message)));
  const routine = warnings.filter(isRoutine).map(({ message }) => note("", withoutFlags(message)));
  if (routine.length < 2) return [...toCheck, ...routine];
  return [...toCheck, el("details", { class: "routine" }, el("summary", {}, `${routine.length} notes on how the files were read`), routine)];
}
