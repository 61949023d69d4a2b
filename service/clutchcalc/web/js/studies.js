// The paths that a study can vary and follow, and a sensible first study of any calculation.

import { LINES, elementsOf, endsLinear, placeName } from "./machine.js";
import { rounded } from "./numbers.js";
import { isObject, own, valueAt } from "./paths.js";
import { fieldsOf, isNumeric, resolve, schemaAt } from "./schema.js";
import { operationWithKey } from "./service/catalogue.js";
import { call } from "./service/http.js";
import { inSentence, labelOf } from "./words.js";

const SPREAD = { sweep: 0.25, tolerance: 0.05 };
const STEPS = 21;
const SIMULATED_SAMPLES = 64;
const MAX_LISTED_ITEMS = 12;

/** The parts of every result that are not its figures. */
export const ENVELOPE = [
  "verdict",
  "headline",
  "inputs",
  "warnings",
  "checks",
  "assumptions",
  "file",
  "clutch",
  "provenance",
];

/** The calculation that a study's request is about, with its request. */
export function baseOf(request) {
  const [key, value] = Object.entries(isObject(request.base) ? request.base : {})[0] ?? [];
  const operation = key && operationWithKey(key);
  return operation && isObject(value) ? { operation, request: value } : undefined;
}

/** How a study's path names an item of a list: an element by its name, so that it is found wherever it is moved. */
function keyOf(item, index) {
  return typeof item?.name === "string" && /\D/.test(item.name) ? item.name : index;
}

/** Each number in a request, given or not, as a map from its dotted path to its `{path, label}`. */
export function inputPaths({ operation, request }) {
  const walk = (schema, value, path, keys) => {
    if (isNumeric(schema)) return [[keys.join("."), { path, label: placeName(request, path) }]];
    if (Array.isArray(value)) {
      const isLine = LINES.includes(path.at(-1));
      return value
        .slice(0, isLine ? undefined : MAX_LISTED_ITEMS)
        .flatMap((item, index) =>
          walk(resolve(schema.items), item, [...path, index], [...keys, isLine ? keyOf(item, index) : index]),
        );
    }
    if (!isObject(value)) return [];
    return fieldsOf(schema).flatMap(({ name, schema }) =>
      walk(schema, own(value, name), [...path, name], [...keys, name]),
    );
  };
  return new Map(walk(operation.requestSchema, request, [], []));
}

/** Each single number or flag that a calculation can give, as a map from its dotted path to its `{label}`. */
export function outputPaths({ operation, request }) {
  const walk = (schema, path) => {
    if (isNumeric(schema) || schema.type === "boolean") return [path.join(".")];
    if (path.length === 1 && isNumeric(resolve(schema.items))) return [0, 1, 2].map((index) => `${path[0]}.${index}`);
    const fields = fieldsOf(schema).filter(({ name }) => !ENVELOPE.includes(name));
    return fields.flatMap((field) => walk(field.schema, [...path, field.name]));
  };
  const elements = elementsOf(request.machine);
  const figures = fieldsOf(schemaAt(operation.resultSchema, ["elements", 0])).filter(({ schema }) => isNumeric(schema));
  const ofElement = (element, index) =>
    figures
      .filter(({ name }) => !name.endsWith(endsLinear([element]) ? "torque_nm" : "force_n"))
      .map(({ name }) => [
        `elements.${keyOf(element, index)}.${name}`,
        { label: `${element.name}: ${inSentence(labelOf(name))}` },
      ]);
  const plain = walk(operation.resultSchema, []).map((path) => [path, { label: labelOf(path) }]);
  return new Map([...elements.flatMap(ofElement), ...plain]);
}

/** The label of a path that a study varies or follows. */
export function pathLabel(study, dotted) {
  const base = baseOf(study);
  return (base && (inputPaths(base).get(dotted) ?? outputPaths(base).get(dotted))?.label) ?? labelOf(dotted);
}

/** By calculation: the value that the service last took at a path of its request. */
const understood = new Map();

/** Ask the service what it takes for a base's empty fields, and for those that are typed with a unit. */
export async function learnValues({ operation, request }) {
  const { inputs, assumptions = [] } = await call(operation.route, { json: request }).catch(() => ({}));
  const assumed = (path) => assumptions.find(({ field }) => field === path.join("."))?.value;
  understood.set(operation, (path) => valueAt(inputs, path) ?? assumed(path));
}

/** An item of a study's `vary` that spans a field's present value. `like` is the item that it replaces, if any. */
export function variation(study, base, field, like = {}) {
  const { path } = inputPaths(base).get(field);
  const schema = schemaAt(base.operation.requestSchema, path);
  const given = [valueAt(base.request, path), understood.get(base.operation)?.(path)].find(Number.isFinite);
  const middle = given ?? schema.default ?? schema.examples?.[0] ?? 1;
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
  const score = ([field, { path }]) =>
    4 * (valueAt(base.request, path) !== undefined) +
    2 * (schemaAt(base.operation.requestSchema, path).type === "number") +
    /(angle_deg|spring_force_n|preload_deflection_mm)$/.test(field);
  const free = [...inputPaths(base)].filter(([field]) => !taken.includes(field));
  return free.sort((a, b) => score(b) - score(a))[0]?.[0];
}

/** The first figure that is not yet followed: the peak in the last element, or else one that leads the answer. */
export function nextOutput(base, taken = []) {
  const all = [...outputPaths(base).keys()];
  const peaks = all.filter((path) => /^elements\..*\.peak_(torque_nm|force_n)$/.test(path)).reverse();
  return [...peaks, ...base.operation.headline, ...all].find((path) => all.includes(path) && !taken.includes(path));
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
