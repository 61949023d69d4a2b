// The page for one calculation or study: its inputs beside its answer, which follows as the user types.

import { button, h } from "../dom.js";
import { DriveLine, peakLoadings } from "../drive-line/drive-line.js";
import { EVERYTHING } from "../form/placeholders.js";
import { uploadButton } from "../form/upload.js";
import { AnswerView } from "../result/answer.js";
import { asSent } from "../result/inputs.js";
import { postTo } from "../schema.js";
import { prose } from "../words.js";
import { Actions } from "../workspace/actions.js";
import { editAsJson } from "../workspace/json-editor.js";
import { RecentInputs } from "../workspace/recent-inputs.js";
import { Workspace } from "../workspace/workspace.js";
import { familyLink, familyRoute } from "./family.js";

const PAUSE_MS = { quick: 200, heavy: 600 };

export class CalculationPage extends Workspace {
  constructor(operation, link, signal) {
    super(operation, link, signal);
    this.view = new AnswerView(operation, this.form, signal);
    this.driveLine = new DriveLine((pointer) => this.form.focus(pointer));
    this.actions = new Actions(this);
    this.recent = new RecentInputs(this, (...contents) => this.#startOver(...contents));
    this.element = this.#layOut();
    if (link.request) this.form.load(link.request, link.placeholders);
    else this.form.load(operation.example, link.job ? [] : EVERYTHING);
    if (!this.resume(link)) this.calculate();
  }

  edited() {
    this.calculate(this.operation.has_job ? PAUSE_MS.heavy : PAUSE_MS.quick);
  }

  render() {
    const { answer } = this;
    if (answer) this.view.show(answer);
    this.view.stale = !answer;
    this.actions.update();
    this.recent.update();
    this.driveLine.show(this.form.request, peakLoadings(answer?.result.elements));
  }

  showSteps() {
    this.view.showSteps();
    this.recent.update();
  }

  tooLong() {
    this.withdraw({
      tone: "plain",
      title: "This is too long a run to answer as you type",
      detail: "As a job it goes on in the service, and you can follow or cancel it here.",
      actions: [button("Start the job", () => this.runAsJob(), { class: "primary" })],
    });
  }

  #layOut() {
    const { operation, form } = this;
    const upload = uploadButton("Upload a file", `${operation.route}/csv`, (...read) => this.#takeUpload(...read), {
      form,
    });
    const example = () => this.#startOver(operation.example, EVERYTHING);
    const json = () =>
      editAsJson(form.request, (request) => this.#startOver(request, form.placeholders.keptIn(request)));
    const inputs = [
      h(
        "div",
        { class: "inputs-head" },
        h("h2", {}, "Inputs"),
        !upload &&
          postTo(familyRoute(operation)) &&
          h("a", { href: familyLink(operation), title: "Rate many parts from a spreadsheet" }, "Spreadsheet"),
        button("Example", example, { class: "link", title: "Go back to the example" }),
        button("Edit as JSON", json, { class: "link json" }),
      ),
      upload && h("div", { class: "upload" }, upload, h("span", { class: "muted" }, "Text or a workbook")),
      h("p", { class: "unknown muted" }, "A job’s inputs come with its result."),
      form.element,
    ];
    const outputs = [this.status, this.recent, this.notice, this.jobPanel, this.driveLine, this.view];
    return h(
      "div",
      { class: "workspace" },
      h("header", {}, h("h1", {}, operation.title), h("p", { class: "muted" }, prose(operation.summary))),
      h("section", { class: "inputs", "aria-label": "Inputs" }, inputs),
      this.actions.element,
      h(
        "section",
        { class: "outputs stack", "aria-label": "Answer" },
        outputs.map(({ element }) => element),
      ),
      this.status.digest,
    );
  }

  #startOver(request, placeholders) {
    this.replaceRequest(request, placeholders);
    this.calculate();
  }

  /** The file's own result is shown, since it says how the file was read. */
  #takeUpload(result, upload) {
    if (this.signal.aborted) return;
    this.replaceRequest(asSent(result));
    this.begin();
    this.show(result, upload);
  }
}
