// A design search: the designs side by side, each ready to rate; or else what stands in the way.

import { stepsOfDesign } from "../carry.js";
import { h } from "../dom.js";
import { linkTo } from "../link.js";
import { formatNumber, withUnit } from "../numbers.js";
import { pagedTable, section } from "../result/figures.js";
import { count, labelOf, prose } from "../words.js";

const MERITS = { size: "smallest", accuracy: "most accurate", peak_to_trip_ratio: "lowest peak" };

function verdict({ designs, pareto_count: all, warnings }) {
  if (!designs.length) return { tone: "fail", title: "No design fits this duty" };
  const title = `${count(designs.length, "design")} ${designs.length === 1 ? "fits" : "fit"} the duty`;
  const detail =
    all > designs.length
      ? `An even choice from the ${all} that no other beats. Each passes every check.`
      : "Each passes every check.";
  return { tone: warnings.length ? "warn" : "pass", title, detail };
}

function designTable({ designs, inputs }) {
  const name = (design, row) => {
    const merits = design.best_for.map((merit) => MERITS[merit] ?? merit).join(", ");
    return [
      h("b", {}, `${row + 1}.\u00a0`),
      labelOf(design.clutch_type),
      merits && h("small", { class: "merit" }, merits),
    ];
  };
  const links = (design, row) =>
    stepsOfDesign(design, inputs).map((step) =>
      h(
        "a",
        { class: "button", href: linkTo(step.name, step), "aria-label": `${step.label}: design ${row + 1}` },
        step.label,
      ),
    );
  const column = (label, unit, text) => ({ label, unit, numeric: true, cell: (row) => text(designs[row]) });
  const tenths = (value) => formatNumber(value, 3);
  const columns = [
    { label: "Design", cell: (row) => name(designs[row], row) },
    { label: "Open", cell: (row) => h("div", { class: "buttons" }, links(designs[row], row)) },
    column("Ball circle", "mm", (design) => formatNumber(design.ball_circle_diameter_mm)),
    column("Balls", "mm", (design) => `${design.ball_count} × ø${formatNumber(design.ball_diameter_mm)}`),
    column("Angle", "°", (design) => formatNumber(design.flank_angle_deg ?? design.groove_angle_deg)),
    column("Size", "mm", (design) => `ø${tenths(design.outer_diameter_mm)} × ${tenths(design.length_mm)}`),
    column(
      "Trip torque",
      "N·m",
      (design) => `${formatNumber(design.min_trip_torque_nm)} to ${formatNumber(design.max_trip_torque_nm)}`,
    ),
    column("Slow peak", "N·m", (design) => formatNumber(design.max_peak_torque_nm)),
    inputs.drive_train && column("Jam peak", "N·m", (design) => formatNumber(design.first_release.peak_load_torque_nm)),
  ];
  const about =
    "The trip torque spans the range of friction. A flank’s angle is from the face, and a groove’s from the axis. Only a ball detent can go on to a jam simulation.";
  return section("Designs", about, pagedTable("Designs", columns.filter(Boolean), designs.length));
}

function springTable({ designs }) {
  const column = (label, unit, value) => ({
    label,
    unit,
    numeric: true,
    cell: (row) => formatNumber(value(designs[row].spring, designs[row])),
  });
  const columns = [
    { label: "Design", cell: (row) => row + 1 },
    column("Springs", "", ({ helical }) => helical.count),
    column("Wire", "mm", ({ helical }) => helical.wire_diameter_mm),
    column("Outer diameter", "mm", ({ helical }) => helical.outer_diameter_mm),
    column("Active coils", "", ({ helical }) => helical.active_coils),
    column("Free length", "mm", ({ helical }) => helical.free_length_mm),
    column("Preload", "mm", (spring) => spring.preload_deflection_mm),
    column("Total force", "N", (_, design) => design.spring_force_n),
    column("Torque margin", "%", (_, design) => design.window_margin_percent),
  ];
  const about = "The margin is how far the trip torque may drift before it leaves the duty’s window.";
  return section("Their springs", about, pagedTable("Their springs", columns, designs.length));
}

function designWarnings({ designs }) {
  const items = designs.flatMap(({ warnings }, row) =>
    warnings.map(({ message }) => h("li", {}, h("b", {}, `Design ${row + 1}. `), prose(message))),
  );
  return items.length > 0 && h("ul", { class: "warnings", "aria-label": "Warnings about designs" }, items);
}

function obstacles({ binding_constraints: constraints }) {
  const columns = [
    { label: "Input", cell: (row) => labelOf(constraints[row].field) },
    { label: "Change", numeric: true, cell: (row) => withUnit(formatNumber(constraints[row].change_percent, 2), "%") },
    { label: "What to do", cell: (row) => prose(constraints[row].message) },
  ];
  return (
    constraints.length > 0 &&
    section("What stands in the way", false, pagedTable("What stands in the way", columns, constraints.length))
  );
}

export const designsView = {
  verdict,
  headline: () => [],
  above: (result) => (result.designs.length ? [designTable(result), designWarnings(result)] : obstacles(result)),
  below: (result) => result.designs.length > 0 && springTable(result),
  covers: ["designs", "pareto_count", "binding_constraints"],
};
