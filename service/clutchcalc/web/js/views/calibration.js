// A calibration: the fitted values, and each measurement beside the model.

import { h } from "../dom.js";
import { formatNumber, withUnit } from "../numbers.js";
import { pagedTable, section, valueText } from "../result/figures.js";
import { headingOf, inSentence, labelOf, unitOf } from "../words.js";

function headline({ parameters, residual_sd_nm: scatter, residual_sd_percent: percent, inputs }) {
  const interval = ({ low, high }) =>
    low === undefined
      ? "The readings do not determine it"
      : `${formatNumber(low)} to ${formatNumber(high)}, at ${formatNumber(inputs.confidence * 100)} % confidence`;
  const fitted = (item) => ({
    label: labelOf(item.field),
    text: formatNumber(item.value),
    unit: item.unit,
    note: interval(item),
  });
  const rest = {
    label: "Scatter about the model",
    text: formatNumber(scatter),
    unit: "N·m",
    note: withUnit(formatNumber(percent, 2), "%"),
  };
  return [...parameters.map(fitted), rest];
}

function measurementTable({ measurements, inputs }) {
  const setting = ({ field, value }) =>
    `${inSentence(labelOf(field))} ${withUnit(formatNumber(value, 6), unitOf(field))}`;
  const torque = (label, value) => ({
    label,
    unit: "N·m",
    numeric: true,
    cell: (row) => valueText(value(measurements[row])),
  });
  const columns = [
    { label: "At", cell: (row) => inputs.measurements[row].settings.map(setting).join(", ") || "the base" },
    { label: "Readings", numeric: true, cell: (row) => measurements[row].residuals_nm.length },
    torque("Mean", (item) => item.mean_nm),
    torque("Model", (item) => item.fitted_nm),
    torque("Difference", (item) => item.mean_nm - item.fitted_nm),
  ];
  return section("Measurements", false, pagedTable("Measurements", columns, measurements.length));
}

function parameterTable({ parameters, correlations }) {
  const figure = (label, key) => ({ label, numeric: true, cell: (row) => valueText(parameters[row][key]) });
  const partners = (name) =>
    correlations
      .filter(({ field, other_field: other }) => [field, other].includes(name))
      .map(({ field, other_field: other, correlation }) =>
        h("div", {}, `${formatNumber(correlation)} with ${inSentence(labelOf(field === name ? other : field))}`),
      );
  const columns = [
    { label: "Field", cell: (row) => headingOf(parameters[row].field) },
    figure("First guess", "start"),
    figure("Fitted", "value"),
    figure("Standard error", "standard_error"),
    correlations.length > 0 && { label: "Correlation", cell: (row) => partners(parameters[row].field) },
  ];
  return section("Fitted values", false, pagedTable("Fitted values", columns.filter(Boolean), parameters.length));
}

export const calibrationView = {
  headline,
  below: (result) => [parameterTable(result), measurementTable(result)],
  covers: ["parameters", "correlations", "measurements", "base"],
};
