// A value as text, and a list to pick one from.

import { h } from "../dom.js";
import { rounded } from "../numbers.js";
import { hasUnit, shownUnit, toShown } from "../units.js";

/** A value as it stands in its box: with every digit that was typed, or with six if it was converted or worked out. */
export function asTyped(value, unit = "") {
  if (Array.isArray(value)) return value.map((item) => asTyped(item, unit)).join("; ");
  if (typeof value === "number") {
    const shown = toShown(value, unit);
    return String(rounded(shown, rounded(shown, 10) === rounded(shown, 12) ? 10 : 6));
  }
  if (typeof value === "string" && shownUnit(unit) !== unit && !hasUnit(value)) return `${value} ${unit}`;
  return typeof value === "object" ? JSON.stringify(value) : String(value ?? "");
}

/** A list of `[value, label]`. A value that is not on the list, as a link may hold, is added so that it shows. */
export function select(pointer, options, value, onpick) {
  const known = options.some(([option]) => option === value);
  const all = known ? options : [[value, value === undefined ? "Choose…" : asTyped(value)], ...options];
  const onchange = ({ target }) => onpick(all[target.selectedIndex][0]);
  const entries = all.map(([option, label]) => h("option", { selected: option === value }, label));
  return h("select", { "data-pointer": pointer, onchange }, entries);
}
