// A list of small records as a table, into which rows can be pasted from a spreadsheet.

import { h } from "../dom.js";
import { isObject, setAt } from "../paths.js";
import { isNumeric, resolve } from "../schema.js";
import { shownUnit } from "../units.js";
import { count } from "../words.js";
import { control, helpFor, messageFor, readValue } from "./controls.js";
import { strays } from "./groups.js";
import { unitFor } from "./study.js";

const MAX_COLUMNS = 4;

/** Whether each item is a few required numbers, or short lists of them. */
export function fitsGrid(slot, items) {
  const columns = slot.item(0).fields;
  const plain = ({ schema, required }) => isNumeric(schema) || (required && isNumeric(resolve(schema.items)));
  return (
    columns.length > 0 &&
    columns.length <= MAX_COLUMNS &&
    columns.every(plain) &&
    items.every(({ value }) => isObject(value))
  );
}

/**
 * Fill the table from the cell that is pasted into. A column of lists takes the cells that the others leave. Rows that
 * are pasted into the first row are the whole table, and elsewhere they still take the place of any placeholders below.
 */
function pasteRows(event, slot, firstRow, firstColumn) {
  const lines = event.clipboardData
    .getData("text")
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split("\t"));
  if (lines.flat().length < 2) return;
  event.preventDefault();
  const pasteLine = (cells, offset) => {
    const fields = slot.item(firstRow + offset).fields.slice(firstColumn, firstColumn + cells.length);
    const spare = cells.length - fields.length;
    for (const field of fields) {
      const values = cells.splice(0, field.schema.items ? spare + 1 : 1).map((cell) => readValue(cell, field));
      setAt(slot.form.request, field.path, field.schema.items ? values : values[0]);
      slot.form.placeholders.confirm(field.pointer);
    }
  };
  const below = slot.items.slice(firstRow + lines.length);
  const isPlaceholder = ({ fields }) => fields.every(({ pointer }) => slot.form.placeholders.has(pointer));
  const ends = lines.length > 1 && (firstRow === 0 || below.every(isPlaceholder));
  const paste = () => {
    lines.forEach(pasteLine);
    if (ends) slot.value.splice(firstRow + lines.length);
  };
  const removed = ends && below.length ? `, and removed the ${count(below.length, "row")} below` : "";
  slot.form.discard(`Pasted ${count(lines.length, "row")}${removed}.`, paste, event.target.dataset.pointer);
}

export function grid(slot, items, removeButton) {
  const heading = (field) => h("th", { scope: "col" }, field.label, unitFor(field) && `, ${shownUnit(unitFor(field))}`);
  const rows = items.map((item, index) => {
    const cells = item.fields.map((field, column) => {
      const input = control(field);
      input.setAttribute("aria-label", `${field.label}, row ${index + 1}`);
      input.addEventListener("paste", (event) => pasteRows(event, slot, index, column));
      return h("td", {}, input, helpFor(field));
    });
    const notes = h("td", { colspan: cells.length + 1 }, [item, ...item.fields].map(messageFor), strays(item));
    return [h("tr", {}, cells, h("td", {}, removeButton(slot, index))), h("tr", {}, notes)];
  });
  const headings = h("tr", {}, slot.item(0).fields.map(heading), h("td"));
  return h("table", { class: "grid" }, h("thead", {}, headings), h("tbody", {}, rows));
}
