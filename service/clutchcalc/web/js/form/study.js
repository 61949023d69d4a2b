// In a study's form, a path is picked from a list, and the numbers beside it take its unit and its size.

import { leavesOf, pointerTo, setAt, valueAt } from "../paths.js";
import { baseOf, inputPaths, learnValues, nextField, nextOutput, outputPaths, variation } from "../studies.js";
import { unitOf } from "../units.js";
import { headingOf } from "../words.js";
import { select } from "./select.js";

const IN_THE_PATHS_UNIT = ["start", "stop", "values", "low", "high", "mean", "sd", "value"];

/** The item of a study's list, such as `vary`, that a slot is within. */
function itemOf({ form, path }) {
  return valueAt(form.request, path.slice(0, 2));
}

export function unitFor(slot) {
  const holder = slot.name === "value" ? valueAt(slot.form.request, slot.path.slice(0, -1)) : itemOf(slot);
  const path = IN_THE_PATHS_UNIT.includes(slot.name) && (holder?.field ?? holder?.output);
  return typeof path === "string" ? unitOf(path) : (slot.schema["x-unit"] ?? "");
}

/** The paths to the other settings whose field is the same guess. They are confirmed with this one. */
function guessedAlike({ form, name, pointer, value }) {
  if (!pointer.startsWith("/measurements/") || !form.placeholders.has(pointer)) return [];
  const alike = leavesOf(form.request.measurements, ["measurements"])
    .filter((leaf) => leaf.path.at(-1) === name && leaf.value === value && form.placeholders.has(pointerTo(leaf.path)))
    .map(({ path }) => path);
  for (const path of alike) form.placeholders.confirm(pointerTo(path));
  return alike;
}

/** A list of the base calculation's paths, if this slot holds one. */
export function picker(slot) {
  const { form, path, pointer } = slot;
  const base = baseOf(form.request);
  if (!base || slot.schema.type !== "string" || path[0] === "base") return undefined;
  const isOutput = path[0] === "outputs" || slot.name === "output";
  if (!isOutput && slot.name !== "field") return undefined;
  const pick = (picked) => {
    if (path[0] === "vary" && inputPaths(base).has(picked))
      setAt(form.request, path.slice(0, 2), variation(form.operation, base, picked, itemOf(slot)));
    else for (const same of [path, ...guessedAlike(slot)]) setAt(form.request, same, picked);
    if (path[0] === "vary") form.placeholders.mark(pointerTo(path.slice(0, 2)));
    form.placeholders.confirm(pointer);
    form.aside.clear();
  };
  const options = [...(isOutput ? outputPaths(base) : inputPaths(base))].map(([option, { label }]) => [
    option,
    headingOf(option, label),
  ]);
  const onpick = async (picked) => {
    const varied = path[0] === "vary" && inputPaths(base).get(picked);
    if (varied && typeof valueAt(base.request, varied.path) !== "number") {
      const { request } = form;
      form.onwait?.();
      await learnValues(base);
      if (request !== form.request || !form.element.isConnected) return;
    }
    form.reshape(() => pick(picked), pointer);
  };
  return select(pointer, options, slot.value, onpick);
}

/** What suits a new part of a study, given the calculation that it is about. */
export function studyValue(slot) {
  const { request, operation } = slot.form;
  const [list, index, member] = slot.path;
  const base = baseOf(request);
  if (!base || index === undefined || slot.path.length > 3) return undefined;
  const items = Array.isArray(request[list]) ? request[list] : [];
  if (list === "outputs") return nextOutput(base, items);
  if (list === "limits")
    return {
      output: nextOutput(
        base,
        items.map((item) => item?.output),
      ),
    };
  if (list === "fit")
    return {
      field: nextField(
        base,
        items.map((item) => item?.field),
      ),
    };
  const field =
    list === "vary" &&
    (member
      ? itemOf(slot).field
      : nextField(
          base,
          items.map((item) => item?.field),
        ));
  if (!inputPaths(base).has(field)) return undefined;
  return member ? variation(operation, base, field, { [member]: true })[member] : variation(operation, base, field);
}
