// Following one job to its end.

import { toast } from "../dialogs.js";
import { button, h, replace } from "../dom.js";
import { call, sleep } from "../service/http.js";
import { STATUS_LABELS, cancelJob, isActive, readJob } from "../service/jobs.js";

const POLL_MS = 400;
const SLOWEST_POLL_MS = 2000;
const PATIENCE_MS = 8000;

export class JobPanel {
  #label = h("strong");
  #progress = h("progress", { max: 1, "aria-label": "Progress of the job" });
  #note = h("span", { class: "muted" });
  #action = h("span", { class: "buttons" });
  #bypass = button("Calculate without the queue", () => this.abandon().then(this.runDirectly));
  #since;
  #following;

  /** `runDirectly` is offered for a job that no worker takes up. `onpreview` is given a running job that has one. */
  constructor(operation, signal, { runDirectly, onpreview }) {
    Object.assign(this, { operation, signal, runDirectly, onpreview });
    this.element = h(
      "div",
      { class: "panel job", hidden: true },
      this.#label,
      this.#progress,
      this.#note,
      this.#action,
    );
  }

  /** Resolves to `{job, result}` once the job has ended, or to nothing if another has taken its place. Throws a `Problem`. */
  async follow(id) {
    this.#following = id;
    const cancel = () => cancelJob(id).catch((problem) => toast(problem.message));
    this.#since = Date.now();
    replace(this.#action, this.#bypass, button("Cancel job", cancel));
    try {
      for (let pause = POLL_MS; ; pause = Math.min(pause * 1.05, SLOWEST_POLL_MS)) {
        const ended = await this.#poll(id);
        if (this.#following !== id) return undefined;
        if (ended) return ended;
        await sleep(pause);
      }
    } finally {
      if (this.#following === id) this.#stop();
    }
  }

  /** Cancel the job that is being followed, if there is one, and say no more of it. */
  async abandon() {
    const id = this.#following;
    this.#stop();
    if (id) await cancelJob(id).catch(() => {}); // It may have ended meanwhile.
  }

  #stop() {
    this.#following = undefined;
    this.element.hidden = true;
  }

  /** A job has ended, but the form has changed since it was sent. */
  offer(job, show) {
    this.element.hidden = false;
    this.#progress.hidden = true;
    replace(this.#label, `Job ${STATUS_LABELS[job.status].toLowerCase()}`);
    replace(this.#note, "It was for other inputs than the form now holds.");
    const take = () => {
      this.element.hidden = true;
      show();
    };
    replace(this.#action, job.status !== "cancelled" && button("Go back to it", take));
  }

  async #poll(id) {
    const { signal, operation } = this;
    try {
      const job = await readJob(id, signal);
      if (this.#following === id) this.#draw(job);
      if (this.#following === id && job.preview) this.onpreview(job);
      if (isActive(job)) return undefined;
      return {
        job,
        result: job.status === "succeeded" ? await call(`${operation.route}/jobs/${id}/result`, { signal }) : undefined,
      };
    } catch (problem) {
      if (signal.aborted || !problem.passing || problem.status === 401) throw problem;
      this.element.hidden = false;
      replace(this.#note, "No word from the service. The job is kept; still trying.");
      return undefined;
    }
  }

  #draw({ status, progress }) {
    this.element.hidden = this.#progress.hidden = false;
    this.#progress.value = progress;
    this.#bypass.hidden = status !== "queued" || Date.now() - this.#since < PATIENCE_MS;
    replace(this.#label, `Job ${STATUS_LABELS[status].toLowerCase()}`);
    replace(this.#note, status === "queued" ? "Waiting for a worker" : `${Math.floor(progress * 100)} %`);
  }
}
