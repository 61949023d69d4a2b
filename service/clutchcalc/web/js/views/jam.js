// A jam: whether the clutch tripped, the design figures, and the scrubber.

import { formatNumber, withUnit } from "../numbers.js";
import { verdict as checksVerdict } from "../result/checks.js";
import { pagedTable, section, valueText } from "../result/figures.js";
import { Scrubber } from "../scrubber/scrubber.js";
import { headingOf, inSentence } from "../words.js";

const STRETCHES = {
  while_holding: "While holding",
  first_release: "Up to first release",
  after_release: "After it, indicative only",
};

function duration(seconds) {
  return seconds < 1 ? withUnit(formatNumber(seconds * 1000, 3), "ms") : withUnit(formatNumber(seconds), "s");
}

function verdict(result) {
  const { tone, title, detail } = checksVerdict(result);
  const outcome = result.tripped
    ? `Trips after ${duration(result.first_release.time_s)}`
    : `Does not trip within ${duration(result.simulated_time_s)}`;
  // Holding is right under a light overload and wrong in a jam, so it is never shown as a plain pass.
  return {
    tone: tone === "pass" && !result.tripped ? "plain" : tone,
    title: `${outcome}; ${inSentence(title)}`,
    brief: result.tripped ? title : `No trip; ${inSentence(title)}`,
    detail,
  };
}

function headline(result) {
  const peaks = result.first_release ?? result.while_holding;
  const note = result.tripped ? STRETCHES.first_release : STRETCHES.while_holding;
  const torque = (label, value, note) => ({ label, text: formatNumber(value), unit: "N·m", note });
  const shaft = (side) => {
    const overshoots = result.warnings.some(({ code }) => code === `${side}_overshoot`);
    const swing = overshoots && `Swings on to ${withUnit(formatNumber(result[`${side}_swing_torque_nm`]), "N·m")}`;
    return torque(`Peak ${side} torque`, peaks[`peak_${side}_torque_nm`], swing || note);
  };
  return [
    shaft("load"),
    shaft("drive"),
    torque("Static trip torque", result.static_trip_torque_nm, "In a slow overload"),
    result.dynamic_factor && {
      label: "Dynamic factor",
      text: formatNumber(result.dynamic_factor),
      note: "Load peak over static trip",
    },
  ].filter(Boolean);
}

function peakTable(result) {
  const stretches = Object.entries(STRETCHES).filter(([name]) => result[name]);
  const names = Object.keys(result[stretches[0][0]]);
  const columns = stretches.map(([name, label]) => ({
    label,
    numeric: true,
    cell: (row) => valueText(result[name][names[row]]),
  }));
  const figure = (row) => (names[row] === "time_s" ? "Ends at, s" : headingOf(names[row]));
  return section("Peaks", false, pagedTable("Peaks", [{ label: "Figure", cell: figure }, ...columns], names.length));
}

export const jamView = {
  verdict,
  headline,
  above: (result) => new Scrubber(result).element,
  below: peakTable,
  covers: ["track", ...Object.keys(STRETCHES)],
  folded: ["event_counts", "energy"],
};
