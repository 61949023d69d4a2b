// A button for each file that the service can export of a clutch's assembly, or of its track.

import { postTo, resolve } from "../schema.js";
import { call } from "../service/http.js";
import { unitSystem } from "../units.js";
import { labelOf } from "../words.js";
import { downloadButton, save } from "./exports.js";
import { titleBlock } from "./title-block.js";

const ASSEMBLY = {
  route: "/v1/calculations/clutch-assembly/export",
  labels: {
    pdf: "Drawings as PDF",
    dxf: "Drawings as DXF",
    step: "STEP assembly",
    solidworks: "SolidWorks equations",
    fusion: "Fusion parameters",
    csv: "Parts list as CSV",
    zip: "All CAD files as ZIP",
  },
};
const TRACK = {
  route: "/v1/calculations/torque-curve/export",
  labels: { dxf: "Unrolled track as DXF", step: "Track ring as STEP" },
};

/**
 * `placeholders` gives those of the request. A file that rests on any says so in its name. Without a request
 * the buttons are disabled. `which` tells one design's files from another's.
 */
function buttonsFor({ route, labels }, request, placeholders, which) {
  const { parameters } = postTo(route);
  const download = async (format) => {
    const known = { format, units: unitSystem(), ...titleBlock(), placeholder: placeholders() };
    const query = Object.fromEntries(parameters.map(({ name }) => [name, known[name]]));
    const file = await call(route, { json: request, query, as: "file" });
    const caveat = known.placeholder.length > 0 && "UNCONFIRMED"; // Only a drawing can carry a stamp.
    save(file, [caveat, titleBlock().part_number, which, file.name].filter(Boolean).join(" "));
  };
  const formats = resolve(parameters.find(({ name }) => name === "format").schema).enum;
  return formats.map((format) =>
    downloadButton(labels[format] ?? labelOf(format), () => download(format), { disabled: !request }),
  );
}

export function assemblyFiles(request, placeholders, which) {
  const route = request?.safety_overrunning ? "/v1/calculations/overrunning-assembly/export" : ASSEMBLY.route;
  return buttonsFor({ ...ASSEMBLY, route }, request, placeholders, which);
}

export function trackFiles(clutch, form) {
  return buttonsFor(TRACK, { clutch }, () => form.placeholders.brief.filter((pointer) => /^\/clutch\b/.test(pointer)));
}
