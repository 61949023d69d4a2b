// The few figures that answer the question, as the service chose and named them.

import { h } from "../dom.js";
import { figure, shownUnit } from "../units.js";
import { prose } from "../words.js";

/** What a remedy needs is written as in its own sentence, where it is rounded the safe way. */
export function tileFigure({ path, value, unit }) {
  const isConvertedRemedy = path.endsWith(".needed") && shownUnit(unit) !== unit;
  return isConvertedRemedy ? prose(`${value} ${unit}`).split("\u00a0")[0] : figure(value, unit);
}

export function tiles(figures = []) {
  const tile = ({ label, note, unit }, index) =>
    h(
      "div",
      { class: "tile" },
      h("dt", {}, prose(label)),
      h(
        "dd",
        {},
        h("b", {}, tileFigure(figures[index])),
        unit && h("span", {}, unit === "°" ? unit : ` ${shownUnit(unit)}`),
      ),
      note && h("dd", { class: "muted" }, prose(note)),
    );
  return figures.length > 0 && h("dl", { class: "tiles" }, figures.map(tile));
}
