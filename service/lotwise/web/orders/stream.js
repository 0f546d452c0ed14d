// A plan or a backtest, read line by line as the service works on it.
import { Problem, send } from "../api.js";
import { TYPES } from "../transfer.js";

async function* linesOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let begun = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = piece.value.split("\n");
    lines[0] = begun + lines[0];
    begun = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}

function blobOf(base64, type) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i += 1) bytes[i] = text.charCodeAt(i);
  return new Blob([bytes], { type });
}

// The downloads come with the answer, so they hold the very orders on show, and nothing is planned twice.
const ATTACH = Object.keys(TYPES).map((format) => `&attach=${format}`).join("");

// Resolves to { reading, entries, ending, downloads }. onProgress(items done, items)
export async function stream({ path, body }, signal, onProgress) {
  const response = await send(path + ATTACH, { method: "POST", body, headers: { Accept: "application/x-ndjson" }, signal });
  const entries = [];
  let reading, ending, done = 0;
  try {
    for await (const line of linesOf(response)) {
      if (!reading) reading = line;
      else if ("index" in line) entries.push(line);
      else if ("done" in line) done = line.done;
      else ending = line;
      onProgress(Math.max(done, entries.length), reading.items);
    }
  } catch (error) {
    if (!(error instanceof TypeError)) throw error; // which is how fetch tells of a broken connection
  }
  signal.throwIfAborted();
  if (!ending) throw new Problem({ detail: "The answer broke off before its end, so none of it is shown. Try again." });
  const { attachments, ...rest } = ending;
  const downloads = Object.fromEntries(Object.entries(attachments).map(([format, data]) => [format, blobOf(data, TYPES[format])]));
  return { reading, entries, ending: rest, downloads };
}
