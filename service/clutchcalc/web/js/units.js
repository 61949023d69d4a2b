// The units in which the page shows figures. Requests and results always hold the unit that a field's name ends in,
// which is called `unit` here and is given by its symbol. So switching changes no value.

import { formatNumber, readFormatted, rounded, withUnit } from "./numbers.js";
import { leavesOf, own } from "./paths.js";
import { recall, remember } from "./storage.js";

const CHANGED = "unitschange";
const NUMBER = String.raw`(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?(?: × 10⁻?[⁰¹²³⁴-⁹]+)?`;
let system = recall("units") === "us" ? "us" : "si";
let endings = [];
let customary = {};
let quantities;
let bounds = [];

/**
 * Take the service's tables: `symbols` by the ending of a name, `us`, which maps a symbol to `{symbol, factor, offset}`,
 * and `bounds`: the words before a bound, with the way in which it is safe to round it.
 */
export function useUnits({ symbols, us, bounds: ways }) {
  bounds = Object.entries(ways);
  endings = Object.entries(symbols).sort(([a], [b]) => b.length - a.length);
  customary = us;
  const units = Object.keys(us)
    .sort((a, b) => b.length - a.length)
    .map(escapeRegExp);
  const numbers = `(?:(?<=[Bb]etween )${NUMBER} and |(?:${NUMBER}(?: to [-−]?|–| × | ± ))*)${NUMBER}`;
  quantities = new RegExp(String.raw`(?<![\w.])(${numbers})[ \u00a0](${units.join("|")})(?![\w·/²³])`, "g");
}

export function escapeRegExp(text) {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** "si" or "us". */
export function unitSystem() {
  return system;
}

export function setUnitSystem(chosen) {
  if (chosen === system) return;
  system = chosen;
  remember("units", system, { lasting: true });
  dispatchEvent(new Event(CHANGED));
}

export function onUnitsChange(listener, signal) {
  addEventListener(CHANGED, listener, { signal });
}

/** A name without its unit, and that unit's symbol. */
export function splitUnit(name) {
  const [ending, unit] = endings.find(([ending]) => name.endsWith(`_${ending}`)) ?? [];
  return ending ? { stem: name.slice(0, -ending.length - 1), unit } : { stem: name, unit: "" };
}

/** The unit of a name or of a dotted path: "N·m" for `trip_torque_nm`, and "" for a pure number. */
export function unitOf(name) {
  return splitUnit(name.replace(/(\.\d+)+$/, "")).unit;
}

function counterpart(unit) {
  return system === "us" ? own(customary, unit) : undefined;
}

export function shownUnit(unit) {
  return counterpart(unit)?.symbol ?? unit;
}

export function toShown(value, unit) {
  const us = counterpart(unit);
  return us && typeof value === "number" ? rounded(value * us.factor + us.offset, 13) : value;
}

/** A typed value as the request holds it. Text with no unit of its own, such as "3/8", is given the one on show. */
export function fromShown(typed, unit) {
  const us = counterpart(unit);
  if (!us || typed === undefined) return typed;
  if (typeof typed === "number") return rounded((typed - us.offset) / us.factor, 15);
  return hasUnit(typed) ? typed : `${typed} ${us.symbol}`;
}

export function hasUnit(text) {
  return /[^\d\s.,/⁄+−¼-¾⅐-⅞-]/.test(text.replace(/(?<=\d)e(?=[+-]?\d)/i, ""));
}

/** A value as text, in the unit on show but without its symbol. */
export function figure(value, unit, digits) {
  return value == null ? "–" : formatNumber(toShown(value, unit), digits);
}

export function quantity(value, unit, digits) {
  return value == null ? "–" : withUnit(figure(value, unit, digits), shownUnit(unit));
}

export function span(low, high, unit, digits) {
  const [from, to] = [low, high].map((value) => figure(value, unit, digits));
  return withUnit(from === to ? to : `${from} to ${to}`, shownUnit(unit));
}

/** A result's single figures by their unit, and what its remedies ask for, for `inShownUnits`. */
export function figuresOf(result) {
  const named = leavesOf(result).map(({ path, value }) => [unitOf(String(path.at(-1))), value]);
  const checked = result.checks.flatMap(({ name, value, limit }) => [value, limit].map((item) => [unitOf(name), item]));
  const figures = new Map(Object.keys(customary).map((unit) => [unit, []]));
  for (const [unit, value] of [...named, ...checked]) if (typeof value === "number") figures.get(unit)?.push(value);
  const remedies = (result.binding_constraints ?? [])
    .filter(({ value, needed }) => value != null && needed != null)
    .map(({ field, value, needed }) => ({ needed, unit: unitOf(field), way: Math.sign(needed - value) }));
  return { figures, remedies };
}

/** Up, if `way` is 1, or down, and never within the whole part. */
function roundedTowards(value, digits, way) {
  const step = Math.min(10 ** (Math.floor(Math.log10(Math.abs(value) || 1)) + 1 - digits), 1);
  return rounded((way > 0 ? Math.ceil : Math.floor)(rounded(value / step, 12)) * step, 12);
}

/**
 * A sentence of the service's, with each quantity or range in the units on show. Its numbers are rounded, so one that
 * is among `figures` is converted from there, and then agrees with the tables beside it. A remedy or a bound is
 * rounded the safe way, so that it works as it is read.
 */
export function inShownUnits(text, { figures, remedies = [] } = {}) {
  if (system === "si") return text;
  return text.replace(quantities, (all, numbers, unit, start) => {
    const bound = bounds.find(([words]) => text.endsWith(words, start))?.[1];
    const convert = (number) => {
      const written = number
        .split(" ")[0]
        .replace(/\D/g, "")
        .replace(/^0+|0+$/g, "").length;
      const [value, digits] = [readFormatted(number), Math.min(Math.max(written, 3), 10)];
      const quoted = (figures?.get(unit) ?? []).filter((item) => rounded(item, digits) === value);
      const remedy = remedies.find((item) => item.needed === value && item.unit === unit);
      const way = remedy?.way ?? (quoted.length ? undefined : bound);
      if (way) return formatNumber(roundedTowards(toShown(value, unit), Math.max(digits, 4), way), 10);
      return figure(quoted.includes(value) ? value : (quoted[0] ?? value), unit, digits);
    };
    return withUnit(numbers.replace(new RegExp(NUMBER, "g"), convert), shownUnit(unit));
  });
}
