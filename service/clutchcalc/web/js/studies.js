// The paths that a study can vary and follow, and a sensible first study of any calculation.

import { rounded } from "./numbers.js";
import { isObject, own, valueAt } from "./paths.js";
import { headlinePaths } from "./result/headline.js";
import { fieldsOf, isNumeric, resolve, schemaAt } from "./schema.js";
import { operationWithKey } from "./service/catalogue.js";

const SPREAD = { sweep: 0.25, tolerance: 0.05 };
const STEPS = 21;
const SIMULATED_SAMPLES = 64;
const MAX_LISTED_ITEMS = 12;

/** The parts of every result that are not its figures. */
export const ENVELOPE = ["inputs", "warnings", "checks", "provenance"];

/** The calculation that a study's request is about, with its request. */
export function baseOf(request) {
  const [key, value] = Object.entries(isObject(request.base) ? request.base : {})[0] ?? [];
  const operation = key && operationWithKey(key);
  return operation && isObject(value) ? { operation, request: value } : undefined;
}

/** The dotted path of each number in a request, given or not, within the objects and lists that it holds. */
export function inputPaths({ operation, request }) {
  const walk = (schema, value, path) => {
    if (isNumeric(schema)) return [path.join(".")];
    if (Array.isArray(value)) {
      return value
        .slice(0, MAX_LISTED_ITEMS)
        .flatMap((item, index) => walk(resolve(schema.items), item, [...path, index]));
    }
    if (!isObject(value)) return [];
    return fieldsOf(schema).flatMap((field) => walk(field.schema, own(value, field.name), [...path, field.name]));
  };
  return walk(operation.requestSchema, request, []);
}

/** The dotted path of each single number or flag that a calculation can give. */
export function outputPaths({ operation }) {
  const walk = (schema, path) => {
    if (isNumeric(schema) || schema.type === "boolean") return [path.join(".")];
    if (path.length === 1 && isNumeric(resolve(schema.items))) return [0, 1, 2].map((index) => `${path[0]}.${index}`);
    const fields = fieldsOf(schema).filter(({ name }) => !ENVELOPE.includes(name));
    return fields.flatMap((field) => walk(field.schema, [...path, field.name]));
  };
  return walk(operation.resultSchema, []);
}

/** An item of a study's `vary` that spans a field's present value. `like` is the item that it replaces, if any. */
export function variation(study, base, field, like = {}) {
  const path = field.split(".");
  const schema = schemaAt(base.operation.requestSchema, path);
  const given = valueAt(base.request, path);
  const middle = typeof given === "number" ? given : (schema.default ?? schema.examples?.[0] ?? 1);
  const reach = Math.abs(middle || schema.examples?.[0] || 1) * (SPREAD[study.name] ?? SPREAD.sweep);
  const whole = schema.type === "integer";
  const low = Math.max(whole ? Math.floor(middle - reach) : rounded(middle - reach, 3), schema.minimum ?? -Infinity);
  const high = Math.min(whole ? Math.ceil(middle + reach) : rounded(middle + reach, 3), schema.maximum ?? Infinity);
  if (like.values) return { field, values: [low, middle, high] };
  if (study.name === "sweep")
    return { field, start: low, stop: high, steps: whole ? Math.min(high - low + 1, STEPS) : STEPS };
  if (like.normal) return { field, normal: { mean: middle, sd: rounded(reach / 3, 2) } };
  return { field, uniform: { low, high } };
}

/** The first field that is worth varying and is not yet varied. */
export function nextField(base, taken = []) {
  const given = (field) => valueAt(base.request, field.split(".")) !== undefined;
  const smooth = (field) => schemaAt(base.operation.requestSchema, field.split(".")).type === "number";
  const score = (field) => 4 * given(field) + 2 * smooth(field) + /(angle_deg|spring_force_n)$/.test(field);
  const free = inputPaths(base).filter((field) => !taken.includes(field));
  return free.sort((a, b) => score(b) - score(a))[0];
}

export function nextOutput(base, taken = []) {
  const all = outputPaths(base);
  return [...headlinePaths(base.operation), ...all].find((path) => all.includes(path) && !taken.includes(path));
}

/** A request for `study` about a calculation's request. Settings such as the number of samples come from `previous`. */
export function studyOf(study, operation, request, previous = study.example) {
  const base = { operation, request: structuredClone(request) };
  const fresh = { ...structuredClone(previous), base: { [operation.key]: base.request } };
  const { vary, outputs } = study.requestSchema.properties;
  if (vary) fresh.vary = [variation(study, base, nextField(base))];
  if (outputs) fresh.outputs = [nextOutput(base)];
  if (operation.has_job && fresh.samples) fresh.samples = Math.min(fresh.samples, SIMULATED_SAMPLES);
  delete fresh.limits;
  return fresh;
}
