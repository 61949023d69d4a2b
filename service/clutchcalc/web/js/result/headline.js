// The few figures that answer a calculation's question.

import { h } from "../dom.js";
import { formatNumber } from "../numbers.js";
import { own, valueAt } from "../paths.js";
import { fieldsOf, isNumeric, schemaAt } from "../schema.js";
import { labelOf, prose, unitOf } from "../words.js";

const MOST = 4;
const DETENT = ["trip_torque_nm", "peak_torque_nm", "rated_torque_nm", "accuracy_coefficient"];

/** Paths, best first. A calculation that is not named here leads with the first numbers of its result. */
const HEADLINES = {
  "axial-freewheel": [
    "max_engagement_time_s",
    "max_engagement_angle_deg",
    "permissible_torque_nm",
    "contact_pressure_mpa",
  ],
  "ball-detent": DETENT,
  "ball-detent-design": ["design_torque_nm", "spring_force_n", "preload_deflection_mm", "free_length_mm"],
  "bench-statistics": ["pooled_sd_nm", "relative_error_percent", "grand_mean_nm", "reading_count"],
  "jam-simulation": [
    "first_release.peak_load_torque_nm",
    "first_release.peak_drive_torque_nm",
    "static_trip_torque_nm",
  ],
  "radial-detent": ["trip_torque_nm", "peak_torque_nm", "lift_off_speed_rpm", "accuracy_coefficient"],
  "radial-freewheel": [
    "max_engagement_time_s",
    "max_engagement_angle_deg",
    "permissible_torque_nm",
    "contact_pressure_mpa",
  ],
  "ramp-key-flight": ["flight_distance_mm", "min_speed_rpm", "max_speed_rpm", "max_lift_mm", "flight_time_s"],
  "response-surface": ["r_squared", "predicted_r_squared", "residual_sd", "run_count"],
  "roller-freewheel": ["permissible_torque_nm", "wedge_angle_deg", "max_pressure_mpa", "wear_allowance_mm"],
  "safety-overrunning": DETENT,
  "spring-bolt": ["peak_torque_nm", "trip_torque_nm", "release_force_n", "spring_count"],
  "torque-curve": ["trip_torque_nm", "peak_torque_nm", "release_angle_deg", "max_lift_mm"],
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
