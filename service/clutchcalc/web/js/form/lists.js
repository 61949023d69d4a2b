// Widgets for lists: numbers in one box, small records as a table, and anything else as numbered cards.

import { button, h } from "../dom.js";
import { isObject, setAt } from "../paths.js";
import { choicesOf, isNumeric, isScalar } from "../schema.js";
import { labelOf, count, inSentence } from "../words.js";
import { choice } from "./choices.js";
import { control, messageFor, numberBox, row } from "./controls.js";
import { fitsGrid, grid } from "./grid.js";
import { fieldset, foldout, members, misshapen, toggle } from "./groups.js";
import { startingValue } from "./starting-values.js";
import { picker, studyValue } from "./study.js";

const MAX_UNFOLDED = { rows: 16, cards: 6 };
const MAX_DRAWN = 500;
const MAX_TYPED = 5000;

function removeButton(slot, index) {
  const remove = () => {
    slot.form.rearrange([slot], (items) => items.splice(index, 1));
    if (!slot.value.length && !slot.required) setAt(slot.form.request, slot.path, undefined);
  };
  const label = `Remove no. ${index + 1} from ${inSentence(slot.label)}`;
  const done = `Removed no. ${index + 1} from ${inSentence(slot.label)}.`;
  return button("×", () => slot.form.discard(done, remove, `${slot.pointer}/-`), {
    class: "remove",
    "aria-label": label,
    title: "Remove",
  });
}

function addButton(slot, items) {
  if (items.length >= slot.schema.maxItems) return false;
  const next = slot.item(items.length);
  const add = () => {
    const copy = slot.form.startsBlank ? undefined : structuredClone(items.at(-1)?.value);
    next.suggest(studyValue(next) ?? copy ?? startingValue(next) ?? "");
    slot.form.unfolded.add(slot.pointer);
  };
  const attributes = {
    class: "link add",
    "data-focus": `${slot.pointer}/-`,
    "aria-label": `Add another to ${inSentence(slot.label)}`,
  };
  return button("Add another", () => slot.form.reshape(add, next.pointer), attributes);
}

function cardContent(item) {
  if (item.schema.items) return Array.isArray(item.value) ? list(item) : misshapen(item);
  if (!isObject(item.value)) return misshapen(item);
  return [messageFor(item), choicesOf(item.schema).length ? choice(item) : members(item)];
}

function card(slot, item, index) {
  const label = `${slot.label}, ${item.label}`;
  if (isScalar(item.schema)) {
    const input = picker(item) ?? control(item);
    input.setAttribute("aria-label", label);
    return h("div", { class: "item" }, input, removeButton(slot, index), messageFor(item));
  }
  const head = h("div", { class: "card-head" }, h("span", {}, `No. ${index + 1}`), removeButton(slot, index));
  return h("div", { class: "card", role: "group", "aria-label": label }, head, cardContent(item));
}

/** A tick for each of a few named options. */
function ticks(slot, names) {
  const ticked = () => slot.value ?? (slot.required ? [] : names);
  const tick = (name) => {
    const onchange = ({ target }) =>
      slot.set(names.filter((other) => (other === name ? target.checked : ticked().includes(other))));
    return h(
      "label",
      { class: "tick" },
      h("input", { type: "checkbox", checked: ticked().includes(name), onchange }),
      labelOf(name),
    );
  };
  return fieldset(
    slot,
    h("span", {}, slot.label),
    h("div", { "data-pointer": slot.pointer, tabindex: -1 }, names.map(tick)),
  );
}

/** A long log would make its box too slow to type in. */
function tooManyToType(slot) {
  const clear = button("Clear", () => slot.form.reshape(() => slot.set(undefined), slot.pointer), { class: "link" });
  const size = h("p", { "data-pointer": slot.pointer, tabindex: -1 }, `${count(slot.value.length, "value")}. `, clear);
  return fieldset(slot, h("span", {}, slot.label), size);
}

export function list(slot) {
  const names = slot.item(0).schema.enum;
  if (names && (slot.value ?? []).every((name) => names.includes(name))) return ticks(slot, names);
  if (isNumeric(slot.item(0).schema))
    return slot.value?.length > MAX_TYPED ? tooManyToType(slot) : row(slot, numberBox(slot), { wide: true });
  const legend = [h("span", {}, slot.label), slot.form.toolsFor(slot), toggle(slot)];
  if (!slot.required && slot.value === undefined) return fieldset(slot, legend);

  const { items } = slot;
  const size = count(items.length, "item");
  if (items.length > MAX_DRAWN)
    return fieldset(slot, legend, h("p", { class: "muted" }, `${size}. Edit them as JSON.`));
  const tabular = fitsGrid(slot, items);
  const content = [
    tabular ? grid(slot, items, removeButton) : items.map((item, index) => card(slot, item, index)),
    addButton(slot, items),
  ];
  const long = items.length > (tabular ? MAX_UNFOLDED.rows : MAX_UNFOLDED.cards);
  return fieldset(slot, legend, long ? foldout(slot.form, slot.pointer, `Show all ${items.length}`, content) : content);
}
