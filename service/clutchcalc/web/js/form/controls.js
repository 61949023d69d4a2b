// The controls for single values, and the labelled row that each stands in.

import { button, h, replace, uniqueId } from "../dom.js";
import { readQuantities, readQuantity } from "../numbers.js";
import { figure, fromShown, shownUnit, span } from "../units.js";
import { labelOf, prose } from "../words.js";
import { asTyped, select } from "./select.js";
import { drivenNames, mainLineNames } from "./starting-values.js";
import { unitFor } from "./study.js";

const CHARACTERS_A_LINE = 44;
/** The fields that name an element of the machine. */
export const ELEMENT_NAMES = ["element", "after"];
const MAX_LINES = 5;
const MAX_SHORT_LABEL = 20;
const MAX_DEFAULT_LENGTH = 11;

/** Where an error for this pointer is shown. */
export function messageFor(slot) {
  return h("p", { class: "message", id: uniqueId(), "data-message": slot.pointer });
}

/** What a field means, what it may hold, and its name in the API. */
export function helpFor(slot) {
  const { description, minimum, maximum } = slot.schema;
  const bounded = minimum !== undefined && maximum !== undefined && maximum < 1e12;
  const range = bounded ? ` From ${span(minimum, maximum, unitFor(slot))}.` : "";
  const name = slot.path.join(".");
  return h("p", { class: "help", id: uniqueId(), hidden: true }, prose(description), range, " ", h("code", {}, name));
}

/** It shows only beside a placeholder. The keyboard has the notice's button, or can type the value again. */
function keepButton(slot) {
  const attributes = { class: "keep", tabindex: -1, title: "This is a placeholder. Keep it as your own value." };
  return button("✓", () => slot.form.keep(slot.pointer), { ...attributes, "aria-label": "Keep this value" });
}

export function row(slot, control, { label = slot.label, wide = false } = {}) {
  const [help, message, unit] = [helpFor(slot), messageFor(slot), shownUnit(unitFor(slot))];
  const isLong = [label, control.selectedOptions?.[0]?.text].some((text) => text?.length > MAX_SHORT_LABEL);
  control.id = uniqueId();
  control.setAttribute("aria-describedby", `${message.id} ${help.id}`);
  return h(
    "div",
    { class: `row ${wide ? "wide" : isLong ? "long" : ""}` },
    h(
      "label",
      { for: control.id },
      label,
      unit && wide ? `, ${unit}` : unit && h("span", { class: "unseen" }, `, ${unit}`),
    ),
    control,
    keepButton(slot),
    !wide && h("span", { class: "unit", "aria-hidden": "true" }, unit),
    h("p", { class: "reading", "data-reading": slot.pointer, "data-unit": unitFor(slot) }),
    message,
    help,
  );
}

function unsetLabel(slot) {
  const label = whenEmpty(slot);
  return /^[A-Z]/.test(label) ? `(${label.toLowerCase()})` : "Default";
}

function pickOne(slot, options) {
  const fallback = slot.schema.default;
  const unset =
    slot.required || fallback != null ? [] : [[undefined, slot.form.flat ? "Work it out" : unsetLabel(slot)]];
  return select(slot.pointer, [...unset, ...options], slot.value ?? fallback, (value) => slot.set(value));
}

export function readValue(text, slot) {
  return fromShown(readQuantity(text), unitFor(slot));
}

function readList(text, slot) {
  const values = readQuantities(text).map((value) => fromShown(value, unitFor(slot)));
  return values.length ? values : undefined;
}

/** A whole list of numbers in one box. */
export function numberBox(slot) {
  const text = asTyped(slot.value, unitFor(slot));
  const oninput = ({ target }) => slot.set(readList(target.value, slot));
  const rows = Math.min(Math.ceil((text.length + 1) / CHARACTERS_A_LINE), MAX_LINES);
  const placeholder = "Paste a column, or type 1; 2; 3";
  return h("textarea", { "data-pointer": slot.pointer, rows, oninput, placeholder, spellcheck: "false" }, text);
}

/** What an empty field stands for, from its default or from a description that ends in a short "Default: …". */
function whenEmpty(slot) {
  const { default: fallback, description } = slot.schema;
  if (fallback != null) return typeof fallback === "number" ? figure(fallback, unitFor(slot)) : String(fallback);
  const [, worded] = /Default: (.*)\.$/.exec(description) ?? [];
  if (!worded) return /Default:/.test(description) ? "default" : "optional";
  const number = readQuantity(worded.replace(` ${unitFor(slot)}`, ""));
  if (typeof number === "number") return figure(number, unitFor(slot));
  if (/^`\w+`$/.test(worded) && slot.schema.enum) return labelOf(worded.slice(1, -1));
  const words = worded.replace(/^an? /, "");
  return words.length <= MAX_DEFAULT_LENGTH && !words.includes("`") ? words : "default";
}

/** The element that jams, or that a limiter sits after, from those of the machine. */
function elementPicker(slot) {
  const picker = h("select", { "data-pointer": slot.pointer, onchange: () => slot.set(picker.value || undefined) });
  picker.refresh = () => {
    const isPlace = slot.name === "after";
    const names = [
      ...new Set(isPlace ? ["", ...mainLineNames(slot), slot.value ?? ""] : [slot.value ?? "", ...drivenNames(slot)]),
    ];
    const unnamed = isPlace ? "The motor" : "Choose…";
    replace(
      picker,
      names.map((name) => h("option", { value: name, selected: name === slot.value }, asTyped(name) || unnamed)),
    );
  };
  picker.refresh();
  return picker;
}

/** Call it when an element's name has changed. */
export function refreshElementPickers(form) {
  for (const picker of form.fields.querySelectorAll("select")) picker.refresh?.();
}

function textBox(slot) {
  const numeric = slot.schema.type !== "string";
  const read = slot.schema.items ? readList : numeric ? readValue : (text) => text || undefined;
  return h("input", {
    type: "text",
    class: numeric && "number",
    value: asTyped(slot.value, unitFor(slot)),
    "aria-required": slot.required && "true",
    "data-pointer": slot.pointer,
    "data-unit": unitFor(slot),
    "data-default": !slot.required && whenEmpty(slot),
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    oninput: ({ target }) => slot.set(read(target.value, slot)),
  });
}

export function control(slot) {
  if (ELEMENT_NAMES.includes(slot.name)) return elementPicker(slot);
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
