// A tolerance study: how each output scatters, how often something fails, and what drives it.

import { h } from "../dom.js";
import { formatNumber, withUnit } from "../numbers.js";
import { pagedTable, section, valueText } from "../result/figures.js";
import { count, inSentence, labelOf, unitOf } from "../words.js";
import { FINDINGS, findingTable } from "./findings.js";

const STATISTICS = ["mean", "sd", "min", "p01", "p05", "p25", "p50", "p75", "p95", "p99", "max", "count"];

/** Three digits, or as many as keep "nearly all" from reading as 100 %. */
function percent(share) {
  const text = formatNumber(share * 100, 3);
  return withUnit(share < 1 && Number(text) === 100 ? formatNumber(share * 100, 8) : text, "%");
}

function verdict({ any_failure: failure, inputs, warned, warnings }) {
  const samples = count(inputs.samples, "sample");
  const confidence = `at ${percent(inputs.confidence)} confidence.`;
  if (failure.count) {
    const detail = `The true share is ${percent(failure.low)} to ${percent(failure.high)}, ${confidence}`;
    return { tone: "fail", title: `${percent(failure.probability)} of ${samples} fail`, detail };
  }
  const detail = `The true share is under ${percent(failure.high)}, ${confidence}`;
  return { tone: warned.length || warnings.length ? "warn" : "pass", title: `None of ${samples} fails`, detail };
}

function headline({ outputs }) {
  const tile = ({ name, unit, mean, p01, p99 }) => ({
    label: `Mean ${inSentence(labelOf(name))}`,
    text: valueText(mean),
    unit,
    note: mean !== undefined && `98 % lie from ${formatNumber(p01)} to ${withUnit(formatNumber(p99), unit)}`,
  });
  return outputs.slice(0, 4).map(tile);
}

function riskTable({ limits, self_locking: locking, any_failure: failure }) {
  const risksOf = ({ output, low, high, below, above, unknown }) => {
    const bound = (value) => withUnit(formatNumber(value, 6), unitOf(output));
    return [
      low !== undefined && [`${labelOf(output)} under ${bound(low)}`, below],
      high !== undefined && [`${labelOf(output)} over ${bound(high)}`, above],
      unknown.count > 0 && [`${labelOf(output)} not known`, unknown],
    ];
  };
  const risks = [...limits.flatMap(risksOf), ["Self-locks", locking], ["Any failure, checks included", failure]].filter(
    Boolean,
  );
  const column = (label, text) => ({ label, numeric: true, cell: (row) => text(risks[row][1]) });
  const columns = [
    { label: "Risk", cell: (row) => risks[row][0] },
    column("Share", ({ count, probability }) => h(count ? "b" : "span", {}, percent(probability))),
    column("Confidence interval", ({ low, high }) => `${percent(low)} to ${percent(high)}`),
    column("Samples", ({ count }) => formatNumber(count)),
  ];
  return section("Risks", false, pagedTable("Risks", columns, risks.length));
}

function statisticsTable({ outputs }) {
  const columns = outputs.map((output) => ({
    label: labelOf(output.name),
    unit: output.unit,
    numeric: true,
    cell: (row) => valueText(output[STATISTICS[row]]),
  }));
  const names = {
    label: "Statistic",
    cell: (row) => (STATISTICS[row] === "count" ? "Samples" : labelOf(STATISTICS[row])),
  };
  return section("Scatter", false, pagedTable("Scatter", [names, ...columns], STATISTICS.length));
}

function driverTable({ name, sensitivity }) {
  if (!sensitivity.length) return false;
  const share = (label, key) => {
    const cell = (row) =>
      [key, `${key}_margin`].map((figure) => (sensitivity[row][figure] * 100).toFixed(1)).join(" ± ");
    return { label, unit: "% of the variance", numeric: true, cell };
  };
  const columns = [
    { label: "Input", cell: (row) => labelOf(sensitivity[row].field) },
    share("Alone", "first_order"),
    share("With others", "total"),
  ];
  const title = `What drives the ${inSentence(labelOf(name))}`;
  return section(title, "Sobol indices: first order, and total.", pagedTable(title, columns, sensitivity.length));
}

export const toleranceView = {
  verdict,
  headline,
  above: (result) => [riskTable(result), findingTable(result, ({ chance }) => percent(chance.probability))],
  below: (result) => [statisticsTable(result), result.outputs.map(driverTable)],
  covers: ["outputs", "limits", "self_locking", "any_failure", ...FINDINGS],
};
