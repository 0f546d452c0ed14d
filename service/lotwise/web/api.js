// Calls to the service's public routes.
import { askForKey, storedKey } from "./key.js";

export class Problem extends Error {
  constructor({ detail, code, errors, columns }) {
    super(detail);
    Object.assign(this, { code, errors: errors ?? [], columns });
  }
}

export async function send(path, { headers, ...options } = {}) {
  for (;;) {
    const key = storedKey();
    let response;
    try {
      response = await fetch(path, { ...options, headers: { ...headers, ...(key && { Authorization: `Bearer ${key}` }) } });
    } catch (error) {
      if (error.name === "AbortError") throw error;
      throw new Problem({ detail: "The service cannot be reached. Check that it is running, then try again." });
    }
    if (response.ok) return response;
    if (response.status === 401 && (key !== storedKey() || (await askForKey()))) continue;
    throw new Problem(await response.json().catch(() => ({ detail: `The service answered ${response.status}.` })));
  }
}

export const get = async (path) => (await send(path)).json();

// Rejects once `signal` is aborted, even if the reply had already come, so that a late one is never shown.
export async function post(path, body, signal) {
  const options = { method: "POST", body: JSON.stringify(body), headers: { "Content-Type": "application/json" }, signal };
  const answer = await (await send(path, options)).json();
  signal.throwIfAborted();
  return answer;
}

// Each call aborts the signal that the call before it gave.
export function latestOnly() {
  let controller;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
