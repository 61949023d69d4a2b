// One place in the request, with its schema: what a form's widget reads and writes.

import { leavesOf, pointerTo, setAt, valueAt } from "../paths.js";
import { fieldsOf, resolve } from "../schema.js";
import { labelOf } from "../words.js";

/** An optional field, and those beside it that it takes the place of. */
const REPLACES = new Map([
  ["spring", ["spring_force_n", "spring_rate_n_per_mm"]],
  ["values", ["start", "stop", "steps", "spacing"]],
]);

/** A request has one of each. A group that is added takes the one that the request already holds. */
const SHARED = ["speed_rpm"];

/** A clutch needs these once it is in a machine, though its schema serves a rating too. */
export const MASSES = ["moving_mass_kg", "drive_half_inertia_kg_m2", "driven_half_inertia_kg_m2"];

export class Slot {
  /** The slots beside this one that it takes the place of. */
  replaces = [];

  /** The object that it is a field of. */
  parent;

  constructor(form, path, schema, required = true) {
    Object.assign(this, { form, path, schema, required });
    this.pointer = pointerTo(path);
    this.name = String(path.at(-1) ?? "");
    this.label = labelOf(this.name);
  }

  get value() {
    return valueAt(this.form.request, this.path);
  }

  get isClutchOfMachine() {
    return this.name === "clutch" && Boolean(valueAt(this.form.request, [...this.path.slice(0, -1), "machine"]));
  }

  /** Change the value while the user types. The form is left as it is drawn. */
  set(value) {
    setAt(this.form.request, this.path, value);
    this.form.confirm(this.pointer);
    this.form.onchange();
  }

  /** Put in a value that the user did not choose. */
  suggest(value) {
    const { request, placeholders } = this.form;
    setAt(request, this.path, value);
    placeholders.confirm(this.pointer);
    if (!this.form.startsBlank) placeholders.mark(this.pointer);
    for (const { path } of leavesOf(value, this.path)) {
      const name = path.at(-1);
      if (path.length === 1 || !SHARED.includes(name) || request[name] === undefined) continue;
      setAt(request, path, request[name]);
      if (!placeholders.has(`/${name}`)) placeholders.confirm(pointerTo(path));
    }
  }

  /** Take the value out of the request, and keep it in case the user changes their mind. */
  putAside() {
    if (this.value !== undefined) this.form.aside.set(this.pointer, this.value);
    setAt(this.form.request, this.path, undefined);
  }

  bringBack(otherwise) {
    if (this.form.aside.has(this.pointer)) setAt(this.form.request, this.path, this.form.aside.get(this.pointer));
    else this.suggest(otherwise);
  }

  field(name) {
    return this.fields.find((field) => field.name === name);
  }

  get items() {
    return (this.value ?? []).map((_, index) => this.item(index));
  }

  get fields() {
    const slots = fieldsOf(this.schema).map(
      ({ name, schema, required }) => new Slot(this.form, [...this.path, name], schema, required),
    );
    for (const slot of slots) slot.parent = this;
    for (const slot of slots) slot.replaces = slots.filter(({ name }) => REPLACES.get(slot.name)?.includes(name));
    for (const replaced of slots.flatMap(({ replaces }) => replaces))
      replaced.required = replaced.schema.default === undefined;
    if (this.isClutchOfMachine) for (const slot of slots) slot.required ||= MASSES.includes(slot.name);
    return slots;
  }

  item(index) {
    return new Slot(this.form, [...this.path, index], resolve(this.schema.items));
  }
}
