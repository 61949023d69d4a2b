// In a study's form, a path is picked from a list, and the numbers beside it take its unit.

import { setAt, valueAt } from "../paths.js";
import { baseOf, inputPaths, nextField, nextOutput, outputPaths, variation } from "../studies.js";
import { labelOf, unitOf } from "../words.js";
import { select } from "./controls.js";

const IN_THE_FIELDS_UNIT = ["start", "stop", "values", "low", "high", "mean", "sd"];

export function unitFor(slot) {
  const field = IN_THE_FIELDS_UNIT.includes(slot.name) && valueAt(slot.form.request, [...slot.path.slice(0, 2), "field"]);
  return typeof field === "string" ? unitOf(field) : (slot.schema["x-unit"] ?? "");
}

function options(paths) {
  return paths.map((path) => [path, unitOf(path) ? `${labelOf(path)}, ${unitOf(path)}` : labelOf(path)]);
}

/** A list of the base calculation's paths, if this slot holds one. */
export function picker(slot) {
  const { form, path, pointer } = slot;
  const base = baseOf(form.request);
  if (!base || slot.schema.type !== "string" || path[0] === "base") return undefined;
  if (path[0] === "outputs" || slot.name === "output") {
    return select(pointer, options(outputPaths(base)), slot.value, (output) => slot.set(output));
  }
  if (slot.name !== "field") return undefined;
  const item = path.slice(0, -1);
  const pick = (field) => {
    if (path[0] === "vary") setAt(form.request, item, variation(form.operation, base, field, valueAt(form.request, item)));
    else setAt(form.request, path, field);
    form.aside.clear();
  };
  return select(pointer, options(inputPaths(base)), slot.value, (field) => form.reshape(() => pick(field), pointer));
}

/** What to add at the end of a study's `vary` or `outputs`. */
export function nextStudyItem(slot) {
  const { request, operation } = slot.form;
  const base = baseOf(request);
  if (!base || slot.path.length !== 2) return undefined;
  if (slot.path[0] === "outputs") return nextOutput(base, request.outputs);
  const field = slot.path[0] === "vary" && nextField(base, request.vary?.map((item) => item?.field));
  return field ? variation(operation, base, field) : undefined;
}
