// One answer, from its leading figures down to its sources.

import { h, replace } from "../dom.js";
import { viewOf } from "../views/views.js";
import { trackFiles } from "../workspace/cad-files.js";
import { assumptionSection } from "./assumptions.js";
import { Charts } from "./charts.js";
import { checkTable, warningList } from "./checks.js";
import { figureSections, keepingFolds, section } from "./figures.js";
import { tiles } from "./headline.js";
import { provenanceSection } from "./provenance.js";
import { readingSection } from "./reading.js";
import { stepBar, stepLink, studyLinks } from "./steps.js";

export class AnswerView {
  #above = h("div", { class: "stack" });
  #steps = h("div", { class: "stack" });
  #below = h("div", { class: "stack" });
  #answer;

  constructor(operation, form, signal) {
    Object.assign(this, { operation, form, signal, view: viewOf(operation) });
    this.charts = new Charts(operation, signal, { leads: this.view.leads });
    this.element = h("div", { class: "answer stack" }, this.#above, this.#steps, this.charts.element, this.#below);
  }

  /** `answer` is `{request, result, summary, job, upload}`, with the id of the job or the `Upload` that gave it, if one did. */
  show(answer) {
    const { operation, view, form } = this;
    const { result, summary } = answer;
    const { clutch } = answer.request;
    this.#answer = answer;
    keepingFolds(this.element, () => {
      replace(
        this.#above,
        tiles(summary.headline),
        this.charts.lead,
        readingSection(result.file, answer.upload),
        warningList(result),
        view.above(result, { answer, form }),
        checkTable(result),
      );
      replace(
        this.#below,
        view.below(result, { form, schema: operation.resultSchema }),
        view.exportsTrack &&
          clutch &&
          section("The track for CAD", false, h("div", { class: "buttons" }, trackFiles(clutch, form))),
        assumptionSection(summary, form),
        figureSections(operation.resultSchema, result, view),
        provenanceSection(result),
      );
    });
    this.showSteps();
    this.charts.show({ ...answer, result: view.slim(result) });
  }

  /** A step that belongs to one design stands in that design's row. */
  showSteps() {
    const { operation, form } = this;
    const answer = this.#answer;
    if (!answer) return;
    const stepsOf = (design) => answer.summary.next_steps.filter((step) => step.design === design);
    const links = stepsOf(undefined).map((step) => stepLink(step, answer, form));
    replace(this.#steps, stepBar([...links, ...studyLinks(operation, answer, form)]));
    for (const cell of this.element.querySelectorAll("[data-design]")) {
      const design = Number(cell.dataset.design);
      const named = (step) => ({ "aria-label": `${step.label}: design ${design + 1}` });
      replace(
        cell,
        stepsOf(design).map((step) => stepLink(step, answer, form, named(step))),
      );
    }
  }

  /** An answer that is out of date is greyed, and out of reach of the keyboard, the mouse and a screen reader. */
  set stale(stale) {
    this.element.inert = stale;
  }
}
