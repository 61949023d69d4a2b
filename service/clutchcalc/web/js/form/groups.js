// Widgets for objects: their fields in order, optional objects, and what does not belong in them.

import { button, h } from "../dom.js";
import { isObject, setAt } from "../paths.js";
import { choicesOf, isNumeric, isScalar, resolve } from "../schema.js";
import { inSentence } from "../words.js";
import { helpFor, messageFor, stray } from "./controls.js";
import { Slot } from "./slot.js";
import { startingValue } from "./study.js";

const MAX_OPEN_OPTIONS = 2;

export function fieldset(slot, legend, ...content) {
  return h("fieldset", {}, h("legend", {}, legend, helpFor(slot)), messageFor(slot), content);
}

/** A part of the form that folds away, and stays as the user left it when the form is redrawn. */
export function foldout(form, key, summary, content) {
  const ontoggle = ({ target }) => (target.open ? form.unfolded.add(key) : form.unfolded.delete(key));
  return h("details", { open: form.unfolded.has(key), ontoggle }, h("summary", {}, summary), content);
}

const isRequired = ({ required }) => required;

function takesOneRow({ schema, replaces }) {
  return isScalar(schema) || (isNumeric(resolve(schema.items)) && !replaces.length);
}

/**
 * An object's fields: first what is required or given, then the other options, folded, then the groups within it.
 * A request that needs only its groups has those first. `chooser` stands before the chosen member of a choice.
 */
export function members(slot, chooser) {
  const { form, fields } = slot;
  const choices = choicesOf(slot.schema);
  const replaced = fields.flatMap(({ replaces }) => replaces.map(({ name }) => name));
  const chosen = fields.find(({ name, value }) => choices.includes(name) && value !== undefined);
  const rest = fields.filter(
    (field) => field !== chosen && !replaced.includes(field.name) && !(choices.includes(field.name) && field.value === undefined),
  );
  const rows = rest.filter(takesOneRow);
  const main = rows.filter(({ required, value }) => required || value !== undefined);
  const options = rows.filter((field) => !main.includes(field));
  const folded = !form.flat && (options.length > MAX_OPEN_OPTIONS || options.some(({ schema }) => schema.items));
  const widget = (field) => form.widget(field);
  const leads = ({ name }) => name === "field";
  const settings = [
    main.filter((field) => !leads(field)).map(widget),
    folded ? foldout(form, slot.pointer, `More options (${options.length})`, options.map(widget)) : options.map(widget),
  ];
  const groups = rest.filter((field) => !rows.includes(field));
  const settingsLast = !slot.path.length && rows.length > 0 && !rows.some(isRequired) && groups.some(isRequired);
  return [
    main.filter(leads).map(widget),
    chooser,
    chosen && (isObject(chosen.value) ? [messageFor(chosen), members(chosen)] : widget(chosen)),
    settingsLast ? [groups.map(widget), h("fieldset", {}, h("legend", {}, "Settings"), settings)] : [settings, groups.map(widget)],
    strays(slot),
  ];
}

export function strays(slot) {
  const { form, fields } = slot;
  const unknown = Object.keys(slot.value ?? {}).filter((key) => !fields.some(({ name }) => name === key));
  const remove = (key) => form.reshape(() => delete slot.value[key], slot.pointer);
  return unknown.map((key) => stray(new Slot(form, [...slot.path, key], {}), () => remove(key)));
}

/** A value of the wrong shape, as hand-written JSON may hold. */
export function misshapen(slot) {
  const mend = () => setAt(slot.form.request, slot.path, slot.required ? startingValue(slot) : undefined);
  return stray(slot, () => slot.form.reshape(mend, slot.pointer));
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
  return fieldset(slot, [h("span", {}, slot.label), toggle(slot)], (slot.required || slot.value !== undefined) && members(slot));
}
