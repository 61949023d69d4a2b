// A calibration: the fitted values, and each measurement beside the model.

import { formatNumber, withUnit } from "../numbers.js";
import { pagedTable, section, valueText } from "../result/figures.js";
import { inSentence, labelOf, unitOf } from "../words.js";

function headline({ parameters, residual_sd_nm: scatter, residual_sd_percent: percent, inputs }) {
  const interval = ({ low, high }) =>
    low === undefined
      ? "The readings do not determine it"
      : `${formatNumber(low)} to ${formatNumber(high)}, at ${formatNumber(inputs.confidence * 100)} % confidence`;
  const fitted = (item) => ({ label: labelOf(item.field), text: formatNumber(item.value), unit: item.unit, note: interval(item) });
  const rest = { label: "Scatter about the model", text: formatNumber(scatter), unit: "N·m", note: withUnit(formatNumber(percent, 2), "%") };
  return [...parameters.map(fitted), rest];
}

function measurementTable({ measurements, inputs }) {
  const setting = ({ field, value }) => `${inSentence(labelOf(field))} ${withUnit(formatNumber(value, 6), unitOf(field))}`;
  const torque = (label, value) => ({ label, unit: "N·m", numeric: true, cell: (row) => valueText(value(measurements[row])) });
  const columns = [
    { label: "At", cell: (row) => inputs.measurements[row].settings.map(setting).join(", ") || "the base" },
    { label: "Readings", numeric: true, cell: (row) => measurements[row].residuals_nm.length },
    torque("Mean", (item) => item.mean_nm),
    torque("Model", (item) => item.fitted_nm),
    torque("Difference", (item) => item.mean_nm - item.fitted_nm),
  ];
  return section("Measurements", false, pagedTable("Measurements", columns, measurements.length));
}

export const calibrationView = { headline, below: measurementTable, covers: ["measurements", "base"] };
