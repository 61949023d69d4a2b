// The tab's earlier results, to compare with the one on show: what differed, what came of it, and a way back.

import { button, h, replace, table } from "../dom.js";
import { asTyped } from "../form/select.js";
import { linkTo } from "../link.js";
import { placeName } from "../machine.js";
import { withUnit } from "../numbers.js";
import { isSame, leavesOf, valueAt } from "../paths.js";
import { tileFigure } from "../result/headline.js";
import { recall, remember } from "../storage.js";
import { shownUnit, unitOf } from "../units.js";
import { labelOf, prose } from "../words.js";
import { downloadButton } from "../workspace/exports.js";
import { compareWith, revisionOf } from "../workspace/revisions.js";
import { verdictBadge } from "../workspace/status.js";
import { titleBlock } from "../workspace/title-block.js";

const NAME = "earlier-results";
const MAX_KEPT = 8;
const MAX_DIFFERENCES = 4;

/** Without the fields that say nothing of the machine or its limiter. */
function ofDesign(request) {
  return { ...request, seed: undefined, max_designs: undefined, why_chosen: undefined };
}

/** The address of the tab's last result of a study, if there is one. */
export function lastResultOf(study) {
  const entry = recall(NAME)?.find(({ name }) => name === study);
  return entry && linkTo(study, entry);
}

/** Each input of an earlier request that the present one does not share. A group that only one has counts once. */
function differences(earlier, present) {
  const describe = (path, text) =>
    `${placeName(valueAt(earlier, path) === undefined ? present : earlier, path)}: ${text}`;
  const firstAbsent = (path, from) =>
    path.map((_, end) => path.slice(0, end + 1)).find((part) => valueAt(from, part) === undefined);
  const changed = leavesOf(earlier)
    .filter(({ path, value }) => !isSame(value, valueAt(present, path)))
    .map(({ path, value }) => {
      const [unit, absent = path] = [unitOf(String(path.at(-1))), firstAbsent(path, present)];
      if (absent.length < path.length) return describe(absent, "given");
      if (typeof value === "number") return describe(path, withUnit(asTyped(value, unit), shownUnit(unit)));
      return describe(path, path.at(-1) === "re_engagement" ? labelOf(value).toLowerCase() : asTyped(value));
    });
  const lacking = leavesOf(present).map(({ path }) => firstAbsent(path, earlier));
  return [...new Set([...changed, ...lacking.filter(Boolean).map((path) => describe(path, "not given"))])];
}

export class EarlierResults {
  element = h("section", { class: "panel earlier", hidden: true });

  constructor(page) {
    this.page = page;
  }

  /** Keep the page's answer, if it has one, and show all the others. */
  update() {
    const { answer, form, operation, design } = this.page;
    const isPresent = ({ name, request }) => name === operation.name && isSame(request, answer?.request);
    const others = (recall(NAME) ?? []).filter((entry) => !isPresent(entry)).slice(0, MAX_KEPT);
    if (answer) {
      const { request, job, summary } = answer;
      const link = { request, job, design, placeholders: form.placeholders.brief, title: titleBlock() };
      remember(NAME, [
        { name: operation.name, ...link, verdict: summary.verdict, headline: summary.headline },
        ...others,
      ]);
    }
    const forget = () => {
      remember(NAME, undefined);
      this.update();
    };
    const headings = ["Result", "Figures", "Inputs that differ from the form", ""];
    this.element.hidden = !others.length;
    replace(
      this.element,
      h("div", { class: "chosen-title" }, h("h3", {}, "Earlier results"), button("Clear", forget, { class: "link" })),
      table(
        "Earlier results",
        headings.map((text) => h(text ? "th" : "td", { scope: text && "col" }, text)),
        others.map((entry) => this.#row(entry)),
      ),
    );
  }

  #row({ name, verdict, headline, ...link }) {
    const differing = differences(ofDesign(link.request), ofDesign(this.page.form.request));
    const more = differing.length > MAX_DIFFERENCES && `and ${differing.length - MAX_DIFFERENCES} more`;
    const isComparable = this.page.answer && name === this.page.operation.name;
    const compare = isComparable && downloadButton("What changed", () => compareWith(this.page, revisionOf(link)));
    const lines = (texts) =>
      h(
        "td",
        {},
        texts.map((text) => text && h("div", {}, text)),
      );
    return h(
      "tr",
      {},
      h(
        "th",
        { scope: "row" },
        verdictBadge(verdict.status),
        " ",
        link.title.project,
        h("small", {}, prose(verdict.summary)),
      ),
      lines(
        headline.map((item) => [`${prose(item.label)} `, h("b", {}, withUnit(tileFigure(item), shownUnit(item.unit)))]),
      ),
      lines(differing.length ? [...differing.slice(0, MAX_DIFFERENCES), more] : ["None"]),
      h(
        "td",
        {},
        h("div", { class: "stack" }, h("a", { class: "button", href: linkTo(name, link) }, "Go back to it"), compare),
      ),
    );
  }
}
