// Human labels and units for the API's names.

import { formatNumber } from "./numbers.js";

const WORDS = new Map(
  Object.entries({
    min: "min.",
    max: "max.",
    sd: "standard deviation",
    rms: "RMS",
    p01: "1st percentile",
    p05: "5th percentile",
    p25: "25th percentile",
    p50: "median",
    p75: "75th percentile",
    p95: "95th percentile",
    p99: "99th percentile",
    cochran: "Cochran",
    grubbs: "Grubbs",
    hertz: "Hertz",
    kloss: "Kloss",
    poisson: "Poisson",
    sobol: "Sobol",
  }),
);

const LABELS = new Map(
  Object.entries({
    v_groove: "V-groove",
    friction_min: "Lowest friction",
    friction_max: "Highest friction",
    self_locking_margin: "Self-locking margin",
    lift_off_speed: "Lift-off speed",
    grubbs_g: "Grubbs G",
    cochran_g: "Cochran G",
    cochran_c: "Cochran C",
    r_squared: "R²",
    adjusted_r_squared: "Adjusted R²",
    predicted_r_squared: "Predicted R²",
    safety_overrunning: "Safety-overrunning",
    re_engagement: "Re-engagement",
    start_up: "Start-up",
    start_up_torque: "Start-up torque",
    start_up_time: "Start-up time",
    lack_of_fit_p_value: "Lack-of-fit p-value",
    half_inertia: "Inertia of clutch half",
    p_value: "p-value",
    t_value: "t-value",
    f_value: "F-value",
    student_t: "Student’s t",
  }),
);

let endings = [];

/** Take the service's unit symbols, by the ending of a field's name. */
export function useUnits(symbols) {
  endings = Object.entries(symbols).sort(([a], [b]) => b.length - a.length);
}

function split(name) {
  const [ending, unit] = endings.find(([ending]) => name.endsWith(`_${ending}`)) ?? [];
  return ending ? { stem: name.slice(0, -ending.length - 1), unit } : { stem: name, unit: "" };
}

/** The unit of a name or of a dotted path: "N·m" for `trip_torque_nm`, and "" for a pure number. */
export function unitOf(name) {
  return split(name.replace(/(\.\d+)+$/, "")).unit;
}

/** "Trip torque" for `trip_torque_nm`, and "Track › Hollow › Depth" for `track.hollow.depth_mm`. */
export function labelOf(name) {
  if (name.includes(".")) return name.split(".").map(labelOf).join(" › ");
  if (/^\d+$/.test(name)) return `no. ${Number(name) + 1}`;
  const { stem } = split(name);
  const words = stem.replace(/[^_]+/g, (word) => WORDS.get(word) ?? word).replaceAll("_", " ");
  return LABELS.get(stem) ?? words.charAt(0).toUpperCase() + words.slice(1);
}

/** "Trip torque, N·m". */
export function headingOf(name) {
  return unitOf(name) ? `${labelOf(name)}, ${unitOf(name)}` : labelOf(name);
}

/** A label as it stands inside a sentence. */
export function inSentence(label) {
  return /^[A-Z][a-z]/.test(label) ? label.charAt(0).toLowerCase() + label.slice(1) : label;
}

/** The service's prose for the page, with each field's name turned into its label. */
export function prose(text = "") {
  const named = (name) => `“${inSentence(labelOf(name))}”`;
  return text.replace(/`([a-z][\w.]*)`|(?<![\w'/])[a-z]+(?:_[a-z0-9]+)+(?![\w'/])/g, (all, quoted) =>
    named(quoted ?? all),
  );
}

export function count(number, noun) {
  return `${formatNumber(number)} ${noun}${number === 1 ? "" : "s"}`;
}
