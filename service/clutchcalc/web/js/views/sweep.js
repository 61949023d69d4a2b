// A sweep: the span of each output, what went wrong where, and the table of points.

import { h } from "../dom.js";
import { formatNumber, formatTogether } from "../numbers.js";
import { pagedTable, section } from "../result/figures.js";
import { count, inSentence, labelOf } from "../words.js";
import { FINDINGS, findingTable } from "./findings.js";

function rowsIn(findings) {
  return new Set(findings.flatMap(({ rows }) => rows));
}

function verdict({ point_count: points, infeasible, failed_checks: failed, warned, warnings }) {
  const [impossible, weak, doubtful] = [infeasible, failed, warned].map((findings) => rowsIn(findings).size);
  const parts = [
    impossible && `${impossible} impossible`,
    weak && `${weak} with a failed check`,
    doubtful && `${doubtful} with a warning`,
  ];
  const found = parts.filter(Boolean).join(", ");
  const tone = impossible + weak >= points ? "fail" : found || warnings.length ? "warn" : "pass";
  return { tone, title: `${count(points, "point")}: ${found || "none fails a check"}` };
}

function headline({ columns }) {
  const span = ({ name, unit, values }) => {
    const known = values.filter((value) => value !== null);
    const ends = known.length ? [Math.min, Math.max].map((pick) => known.reduce((a, b) => pick(a, b))) : [];
    const text = [...new Set(ends.map((end) => formatNumber(end)))].join(" to ");
    return { label: labelOf(name), text: text || "None", unit: text && unit, note: "Lowest to highest" };
  };
  return columns
    .filter(({ role }) => role === "output")
    .slice(0, 3)
    .map(span);
}

function remarks({ infeasible, failed_checks: failed, warned }) {
  const kinds = [
    [infeasible, "Impossible: ", "error"],
    [failed, "Fails: ", "error"],
    [warned, "Warning: ", "muted"],
  ];
  const notes = kinds.flatMap(([findings, lead, style]) =>
    findings.map(({ code, rows }) => ({ rows: new Set(rows), text: lead + inSentence(labelOf(code)), style })),
  );
  const cell = (row) =>
    notes.filter(({ rows }) => rows.has(row)).map(({ text, style }) => h("div", { class: style }, text));
  return notes.length ? [{ label: "Remarks", cell }] : [];
}

function pointTable(result) {
  const columns = result.columns.map(({ name, unit, values }) => {
    const format = formatTogether(values);
    return { label: labelOf(name), unit, numeric: true, cell: (row) => format(values[row]) };
  });
  const rowNumbers = { label: "Row", cell: (row) => h("span", { class: "muted" }, row) };
  return section(
    "Points",
    false,
    pagedTable("Points", [rowNumbers, ...columns, ...remarks(result)], result.point_count),
  );
}

export const sweepView = {
  verdict,
  headline,
  below: (result) => [findingTable(result, ({ rows }) => count(rows.length, "point")), pointTable(result)],
  covers: ["point_count", "shape", "columns", ...FINDINGS],
};
