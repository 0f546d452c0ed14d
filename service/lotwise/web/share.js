// The current request as a link, and as a curl command. Neither holds the API key.
import { $ } from "./dom.js";
import { storedKey } from "./key.js";

const PREFIX = "#request=";

// A fragment never reaches a server, so prices stay out of access logs.
export const linkTo = (request) => new URL(PREFIX + encodeURIComponent(JSON.stringify(request)), location.href).href;

// Undefined if the address holds no request. Throws if it holds a damaged one.
export const linkedRequest = () =>
  location.hash.startsWith(PREFIX) ? JSON.parse(decodeURIComponent(location.hash.slice(PREFIX.length))) : undefined;

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

export function curlFor(request) {
  return [
    `curl ${quoted(new URL("optimize", location.href).href)}`,
    "-H 'Content-Type: application/json'",
    ...(storedKey() !== null ? ['-H "Authorization: Bearer $LOTWISE_KEY"'] : []),
    `-d ${quoted(JSON.stringify(request))}`,
  ].join(" \\\n  ");
}

// Browsers offer the clipboard only over HTTPS and on localhost.
export async function copy(text, what) {
  const box = $("copy-fallback");
  try {
    await navigator.clipboard.writeText(text);
    box.hidden = true;
    $("copied").textContent = `${what} copied.`;
  } catch {
    Object.assign(box, { hidden: false, value: text });
    box.select();
    $("copied").textContent = "Copy it from the box.";
  }
}
