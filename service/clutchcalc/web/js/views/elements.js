// Each element's torques or forces against its limit.

import { h, table } from "../dom.js";
import { loadOf } from "../machine.js";
import { utilisationBar } from "../result/checks.js";
import { section } from "../result/figures.js";
import { figure, shownUnit } from "../units.js";
import { prose } from "../words.js";

const ABOUT =
  "Each figure is on the element’s own shaft or slide. No clutch at this place can prevent the unavoidable part of a peak.";

const FIGURES = {
  running: "Running",
  first_release: "Up to release",
  unavoidable: "Unavoidable",
  peak: "Peak",
  max_peak: "Peak at worst",
  needed: "Peak with reserve",
  allowed: "Allowed",
};

const ON_A_PHONE = ["peak", "max_peak", "allowed"];

/** The elements that turn, or those that move in a line. */
function tableOf(title, unit, elements) {
  const valueOf = (element, name) => loadOf(element, name)[0];
  const names = Object.keys(FIGURES).filter((name) => elements.some((element) => valueOf(element, name) !== undefined));
  const style = (name) => (ON_A_PHONE.includes(name) ? "number" : "number wide-only");
  const headings = [
    h("th", { scope: "col" }, "Element"),
    names.map((name) => h("th", { scope: "col", class: style(name) }, FIGURES[name], h("small", {}, shownUnit(unit)))),
    h("th", { scope: "col", class: "number" }, "Utilisation"),
  ];
  const rows = elements.map((element) =>
    h(
      "tr",
      { class: element.utilization > 1 ? "fail" : "pass" },
      h("th", { scope: "row" }, element.name, element.case && h("small", { class: "wide-only" }, prose(element.case))),
      names.map((name) => h("td", { class: style(name) }, figure(valueOf(element, name), unit))),
      h(
        "td",
        { class: "number" },
        element.utilization === undefined ? "No limit" : utilisationBar(element.utilization),
      ),
    ),
  );
  return elements.length > 0 && section(title, ABOUT, table(title, headings, rows));
}

export function elementTable(elements) {
  const within = (unit) => elements.filter((element) => loadOf(element, "peak")[1] === unit);
  return [tableOf("Torque in each element", "N·m", within("N·m")), tableOf("Force in each element", "N", within("N"))];
}
