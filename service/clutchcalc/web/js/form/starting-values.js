// A first value for something that the user has just added.

import { SIDES, elementsOf, isWellShaped } from "../machine.js";
import { rounded } from "../numbers.js";
import { valueAt } from "../paths.js";
import { blank, seed } from "../schema.js";
import { studyValue } from "./study.js";

/** A shallow V that the clutch's ball can sit in. The schema's examples would give one point twice. */
function polylineFor({ form, path }) {
  const diameter = valueAt(form.request, [...path.slice(0, -2), "ball_diameter_mm"]);
  if (typeof diameter !== "number") return undefined;
  const point = (along, up) => ({ position_mm: rounded(along * diameter, 3), height_mm: rounded(up * diameter, 3) });
  return { points: [point(-0.4, 0), point(0, -0.3), point(0.4, 0)] };
}

const isBranch = (element) => Boolean(element?.branch);

/** The names of the elements that can jam, in the request that a slot is part of. */
export function drivenNames({ form, path }) {
  const holder = path.map((_, end) => valueAt(form.request, path.slice(0, end))).findLast((part) => part?.machine);
  const onBranches = elementsOf({ ...holder?.machine, drive: holder?.machine.drive?.filter?.(isBranch) }, ["drive"]);
  const elements = [...onBranches, ...elementsOf(holder?.machine, ["driven"])];
  return elements.flatMap((element) => (element.name && !isBranch(element) ? element.name : []));
}

export function mainLineNames({ form }) {
  const { machine } = form.request;
  return isWellShaped(machine) ? SIDES.flatMap((side) => machine[side].flatMap(({ name }) => name || [])) : [];
}

/** One of the user's own candidates is most often a bought one, and the first place to try is the present one. */
function startingOption({ path: [list, index], form }) {
  const item = {
    limiters: { limiter: { data_sheet: {} } },
    places: index ? {} : { after: form.request.machine.drive.at(-1)?.name },
  }[list];
  return index === undefined ? [item] : item;
}

export function startingValue(slot) {
  if (/^\/(limiters|places)(\/\d+)?$/.test(slot.pointer) && isWellShaped(slot.form.request.machine))
    return startingOption(slot);
  if (slot.form.startsBlank) return blank(slot.schema.items ? { minItems: 1, ...slot.schema } : slot.schema);
  if (slot.name === "polyline") return polylineFor(slot) ?? seed(slot.schema);
  if (slot.name === "jam" || slot.name === "crash") return { element: drivenNames(slot).at(-1) };
  const item = slot.schema.items && studyValue(slot.item(0));
  return studyValue(slot) ?? (item ? [item] : seed(slot.schema));
}
