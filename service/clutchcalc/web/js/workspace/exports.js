// Taking an answer away: the report, the table, the JSON and the curl command.

import { copy, dialog, toast } from "../dialogs.js";
import { button, h } from "../dom.js";
import { apiKey } from "../service/api-key.js";
import { call, urlOf } from "../service/http.js";
import { unitSystem } from "../units.js";
import { prose } from "../words.js";
import { titleBlock, titleBlockFields } from "./title-block.js";

const KEEP_BLOB_MS = 60_000;

export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_BLOB_MS);
}

/** A button that waits for its file, and says why if none comes. */
export function downloadButton(label, download, attributes) {
  const element = button(label, onclick, attributes);
  async function onclick() {
    if (element.ariaBusy === "true") return;
    element.ariaBusy = "true";
    try {
      await download();
    } catch (problem) {
      dialog("The file could not be made", h("p", {}, prose(problem.errors?.[0]?.detail ?? problem.message)));
    }
    element.ariaBusy = "false";
  }
  return element;
}

/** What a signed file is told: whose it is, its units, and which inputs the user did not choose. */
function signing(form) {
  return { ...titleBlock(), units: unitSystem(), placeholder: form.placeholders.brief };
}

export async function downloadReport({ operation, form, answer }, query) {
  const { request, job } = answer;
  const route = `${operation.route}${job ? `/jobs/${job}` : ""}/report`;
  const blob = await call(route, {
    query: { ...signing(form), ...query },
    json: job ? undefined : request,
    as: "file",
  });
  const which = query.design && answer.result.designs?.length > 1 && `design ${query.design}`;
  const name = [titleBlock().part_number || titleBlock().project, operation.name, which].filter(Boolean).join(" ");
  save(blob, `${name}.${query.format}`);
}

export function askForReport(workspace) {
  const about = "The inputs, the working, the checks and the sources, to sign and file with the part.";
  const marked = "The report will mark the inputs that you did not choose.";
  dialog(
    "Report",
    [
      h("p", { class: "muted" }, about),
      workspace.form.placeholders.all.length > 0 && h("p", { class: "placeholders" }, marked),
      titleBlockFields(() => workspace.titleBlockEdited()),
    ],
    [
      { label: "Download PDF", run: () => downloadReport(workspace, { format: "pdf" }) },
      { label: "Download HTML", run: () => downloadReport(workspace, { format: "html" }) },
    ],
  );
}

export async function downloadCsv(operation, { request, job }) {
  const route = job ? `${operation.route}/jobs/${job}/result` : operation.route;
  const blob = await call(route, { json: job ? undefined : request, headers: { Accept: "text/csv" }, as: "file" });
  save(blob, `${operation.name}.csv`);
}

export function copyLink(workspace) {
  const hash = workspace.link();
  if (hash) copy("Link", new URL(hash, location.href).href);
  else toast("These inputs are too many for a link. Send the JSON or the report.");
}

export function downloadJson(operation, { result }) {
  save(new Blob([JSON.stringify(result, null, 2)], { type: "application/json" }), `${operation.name}.json`);
}

/** For a POSIX shell. The key is left to an environment variable. */
export function curlCommand(route, request) {
  const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const lines = [
    `curl ${quoted(urlOf(route))}`,
    apiKey() && '-H "Authorization: Bearer $API_KEY"',
    "-H 'Content-Type: application/json'",
    `--data-binary ${quoted(JSON.stringify(request))}`,
  ];
  return lines.filter(Boolean).join(" \\\n  ");
}
