// The first page: describe the machine, compare the options, open one, and take its files. An opened option is the same
// page, for the study that verifies one limiter.

import { dialog, toast } from "../dialogs.js";
import { button, h, replace } from "../dom.js";
import { DriveLine, peakLoadings } from "../drive-line/drive-line.js";
import { EVERYTHING } from "../form/placeholders.js";
import { entryFor, goTo } from "../link.js";
import { limiterKindOf, loadPaths } from "../machine.js";
import { isSame, pointerTo, valueAt } from "../paths.js";
import { blank, missingFrom } from "../schema.js";
import { operations } from "../service/catalogue.js";
import { setUnitSystem, unitSystem } from "../units.js";
import { count } from "../words.js";
import { save } from "../workspace/exports.js";
import { editAsJson } from "../workspace/json-editor.js";
import { titleBlock } from "../workspace/title-block.js";
import { RecentInputs } from "../workspace/recent-inputs.js";
import { Workspace } from "../workspace/workspace.js";
import { Comparison, designsOf } from "./comparison.js";
import { EarlierResults } from "./earlier.js";
import { Files } from "./files.js";
import { dropEmptySwitch, protectionLayout } from "./layout.js";
import { Options } from "./options.js";
import { OPTIONS, PROTECTION, readProject, writeProject } from "./project.js";

const MAX_NAMED = 8;

/** No element is there until the user adds one, though the schema asks for one after the clutch. */
function emptyRequest({ requestSchema }) {
  const request = { ...blank(requestSchema), re_engagement: "any" };
  Object.assign(request.machine, { drive: [], driven: [] });
  return request;
}

/** A next step brings only what it knows of a machine. */
function withEmptyParts(request = {}, operation) {
  const empty = emptyRequest(operation);
  if (request.machine?.motor) return request;
  if (limiterKindOf(request)) delete empty.re_engagement;
  return { ...empty, ...request, machine: { ...empty.machine, ...request.machine } };
}

function step(number, title, ...content) {
  const heading = h("h2", {}, h("span", { class: "step-number", "aria-hidden": "true" }, number), title);
  return h("section", { class: `step step-${number}`, "aria-label": title }, heading, content);
}

export class ProtectionPage extends Workspace {
  #run = button("", () => this.#search(), { class: "primary" });
  #progress = h("span", { class: "muted" });

  constructor(operation, link, signal) {
    super(operation, link, signal, { startsBlank: true, layOut: protectionLayout });
    this.driveLine = new DriveLine((pointer) => this.form.focus(pointer));
    this.comparesOptions = operation.name === OPTIONS;
    this.comparison = this.comparesOptions
      ? new Options(this)
      : new Comparison(this, {
          onchoose: (index) => this.#choose(index),
          onapply: (change) => this.#apply(change),
          onfiles: () => this.files.element.querySelector("input").focus(),
        });
    this.earlier = new EarlierResults(this);
    this.recent = new RecentInputs(this, (...contents) => this.#startOver(...contents));
    this.files = new Files(this);
    this.element = this.#layOut();
    this.form.load(withEmptyParts(link.request, operation), link.request && link.placeholders);
    const isAnswered = link.job || link.request?.why_chosen;
    this.element.querySelector(".step-2").toggleAttribute("data-start", Boolean(isAnswered));
    if (link.waits) this.edited();
    else if (!this.resume(link)) this.#takeUp();
  }

  edited() {
    dropEmptySwitch(this.form.request);
    delete this.form.request.why_chosen; // The comparison was of other inputs.
    this.begin();
    const missing = this.#missing();
    const named = missing.slice(0, MAX_NAMED).map((pointer) => h("li", {}, this.#missingLink(pointer)));
    const more = missing.length > MAX_NAMED && h("li", {}, `and ${missing.length - MAX_NAMED} more`);
    this.withdraw(
      missing.length
        ? { tone: "idle", title: "Still needed", detail: h("ul", { class: "needed" }, named, more) }
        : { tone: "idle", title: "Ready", detail: `Press “${this.#runLabel()}”.` },
    );
  }

  render() {
    const { answer, design } = this;
    const missing = this.#missing().length;
    this.comparison.show();
    this.recent.update();
    this.earlier.update();
    this.files.show(answer, design);
    this.driveLine.show(this.form.request, peakLoadings(answer && designsOf(answer.result)[design]?.elements));
    replace(this.#run, this.#runLabel());
    replace(this.#progress, missing > 0 && `${count(missing, "field")} to go`);
    this.element.classList.toggle("answered", Boolean(answer));
  }

  showSteps() {
    this.comparison.showSteps();
    this.earlier.update();
  }

  preview(fields) {
    this.comparison.preview?.(fields);
  }

  tooLong() {
    const again = button("Queue it", () => this.#start(), { class: "primary" });
    this.withdraw({ tone: "plain", title: "This study is too long to run without a worker", actions: [again] });
  }

  /** The masthead's link leads back to the machine as it was left. */
  keepInAddress() {
    super.keepInAddress();
    document.getElementById("protect").href = location.hash;
  }

  #layOut() {
    const { form, operation } = this;
    const chooser = h("input", {
      type: "file",
      accept: ".json,application/json",
      hidden: true,
      "aria-label": "Project file",
    });
    chooser.addEventListener("change", () => this.#open(chooser));
    const json = () =>
      editAsJson(form.request, (request) => this.#startOver(request, form.placeholders.keptIn(request)));
    const lead =
      "Describe the drive from its motor to its load. clutchcalc compares a switch-off, a shear pin, a friction " +
      "clutch, your own limiters and a ball clutch that it designs, at each place where one could sit.";
    const otherLabel = this.comparesOptions ? "Verify one limiter" : "Compare all options";
    const other = button(otherLabel, () => this.#changeStudy(), { class: "link" });
    form.element.append(
      h("div", { class: "form-foot" }, form.help, h("div", { class: "run" }, this.#progress, other, this.#run)),
    );
    return h(
      "div",
      { class: "protection" },
      h(
        "header",
        {},
        h("div", {}, h("h1", {}, "Protect a machine"), h("p", { class: "muted" }, lead)),
        h(
          "div",
          { class: "buttons", role: "group", "aria-label": "Project" },
          button("New", () => this.#startAfresh()),
          button("Open project", () => chooser.click()),
          button("Save project", () => this.saveProject()),
          button(
            "Example",
            () => this.#leaveFor(operation.name, { request: operation.example, placeholders: EVERYTHING }),
            { class: "link" },
          ),
          button("Edit as JSON", json, { class: "link json" }),
          chooser,
        ),
      ),
      step(
        1,
        "Describe the machine",
        h("p", { class: "unknown muted" }, "A job’s inputs come with its result."),
        this.recent.element,
        this.driveLine.element,
        form.element,
      ),
      h(
        "div",
        { class: "results" },
        step(
          2,
          this.comparesOptions ? "Compare the options" : "Check the limiter",
          [this.status, this.notice, this.jobPanel, this.comparison, this.earlier].map(({ element }) => element),
        ),
        step(3, "Take the files", this.files.element),
      ),
    );
  }

  saveProject() {
    const { request, placeholders } = this.form;
    const text = writeProject({
      study: this.operation.name,
      request,
      placeholders: placeholders.brief,
      titleBlock: titleBlock(),
      units: unitSystem(),
      design: this.design,
    });
    save(new Blob([text], { type: "application/json" }), `${titleBlock().project || "machine"}.clutchcalc.json`);
  }

  async #open(chooser) {
    const [file] = chooser.files;
    if (!file) return;
    try {
      const { study, units, ...contents } = await readProject(file);
      if (units) setUnitSystem(units);
      this.#leaveFor(study, contents);
      toast(`Opened ${file.name}.`);
    } catch (problem) {
      dialog("The file cannot be opened", h("p", {}, problem.message));
    }
    chooser.value = "";
  }

  #startAfresh() {
    const isEmpty = isSame(this.form.request, emptyRequest(this.operation));
    this.#leaveFor(OPTIONS, { request: emptyRequest(operations.get(OPTIONS)) });
    if (!isEmpty) toast("The browser’s Back button brings the last machine back.");
  }

  /** The same machine in the other study, which waits to be told what to verify. Back brings back what it lacks. */
  #changeStudy() {
    const { name, requestSchema } = operations.get(this.comparesOptions ? PROTECTION : OPTIONS);
    const shared = Object.entries(this.form.request).filter(([key]) => Object.hasOwn(requestSchema.properties, key));
    const contents = { request: Object.fromEntries(shared), placeholders: this.form.placeholders.brief };
    this.#leaveFor(name, { ...contents, title: titleBlock(), waits: this.comparesOptions });
  }

  #leaveFor(study, contents) {
    this.jobPanel.abandon();
    goTo(entryFor(study, contents));
  }

  #choose(index) {
    this.design = index;
    this.files.show(this.answer, index);
    this.reconsider(() => this.render());
  }

  #startOver(request, placeholders) {
    this.replaceRequest(request, placeholders);
    this.jobPanel.abandon();
    this.comparison.clear();
    this.#takeUp();
  }

  /** A request that arrives whole is answered at once. */
  #takeUp() {
    if (this.#missing().length) this.edited();
    else this.#start();
  }

  /** As a job, the study shows its progress, and its dossier needs no second run. An earlier study gives way to it. */
  #start() {
    this.jobPanel.abandon();
    this.begin();
    this.runAsJob();
  }

  #search() {
    const missing = this.#missing();
    if (!missing.length) {
      if (!this.answer && !this.attempt.queuing) this.#start();
      return this.element.querySelector(".step-2").scrollIntoView();
    }
    const detail = (pointer) => (pointer.endsWith("/driven") ? "Add what the clutch drives." : "This is needed.");
    this.form.showErrors(missing.map((pointer) => ({ pointer, detail: detail(pointer) })));
    this.form.focus(missing[0]);
  }

  /** Make the changes that the study says would give a design. `change` edits the request. */
  #apply(change) {
    const request = structuredClone(this.form.request);
    change(request);
    delete request.why_chosen;
    this.replaceRequest(request, this.form.placeholders.keptIn(request));
    this.#start();
  }

  #missing() {
    const { request } = this.form;
    const loads = loadPaths(request.machine).map((path) => ["machine", ...path]);
    const empty = loads.filter((path) => valueAt(request, path) === undefined);
    return [...new Set([...missingFrom(request, this.operation.requestSchema), ...empty].map(pointerTo))];
  }

  #missingLink(pointer) {
    if (pointer !== "/machine/driven") return this.fieldLink(pointer);
    return button("A part after the clutch", () => this.form.focus(pointer), { class: "link" });
  }

  #runLabel() {
    if (this.comparesOptions) return "Compare the options";
    return limiterKindOf(this.form.request) ? "Verify the limiter" : "Find designs";
  }
}
