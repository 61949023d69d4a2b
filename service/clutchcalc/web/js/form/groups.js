// Widgets for objects: their fields in order, optional objects, and what does not belong in them.

import { button, h } from "../dom.js";
import { LIMITERS, isWellShaped } from "../machine.js";
import { isObject } from "../paths.js";
import { USUALLY_GIVEN, choicesOf, isNumeric, isScalar, resolve } from "../schema.js";
import { inSentence } from "../words.js";
import { helpFor, messageFor, stray } from "./controls.js";
import { Slot } from "./slot.js";
import { startingValue } from "./starting-values.js";

const MAX_OPEN_OPTIONS = 2;
/** Optional, but too weighty to fold away. */
const ALWAYS_OPEN = [
  "construction",
  "measured",
  "accuracy_percent",
  "added_force_n",
  "re_engagement",
  ...USUALLY_GIVEN,
];

export function fieldset(slot, legend, ...content) {
  const note = slot.value !== undefined && slot.form.notes.get(slot.pointer);
  return h(
    "fieldset",
    {},
    h("legend", {}, legend, helpFor(slot)),
    note && h("p", { class: "file-note" }, note),
    messageFor(slot),
    content,
  );
}

/** A part of the form that folds away, and stays as the user left it when the form is redrawn. */
export function foldout(form, key, summary, content) {
  const ontoggle = ({ target }) => (target.open ? form.unfolded.add(key) : form.unfolded.delete(key));
  return h(
    "details",
    { open: form.unfolded.has(key), ontoggle },
    h("summary", {}, summary),
    h("div", { class: "folded" }, content),
  );
}

function takesOneRow({ schema, replaces }) {
  return isScalar(schema) || (isNumeric(resolve(schema.items)) && !replaces.length);
}

/** The widgets of an object's fields, as `{lead, rows, groups}`. Rows that are neither required nor given are folded. */
function arrange(slot, fields) {
  const { form } = slot;
  const widgets = (some) => some.map((field) => form.widget(field));
  const lead = fields.filter(({ name }) => name === "field");
  const rows = fields.filter((field) => takesOneRow(field) && !lead.includes(field));
  const main = rows.filter(
    ({ name, required, value, parent }) =>
      required || value !== undefined || [...ALWAYS_OPEN, ...choicesOf(parent.schema)].includes(name),
  );
  const options = rows.filter((field) => !main.includes(field));
  const folded = !form.flat && (options.length > MAX_OPEN_OPTIONS || options.some(({ schema }) => schema.items));
  return {
    lead: widgets(lead),
    rows: [
      widgets(main),
      folded ? foldout(form, slot.pointer, `More options (${options.length})`, widgets(options)) : widgets(options),
    ],
    groups: [widgets(fields.filter((field) => !takesOneRow(field))), strays(slot)],
  };
}

/** The fields that stand on their own: not those that another's widget draws. */
function ownFields({ fields }) {
  const replaced = fields.flatMap(({ replaces }) => replaces);
  const inMachine = fields.some(({ name, value }) => name === "machine" && isWellShaped(value)) ? LIMITERS : [];
  return fields.filter((field) => !replaced.includes(field) && !inMachine.includes(field.name));
}

/** An object's single values, and then the groups within it. A request that needs only its groups has those first. */
export function members(slot) {
  const fields = ownFields(slot);
  const { lead, rows, groups } = arrange(slot, fields);
  const required = fields.filter(({ required }) => required);
  const settingsLast =
    !slot.path.length && fields.some(takesOneRow) && required.length > 0 && !required.some(takesOneRow);
  return settingsLast ? [groups, h("fieldset", {}, h("legend", {}, "Settings"), rows)] : [lead, rows, groups];
}

/** A choice's own fields and those of its `chosen` member, as one group under the `chooser`. */
export function membersOfChoice(slot, chooser, chosen) {
  const unchosen = ({ name, value }) => choicesOf(slot.schema).includes(name) && value === undefined;
  const outer = ownFields(slot).filter((field) => !unchosen(field) && field.name !== chosen?.name);
  const isGroup = isObject(chosen?.value);
  const { lead, rows, groups } = arrange(slot, [...(isGroup ? ownFields(chosen) : []), ...outer]);
  return [lead, chooser, chosen && !isGroup && slot.form.widget(chosen), rows, groups, isGroup && strays(chosen)];
}

export function strays(slot) {
  const { form, fields } = slot;
  const unknown = Object.keys(isObject(slot.value) ? slot.value : {}).filter(
    (key) => !fields.some(({ name }) => name === key),
  );
  const remove = (key) => form.reshape(() => delete slot.value[key], slot.pointer);
  return unknown.map((key) => stray(new Slot(form, [...slot.path, key], {}), () => remove(key)));
}

/** A value of the wrong shape, as hand-written JSON may hold. */
export function misshapen(slot) {
  const reset = () => slot.suggest(slot.required ? startingValue(slot) : undefined);
  return stray(slot, () => slot.form.reshape(reset, slot.pointer));
}

/** The heading's button that adds an optional object or list, or takes it out. */
export function toggle(slot) {
  if (slot.required) return false;
  const absent = slot.value === undefined;
  const change = () => (absent ? slot.bringBack(startingValue(slot)) : slot.putAside());
  const verb = absent ? "Add" : "Remove";
  const attributes = { class: "link", "data-focus": slot.pointer, "aria-label": `${verb} ${inSentence(slot.label)}` };
  return button(verb, () => slot.form.reshape(change, slot.pointer), attributes);
}

export function group(slot) {
  return fieldset(
    slot,
    [h("span", {}, slot.label), slot.form.toolsFor(slot), toggle(slot)],
    (slot.required || slot.value !== undefined) && members(slot),
  );
}
