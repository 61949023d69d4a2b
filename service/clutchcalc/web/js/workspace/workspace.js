// The page for one calculation or study: its form, and the answer to what the form holds now.

import { nextSteps } from "../carry.js";
import { copy, toast } from "../dialogs.js";
import { button, h } from "../dom.js";
import { Form } from "../form/form.js";
import { uploadButton } from "../form/upload.js";
import { linkTo } from "../link.js";
import { withUnit } from "../numbers.js";
import { AnswerView } from "../result/answer.js";
import { Problem } from "../service/http.js";
import { submitJob } from "../service/jobs.js";
import { viewOf } from "../views/views.js";
import { prose } from "../words.js";
import { Assumptions } from "./assumptions.js";
import { askForReport, curlCommand, downloadCsv, downloadJson } from "./exports.js";
import { JobPanel } from "./job.js";
import { editAsJson } from "./json-editor.js";
import { LiveCalculation } from "./live.js";
import { Status, faultList } from "./status.js";

const PAUSE_MS = { quick: 200, heavy: 600 };
const MAX_LINK_LENGTH = 1_000_000;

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
    this.machine = link.machine;
    this.assumptions = new Assumptions(this.form, () => this.#keepInAddress());
    this.status = new Status();
    this.jobPanel = new JobPanel(operation, signal);
    this.live = new LiveCalculation(operation, signal, {
      onresult: (result) => this.#show(result),
      onproblem: (problem) => this.#refuse(problem, () => this.#recalculate()),
      onbusy: (seconds) => this.#withdraw({ title: "The service is busy", detail: `Trying again in ${seconds} s.` }),
    });
    this.element = this.#layOut();
    this.form.load(link.request ?? operation.example, link.assumed);
    if (link.job && operation.has_job) this.#follow(link.job, this.#edits);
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
    const share = () => {
      const link = this.#link();
      if (link) copy("Link", new URL(link, location.href).href);
      else toast("These inputs are too many for a link. Send the JSON or the report.");
    };
    const upload = uploadButton("Upload a file", `${operation.route}/csv`, (result, name) => this.#takeUpload(result, name), { form });
    const actions = [
      this.#downloads,
      button("Copy link", share),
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
      h("section", { class: "inputs", "aria-label": "Inputs" }, h("div", { class: "inputs-head" }, h("h2", {}, "Inputs"), inputTools), upload && h("div", { class: "upload" }, upload, h("span", { class: "muted" }, "CSV or Excel")), form.element),
      h("div", { class: "buttons actions", role: "group", "aria-label": "Actions" }, actions),
      h("section", { class: "outputs stack", "aria-label": "Answer" }, this.status.element, this.assumptions.element, this.jobPanel.element, this.view.element),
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

  /** The file's own result is shown, since its warnings say what was skipped or assumed in reading it. */
  #takeUpload(result, name) {
    if (this.signal.aborted) return;
    history.pushState(null, "", location.hash);
    this.#take(result.inputs);
    this.#show(result);
    toast(`Read ${name}.`);
  }

  /** Put in the form a request whose outcome is already known. */
  #take(request, job) {
    this.#edits++;
    this.#job = job;
    this.live.drop();
    if (JSON.stringify(request) !== JSON.stringify(this.form.request)) this.form.load(request, this.form.assumed);
    this.#keepInAddress();
  }

  #link(job) {
    const { request, assumed } = this.form;
    const link = linkTo(this.operation.name, { request, job, assumed: [...assumed], machine: this.machine });
    return link.length <= MAX_LINK_LENGTH ? link : undefined;
  }

  #keepInAddress() {
    this.assumptions.update();
    try {
      history.replaceState(null, "", this.#link(this.#job) ?? linkTo(this.operation.name, { job: this.#job }));
    } catch {
      // A browser may refuse very frequent changes of address. "Copy link" does not depend on this.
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
    this.view.show(this.#answer, nextSteps(this.operation, this.#answer, { machine: this.machine, assumed: [...this.form.assumed] }));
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

  /** Follow a job from when the count of edits stood at `edits`. Its `request` is unknown if the job came in a link. */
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
    this.#take(request ?? result?.inputs ?? this.form.request, result ? job.id : undefined);
    if (result) return this.#show(result);
    if (job.status === "failed") return this.#refuse(new Problem(job.error), () => this.#runAsJob());
    const again = button("Run it again", () => this.#runAsJob());
    this.#withdraw({ tone: "plain", title: "The job was cancelled", actions: [again] });
  }
}
