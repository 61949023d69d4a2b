// What the service assumed for the fields that were left empty.

import { button, h } from "../dom.js";
import { pointerTo } from "../paths.js";
import { prose } from "../words.js";
import { section } from "./figures.js";

/** Each leads to its field in the form, if there is one. */
function listOf(assumptions, form) {
  const item = ({ field, message }) => {
    const pointer = pointerTo(field.split("."));
    const fillIn = form.offers(pointer) && button("Change", () => form.focus(pointer), { class: "link" });
    return h("li", {}, h("span", {}, prose(message)), fillIn);
  };
  return h("ul", { class: "assumed" }, assumptions.map(item));
}

export function assumptionSection({ assumptions = [] }, form) {
  const about = "The answer rests on these values, which the inputs do not give.";
  const title = `Assumptions (${assumptions.length})`;
  return assumptions.length > 0 && section(title, about, listOf(assumptions, form), true);
}

export function decidingSection({ deciding_assumptions: deciding = [] }, form) {
  const about = "These were assumed. Find out the real values before you rely on the verdict.";
  return deciding.length > 0 && section("What the verdict turns on", about, listOf(deciding, form));
}
