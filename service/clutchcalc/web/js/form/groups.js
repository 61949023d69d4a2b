// Widgets for objects: plain ones, optional ones, and those that hold exactly one of several members.

import { button, h } from "../dom.js";
import { isObject, own, setAt } from "../paths.js";
import { choicesOf, isScalar, seed } from "../schema.js";
import { inSentence } from "../words.js";
import { helpFor, messageFor, row, select, stray } from "./controls.js";
import { Slot } from "./slot.js";

/** An optional object, and the fields beside it that it takes the place of. */
const REPLACES = { spring: ["spring_force_n", "spring_rate_n_per_mm"] };

function replacedBy(slot, siblings) {
  return siblings.filter(({ name }) => own(REPLACES, slot.name)?.includes(name));
}

export function fieldset(slot, legend, ...content) {
  return h("fieldset", {}, h("legend", {}, legend, helpFor(slot)), messageFor(slot), content);
}

/** A part of the form that folds away, and stays as the user left it when the form is redrawn. */
export function foldout(form, key, summary, content) {
  const ontoggle = ({ target }) => (target.open ? form.unfolded.add(key) : form.unfolded.delete(key));
  return h("details", { open: form.unfolded.has(key), ontoggle }, h("summary", {}, summary), content);
}

/** An object's fields: first what is required or given, then the other options, folded, then the groups within it. */
export function members(slot) {
  const { form, fields } = slot;
  const replaced = fields.filter(({ value }) => value !== undefined).flatMap((field) => replacedBy(field, fields));
  const shown = fields.filter(
    (field) => field.value !== undefined || !(replaced.includes(field) || choicesOf(slot.schema).includes(field.name)),
  );
  const chosen = shown.find(({ name }) => choicesOf(slot.schema).includes(name));
  const rest = shown.filter((field) => field !== chosen);
  const main = rest.filter((field) => field.required || field.value !== undefined);
  const [scalars, others] = [(field) => isScalar(field.schema), (field) => !isScalar(field.schema)];
  const options = rest.filter(scalars).filter((field) => !main.includes(field));
  const widget = (field) => form.widget(field, fields);
  return [
    main.filter(scalars).map(widget),
    chosen && (chosen.schema.type === "object" && isObject(chosen.value) ? [messageFor(chosen), members(chosen)] : widget(chosen)),
    options.length > 2 ? foldout(form, slot.pointer, `More options (${options.length})`, options.map(widget)) : options.map(widget),
    rest.filter(others).map(widget),
    strays(slot),
  ];
}

export function strays(slot) {
  const { form, fields } = slot;
  const unknown = Object.keys(slot.value ?? {}).filter((key) => !fields.some(({ name }) => name === key));
  return unknown.map((key) => stray(new Slot(form, [...slot.path, key], {}), () => form.reshape(() => delete slot.value[key])));
}

/** The list from which one member of a choice is picked. An optional choice may also be left out. */
function chooser(slot, siblings) {
  const options = slot.fields.filter(({ name }) => choicesOf(slot.schema).includes(name));
  const replaced = replacedBy(slot, siblings);
  const pick = (name) => {
    if (name === undefined) {
      slot.putAside();
      for (const field of replaced) field.bringBack(seed(field.schema));
      return;
    }
    if (slot.value === undefined) slot.bringBack(seed(slot.schema));
    for (const field of [...options, ...replaced]) field.putAside();
    const picked = options.find((option) => option.name === name);
    picked.bringBack(seed(picked.schema));
  };
  const unset = slot.required ? [] : [[undefined, replaced.length ? "Force and rate" : "Default"]];
  const labels = [...unset, ...options.map(({ name, label }) => [name, label])];
  const chosen = options.find(({ value }) => value !== undefined);
  const picker = select(slot.pointer, labels, chosen?.name, (name) => slot.form.reshape(() => pick(name), slot.pointer));
  picker.setAttribute("aria-label", `Type of ${inSentence(slot.label)}`);
  return row(chosen ?? slot, picker, { label: "Type" });
}

/** The heading's button that adds an optional object or list, or takes it out. */
export function toggle(slot) {
  if (slot.required) return false;
  const absent = slot.value === undefined;
  const change = () => (absent ? slot.bringBack(seed(slot.schema)) : slot.putAside());
  const verb = absent ? "Add" : "Remove";
  const attributes = { class: "link", "data-focus": slot.pointer, "aria-label": `${verb} ${inSentence(slot.label)}` };
  return button(verb, () => slot.form.reshape(change, slot.pointer), attributes);
}

export function choiceOrMembers(slot, siblings = []) {
  const choice = choicesOf(slot.schema).length > 0;
  return [choice && chooser(slot, siblings), (slot.required || slot.value !== undefined) && members(slot)];
}

export function group(slot, siblings) {
  const legend = [h("span", {}, slot.label), !choicesOf(slot.schema).length && toggle(slot)];
  return fieldset(slot, legend, choiceOrMembers(slot, siblings));
}

/** A value of the wrong shape, as hand-written JSON may hold. */
export function misshapen(slot) {
  const mend = () => setAt(slot.form.request, slot.path, slot.required ? seed(slot.schema) : undefined);
  return stray(slot, () => slot.form.reshape(mend, slot.pointer));
}
