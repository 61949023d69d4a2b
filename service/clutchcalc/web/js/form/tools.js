// Buttons that fill part of a form from elsewhere: from a file, or from another calculation.

import { dialog, labelled } from "../dialogs.js";
import { button, h } from "../dom.js";
import { readQuantity } from "../numbers.js";
import { isObject, setAt, valueAt } from "../paths.js";
import { operations } from "../service/catalogue.js";
import { call } from "../service/http.js";
import { fromShown, shownUnit } from "../units.js";
import { labelOf, prose } from "../words.js";
import { asTyped } from "./select.js";
import { MASSES } from "./slot.js";
import { uploadButton } from "./upload.js";

/** Any doubts about a file, and how it was read, stay beside what came from it. */
function fillFromFile(slot, value, { file, warnings = [] }, upload) {
  const doubts = warnings.map(({ message }) => `Warning: ${prose(message)} `).join("");
  slot.form.notes.set(slot.pointer, file && `${doubts}Read from ${upload.fileName}. ${file.summary}`);
  const fill = () => slot.set(value);
  if (slot.value === undefined) slot.form.reshape(fill, slot.pointer);
  else slot.form.discard(`Replaced by those of ${upload.fileName}.`, fill, slot.pointer);
}

function limitersUpload(slot) {
  const use = (answer, upload) => fillFromFile(slot, answer.limiters, answer, upload);
  return uploadButton("Read a spreadsheet", "/v1/limiters/csv", use, { attributes: { class: "link" } });
}

/** A track's points from a table or a drawing. */
function trackUpload(slot) {
  const use = (answer, upload) => fillFromFile(slot, answer.points, answer, upload);
  const attributes = { class: "link", title: "From a table of points, or from a DXF drawing" };
  return uploadButton("Read a table or DXF", "/v1/tracks/csv", use, { attributes, query: { explain: true } });
}

/** A clutch's masses, as `clutch-assembly` would build it. They are placeholders if they rest on one. */
function massesButton(slot) {
  const { form } = slot;
  const weigh = async (bore) => {
    const json = { clutch: slot.value, bore_diameter_mm: bore };
    const { clutch } = await call(operations.get("clutch-assembly").route, { json }).catch((problem) => {
      const faults = problem.errors.map(({ pointer, detail }) => `${labelOf(pointer.split("/").at(-1))}: ${detail}`);
      const reason = prose(faults.slice(0, 3).join(" ") || problem.message);
      throw new Error(`${reason} Or take the masses from your own CAD model, and type them in.`);
    });
    const paths = MASSES.map((name) => [...slot.path, name]);
    const isMass = (pointer) => MASSES.includes(pointer.split("/").at(-1));
    const unsure = form.placeholders.all.some((pointer) => pointer.startsWith(`${slot.pointer}/`) && !isMass(pointer));
    const fill = () => {
      for (const path of paths) setAt(form.request, path, Number(clutch[path.at(-1)].toPrecision(4)));
      for (const name of MASSES) form.placeholders[unsure ? "mark" : "confirm"](`${slot.pointer}/${name}`);
      form.notes.set(slot.pointer, `The masses are those of this clutch as “Clutch assembly” builds it.`);
    };
    form.reshape(fill, `${slot.pointer}/${MASSES[0]}`);
  };
  const ask = () => {
    const known = valueAt(form.request, [...slot.path.slice(0, -1), "bore_diameter_mm"]);
    const bore = h("input", { type: "text", required: true, value: asTyped(known, "mm") });
    const about = "The clutch is built around its shaft, and its parts are weighed. This replaces all three masses.";
    dialog(
      "Work out the masses",
      [h("p", { class: "muted" }, about), labelled(`Bore diameter, ${shownUnit("mm")}`, bore)],
      [{ label: "Fill them in", run: () => weigh(fromShown(readQuantity(bore.value), "mm")) }],
    );
  };
  return button("Work out the masses", ask, { class: "link" });
}

/** What stands beside the heading of a group or a list. */
export function toolsFor(slot) {
  if (slot.pointer.endsWith("/polyline/points")) return trackUpload(slot);
  if (slot.pointer === "/limiters") return limitersUpload(slot);
  return slot.isClutchOfMachine && isObject(slot.value) && massesButton(slot);
}
