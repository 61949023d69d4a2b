// Reading the OpenAPI document.

import { own } from "./paths.js";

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
  const needed = fieldsOf(schema).filter(({ name, required }) => required || name === choicesOf(schema)[0]);
  return Object.fromEntries(needed.map((field) => [field.name, seed(field.schema)]));
}
