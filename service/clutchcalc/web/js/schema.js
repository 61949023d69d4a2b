// Reading the OpenAPI document.

import { own } from "./paths.js";

/** Optional in the schema, since another field can stand in for them, but the usual way to describe the thing. */
export const USUALLY_GIVEN = [
  "active_coils",
  "added_torque_nm",
  "rise_time_s",
  "break_torque_nm",
  "spring_force_n",
  "spring_rate_n_per_mm",
];

let spec;

export function useSpec(document) {
  spec = document;
}

export function serviceVersion() {
  return spec.info.version;
}

/** A schema with its reference followed. What is said beside the reference, such as a description, wins. */
export function resolve(schema = {}) {
  const { $ref, ...beside } = schema;
  return $ref ? { ...resolve(spec.components.schemas[$ref.split("/").pop()]), ...beside } : schema;
}

/** The OpenAPI operation for a POST to a route, if there is one. */
export function postTo(route) {
  return spec.paths[route]?.post;
}

export function schemasOf(route) {
  const { requestBody, responses } = postTo(route);
  return {
    requestSchema: resolve(requestBody.content["application/json"].schema),
    resultSchema: resolve(responses[200].content["application/json"].schema),
  };
}

/** An object's fields, in order. */
export function fieldsOf(schema) {
  return Object.entries(schema.properties ?? {}).map(([name, field]) => ({
    name,
    schema: resolve(field),
    required: schema.required?.includes(name) ?? false,
  }));
}

export function schemaAt(schema, path) {
  return path.reduce((parent, key) => resolve(parent.items ?? own(parent.properties, key)), schema);
}

/** The members of which an object holds exactly one. */
export function choicesOf(schema) {
  return schema["x-exactly-one-of"] ?? [];
}

export function isNumeric(schema) {
  return schema.type === "number" || schema.type === "integer";
}

export function isScalar(schema) {
  return schema.type !== "object" && schema.type !== "array";
}

/** A first value for something that the user has just added, from the schema's examples. */
export function seed(schema) {
  const given = schema.examples?.[0] ?? schema.default;
  if (given != null) return structuredClone(given);
  if (schema.type === "array") return Array.from({ length: schema.minItems || 1 }, () => seed(resolve(schema.items)));
  if (schema.type !== "object") return schema.enum?.[0];
  return Object.fromEntries(neededFields(schema).map((field) => [field.name, seed(field.schema)]));
}

/** The same shape with no value in it, for the user to fill in. */
export function blank(schema) {
  if (schema.type === "array") return Array.from({ length: schema.minItems ?? 0 }, () => blank(resolve(schema.items)));
  if (schema.type !== "object") return undefined;
  const holders = neededFields(schema).filter((field) => !isScalar(field.schema));
  return Object.fromEntries(holders.map((field) => [field.name, blank(field.schema)]));
}

function neededFields(schema) {
  return fieldsOf(schema).filter(
    ({ name, required }) => required || name === choicesOf(schema)[0] || USUALLY_GIVEN.includes(name),
  );
}

/** The path to each single value that a request must have and lacks. */
export function missingFrom(value, schema, path = []) {
  if (Array.isArray(value)) {
    if (value.length < schema.minItems) return [path];
    return value.flatMap((item, index) => missingFrom(item, resolve(schema.items), [...path, index]));
  }
  return fieldsOf(schema).flatMap(({ name, schema: field, required }) => {
    const part = own(value, name) ?? undefined;
    if (part === undefined && !required) return [];
    return part === undefined && field.type !== "object"
      ? [[...path, name]]
      : missingFrom(part, field, [...path, name]);
  });
}

/** The sample of a file that a route takes, as text. */
export function sampleFileOf(route) {
  return Object.values(postTo(route).requestBody.content).find(({ example }) => example)?.example;
}
