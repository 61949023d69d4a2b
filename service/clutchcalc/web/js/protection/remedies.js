// When no design fits: what must change, and a button that makes the change.

import { button, h } from "../dom.js";
import { setAt, valueAt } from "../paths.js";
import { section } from "../result/figures.js";
import { prose } from "../words.js";

/** Only the named fields are taken from the study's changed request, so that empty fields stay empty. */
function changeOf(constraints) {
  return (request) => {
    for (const { field, request: changed } of constraints) {
      const path = field.split(".").map((key) => (/^\d+$/.test(key) ? Number(key) : key));
      setAt(request, path, valueAt(changed, path));
      if (field === "machine") request.bore_diameter_mm = changed.bore_diameter_mm;
    }
  };
}

/** The changes that go together, the cheapest first. Those of an older result are not numbered. */
function waysOf(constraints) {
  const numberOf = (item, index) => item.remedy ?? (item.enough_alone ? index : "together");
  const numbers = constraints.map(numberOf);
  return [...new Set(numbers)].map((number) => constraints.filter((_, index) => numbers[index] === number));
}

export function remedies({ binding_constraints: constraints }, apply) {
  const ways = waysOf(constraints);
  const change = ({ message, reason }) =>
    h("p", {}, prose(message), reason && h("span", { class: "muted" }, ` ${prose(reason)}`));
  const item = (way) =>
    h(
      "li",
      {},
      h("div", {}, way.map(change)),
      way.every(({ request }) => request) &&
        button(way.length > 1 ? "Make these changes" : "Make this change", () => apply(changeOf(way))),
    );
  const about = "Raise a limit only if the part can really take it, or will be made to.";
  const lead =
    ways.length > 1 && constraints.every(({ request }) => request)
      ? "Any one will do, and the cheapest is first. "
      : "";
  return ways.length > 0 && section("What must change", lead + about, h("ul", { class: "remedies" }, ways.map(item)));
}
