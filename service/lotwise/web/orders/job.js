// Long work behind a button: its progress, a way to cancel it, and its failure.
import { el, note } from "../dom.js";
import { stream } from "./stream.js";
import { count, duration, withoutFlags } from "./wording.js";

const SLOW_START = "Still working. A supplier with many items takes a while to show progress, and so does a service’s first run.";
const SETTLED = 3; // seconds of work before its pace says anything about the time left

export class Job {
  // doing: such as "Planning".
  constructor(button, holder, doing) {
    Object.assign(this, { button, doing });
    this.bar = el("progress", { "aria-label": doing });
    this.text = el("span");
    const slowStart = el("span", { class: "slow-start" }, SLOW_START); // the style sheet shows it after a long wait at 0
    this.cancelButton = el("button", { type: "button", onclick: () => this.cancel() }, "Cancel");
    this.running = el("div", { class: "progress", hidden: true }, this.bar, this.text, slowStart, this.cancelButton);
    this.outcome = el("div", { role: "status" });
    holder.append(this.running, this.outcome);
  }

  // Resolves to what `stream` gives, or to undefined if the work failed or was stopped.
  async run(request) {
    this.stop();
    this.controller = new AbortController();
    const { signal } = this.controller;
    this.showStart();
    try {
      const answer = await stream(request, signal, (done, items) => signal.aborted || this.showProgress(done, items));
      this.stop();
      return answer;
    } catch (error) {
      if (!signal.aborted) this.endWith(note("bad", withoutFlags(error.message)));
      return undefined;
    }
  }

  showStart() {
    this.began = undefined;
    this.bar.removeAttribute("value");
    this.text.textContent = "Reading the files…";
    this.running.hidden = false;
    this.cancelButton.focus();
    this.button.disabled = true;
  }

  showProgress(done, items) {
    this.began ??= performance.now();
    const seconds = (performance.now() - this.began) / 1000;
    const left = seconds > SETTLED && done > 0 && done < items ? `, about ${duration((seconds * (items - done)) / done)} left` : "";
    Object.assign(this.bar, { max: items, value: done });
    this.text.textContent = `${this.doing} ${count(items, "item")}: ${Math.floor((100 * done) / items)}%${left}`;
  }

  // Closing the connection stops the service's work too.
  stop() {
    this.controller?.abort();
    if (!this.running.hidden) this.button.disabled = false;
    this.running.hidden = true;
    this.outcome.replaceChildren();
  }

  endWith(message) {
    this.stop();
    this.outcome.append(message);
    this.button.focus();
  }

  cancel() {
    this.endWith(note("", "Cancelled."));
  }
}
