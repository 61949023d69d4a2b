// One place in the request, with its schema: what a form's widget reads and writes.

import { pointerTo, setAt, valueAt } from "../paths.js";
import { fieldsOf, resolve } from "../schema.js";
import { labelOf } from "../words.js";

export class Slot {
  constructor(form, path, schema, required = true) {
    Object.assign(this, { form, path, schema, required });
    this.pointer = pointerTo(path);
    this.name = String(path.at(-1) ?? "");
    this.label = labelOf(this.name);
  }

  get value() {
    return valueAt(this.form.request, this.path);
  }

  /** Change the value while the user types. The form is left as it is drawn. */
  set(value) {
    setAt(this.form.request, this.path, value);
    this.form.onchange();
  }

  /** Take the value out of the request, and keep it in case the user changes their mind. */
  putAside() {
    if (this.value !== undefined) this.form.aside.set(this.pointer, this.value);
    setAt(this.form.request, this.path, undefined);
  }

  bringBack(otherwise) {
    setAt(this.form.request, this.path, this.form.aside.get(this.pointer) ?? otherwise);
  }

  get fields() {
    return fieldsOf(this.schema).map(({ name, schema, required }) => new Slot(this.form, [...this.path, name], schema, required));
  }

  item(index) {
    return new Slot(this.form, [...this.path, index], resolve(this.schema.items));
  }
}
