// From a result back to its request.

import { valueAt } from "../paths.js";

/** A result's inputs without the values that the service assumed, so that those stay listed as assumptions. */
export function asSent({ inputs, assumptions = [] }) {
  const request = structuredClone(inputs);
  for (const { field } of assumptions) {
    const path = field.split(".");
    delete valueAt(request, path.slice(0, -1))?.[path.at(-1)];
  }
  return request;
}
