// A project file: the machine as the user described it, with what the page needs to show it the same way again.

import { readRequest } from "../link.js";
import { isObject } from "../paths.js";
import { asSent } from "../result/inputs.js";
import { serviceVersion } from "../schema.js";

const FORMAT = "clutchcalc-project";
const VERSION = 1;
const MAX_BYTES = 20e6;

export function writeProject({ request, placeholders, titleBlock, units, design }) {
  const project = { format: FORMAT, format_version: VERSION, saved_by: `clutchcalc ${serviceVersion()}` };
  const contents = { title_block: titleBlock, units, request, placeholders, design: design ? design + 1 : undefined };
  return `${JSON.stringify({ ...project, ...contents }, null, 2)}\n`;
}

/** The project in a file, which may also be a bare request or a saved result. Throws an error that says what is wrong. */
export async function readProject(file) {
  const foreign = new Error(`${file.name} is not a clutchcalc project. Choose a file that “Save project” wrote.`);
  if (file.size > MAX_BYTES) throw foreign;
  let data;
  try {
    data = readRequest(await file.text());
  } catch {
    throw foreign;
  }
  if (data.format !== FORMAT) {
    if (isObject(data.machine)) return { request: data };
    if (isObject(data.inputs?.machine) && Array.isArray(data.designs)) return { request: asSent(data) };
    throw foreign;
  }
  if (data.format_version > VERSION) {
    throw new Error(
      `${file.name} has project format ${data.format_version}, and this clutchcalc reads formats up to ${VERSION}. ` +
        "Open it in a newer clutchcalc.",
    );
  }
  const placeholders = data.placeholders ?? [];
  if (data.format_version !== VERSION || !isObject(data.request) || !Array.isArray(placeholders))
    throw new Error(`${file.name} is a damaged project: its format version, request or placeholders cannot be read.`);
  return {
    request: data.request,
    placeholders: placeholders.map(String),
    titleBlock: data.title_block ?? {},
    design: Number.isInteger(data.design) ? Math.max(data.design - 1, 0) : 0,
    units: ["si", "us"].find((units) => units === data.units),
  };
}
