// What the service can calculate: its two listings, joined with their schemas.

import { schemasOf, useSpec } from "../schema.js";
import { useUnits } from "../words.js";
import { call } from "./http.js";

/** Calculations and studies, by name. */
export const operations = new Map();

export async function loadCatalogue() {
  if (operations.size) return;
  const routes = ["/openapi.json", "/static/units.json", "/v1/calculations", "/v1/studies"];
  const [spec, units, calculations, studies] = await Promise.all(routes.map((route) => call(route)));
  useSpec(spec);
  useUnits(units);
  for (const item of [...calculations.items, ...studies.items]) {
    operations.set(item.name, { ...item, key: item.name.replaceAll("-", "_"), ...schemasOf(item.route) });
  }
}

/** The calculation that a study's `base` names in snake_case. */
export function operationWithKey(key) {
  return operations.get(key.replaceAll("_", "-"));
}
