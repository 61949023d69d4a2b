// A response surface: each run beside its fit. The curves and the grid are left to the charts.

import { pagedTable, section, valueText } from "../result/figures.js";

function runTable({ inputs: { factors, runs }, fitted, residuals }) {
  const column = (label, value) => ({ label, numeric: true, cell: (row) => valueText(value(row)) });
  const columns = [
    ...factors.map(({ name }, index) => column(name, (row) => runs[row].settings[index])),
    column("Response", (row) => runs[row].response),
    column("Fitted", (row) => fitted[row]),
    column("Residual", (row) => residuals[row]),
  ];
  return section("Runs", false, pagedTable("Runs", columns, runs.length), true);
}

export const responseSurfaceView = { below: runTable, covers: ["fitted", "residuals", "profiles", "grid"] };
