// The few figures that answer a calculation's question.

import { h } from "../dom.js";
import { formatNumber } from "../numbers.js";
import { own, valueAt } from "../paths.js";
import { fieldsOf, isNumeric, schemaAt } from "../schema.js";
import { labelOf, prose, unitOf } from "../words.js";

const MOST = 4;

/** Paths, best first. A calculation that is not named here leads with the first numbers of its result. */
const HEADLINES = {
  "safety-overrunning": ["trip_torque_nm", "peak_torque_nm", "rated_torque_nm", "accuracy_coefficient"],
  "ball-detent": ["trip_torque_nm", "peak_torque_nm", "rated_torque_nm", "accuracy_coefficient"],
  "jam-simulation": [
    "first_release.peak_load_torque_nm",
    "first_release.peak_drive_torque_nm",
    "first_release.time_s",
    "static_trip_torque_nm",
  ],
};

export function headlinePaths(operation) {
  const numbers = fieldsOf(operation.resultSchema).filter(({ schema }) => isNumeric(schema));
  return own(HEADLINES, operation.name) ?? numbers.map(({ name }) => name);
}

/** Each leading figure as `{label, note, text, unit, description}`. */
export function headline(operation, result) {
  const present = headlinePaths(operation).filter((path) => typeof valueAt(result, path.split(".")) === "number");
  return present.slice(0, MOST).map((dotted) => {
    const path = dotted.split(".");
    return {
      label: labelOf(path.at(-1)),
      note: path.length > 1 && labelOf(path.slice(0, -1).join(".")),
      text: formatNumber(valueAt(result, path)),
      unit: unitOf(dotted),
      description: prose(schemaAt(operation.resultSchema, path).description),
    };
  });
}

export function tiles(figures) {
  const tile = ({ label, note, text, unit, description }) =>
    h(
      "div",
      { class: "tile", title: description },
      h("dt", {}, label),
      h("dd", {}, h("b", {}, text), unit && h("span", {}, unit === "°" ? unit : ` ${unit}`)),
      note && h("dd", { class: "muted" }, note),
    );
  return figures.length > 0 && h("dl", { class: "tiles" }, figures.map(tile));
}
