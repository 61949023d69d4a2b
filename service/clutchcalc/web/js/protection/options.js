// The ways to protect the machine, side by side and the best first, and what to look for in a maker's catalogue.

import { h, replace, table } from "../dom.js";
import { assumptionSection, decidingSection } from "../result/assumptions.js";
import { warningList } from "../result/checks.js";
import { keepingFolds, section } from "../result/figures.js";
import { provenanceSection } from "../result/provenance.js";
import { stepLink } from "../result/steps.js";
import { prose } from "../words.js";
import { verdictBadge } from "../workspace/status.js";
import { factsOf } from "./facts.js";

const ABOUT =
  "Each is set as well as it can be. The margin is that of the part nearest to its limit. An option passes a jam " +
  "that takes as long as its fastest safe stop, or longer.";
const HEADINGS = ["Option", "Place", "Verdict", "Trips at", "Margin", "Fastest safe stop", "Size"];

/** Two rows: the figures, and under them the words. `open` is absent while the study runs. */
function optionRows(option, margin, open) {
  const { trips, stop, turn, size, mass } = factsOf(option);
  const cell = (text, note) => h("td", { class: "number wide-only" }, text || "–", note && h("small", {}, note));
  const words = { Fit: option.setting, "After a trip": option.after_trip };
  return [
    h(
      "tr",
      { class: "option-figures" },
      h("th", { scope: "row" }, h("b", {}, option.name), option.adds_switch && h("small", {}, "Needs a switch")),
      h("td", {}, option.place),
      h("td", {}, option.passed ? verdictBadge("pass", "Protects") : verdictBadge("fail", "Fails")),
      cell(trips),
      cell(margin),
      cell(stop, turn),
      cell(size, mass),
      h("td", { class: "number" }, open),
    ),
    h(
      "tr",
      { class: "option-words" },
      h(
        "td",
        { colspan: HEADINGS.length + 1 },
        h(
          "div",
          {},
          h("p", {}, prose(option.summary)),
          Object.entries(words).map(([term, text]) => text && h("p", {}, h("b", {}, `${term}: `), prose(text))),
        ),
      ),
    ),
  ];
}

function optionTable(title, rows) {
  const headings = HEADINGS.map((text, index) =>
    h("th", { scope: "col", class: index > 2 && "number wide-only" }, text),
  );
  return section(title, ABOUT, h("div", { class: "options" }, table(title, [headings, h("td")], rows)));
}

export class Options {
  element = h("div", { class: "answer stack" });

  constructor(page) {
    this.page = page;
  }

  clear() {
    replace(this.element);
  }

  /** The options that a running job has tried so far. */
  preview({ options = [] }) {
    if (!options.length) return;
    const rows = options.map((option) => optionRows(option));
    replace(this.element, optionTable("Options so far", rows)).inert = false;
  }

  /** With no answer, the last one stays, greyed and out of reach. */
  show() {
    const { answer, form } = this.page;
    this.element.inert = !answer;
    if (!answer) return;
    const { result, summary } = answer;
    const rows = result.options.map((option, index) => {
      const step = summary.next_steps.find(({ design }) => design === index);
      const attributes = {
        class: index === 0 && option.passed ? "button primary" : "button",
        "aria-label": `Open: ${option.name}, ${option.place}`,
      };
      const open = step && stepLink({ ...step, label: "Open" }, answer, form, attributes);
      return optionRows(option, summary.margins[`/options/${index}/margin_percent`], open);
    });
    const content = [
      warningList(summary),
      decidingSection(result, form),
      optionTable("Options", rows),
      this.#specification(result.specification),
      assumptionSection(summary, form),
      provenanceSection(result, { folded: true }),
    ];
    keepingFolds(this.element, () => replace(this.element, content));
  }

  /** Its links stand in the table. */
  showSteps() {
    this.show();
  }

  #specification({ message, request }) {
    const { answer, form } = this.page;
    const step = { label: "Verify one that you have found", name: "machine-protection", request };
    const verify = request && h("div", { class: "buttons steps" }, stepLink(step, answer, form));
    return section("For a maker’s catalogue", false, h("div", { class: "stack" }, h("p", {}, prose(message)), verify));
  }
}
