// Which results are laid out by hand. Any other, and whatever a view does not cover, is laid out from its schema.

import { assemblyView } from "./assembly.js";
import { benchView } from "./bench.js";
import { calibrationView } from "./calibration.js";
import { designsView } from "./designs.js";
import { jamView } from "./jam.js";
import { machineView } from "./machine.js";
import { responseSurfaceView } from "./response-surface.js";
import { sweepView } from "./sweep.js";
import { toleranceView } from "./tolerance.js";
import { traceView } from "./trace.js";

const VIEWS = new Map([
  ["bench-statistics", benchView],
  ["calibration", calibrationView],
  ["clutch-assembly", assemblyView],
  ["overrunning-assembly", assemblyView],
  ["clutch-setting", { leads: ["setting"], covers: ["setting"] }],
  ["design-search", designsView],
  ["jam-simulation", jamView],
  ["machine-simulation", machineView],
  ["torque-curve", { covers: ["track"], exportsTrack: true }],
  ["response-surface", responseSurfaceView],
  ["sweep", sweepView],
  ["tolerance", toleranceView],
  ["trip-trace", traceView],
]);

/**
 * `above` and `below` give what stands above and below a result's charts.
 * `covers` names the result's fields that they or the charts show, and `folded` those that start folded away.
 * `leads` names the charts that stand first, under the headline.
 * `slim` gives what is sent back to the service for the charts and the next steps.
 */
export function viewOf(operation) {
  const plain = {
    above() {},
    below() {},
    exportsTrack: false,
    leads: [],
    slim: (result) => result,
    covers: [],
    folded: [],
  };
  return { ...plain, ...VIEWS.get(operation.name) };
}
