// Taking an answer away: the report, the table, the JSON and the curl command.

import { dialog, labelled, toast } from "../dialogs.js";
import { h } from "../dom.js";
import { apiKey } from "../service/api-key.js";
import { call, urlOf } from "../service/http.js";
import { recall, remember } from "../storage.js";

const TITLE_BLOCK = { project: "Project", part_number: "Part number", author: "Author" };
const KEEP_BLOB_MS = 60_000;

function save(blob, name) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_BLOB_MS);
}

export function askForReport(operation, { request, job }) {
  const inputs = Object.keys(TITLE_BLOCK).map((name) =>
    h("input", { type: "text", name, maxlength: 200, value: recall("title-block")?.[name] }),
  );
  const download = async (format) => {
    const block = Object.fromEntries(inputs.map(({ name, value }) => [name, value.trim()]));
    remember("title-block", block);
    const route = `${operation.route}${job ? `/jobs/${job}` : ""}/report`;
    const blob = await call(route, { query: { format, ...block }, json: job ? undefined : request, as: "blob" });
    save(blob, `${[block.part_number, operation.name].filter(Boolean).join(" ")}.${format}`);
  };
  const about = h(
    "p",
    { class: "muted" },
    "The inputs, the working, the checks and the sources, to sign and file with the part.",
  );
  dialog(
    "Report",
    [about, inputs.map((input) => labelled(TITLE_BLOCK[input.name], input))],
    [
      { label: "Download PDF", run: () => download("pdf") },
      { label: "Download HTML", run: () => download("html") },
    ],
  );
}

export async function downloadCsv(operation, { request, job }) {
  const route = job ? `${operation.route}/jobs/${job}/result` : operation.route;
  try {
    save(
      await call(route, { json: job ? undefined : request, headers: { Accept: "text/csv" }, as: "blob" }),
      `${operation.name}.csv`,
    );
  } catch (problem) {
    toast(`No CSV. ${problem.message}`);
  }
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
    `-d ${quoted(JSON.stringify(request))}`,
  ];
  return lines.filter(Boolean).join(" \\\n  ");
}
