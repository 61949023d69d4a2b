// Bench statistics: the fitted line, whose figures are torques though their names do not say so, and the series.

import { pagedTable, recordColumns, section, singles } from "../result/figures.js";
import { fieldsOf, schemaAt } from "../schema.js";

const TORQUES = /^(slope|intercept)(_standard_error)?$/;

function fitSection({ fit }, resultSchema) {
  const figures = fieldsOf(schemaAt(resultSchema, ["fit"]))
    .filter(({ name }) => fit?.[name] !== undefined)
    .map(({ name, schema }) => ({ name: TORQUES.test(name) ? `${name}_nm` : name, schema, value: fit[name] }));
  return figures.length > 0 && section("Fitted line", false, singles(figures));
}

/** The standard deviation says what the variance does, in a unit that people use. */
function seriesTable({ series }, resultSchema) {
  const columns = recordColumns(schemaAt(resultSchema, ["series", 0]), series).filter(
    ({ name }) => name !== "variance",
  );
  return section("Series", false, pagedTable("Series", columns, series.length));
}

export const benchView = {
  below: (result, { schema }) => [fitSection(result, schema), seriesTable(result, schema)],
  covers: ["fit", "series"],
};
