// The controls for single values, and the labelled row that each stands in.

import { button, h, uniqueId } from "../dom.js";
import { formatNumber, readQuantities, readQuantity, withUnit } from "../numbers.js";
import { labelOf, prose } from "../words.js";
import { unitFor } from "./study.js";

const CHARACTERS_A_LINE = 44;
const MAX_LINES = 5;

/** Where an error for this pointer is shown. */
export function messageFor(slot) {
  return h("p", { class: "message", id: uniqueId(), "data-message": slot.pointer });
}

/** What a field means, what it may hold, and its name in the API. */
export function helpFor(slot) {
  const { description, minimum, maximum } = slot.schema;
  const bounded = minimum !== undefined && maximum !== undefined && maximum < 1e12;
  const range = bounded ? ` From ${formatNumber(minimum)} to ${withUnit(formatNumber(maximum), unitFor(slot))}.` : "";
  const name = slot.path.join(".");
  return h("p", { class: "help", id: uniqueId(), hidden: true }, prose(description), range, " ", h("code", {}, name));
}

export function row(slot, control, { label = slot.label, wide = false } = {}) {
  const [help, message, unit] = [helpFor(slot), messageFor(slot), unitFor(slot)];
  control.id = uniqueId();
  control.setAttribute("aria-describedby", `${message.id} ${help.id}`);
  return h(
    "div",
    { class: wide ? "row wide" : "row" },
    h(
      "label",
      { for: control.id },
      label,
      unit && wide ? `, ${unit}` : unit && h("span", { class: "unseen" }, `, ${unit}`),
    ),
    control,
    !wide && h("span", { class: "unit", "aria-hidden": "true" }, unit),
    h("p", { class: "reading", "data-reading": slot.pointer, "data-unit": unit }),
    message,
    help,
  );
}

function asTyped(value) {
  if (Array.isArray(value)) return value.map(asTyped).join("; ");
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

function pickOne(slot, options) {
  const fallback = slot.schema.default;
  const unset = slot.required || fallback != null ? [] : [[undefined, slot.form.flat ? "Work it out" : "Default"]];
  return select(slot.pointer, [...unset, ...options], slot.value ?? fallback, (value) => slot.set(value));
}

function readList(text) {
  const values = readQuantities(text);
  return values.length ? values : undefined;
}

/** A whole list of numbers in one box. */
export function numberBox(slot) {
  const text = asTyped(slot.value);
  const oninput = ({ target }) => slot.set(readList(target.value));
  const rows = Math.min(Math.ceil((text.length + 1) / CHARACTERS_A_LINE), MAX_LINES);
  const placeholder = "Paste a column, or type 1; 2; 3";
  return h("textarea", { "data-pointer": slot.pointer, rows, oninput, placeholder, spellcheck: "false" }, text);
}

function textBox(slot) {
  const numeric = slot.schema.type !== "string";
  const read = slot.schema.items ? readList : numeric ? readQuantity : (text) => text || undefined;
  return h("input", {
    type: "text",
    class: numeric && "number",
    value: asTyped(slot.value),
    "aria-required": slot.required && "true",
    "data-pointer": slot.pointer,
    "data-default":
      !slot.required &&
      String(slot.schema.default ?? (/Default:/.test(slot.schema.description) ? "default" : "optional")),
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    oninput: ({ target }) => slot.set(read(target.value)),
  });
}

export function control(slot) {
  if (slot.schema.enum)
    return pickOne(
      slot,
      slot.schema.enum.map((value) => [value, typeof value === "string" ? labelOf(value) : String(value)]),
    );
  if (slot.schema.type === "boolean")
    return pickOne(slot, [
      [false, "No"],
      [true, "Yes"],
    ]);
  return textBox(slot);
}

/** Something in the request that the form has no widget for. It is shown, so that nothing unseen is ever sent. */
export function stray(slot, remove) {
  return h(
    "div",
    { class: "stray" },
    h("code", {}, `${slot.name}: ${asTyped(slot.value)}`.slice(0, 80)),
    button("Remove", remove, { "data-pointer": slot.pointer, "aria-label": `Remove ${slot.name}` }),
    messageFor(slot),
  );
}
