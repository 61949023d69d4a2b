// The answer beside an earlier revision: what changed, and the report of that.

import { dialog, labelled } from "../dialogs.js";
import { h } from "../dom.js";
import { readRequest } from "../link.js";
import { isObject } from "../paths.js";
import { pagedTable } from "../result/figures.js";
import { call } from "../service/http.js";
import { quantity, unitSystem } from "../units.js";
import { prose } from "../words.js";
import { save } from "./exports.js";
import { titleBlock } from "./title-block.js";

const ROUTE = "/v1/comparisons";

/** One side of a comparison. A job need not be run again. */
export function revisionOf({ job, request, result }) {
  return job ? { job_id: job } : result ? { result } : { request };
}

function changeTable(title, changes) {
  const side = (label, key) => ({
    label,
    numeric: true,
    cell: (row) => changes[row][`${key}_text`] ?? quantity(changes[row][key], changes[row].unit),
  });
  const columns = [{ label: title, cell: (row) => changes[row].label }, side("Before", "before"), side("Now", "after")];
  return changes.length > 0 && pagedTable(title, columns, changes.length);
}

export async function compareWith({ operation, answer }, before) {
  const json = { kind: operation.name, before, after: revisionOf(answer) };
  const { summary, inputs, figures } = await call(ROUTE, { json });
  const download = (format) => async () => {
    const query = { format, units: unitSystem(), ...titleBlock() };
    const file = await call(`${ROUTE}/report`, { json, query, as: "file" });
    save(file, file.name);
  };
  dialog(
    "What changed",
    h(
      "div",
      { class: "stack changes" },
      h("p", {}, prose(summary)),
      changeTable("Input", inputs),
      changeTable("Figure", figures),
    ),
    [
      { label: "Download PDF", run: download("pdf") },
      { label: "Download HTML", run: download("html") },
    ],
  );
}

/** The earlier revision is a file that holds a result, a project or a request. */
export function compareWithFile(workspace) {
  const chooser = h("input", { type: "file", accept: ".json,application/json", required: true });
  const run = async () => {
    const saved = readRequest(await chooser.files[0].text());
    const isResult = isObject(saved.inputs) && isObject(saved.provenance);
    await compareWith(workspace, isResult ? { result: saved } : { request: saved.request ?? saved });
  };
  const about = h("p", { class: "muted" }, "Choose a result that you saved as JSON, or a request or a project.");
  dialog("Compare with an earlier revision", [about, labelled("File", chooser)], [{ label: "Compare", run }]);
}
