// Which results are laid out by hand. Any other, and whatever a view does not cover, is laid out from its schema.

import { verdict } from "../result/checks.js";
import { headline } from "../result/headline.js";
import { calibrationView } from "./calibration.js";
import { designsView } from "./designs.js";
import { jamView } from "./jam.js";
import { responseSurfaceView } from "./response-surface.js";
import { sweepView } from "./sweep.js";
import { toleranceView } from "./tolerance.js";

const VIEWS = new Map([
  ["calibration", calibrationView],
  ["design-search", designsView],
  ["jam-simulation", jamView],
  ["torque-curve", { covers: ["track"] }],
  ["response-surface", responseSurfaceView],
  ["sweep", sweepView],
  ["tolerance", toleranceView],
]);

/**
 * `verdict` and `headline` word a result. `above` and `below` give what stands above and below its charts.
 * `covers` names the result's fields that they or the charts show, and `folded` those that start folded away.
 */
export function viewOf(operation) {
  const plain = {
    verdict,
    headline: (result) => headline(operation, result),
    above() {},
    below() {},
    covers: [],
    folded: [],
  };
  return { ...plain, ...VIEWS.get(operation.name) };
}
