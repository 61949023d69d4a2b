// Carrying an answer into the next calculation: from a duty to a design, to its rating, to a jam.
// A step is `{label, name, request, assumed, machine}`. `assumed` points to each value that had to be made up.

import { rounded } from "./numbers.js";
import { isObject, own, pointerTo, setAt, valueAt } from "./paths.js";
import { fieldsOf, schemaAt } from "./schema.js";
import { operations } from "./service/catalogue.js";
import { baseOf, studyOf } from "./studies.js";

/** Stand-ins that depend on the clutch: a running load well under its trip torque, and a usual window for that torque. */
const RUNNING_LOAD_SHARE = 0.5;
const TRIP_WINDOW = 1.5;

/** The request as typed, with each quantity as the service read it. Its defaults stay open, so they keep following. */
function asRead(typed, inputs) {
  if (Array.isArray(typed)) return typed.map((item, index) => asRead(item, own(inputs, index)));
  if (!isObject(typed)) return inputs;
  return Object.fromEntries(Object.entries(typed).map(([key, item]) => [key, asRead(item, own(inputs, key))]));
}

/** Those of an object's fields that a schema has too. */
function fitting(schema, object) {
  return Object.fromEntries(Object.entries(object).filter(([name]) => own(schema.properties, name)));
}

/** Fill each required number that a request lacks from `standIns`, or else from the example. */
function completed(name, known, standIns = {}) {
  const { requestSchema, example } = operations.get(name);
  const [request, assumed] = [structuredClone(known), []];
  const fill = (schema, path) => {
    for (const field of fieldsOf(schema).filter(({ required }) => required)) {
      const at = [...path, field.name];
      if (field.schema.type === "object") fill(field.schema, at);
      else if (valueAt(request, at) === undefined) {
        setAt(request, at, valueAt(standIns, at) ?? valueAt(example, at));
        assumed.push(pointerTo(at));
      }
    }
  };
  fill(requestSchema, []);
  return { name, request, assumed };
}

/** The example's moving parts, scaled to this clutch's size as similar solids. */
function movingPartsOf(clutch) {
  const { clutch: model, drive, load } = operations.get("jam-simulation").example;
  const scaled = (value, power) =>
    rounded(value * (clutch.ball_circle_diameter_mm / model.ball_circle_diameter_mm) ** power, 2);
  return {
    clutch: { moving_mass_kg: scaled(model.moving_mass_kg, 3) },
    drive: { half_inertia_kg_m2: scaled(drive.half_inertia_kg_m2, 5) },
    load: { half_inertia_kg_m2: scaled(load.half_inertia_kg_m2, 5) },
  };
}

function jamOf(clutch, tripTorque, { moving_mass_kg: mass, ...machine } = {}) {
  const known = {
    duration_s: operations.get("jam-simulation").example.duration_s,
    ...machine,
    clutch: { ...clutch, moving_mass_kg: mass },
  };
  const standIns = movingPartsOf(clutch);
  standIns.load.torque_nm = rounded(RUNNING_LOAD_SHARE * tripTorque, 2);
  return { label: "Simulate a jam", ...completed("jam-simulation", known, standIns) };
}

function clutchFor(name, clutch) {
  return fitting(schemaAt(operations.get(name).requestSchema, ["clutch"]), clutch);
}

function curveOf(clutch) {
  return { label: "Torque curve", name: "torque-curve", request: { clutch: clutchFor("torque-curve", clutch) } };
}

/** The step that rates a study's `base`. */
function ratingOf(label, holder, machine) {
  const { operation, request } = baseOf(holder);
  return { label, name: operation.name, request, machine };
}

export function stepsOfDesign(design, { speed_rpm: speed, drive_train: train }) {
  const jam = design.jam_simulation && { label: "Jam", name: "jam-simulation", request: design.jam_simulation };
  return [ratingOf("Rate", design, train ?? { drive: { speed_rpm: speed } }), jam].filter(Boolean);
}

const STEPS = {
  "drive-duty"(request, { design_torque_nm: torque }) {
    const least = rounded(torque * 1.0005); // Rounded up, so that it is never under the duty.
    const standIns = {
      max_trip_torque_nm: Math.min(rounded(TRIP_WINDOW * least, 3), request.permissible_torque_nm ?? Infinity),
    };
    const known = { min_trip_torque_nm: least, speed_rpm: request.speed_rpm };
    return [{ label: "Find a clutch for this duty", ...completed("design-search", known, standIns) }];
  },

  "ball-detent-design"(request, result) {
    const helical = {
      ...request.spring,
      free_length_mm: rounded(result.free_length_mm, 6),
      count: request.ball_count,
      guided: request.springs_guided,
    };
    const spring = { helical, preload_deflection_mm: rounded(result.preload_deflection_mm, 6) };
    const rating = { ...fitting(operations.get("ball-detent").requestSchema, request), spring };
    return [
      {
        label: "Rate this design",
        name: "ball-detent",
        request: rating,
        machine: { drive: { speed_rpm: request.speed_rpm } },
      },
    ];
  },

  "ball-detent"(request, result, machine) {
    const track = { v_groove: { flank_angle_deg: request.flank_angle_deg, depth_mm: request.groove_depth_mm } };
    const clutch = clutchFor("jam-simulation", { ...request, track });
    return [jamOf(clutch, result.trip_torque_nm, machine), curveOf(clutch)];
  },

  "torque-curve": (request, result) => [jamOf(request.clutch, result.trip_torque_nm)],
  "jam-simulation": (request) => [curveOf(request.clutch)],
  calibration: (request, result) => [ratingOf("Rate the calibrated clutch", result)],
};

/** Where an answer can go next. `machine` is what an earlier step knew of the drive and the load. */
export function nextSteps(operation, { request: typed, result }, { machine, assumed }) {
  const request = asRead(typed, result.inputs);
  const steps = own(STEPS, operation.name)?.(request, result, machine) ?? [];
  const study = (name) => ({
    label: operations.get(name).title,
    name,
    request: studyOf(operations.get(name), operation, request),
    assumed: assumed.map((pointer) => `/base/${operation.key}${pointer}`),
  });
  return ["clutch", "dynamics", "element"].includes(operation.group)
    ? [...steps, study("sweep"), study("tolerance")]
    : steps;
}
