// The bar above the answer: the verdict, or else why there is none.

import { button, h, replace } from "../dom.js";
import { prose } from "../words.js";

const MAX_LISTED = 6;

export const VERDICTS = { pass: "Pass", caution: "Caution", fail: "Fail" };

export function verdictBadge(status, label = VERDICTS[status]) {
  return h("span", { class: `badge ${{ pass: "succeeded", fail: "failed" }[status] ?? status}` }, label);
}

export class Status {
  constructor() {
    this.element = h("div", { class: "status", role: "status" });
    this.digest = button("", () => this.element.scrollIntoView(), { class: "digest" });
  }

  /** `tone` is a verdict's status, or else plain, idle, busy or refused. A phone keeps `brief` and `figure` in view. */
  show({ tone, title, brief = title, detail, figure, actions = [] }) {
    const unchanged = tone === "busy" && this.element.textContent === title;
    if (unchanged) return; // Or a screen reader would say it again at every key.
    this.element.dataset.tone = this.digest.dataset.tone = tone;
    const buttons = actions.length > 0 && h("div", { class: "buttons" }, actions);
    replace(this.element, h("strong", {}, title), detail && h("div", {}, detail), buttons);
    replace(this.digest, h("strong", {}, brief), figure && h("span", {}, figure));
  }
}

/** What is wrong with a request. `linkTo` gives a button that leads to the field at a pointer. */
export function faultList(problem, linkTo) {
  const faults = problem.errors.filter(({ pointer }) => pointer);
  if (!faults.length) return prose(problem.errors[0]?.detail ?? problem.message);
  const item = ({ pointer, detail }) => h("li", {}, linkTo(pointer), ": ", prose(detail));
  const more =
    faults.length > MAX_LISTED && h("li", {}, `And ${faults.length - MAX_LISTED} more, shown at their fields.`);
  return h("ul", {}, faults.slice(0, MAX_LISTED).map(item), more);
}
