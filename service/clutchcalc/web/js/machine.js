// What the page knows of a `machine`: its elements in order, its limiter, and how to name a place in it.

import { isObject, own, valueAt } from "./paths.js";
import { inSentence, labelOf } from "./words.js";

export const SIDES = ["drive", "driven"];
/** The lists of elements: the two sides of the main line, and that of a branch. */
export const LINES = [...SIDES, "elements"];
/** The fields beside a machine, of which one holds its limiter. */
export const LIMITERS = ["clutch", "safety_overrunning", "limiter"];
const KINDS = ["inertia", "coupling", "shaft", "stage", "branch", "linear_drive", "spring", "mass"];

export function kindOf(element) {
  const kinds = KINDS.filter((kind) => own(element, kind) != null);
  return kinds.length === 1 && isObject(element[kinds[0]]) ? kinds[0] : undefined;
}

function isLine(line) {
  const isWhole = ({ branch }) => !branch || (isLine(branch.elements) && isObject(branch.load));
  return Array.isArray(line) && line.every((element) => kindOf(element) && isWhole(element));
}

/** Whether a machine can be drawn and edited as a drive line. Hand-written JSON may hold one that cannot. */
export function isWellShaped(machine) {
  if (!isObject(machine)) return false;
  return SIDES.every((side) => isLine(machine[side])) && isObject(machine.motor) && isObject(machine.load);
}

/** Whether the last of these elements moves in a line, and so feels a force in place of a torque. */
export function endsLinear(line) {
  return line.some(({ linear_drive: drive, spring, mass }) => drive ?? spring ?? mass);
}

/** Every element on some sides of a machine, with those of each branch after it. */
export function elementsOf(machine, sides = SIDES) {
  const within = (line) => line.flatMap((element) => [element, ...within(element.branch?.elements ?? [])]);
  return isWellShaped(machine) ? sides.flatMap((side) => within(machine[side])) : [];
}

/** The path, within a machine, to the torque or the force of each load. */
export function loadPaths(machine) {
  const ofLine = (line, at) =>
    line.flatMap(({ branch }, index) => (branch ? of(branch, ["elements"], [...at, index, "branch"]) : []));
  const of = (holder, lines, at) => [
    ...lines.flatMap((name) => ofLine(holder[name], [...at, name])),
    [...at, "load", endsLinear(holder[lines.at(-1)]) ? "force_n" : "torque_nm"],
  ];
  return isWellShaped(machine) ? of(machine, SIDES, []) : [];
}

/** A figure of an element in a result, such as "peak", as `[value, unit]`. It is a torque or a force. */
export function loadOf(element, figure) {
  const [force, torque] = ["force_n", "torque_nm"].map((name) => element[figure ? `${figure}_${name}` : name]);
  return force === undefined ? [torque, "N·m"] : [force, "N"];
}

/** The field that names a request's kind of limiter, such as "shear_pin", if it has one. */
export function limiterKindOf(request) {
  const name = LIMITERS.find((field) => isObject(request[field]));
  return name === "limiter" ? Object.keys(request.limiter).find((key) => isObject(request.limiter[key])) : name;
}

/** A field of a request for people. One within an element goes by that element's name: "screw: length". */
export function placeName(request, path) {
  const line = path.includes("machine") ? path.slice(0, -1).findLastIndex((key) => LINES.includes(key)) : -1;
  const name = line >= 0 && valueAt(request, [...path.slice(0, line + 2), "name"]);
  if (typeof name === "string") {
    const rest = path.slice(line + 2).filter((key) => !KINDS.includes(key));
    return rest.length ? `${name}: ${inSentence(labelOf(rest.join(".")))}` : name;
  }
  const [first, second, , ...rest] = path;
  if (first === "base" && path.length > 2) return placeName(valueAt(request, [first, second]), path.slice(2));
  if (first !== "machine" || path.length === 1) return labelOf(path.join("."));
  return labelOf((second === "motor" && rest.length ? [second, ...rest] : path.slice(1)).join("."));
}
