// Widgets for either-or: an object that holds exactly one of several members, and a field in place of others.

import { h } from "../dom.js";
import { choicesOf } from "../schema.js";
import { inSentence } from "../words.js";
import { row } from "./controls.js";
import { fieldset, membersOfChoice } from "./groups.js";
import { select } from "./select.js";
import { startingValue } from "./starting-values.js";

/** What an optional choice means when it is left out. */
const WHEN_UNSET = new Map([
  ["spring", "Force and rate"],
  ["motor", "Running torque"],
  ["overload", "Jam at once"],
]);

function restore(fields) {
  for (const field of fields) field.bringBack(field.schema.default === undefined ? startingValue(field) : undefined);
}

/** The widgets of the fields that a slot replaces: all of them while it is unset, and any that are given even so. */
function replacedWidgets(slot) {
  const shown = slot.replaces.filter(({ value }) => slot.value === undefined || value !== undefined);
  return shown.map((field) => slot.form.widget(field));
}

function optionsOf(slot) {
  return slot.fields.filter(({ name }) => choicesOf(slot.schema).includes(name));
}

function chosenIn(slot) {
  return optionsOf(slot).find(({ value }) => value !== undefined);
}

/** The list from which a choice's member is picked. */
export function memberPicker(slot) {
  const options = optionsOf(slot);
  const pick = (name) => {
    if (name === undefined) {
      slot.putAside();
      return restore(slot.replaces);
    }
    if (slot.value === undefined) slot.bringBack(startingValue(slot));
    for (const field of [...options, ...slot.replaces]) field.putAside();
    restore(options.filter((option) => option.name === name));
  };
  const unset = slot.required ? [] : [[undefined, WHEN_UNSET.get(slot.name) ?? "Default"]];
  const labels = [...unset, ...options.map(({ name, label }) => [name, label])];
  const chosen = chosenIn(slot);
  const picker = select(slot.pointer, labels, chosen?.name, (name) =>
    slot.form.reshape(() => pick(name), slot.pointer),
  );
  if (typeof slot.path.at(-1) === "string") picker.setAttribute("aria-label", `Type of ${inSentence(slot.label)}`);
  return row(chosen ?? slot, picker, { label: "Type" });
}

/** That list, and then the member's fields. */
export function choice(slot) {
  const [chooser, chosen] = [memberPicker(slot), chosenIn(slot)];
  return [
    slot.required || slot.value !== undefined ? membersOfChoice(slot, chooser, chosen) : chooser,
    replacedWidgets(slot),
  ];
}

export function choiceGroup(slot) {
  return fieldset(slot, h("span", {}, slot.label), choice(slot));
}

/** A sweep's list of values, or else the range that it replaces. */
export function listOrRange(slot, list) {
  const pick = (listed) => {
    const [taken, left] = listed ? [[slot], slot.replaces] : [slot.replaces, [slot]];
    restore(taken);
    for (const field of left) field.putAside();
  };
  const pointer = `${slot.pointer}/-`;
  const options = [
    [false, "Range"],
    [true, "List"],
  ];
  const picker = select(pointer, options, slot.value !== undefined, (listed) =>
    slot.form.reshape(() => pick(listed), pointer),
  );
  const chooser = h("div", { class: "row" }, h("label", { for: (picker.id = pointer) }, "Given as"), picker);
  return [chooser, slot.value !== undefined && list(slot), replacedWidgets(slot)];
}
