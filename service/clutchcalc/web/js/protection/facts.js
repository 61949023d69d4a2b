// The figures by which a design or an option is told from the others, as text. One that it lacks is left undefined.

import { figure, quantity, span } from "../units.js";

export function factsOf(item) {
  const { outer_diameter_mm: diameter, length_mm: length } = item;
  const [turn, unit] = item.fastest_safe_stop_mm
    ? [item.fastest_safe_stop_mm, "mm"]
    : [item.fastest_safe_stop_deg, "°"];
  return {
    trips: item.min_trip_torque_nm && span(item.min_trip_torque_nm, item.max_trip_torque_nm, "N·m", 3),
    stop: item.fastest_safe_stop_s && quantity(item.fastest_safe_stop_s, "s"),
    turn: turn ? `within ${quantity(turn, unit, 2)}` : undefined,
    size:
      diameter &&
      (length ? `ø${figure(diameter, "mm", 3)} × ${quantity(length, "mm", 3)}` : `ø${quantity(diameter, "mm", 3)}`),
    mass: item.mass_kg && quantity(item.mass_kg, "kg", 3),
  };
}
