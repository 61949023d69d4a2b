// The page for one calculation or study: its form, and the answer to what the form holds now.

import { nextSteps } from "../carry.js";
import { toast } from "../dialogs.js";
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
import { Actions } from "./actions.js";
import { Assumptions } from "./assumptions.js";
import { JobPanel } from "./job.js";
import { editAsJson } from "./json-editor.js";
import { LiveCalculation } from "./live.js";
import { Status, faultList } from "./status.js";

const PAUSE_MS = { quick: 200, heavy: 600 };
const MAX_LINK_LENGTH = 1_000_000;

export class Workspace {
  /**
   * What has been done about the form as it stands: `{job, queuing, needsJob}`. Each edit starts a new attempt, so an
   * outcome is current only while the attempt that asked for it is still this one.
   */
  #attempt = {};

  constructor(operation, link, signal) {
    Object.assign(this, { operation, signal, machine: link.machine });
    this.form = new Form(operation, () => this.#recalculate(operation.has_job ? PAUSE_MS.heavy : PAUSE_MS.quick));
    this.view = new AnswerView(operation, signal);
    this.status = new Status();
    this.assumptions = new Assumptions(this.form, () => this.#keepInAddress());
    this.jobPanel = new JobPanel(operation, signal);
    this.actions = new Actions(operation, {
      link: () => this.#link(),
      curlArguments: () => [
        operation.route + (this.#attempt.needsJob || this.#attempt.job ? "/jobs" : ""),
        this.form.request,
      ],
      runAsJob: () => this.#runAsJob(),
    });
    this.live = new LiveCalculation(operation, signal, {
      onresult: (result) => this.#show(result),
      onproblem: (problem) => this.#refuse(problem, () => this.#recalculate()),
      onbusy: (seconds) => this.#wait(seconds),
    });
    this.element = this.#layOut();
    this.form.load(link.request ?? operation.example, link.assumed);
    this.assumptions.update();
    if (link.job && operation.has_job) {
      this.element.classList.toggle("inputs-unknown", !link.request);
      this.#follow(link.job, this.#attempt, link.request && structuredClone(link.request), { vouched: false });
    } else this.#recalculate();
  }

  #layOut() {
    const { operation, form } = this;
    const upload = uploadButton("Upload a file", `${operation.route}/csv`, (...read) => this.#takeUpload(...read), {
      form,
    });
    const inputs = [
      h(
        "div",
        { class: "inputs-head" },
        h("h2", {}, "Inputs"),
        button("Example", () => this.#startOver(operation.example), { class: "link", title: "Go back to the example" }),
        button("Edit as JSON", () => editAsJson(form.request, (request) => this.#startOver(request)), {
          class: "link json",
        }),
      ),
      upload && h("div", { class: "upload" }, upload, h("span", { class: "muted" }, "CSV or Excel")),
      h("p", { class: "unknown muted" }, "A job’s inputs come with its result."),
      form.element,
    ];
    const outputs = [this.status, this.assumptions, this.jobPanel, this.view].map(({ element }) => element);
    return h(
      "div",
      { class: "workspace" },
      h("header", {}, h("h1", {}, operation.title), h("p", { class: "muted" }, prose(operation.summary))),
      h("section", { class: "inputs", "aria-label": "Inputs" }, inputs),
      this.actions.element,
      h("section", { class: "outputs stack", "aria-label": "Answer" }, outputs),
      this.status.digest,
    );
  }

  /** Start a new attempt for what the form now holds. */
  #begin(attempt = {}) {
    this.#attempt = attempt;
    this.live.drop();
    this.element.classList.remove("inputs-unknown");
    this.#keepInAddress();
    return attempt;
  }

  #recalculate(pauseMs = 0) {
    this.#begin();
    this.#withdraw({ title: "Calculating…" });
    this.live.ask(this.form.request, pauseMs);
  }

  /** Replace the whole request. It is a step in the browser's history, so that Back undoes it. */
  #startOver(request) {
    history.pushState(null, "", location.hash);
    this.form.load(request);
    this.#recalculate();
  }

  /** The file's own result is shown, since its warnings say what was skipped or assumed in reading it. */
  #takeUpload(result, name) {
    if (this.signal.aborted) return;
    history.pushState(null, "", location.hash);
    this.form.load(result.inputs);
    this.#begin();
    this.#show(result);
    toast(`Read ${name}.`);
  }

  #link(job) {
    const { request, assumed } = this.form;
    const link = linkTo(this.operation.name, { request, job, assumed: [...assumed], machine: this.machine });
    return link.length <= MAX_LINK_LENGTH ? link : undefined;
  }

  #keepInAddress() {
    const { job } = this.#attempt;
    this.assumptions.update();
    try {
      history.replaceState(null, "", this.#link(job) ?? linkTo(this.operation.name, { job }));
    } catch {
      // A browser may refuse very frequent changes of address. "Copy link" does not depend on this.
    }
  }

  /** From now on, whatever is on show is not the answer to the form. */
  #withdraw(status) {
    this.actions.answer = undefined;
    this.view.stale = true;
    this.form.showUnderstood(undefined);
    this.status.show({ tone: "busy", ...status });
  }

  #wait(seconds) {
    this.#withdraw({ title: "The service is busy", detail: `Trying again in ${seconds} s.` });
  }

  #show(result) {
    const { operation, form, machine } = this;
    const answer = { request: structuredClone(form.request), result, job: this.#attempt.job };
    const { headline, verdict } = viewOf(operation);
    const [first] = headline(result);
    form.showErrors([]);
    form.showUnderstood(result.inputs);
    this.view.show(answer, nextSteps(operation, answer, { machine, assumed: [...form.assumed] }));
    this.view.stale = false;
    this.actions.answer = answer;
    this.status.show({ ...verdict(result), figure: first && `${first.label} ${withUnit(first.text, first.unit)}` });
  }

  #refuse(problem, retry) {
    const needsJob = problem.code === "use_job";
    Object.assign(this.#attempt, { needsJob, queuing: false });
    this.form.showErrors(needsJob ? [] : problem.errors);
    if (needsJob) {
      const start = button("Start the job", () => this.#runAsJob(), { class: "primary" });
      const detail = "As a job it goes on in the service, and you can follow or cancel it here.";
      return this.#withdraw({
        tone: "plain",
        title: "This is too long a run to answer as you type",
        detail,
        actions: [start],
      });
    }
    const title = problem.status === 422 ? "No answer for these inputs" : "No answer";
    const detail = faultList(problem, (pointer) => this.form.focus(pointer));
    this.#withdraw({
      tone: "refused",
      title,
      detail,
      actions: problem.passing && retry ? [button("Try again", retry)] : [],
    });
  }

  async #runAsJob() {
    if (this.#attempt.queuing) return;
    const attempt = this.#begin({ queuing: true });
    const request = structuredClone(this.form.request);
    this.#withdraw({ title: "Sending the job…" });
    try {
      attempt.job = (
        await submitJob(this.operation, request, (seconds) => attempt === this.#attempt && this.#wait(seconds))
      ).id;
    } catch (problem) {
      if (attempt === this.#attempt) this.#refuse(problem, () => this.#runAsJob());
      return;
    }
    if (this.signal.aborted) return;
    this.#keepInAddress();
    this.#follow(attempt.job, attempt, request, { vouched: true });
  }

  /** A link's word for what its job was sent is not `vouched` for, so the form then takes the result's own inputs. */
  async #follow(id, attempt, request, { vouched }) {
    const isCurrent = () => attempt === this.#attempt && !this.signal.aborted;
    if (isCurrent()) {
      Object.assign(attempt, { job: id, queuing: true });
      this.#withdraw({
        title: "Waiting for the job…",
        detail: "You may leave this page, and find it again under Jobs.",
      });
      this.form.showErrors([]);
    }
    const retry = () => this.#follow(id, attempt, request, { vouched });
    const ended = await this.jobPanel.follow(id).catch((problem) => void (isCurrent() && this.#refuse(problem, retry)));
    if (!ended || this.signal.aborted) return;
    const conclude = () => this.#conclude(ended, vouched ? request : (ended.result?.inputs ?? request));
    if (isCurrent()) conclude();
    else this.jobPanel.offer(ended.job, conclude);
  }

  #conclude({ job, result }, request) {
    if (request) {
      if (JSON.stringify(request) !== JSON.stringify(this.form.request)) this.form.load(request, this.form.assumed);
      this.#begin({ job: result && job.id });
    }
    if (result) return this.#show(result);
    const again = request && (() => this.#runAsJob());
    if (job.status === "failed") return this.#refuse(new Problem(job.error), again);
    this.#withdraw({
      tone: "plain",
      title: "The job was cancelled",
      actions: again ? [button("Run it again", again)] : [],
    });
  }
}
