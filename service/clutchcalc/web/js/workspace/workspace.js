// A form and the answer to what it holds now, by a direct call or as a job. A page extends it with its own layout.

import { button } from "../dom.js";
import { Form } from "../form/form.js";
import { toolsFor } from "../form/tools.js";
import { entryFor, fitsLink, keepInHistory, linkTo } from "../link.js";
import { elementsOf, placeName } from "../machine.js";
import { isSame, pathOf } from "../paths.js";
import { asSent } from "../result/inputs.js";
import { Problem, call } from "../service/http.js";
import { placeholdersOfJob, submitJob, wasSentAs } from "../service/jobs.js";
import { baseOf } from "../studies.js";
import { figuresOf, onUnitsChange, quantity } from "../units.js";
import { viewOf } from "../views/views.js";
import { prose, usePageWords } from "../words.js";
import { JobPanel } from "./job.js";
import { LiveCalculation } from "./live.js";
import { PlaceholderNotice } from "./placeholder-notice.js";
import { Status, VERDICTS, faultList } from "./status.js";
import { setTitleBlock, titleBlock } from "./title-block.js";

const MAX_JOB_NAME = 80;

/**
 * A page that extends it sets `element`, and defines:
 * - `edited()`: what to do when the form changes;
 * - `render()`: show `this.answer`, or, if there is none, mark what is on show as out of date;
 * - `showSteps()`: bring up to date whatever carries the placeholders and the title block on;
 * - `tooLong()`: what to do when a direct call is refused for its length;
 * - if it likes, `preview(fields)`: show what a running job has so far.
 */
export class Workspace {
  /** `{request, result, summary, job, upload}`, while it is the answer to the form. */
  answer;

  /** The index of the chosen design, where a result has several. */
  design = 0;

  /**
   * What has been done about the form as it stands: `{job, queuing, needsJob}`. Each edit starts a new attempt, so an
   * outcome is current only while the attempt that asked for it is still this one.
   */
  attempt = {};

  /** Shows the present answer or refusal again. */
  #repeat;

  /** Marks the last summary that was asked for. Any other is out of date when it comes. */
  #asked;

  /** `link` is what the address holds. Inputs that come in it bring their own title block. */
  constructor(operation, link, signal, formOptions = {}) {
    Object.assign(this, { operation, signal, design: link.design });
    if (link.request || link.job || formOptions.startsBlank) setTitleBlock(link.title);
    const onedit = () => {
      this.design = 0;
      this.edited();
    };
    this.form = new Form(operation, onedit, {
      ...formOptions,
      toolsFor,
      onconfirm: () => this.reconsider(() => this.showSteps()),
      ondiscard: () => this.#markHistory(),
      onwait: () => this.#pause(),
    });
    this.status = new Status();
    this.notice = new PlaceholderNotice(this.form);
    this.jobPanel = new JobPanel(operation, signal, {
      runDirectly: () => this.calculate(),
      onpreview: ({ id, preview }) => id === this.attempt.job && this.preview?.(preview),
    });
    this.live = new LiveCalculation(operation, signal, {
      onresult: (result) => this.show(result),
      onproblem: (problem) => this.#refuse(problem, () => this.calculate()),
      onbusy: (seconds) => this.#wait(seconds),
    });
    usePageWords({
      labels: () => ({ ...baseOf(this.form.request)?.operation.labels, ...operation.labels }),
      names: () => namesIn(this.form.request),
      place: (path) => placeName(baseOf(this.form.request)?.request ?? this.form.request, path),
      figures: () => this.answer && (this.answer.figures ??= figuresOf(this.answer.result)),
    });
    onUnitsChange(() => this.redraw(), signal);
  }

  /** Show everything again as it is, in other units. */
  redraw() {
    this.form.draw();
    (this.#repeat ?? (() => this.render()))();
  }

  /** Follow the job that a link names. Returns whether there is one. */
  resume({ job, request }) {
    if (!job || !this.operation.has_job) return false;
    this.element.classList.toggle("inputs-unknown", !request);
    this.notice.update();
    this.#follow(job, this.attempt, request && structuredClone(request), { vouched: wasSentAs(job, request) });
    return true;
  }

  /** Start a new attempt for what the form now holds. */
  begin(attempt = {}) {
    this.attempt = attempt;
    this.live.drop();
    this.element.classList.remove("inputs-unknown");
    this.keepInAddress();
    return attempt;
  }

  calculate(pauseMs = 0) {
    this.#pause();
    this.live.ask(this.form.request, pauseMs);
  }

  /** Replace the whole request. It is a step in the browser's history, so that Back undoes it. */
  replaceRequest(request, placeholders) {
    this.#markHistory();
    this.design = 0;
    this.form.load(request, placeholders);
  }

  /** An address to pass on, unless the inputs are too many for one. */
  link() {
    const { request, placeholders } = this.form;
    const contents = { request, placeholders: placeholders.brief, design: this.design };
    return fitsLink(request) ? linkTo(this.operation.name, contents) : undefined;
  }

  keepInAddress() {
    const { form, design, attempt } = this;
    const contents = { request: form.request, placeholders: form.placeholders.brief, design, job: attempt.job };
    this.notice.update();
    if (!this.signal.aborted) keepInHistory(...entryFor(this.operation.name, { ...contents, title: titleBlock() }));
  }

  titleBlockEdited() {
    this.keepInAddress();
    this.showSteps();
  }

  /** From now on, whatever is on show is not the answer to the form. */
  withdraw(status) {
    this.answer = this.#repeat = this.#asked = undefined;
    this.form.showUnderstood();
    this.status.show({ tone: "busy", ...status });
    this.render();
  }

  /** `upload` sent the file from which the form was filled, if it was. */
  async show(result, upload) {
    const answer = { request: structuredClone(this.form.request), result, job: this.attempt.job, upload };
    if (!(this.design < result.designs?.length)) this.design = 0;
    this.withdraw({ title: "Calculating…" });
    if (!(await this.#summarize(answer))) return;
    this.answer = answer;
    this.#repeat = () => {
      this.form.showErrors([]);
      this.form.showUnderstood(result);
      this.#showVerdict();
      this.render();
    };
    this.#repeat();
  }

  /** The placeholders or the chosen design have changed, and so the verdict may have. `then` shows the rest. */
  async reconsider(then) {
    this.keepInAddress();
    if (!this.answer) return;
    this.status.show({ tone: "busy", title: "Calculating…" });
    if (!(await this.#summarize(this.answer))) return;
    this.#showVerdict();
    then();
  }

  /** Give an answer the `summary` that its report would have. Resolves to whether the answer is still wanted. */
  async #summarize(answer) {
    const asked = (this.#asked = {});
    const { operation, form, signal } = this;
    const { result, job } = answer;
    const query = () => ({ placeholder: form.placeholders.brief, design: this.design + 1 });
    const sent = query();
    const route = `/workbench/summary/${operation.name}${job ? `/jobs/${job}` : ""}`;
    const json = job ? undefined : viewOf(operation).slim(result);
    const summary = await call(route, { json, query: sent, signal }).catch(() => withoutSummary(result, sent));
    if (asked !== this.#asked || signal.aborted) return false;
    if (!isSame(sent, query())) return this.#summarize(answer);
    answer.summary = summary;
    return true;
  }

  #showVerdict() {
    const { verdict, headline } = this.answer.summary;
    const [{ status, summary }, [first]] = [verdict, headline];
    this.status.show({
      tone: status,
      title: VERDICTS[status],
      detail: prose(summary),
      brief: `${VERDICTS[status]}. ${prose(summary)}`,
      figure: first && `${prose(first.label)} ${quantity(first.value, first.unit)}`,
    });
  }

  #markHistory() {
    history.pushState(history.state, "", location.hash);
  }

  #pause() {
    this.begin();
    this.withdraw({ title: "Calculating…" });
  }

  async runAsJob() {
    if (this.attempt.queuing) return;
    const attempt = this.begin({ queuing: true });
    const [request, placeholders] = [structuredClone(this.form.request), this.form.placeholders.brief];
    const onbusy = (seconds) => attempt === this.attempt && this.#wait(seconds);
    this.withdraw({ title: "Sending the job…" });
    try {
      attempt.job = (await submitJob(this.operation, request, { placeholders, name: jobName(request), onbusy })).id;
    } catch (problem) {
      if (attempt === this.attempt) this.#refuse(problem, () => this.runAsJob());
      return;
    }
    if (this.signal.aborted) return;
    this.keepInAddress();
    this.#follow(attempt.job, attempt, request, { vouched: true });
  }

  /** A button that leads to a field. */
  fieldLink(pointer) {
    return button(placeName(this.form.request, pathOf(pointer)), () => this.form.focus(pointer), { class: "link" });
  }

  #wait(seconds) {
    this.withdraw({ title: "The service is busy", detail: `Trying again in ${seconds} s.` });
  }

  #refuse(problem, retry) {
    const needsJob = problem.code === "use_job";
    Object.assign(this.attempt, { needsJob, queuing: false });
    this.form.showErrors(needsJob ? [] : problem.errors);
    if (needsJob) return this.tooLong();
    this.withdraw({
      tone: "refused",
      title: problem.status === 422 ? "No answer for these inputs" : "No answer",
      detail: faultList(problem, (pointer) => this.fieldLink(pointer)),
      actions: problem.passing && retry ? [button("Try again", retry)] : [],
    });
    this.#repeat = () => this.#refuse(problem, retry);
  }

  /** Unless the request is `vouched` for as the one that the job was sent, the form takes the result's own inputs. */
  async #follow(id, attempt, request, { vouched }) {
    const isCurrent = () => attempt === this.attempt && !this.signal.aborted;
    const placeholders = request && isCurrent() ? this.form.placeholders.brief : placeholdersOfJob(id);
    if (isCurrent()) {
      Object.assign(attempt, { job: id, queuing: true });
      this.withdraw({
        title: "Calculating…",
        detail: "You may leave this page, and find the run again under Jobs.",
      });
      this.form.showErrors([]);
    }
    const retry = () => this.#follow(id, attempt, request, { vouched });
    const ended = await this.jobPanel.follow(id).catch((problem) => void (isCurrent() && this.#refuse(problem, retry)));
    if (!ended || this.signal.aborted) return;
    const sent = vouched || !ended.result ? request : asSent(ended.result);
    const conclude = () => this.#conclude(ended, sent, placeholders);
    if (isCurrent()) conclude();
    else this.jobPanel.offer(ended.job, conclude);
  }

  #conclude({ job, result }, request, placeholders) {
    if (request) {
      if (!isSame(request, this.form.request) || !this.attempt.queuing) this.form.load(request, placeholders);
      this.begin({ job: result && job.id });
    }
    if (result) return this.show(result);
    const again = request && (() => this.runAsJob());
    if (job.status === "failed") return this.#refuse(new Problem(job.error), again);
    this.withdraw({
      tone: "plain",
      title: "The job was cancelled",
      actions: again ? [button("Run it again", again)] : [],
    });
  }
}

/** The project and the part, or else the driven parts of the machine, or the calculation that is studied. */
function jobName(request) {
  const { project, part_number: part } = titleBlock();
  const driven = elementsOf(request.machine, ["driven"]).map(({ name }) => name);
  const names = [[project, part], driven, [baseOf(request)?.operation.title]].map((some) => some.filter(Boolean));
  return [...(names.find((some) => some.length) ?? []).join(", ")].slice(0, MAX_JOB_NAME).join("");
}

/** What stands in for a summary that does not come. It passes only where the report is sure to. */
function withoutSummary({ verdict, headline = [], warnings, assumptions = [] }, { placeholder, design }) {
  const isSure = verdict && design === 1 && (verdict.status === "fail" || !placeholder.length);
  const unsure = { status: "caution", summary: "The service gave no verdict for these inputs. Read the checks." };
  return { verdict: isSure ? verdict : unsure, headline, warnings, assumptions, margins: {}, next_steps: [] };
}

/** The names that the user gave to elements, factors and settings. */
function namesIn(request) {
  const { machine, factors, setting_name: setting } = baseOf(request)?.request ?? request;
  const named = [elementsOf(machine), factors, request.limiters].flat().map((item) => item?.name);
  return [...named, setting].filter((name) => typeof name === "string" && name);
}
