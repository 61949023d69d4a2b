// The designs side by side, with each case's margin; then the chosen one in full. First comes what must change.

import { button, h, replace, table, uniqueId } from "../dom.js";
import { limiterKindOf } from "../machine.js";
import { assumptionSection, decidingSection } from "../result/assumptions.js";
import { Charts } from "../result/charts.js";
import { checkTable, warningList } from "../result/checks.js";
import { figureSections, keepingFolds, section } from "../result/figures.js";
import { tiles } from "../result/headline.js";
import { provenanceSection } from "../result/provenance.js";
import { stepBar, stepLink } from "../result/steps.js";
import { quantity } from "../units.js";
import { elementTable } from "../views/elements.js";
import { count, inSentence, labelOf, prose } from "../words.js";
import { DesignPictures } from "./design-pictures.js";
import { lastResultOf } from "./earlier.js";
import { factsOf } from "./facts.js";
import { OPTIONS } from "./project.js";
import { remedies } from "./remedies.js";

const MERITS = { size: "Smallest", margin: "Most margin" };
const COVERED = {
  covers: ["designs", "nearest", "binding_constraints", "deciding_assumptions"],
  folded: [],
  startFolded: true,
};

function springText({ spring, spring_force_n: force }) {
  if (spring?.helical) return count(spring.helical.count ?? 1, "helical spring");
  return spring ? "Disc springs" : quantity(force, "N");
}

/** A result's designs or, if it has none, the clutch that came nearest. */
export function designsOf({ designs = [], nearest }) {
  return designs.length || !nearest ? designs : [nearest];
}

function designCard(design, index, { group, chosen, choose, margin, nameOf }) {
  const { clutch, limiter } = design;
  const { trips, stop, turn, size, mass } = factsOf(design);
  const facts = {
    Type: !clutch && labelOf(limiterKindOf(design)),
    Size: size,
    Mass: mass,
    Balls: clutch && `${clutch.ball_count} × ø${quantity(clutch.ball_diameter_mm, "mm")}`,
    "Ball circle": clutch && `ø${quantity(clutch.ball_circle_diameter_mm, "mm")}`,
    Spring: clutch && springText(clutch),
    "Re-engagement": labelOf((clutch ?? limiter?.data_sheet)?.re_engagement ?? ""),
    "Least margin of a part": margin(index),
    "Fastest safe stop": [stop, turn].filter(Boolean).join(", "),
  };
  return h(
    "label",
    { class: `design ${design.passed ? "pass" : "fail"}` },
    h(
      "span",
      { class: "design-head" },
      h("input", { type: "radio", name: group, checked: index === chosen, onchange: () => choose(index) }),
      h("b", {}, nameOf(index)),
      design.best_for.map((merit) => h("span", { class: "badge" }, MERITS[merit] ?? labelOf(merit))),
    ),
    trips && h("span", { class: "muted" }, "Trips at"),
    h("strong", {}, trips ?? "It never lets go"),
    Object.entries(facts).map(
      ([term, text]) => text && h("span", { class: "fact" }, h("span", {}, term), h("span", {}, text)),
    ),
  );
}

function caseTable(designs, { chosen, margin }) {
  const names = [...new Set(designs.flatMap(({ cases }) => cases.map(({ name }) => name)))];
  const caseOf = (design, name) => design.cases.find((item) => item.name === name);
  const cell = (item, index) => {
    const fill = h("span");
    fill.style.width = `${Math.min(Math.abs(item?.margin_percent), 100)}%`;
    const content =
      item &&
      h(
        "span",
        { class: "utilisation" },
        h("span", { class: "bar" }, fill),
        h("span", { class: "percent" }, margin(index, `/cases/${designs[index].cases.indexOf(item)}`)),
      );
    return h(
      "td",
      { class: `number ${item?.passed === false ? "fail" : "pass"} ${index === chosen ? "chosen" : ""}` },
      content ?? "–",
    );
  };
  const headings = [
    h("th", { scope: "col" }, "Case"),
    designs.map((_, index) =>
      h(
        "th",
        { scope: "col", class: `number ${index === chosen ? "chosen" : ""}` },
        designs.length > 1 ? `Design ${index + 1}` : "Margin",
      ),
    ),
  ];
  const rows = names.map((name) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, prose(name), h("small", {}, prose(caseOf(designs[chosen], name)?.description))),
      designs.map((design, index) => cell(caseOf(design, name), index)),
    ),
  );
  const about =
    "The margin is the share of the limit that is left, at the worst end of the friction range or the scatter.";
  return section(
    "Margin in each case",
    about,
    h("div", { class: "cases" }, table("Margin in each case", headings, rows)),
  );
}

export class Comparison {
  element = h("div", { class: "answer stack" });
  #steps = h("div", { class: "stack" });

  /** `page.design` is the index of the design that is shown in full, and that the files are for. */
  constructor(page, { onchoose, onapply, onfiles }) {
    Object.assign(this, { page, onchoose, onapply, onfiles });
    this.pictures = new DesignPictures(page.signal);
    this.charts = new Charts(page.operation, page.signal, { only: ["stops"] });
  }

  clear() {
    replace(this.element);
  }

  /** With no answer, the last one stays, greyed and out of reach. */
  show() {
    const { answer, form, operation } = this.page;
    this.element.inert = !answer;
    if (!answer) return;
    this.showSteps();
    const { result, summary } = answer;
    const why = result.inputs.why_chosen;
    const options = lastResultOf(OPTIONS);
    const back = options && h("a", { href: options }, "Back to the options");
    const content = [
      remedies(result, this.onapply),
      decidingSection(designsOf(result)[this.page.design] ?? {}, form),
      why && section("Why this option", false, h("p", {}, prose(why), " ", back)),
      designsOf(result).length ? this.#designs(answer) : warningList(summary),
      assumptionSection(summary, form),
      figureSections(operation.resultSchema, result, COVERED),
      provenanceSection(result, { folded: true }),
    ];
    const wasChoosing = this.element.querySelector(".design :focus");
    keepingFolds(this.element, () => replace(this.element, content));
    if (wasChoosing) this.element.querySelector(".design :checked").focus();
  }

  showSteps() {
    const { answer, form, design: chosen } = this.page;
    const steps = answer?.summary.next_steps.filter(({ design }) => design === chosen) ?? [];
    replace(this.#steps, stepBar(steps.map((step) => stepLink(step, answer, form))));
  }

  #designs(answer) {
    const { result, summary } = answer;
    const [designs, chosen] = [designsOf(result), this.page.design];
    const [design, isNearest] = [designs[chosen], !result.designs.length];
    const margin = (index, within = "") =>
      summary.margins[`${isNearest ? "/nearest" : `/designs/${index}`}${within}/margin_percent`];
    const nameOf = (index) =>
      isNearest ? "The nearest clutch" : limiterKindOf(result.inputs) ? "This limiter" : `Design ${index + 1}`;
    const options = { group: uniqueId(), chosen, margin, nameOf, choose: this.onchoose };
    const title = nameOf(chosen);
    this.charts.show({ ...answer, design: chosen + 1 });
    return [
      designs.length > 1 && h("h3", {}, chosen ? `Design ${chosen + 1}, your choice` : "Design 1, recommended"),
      tiles(summary.headline),
      designs.length > 1 && h("h3", {}, `All ${designs.length} designs`),
      h(
        "div",
        { class: "designs", role: "radiogroup", "aria-label": "Designs" },
        designs.map((item, index) => designCard(item, index, options)),
      ),
      caseTable(designs, options),
      h(
        "div",
        { class: "chosen-title" },
        h("h3", {}, `${title} in detail`),
        button("Take its files", this.onfiles, { class: "primary" }),
      ),
      warningList(summary),
      design.after_trip && h("p", {}, h("b", {}, "After a trip: "), prose(design.after_trip)),
      elementTable(design.elements),
      this.charts.element,
      this.pictures.of(design),
      this.#steps,
      design.checks.length > 0 &&
        section(`All ${count(design.checks.length, "check")} of ${inSentence(title)}`, false, checkTable(design), true),
    ];
  }
}
