// Widgets for lists: numbers in one box, small objects as a table, and anything else as numbered cards.

import { button, h } from "../dom.js";
import { readQuantities, readQuantity } from "../numbers.js";
import { isObject, setAt } from "../paths.js";
import { isNumeric, isScalar, seed } from "../schema.js";
import { count, inSentence } from "../words.js";
import { asTyped, control, helpFor, messageFor, row } from "./controls.js";
import { choiceOrMembers, fieldset, foldout, misshapen, strays, toggle } from "./groups.js";
import { nextStudyItem, picker, unitFor } from "./study.js";

const MAX_COLUMNS = 4;
const MAX_UNFOLDED = 12;
const MAX_DRAWN = 500;

function numberBox(slot) {
  const text = (slot.value ?? []).map(asTyped).join("; ");
  const oninput = ({ target }) => {
    const values = readQuantities(target.value);
    slot.set(values.length ? values : undefined);
  };
  const rows = Math.min(Math.ceil((text.length + 1) / 44), 5);
  const attributes = { rows, oninput, spellcheck: "false", placeholder: "Paste a column, or type 1; 2; 3" };
  return row(slot, h("textarea", { "data-pointer": slot.pointer, ...attributes }, text), { wide: true });
}

function removeButton(slot, index) {
  const remove = () => {
    slot.value.splice(index, 1);
    slot.form.aside.clear();
  };
  const label = `Remove no. ${index + 1} from ${inSentence(slot.label)}`;
  return button("×", () => slot.form.reshape(remove, `${slot.pointer}/-`), { class: "remove", "aria-label": label, title: "Remove" });
}

/** Rows copied from a spreadsheet fill the table from the cell that they are pasted into. */
function pasteRows(event, slot, rowIndex, columnIndex) {
  const lines = event.clipboardData.getData("text").trimEnd().split(/\r?\n/).map((line) => line.split(/[\t;]/));
  if (lines.flat().length < 2) return;
  event.preventDefault();
  const paste = () =>
    lines.forEach((cells, offset) => {
      const fields = slot.item(rowIndex + offset).fields.slice(columnIndex, columnIndex + cells.length);
      fields.forEach((field, index) => setAt(slot.form.request, field.path, readQuantity(cells[index])));
    });
  slot.form.reshape(paste, event.target.dataset.pointer);
}

function grid(slot, items) {
  const heading = (field) => h("th", { scope: "col" }, field.label, unitFor(field) && `, ${unitFor(field)}`);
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

function card(slot, item, index) {
  if (isScalar(item.schema)) {
    const input = picker(item) ?? control(item);
    input.setAttribute("aria-label", `${slot.label}, ${item.label}`);
    return h("div", { class: "item" }, input, removeButton(slot, index), messageFor(item));
  }
  const fits = item.schema.type === "object" ? isObject(item.value) : Array.isArray(item.value);
  const content = !fits ? misshapen(item) : item.schema.type === "object" ? [messageFor(item), choiceOrMembers(item)] : list(item);
  const head = h("div", { class: "card-head" }, h("span", {}, `No. ${index + 1}`), removeButton(slot, index));
  return h("div", { class: "card", role: "group", "aria-label": `${slot.label}, ${item.label}` }, head, content);
}

function addButton(slot, items) {
  if (items.length >= slot.schema.maxItems) return false;
  const next = slot.item(items.length);
  const add = () => {
    setAt(slot.form.request, next.path, nextStudyItem(next) ?? structuredClone(items.at(-1)?.value) ?? seed(next.schema) ?? "");
    slot.form.unfolded.add(slot.pointer);
  };
  const attributes = { class: "link add", "data-focus": `${slot.pointer}/-`, "aria-label": `Add another to ${inSentence(slot.label)}` };
  return button("Add another", () => slot.form.reshape(add, next.pointer), attributes);
}

export function list(slot) {
  const first = slot.item(0);
  if (isNumeric(first.schema)) return numberBox(slot);
  const legend = [h("span", {}, slot.label), toggle(slot)];
  if (!slot.required && slot.value === undefined) return fieldset(slot, legend);

  const items = (slot.value ?? []).map((_, index) => slot.item(index));
  const size = count(items.length, "item");
  if (items.length > MAX_DRAWN) return fieldset(slot, legend, h("p", { class: "muted" }, `${size}. Edit them as JSON.`));
  const columns = first.fields;
  const flat = columns.length > 0 && columns.length <= MAX_COLUMNS && columns.every(({ schema }) => isNumeric(schema));
  const tabular = flat && items.every(({ value }) => isObject(value));
  const content = [tabular ? grid(slot, items) : items.map((item, index) => card(slot, item, index)), addButton(slot, items)];
  return fieldset(slot, legend, items.length > MAX_UNFOLDED ? foldout(slot.form, slot.pointer, size, content) : content);
}
