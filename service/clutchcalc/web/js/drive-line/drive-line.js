// The drive line as the form describes it, from the motor to the load. It is a schematic, with a row for each branch.

import { button, h, replace } from "../dom.js";
import { isWellShaped, kindOf, limiterKindOf, loadOf } from "../machine.js";
import { utilisationBar } from "../result/checks.js";
import { quantity, unitOf } from "../units.js";
import { labelOf } from "../words.js";
import { limiterSymbolOf, symbol, symbolNameOf } from "./symbols.js";

/** A field's value as typed, or nothing if it is empty. */
function given(holder, name, prefix = "") {
  const value = holder?.[name];
  if (typeof value === "number") return prefix + quantity(value, unitOf(name));
  return typeof value === "string" && prefix + value;
}

const CAPTIONS = {
  inertia: (inertia) => [given(inertia, "inertia_kg_m2")],
  coupling: (coupling) => [given(coupling, "stiffness_nm_per_rad")],
  shaft: (shaft) => [given(shaft, "outer_diameter_mm", "ø"), given(shaft, "length_mm")],
  stage: (stage) => [given(stage, "ratio") && `${given(stage, "ratio")} : 1`],
  branch: () => [],
  linear_drive: (drive) => [given(drive, "lead_mm", "lead "), given(drive, "pitch_diameter_mm", "ø")],
  spring: (spring) => [given(spring, "stiffness_n_per_mm")],
  mass: (mass) => [given(mass, "mass_kg")],
};

function elementParts(line, at) {
  return line.map((element, index) => ({
    name: String(element.name ?? "No name"),
    symbol: symbolNameOf(element),
    caption: CAPTIONS[kindOf(element)](element[kindOf(element)]),
    pointer: `${at}/${index}`,
    branch: element.branch,
    isElement: true,
  }));
}

function loadPart({ load }, at) {
  const caption = [given(load, "torque_nm"), given(load, "force_n"), load.overhauling === true && "a weight"];
  return { name: "Load", symbol: "load", caption, pointer: `${at}/load` };
}

/** A row of parts, and then a row for each branch that leaves it. */
function withBranches(row) {
  const rowOf = (start) => {
    const at = `${start.pointer}/branch`;
    return [start, ...elementParts(start.branch.elements, `${at}/elements`), loadPart(start.branch, at)];
  };
  const branches = row.slice(1).filter(({ branch }) => branch);
  return [row, ...branches.flatMap((start) => withBranches(rowOf(start)))];
}

function rowsOf(request) {
  const { machine } = request;
  const [motor] = Object.values(machine.motor);
  const kind = limiterKindOf(request) ?? "clutch";
  const motorCaption = ["power_kw", "rated_speed_rpm", "speed_rpm"].map((name) => given(motor, name));
  const caption = [kind !== "clutch" && labelOf(kind), given(request, "bore_diameter_mm", "bore ")];
  return withBranches([
    { name: "Motor", symbol: "motor", caption: motorCaption, pointer: "/machine/motor" },
    ...elementParts(machine.drive, "/machine/drive"),
    { name: "Clutch", symbol: limiterSymbolOf(kind), caption, pointer: "/machine/clutch", isLimiter: true },
    ...elementParts(machine.driven, "/machine/driven"),
    loadPart(machine, "/machine"),
  ]);
}

/** What an element feels at worst, from a result's `elements`. */
export function peakLoadings(elements = []) {
  const loading = (element) => {
    const [[peak, unit], [worst = peak]] = [loadOf(element, "peak"), loadOf(element, "max_peak")];
    return [element.name, { text: `peak ${quantity(worst, unit)}`, utilization: element.utilization }];
  };
  return new Map(elements.map(loading));
}

export class DriveLine {
  element = h("div", { class: "drive-line" });
  #loadings = new Map();

  /** `goTo` is given the pointer of a part that is clicked. */
  constructor(goTo) {
    this.goTo = goTo;
  }

  show(request, loadings) {
    this.element.hidden = !isWellShaped(request.machine);
    if (this.element.hidden) return;
    this.#loadings.clear();
    const draw = (part) => {
      const loading = part.isElement && h("span");
      if (loading) this.#loadings.set(loading, part.name);
      const caption = part.caption.filter(Boolean).map((text) => h("span", {}, text));
      const content = [symbol(part.symbol, part.isLimiter), h("b", {}, part.name), h("small", {}, caption), loading];
      const onclick = () => this.goTo(part.pointer);
      return h("li", { class: part.isLimiter && "clutch" }, button(content, onclick, { tabindex: -1 }));
    };
    const list = (row, at) => h("ol", { "aria-label": at ? `Branch ${row[0].name}` : "Drive line" }, row.map(draw));
    replace(this.element, rowsOf(request).map(list));
    this.showLoadings(loadings);
  }

  /** `loadings` maps an element's name to `{text, utilization}`. */
  showLoadings(loadings = new Map()) {
    for (const [holder, name] of this.#loadings) {
      const { text, utilization } = loadings.get(name) ?? {};
      holder.className = text ? `loading ${utilization > 1 ? "fail" : "pass"}` : "";
      replace(holder, text && h("span", {}, text), utilization !== undefined && utilisationBar(utilization));
    }
  }
}
