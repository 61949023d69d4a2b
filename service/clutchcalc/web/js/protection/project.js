// A project file: the machine as the user described it, with what the page needs to show it the same way again.

import { readRequest } from "../link.js";
import { isObject } from "../paths.js";
import { asSent } from "../result/inputs.js";
import { serviceVersion } from "../schema.js";
import { operations } from "../service/catalogue.js";

/** The two studies of a machine: of every way to protect it, and of one limiter or of ball clutches. */
export const [OPTIONS, PROTECTION] = ["protection-options", "machine-protection"];

const FORMAT = "clutchcalc-project";
const VERSION = 2;
const MAX_BYTES = 20e6;

export function writeProject({ study, request, placeholders, titleBlock, units, design }) {
  const project = { format: FORMAT, format_version: VERSION, saved_by: `clutchcalc ${serviceVersion()}` };
  const contents = {
    study,
    title_block: titleBlock,
    units,
    request,
    placeholders,
    design: design ? design + 1 : undefined,
  };
  return `${JSON.stringify({ ...project, ...contents }, null, 2)}\n`;
}

/** The first study that has a field for all that a bare request holds. */
function studyFor(request) {
  const fields = operations.get(OPTIONS).requestSchema.properties;
  return Object.keys(request).every((name) => Object.hasOwn(fields, name)) ? OPTIONS : PROTECTION;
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
    if (isObject(data.machine)) return { study: studyFor(data), request: data };
    const study = Array.isArray(data.options) ? OPTIONS : Array.isArray(data.designs) && PROTECTION;
    if (study && isObject(data.inputs?.machine)) return { study, request: asSent(data) };
    throw foreign;
  }
  if (data.format_version > VERSION) {
    throw new Error(
      `${file.name} has project format ${data.format_version}, and this clutchcalc reads formats up to ${VERSION}. ` +
        "Open it in a newer clutchcalc.",
    );
  }
  const placeholders = data.placeholders ?? [];
  const study = data.format_version === 1 ? PROTECTION : data.format_version === VERSION && data.study;
  if (![OPTIONS, PROTECTION].includes(study) || !isObject(data.request) || !Array.isArray(placeholders))
    throw new Error(
      `${file.name} is a damaged project: its format version, study, request or placeholders cannot be read.`,
    );
  return {
    study,
    request: data.request,
    placeholders: placeholders.map(String),
    title: isObject(data.title_block) ? data.title_block : undefined,
    design: Number.isInteger(data.design) ? Math.max(data.design - 1, 0) : 0,
    units: ["si", "us"].find((units) => units === data.units),
  };
}
