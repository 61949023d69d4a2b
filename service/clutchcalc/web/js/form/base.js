// The widget for a study's `base`: which calculation is studied, and its inputs.

import { isObject } from "../paths.js";
import { operationWithKey } from "../service/catalogue.js";
import { studyOf } from "../studies.js";
import { messageFor, row } from "./controls.js";
import { fieldset, foldout, members, misshapen, strays } from "./groups.js";
import { select } from "./select.js";

export function baseWidget(slot) {
  const { form, fields } = slot;
  const given = fields.filter(({ value }) => value !== undefined);
  const [chosen, ...surplus] = given;
  const pick = (key) => {
    for (const field of given) field.putAside();
    const operation = operationWithKey(key);
    const pointer = `${slot.pointer}/${key}`;
    const known = form.aside.get(pointer);
    form.request = studyOf(form.operation, operation, known ?? operation.example, form.request);
    form.placeholders.mark("/vary", ...(known ? [] : [pointer]));
  };
  const options = fields.map(({ name, label }) => [name, operationWithKey(name)?.title ?? label]);
  const picker = select(slot.pointer, options, chosen?.name, (key) => form.reshape(() => pick(key), slot.pointer));
  picker.setAttribute("aria-label", "Calculation to study");
  const inputs = chosen && (isObject(chosen.value) ? [messageFor(chosen), members(chosen)] : misshapen(chosen));
  return fieldset(
    slot,
    "Calculation",
    row(slot, picker, { label: "", wide: true }),
    inputs && foldout(form, slot.pointer, "Its inputs", inputs),
    surplus.map(misshapen),
    strays(slot),
  );
}
