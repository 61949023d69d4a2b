// The page for one calculation or study: its form, and the answer to what the form holds now.

import { copy } from "../dialogs.js";
import { button, h } from "../dom.js";
import { Form } from "../form/form.js";
import { linkTo } from "../link.js";
import { withUnit } from "../numbers.js";
import { AnswerView } from "../result/answer.js";
import { Problem } from "../service/http.js";
import { submitJob } from "../service/jobs.js";
import { viewOf } from "../views/views.js";
import { prose } from "../words.js";
import { askForReport, curlCommand, downloadCsv, downloadJson } from "./exports.js";
import { JobPanel } from "./job.js";
import { editAsJson } from "./json-editor.js";
import { LiveCalculation } from "./live.js";
import { Status, faultList } from "./status.js";

const PAUSE_MS = { quick: 200, heavy: 600 };

export class Workspace {
  /** `{request, result, job}` for what the form holds now, or undefined while there is none. */
  #answer;
  /** The id of the job that was sent what the form holds now. */
  #job;
  #needsJob = false;
  #edits = 0;
  #downloads;

  constructor(operation, link, signal) {
    Object.assign(this, { operation, signal });
    this.form = new Form(operation, () => this.#recalculate(operation.has_job ? PAUSE_MS.heavy : PAUSE_MS.quick));
    this.view = new AnswerView(operation, signal);
    this.status = new Status();
    this.jobPanel = new JobPanel(operation, signal);
    this.live = new LiveCalculation(operation, signal, {
      onresult: (result) => this.#show(result),
      onproblem: (problem) => this.#refuse(problem, () => this.#recalculate()),
      onbusy: (seconds) => this.#withdraw({ title: "The service is busy", detail: `Trying again in ${seconds} s.` }),
    });
    this.element = this.#layOut();
    this.form.load(link.request ?? operation.example);
    if (link.job && operation.has_job) this.#follow(link.job, this.#edits, link.request);
    else this.#recalculate();
  }

  #layOut() {
    const { operation, form } = this;
    this.#downloads = [
      button("Report", () => askForReport(operation, this.#answer), { class: "primary" }),
      operation.has_table && button("CSV", () => downloadCsv(operation, this.#answer)),
      button("JSON", () => downloadJson(operation, this.#answer)),
    ].filter(Boolean);
    const curl = () => curlCommand(operation.route + (this.#needsJob || this.#job ? "/jobs" : ""), form.request);
    const link = () => new URL(linkTo(operation.name, { request: form.request }), location.href).href;
    const actions = [
      this.#downloads,
      button("Copy link", () => copy("Link", link())),
      button("Copy curl", () => copy("curl command", curl())),
      operation.has_job && button("Run as a job", () => this.#runAsJob()),
    ];
    const inputTools = [
      button("Example", () => this.#startOver(operation.example), { class: "link", title: "Go back to the example" }),
      button("Edit as JSON", () => editAsJson(form.request, (request) => this.#startOver(request)), { class: "link" }),
    ];
    return h(
      "div",
      { class: "workspace" },
      h("header", {}, h("div", {}, h("h1", {}, operation.title), h("p", { class: "muted" }, prose(operation.summary)))),
      h("section", { class: "inputs", "aria-label": "Inputs" }, h("div", { class: "inputs-head" }, h("h2", {}, "Inputs"), inputTools), form.element),
      h("div", { class: "buttons actions", role: "group", "aria-label": "Actions" }, actions),
      h("section", { class: "outputs stack", "aria-label": "Answer" }, this.status.element, this.jobPanel.element, this.view.element),
      this.status.digest,
    );
  }

  /** Replace the whole request. It is a step in the browser's history, so that Back undoes it. */
  #startOver(request) {
    history.pushState(null, "", location.hash);
    this.form.load(request);
    this.#recalculate();
  }

  #recalculate(pauseMs = 0) {
    this.#edits++;
    this.#job = undefined;
    this.#needsJob = false;
    this.#withdraw({ title: "Calculating…" });
    this.#keepInAddress();
    this.live.ask(this.form.request, pauseMs);
  }

  #keepInAddress() {
    try {
      history.replaceState(null, "", linkTo(this.operation.name, { request: this.form.request, job: this.#job }));
    } catch {
      // A browser may refuse very frequent or very long changes of address. "Copy link" does not depend on this.
    }
  }

  /** From now on, whatever is on show is not the answer to the form. */
  #withdraw(status) {
    this.#answer = undefined;
    this.view.stale = true;
    for (const download of this.#downloads) download.disabled = true;
    this.form.showUnderstood(undefined);
    this.status.show({ tone: "busy", ...status });
  }

  #show(result) {
    this.#answer = { request: structuredClone(this.form.request), result, job: this.#job };
    this.form.showErrors([]);
    this.form.showUnderstood(result.inputs);
    this.view.show(this.#answer);
    this.view.stale = false;
    for (const download of this.#downloads) download.disabled = false;
    const { headline, verdict } = viewOf(this.operation);
    const [first] = headline(result);
    this.status.show({ ...verdict(result), figure: first && `${first.label} ${withUnit(first.text, first.unit)}` });
  }

  #refuse(problem, retry) {
    this.#needsJob = problem.code === "use_job";
    this.form.showErrors(this.#needsJob ? [] : problem.errors);
    if (this.#needsJob) {
      const start = button("Start the job", () => this.#runAsJob(), { class: "primary" });
      const detail = "As a job it goes on in the service, and you can follow or cancel it here.";
      return this.#withdraw({ tone: "plain", title: "This is too long a run to answer as you type", detail, actions: [start] });
    }
    const title = problem.status === 422 ? "No answer for these inputs" : "No answer";
    const detail = faultList(problem, (pointer) => this.form.focus(pointer));
    this.#withdraw({ tone: "refused", title, detail, actions: problem.status === 422 ? [] : [button("Try again", retry)] });
  }

  async #runAsJob() {
    const edits = ++this.#edits;
    const request = structuredClone(this.form.request);
    this.live.drop();
    this.#withdraw({ title: "Sending the job…" });
    try {
      const { id } = await submitJob(this.operation, request);
      if (!this.signal.aborted) this.#follow(id, edits, request);
    } catch (problem) {
      if (edits === this.#edits) this.#refuse(problem, () => this.#runAsJob());
    }
  }

  /** Follow a job that was sent `request` when the count of edits stood at `edits`. */
  async #follow(id, edits, request) {
    if (edits === this.#edits) {
      this.#job = id;
      this.#withdraw({ title: "Waiting for the job…", detail: "You may leave this page, and find it again under Jobs." });
      this.form.showErrors([]);
      if (request) this.#keepInAddress();
    }
    let ended;
    try {
      ended = await this.jobPanel.follow(id);
    } catch (problem) {
      if (edits === this.#edits && !this.signal.aborted) this.#refuse(problem, () => this.#recalculate());
    }
    if (!ended || this.signal.aborted) return;
    if (edits === this.#edits) this.#conclude(ended, request);
    else this.jobPanel.offer(ended.job, () => this.#conclude(ended, request));
  }

  #conclude({ job, result }, request) {
    this.#edits++;
    this.live.drop();
    this.form.load(result ? result.inputs : (request ?? this.form.request));
    this.#job = result ? job.id : undefined;
    this.#keepInAddress();
    if (result) return this.#show(result);
    if (job.status === "failed") return this.#refuse(new Problem(job.error), () => this.#runAsJob());
    const again = button("Run it again", () => this.#runAsJob());
    this.#withdraw({ tone: "plain", title: "The job was cancelled", actions: [again] });
  }
}
