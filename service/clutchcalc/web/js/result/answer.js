// One answer, from its leading figures down to its sources.

import { h, replace } from "../dom.js";
import { linkTo } from "../link.js";
import { viewOf } from "../views/views.js";
import { Charts } from "./charts.js";
import { checkTable, warningList } from "./checks.js";
import { figureSections } from "./figures.js";
import { tiles } from "./headline.js";
import { provenanceSection } from "./provenance.js";

function stepLinks(steps) {
  const links = steps.map((step) => h("a", { class: "button", href: linkTo(step.name, step) }, step.label));
  return (
    steps.length > 0 &&
    h("nav", { class: "buttons steps", "aria-label": "Next steps" }, h("span", { class: "muted" }, "Next"), links)
  );
}

export class AnswerView {
  #above = h("div", { class: "stack" });
  #below = h("div", { class: "stack" });

  constructor(operation, signal) {
    this.operation = operation;
    this.charts = new Charts(operation, signal);
    this.element = h("div", { class: "answer stack" }, this.#above, this.charts.element, this.#below);
  }

  /** `answer` is `{result, job}`, where `job` is the id of the job that gave the result, if one did. `steps` lead on from it. */
  show(answer, steps) {
    const { operation } = this;
    const { result } = answer;
    const folds = () => [...this.element.querySelectorAll("[data-fold]")];
    const unfolded = folds()
      .filter(({ open }) => open)
      .map(({ dataset }) => dataset.fold);
    const view = viewOf(operation);
    replace(
      this.#above,
      tiles(view.headline(result)),
      warningList(result),
      view.above(result),
      checkTable(result),
      stepLinks(steps),
    );
    replace(
      this.#below,
      view.below(result),
      figureSections(operation.resultSchema, result, view),
      provenanceSection(result),
    );
    for (const fold of folds()) fold.open = unfolded.includes(fold.dataset.fold);
    this.charts.show(answer);
  }

  /** An answer that is out of date is greyed, and out of reach of the keyboard, the mouse and a screen reader. */
  set stale(stale) {
    this.element.inert = stale;
  }
}
