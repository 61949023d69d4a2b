// Which results are laid out by hand. Any other, and whatever a view does not cover, is laid out from its schema.

import { verdict } from "../result/checks.js";
import { headline } from "../result/headline.js";
import { responseSurfaceView } from "./response-surface.js";
import { sweepView } from "./sweep.js";
import { toleranceView } from "./tolerance.js";

const VIEWS = new Map([
  ["response-surface", responseSurfaceView],
  ["sweep", sweepView],
  ["tolerance", toleranceView],
]);

/**
 * `verdict` and `headline` word a result. `above` and `below` give what stands above and below its charts, and
 * `covers` names the result's fields that they show.
 */
export function viewOf(operation) {
  const plain = { verdict, headline: (result) => headline(operation, result), above() {}, below() {}, covers: [] };
  return { ...plain, ...VIEWS.get(operation.name) };
}
