// Payments in words, so that a buyer can see how the terms were read.
import { amount, days } from "./dom.js";

function when(count) {
  if (count === 0) return "on delivery";
  const length = `${days(Math.abs(count))} day${Math.abs(count) === 1 ? "" : "s"}`;
  return `${length} ${count < 0 ? "before" : "after"} delivery`;
}

const percent = (share) => `${amount(Number((100 * share).toPrecision(4)))}%`;
const instalment = ({ share, days: count }) => `${percent(share)} ${count ? "at " : ""}${when(count)}`;

// "30 days after delivery", or "30% on delivery, then 70% at 60 days after delivery".
export function paymentsInWords(payments) {
  if (payments.length === 1) return when(payments[0].days);
  return payments.map(instalment).join(", then ");
}
