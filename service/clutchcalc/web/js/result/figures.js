// Every figure of a result, laid out from its schema: single values, groups, lists of records and columns of numbers.

import { button, h, replace, table } from "../dom.js";
import { formatTogether, withUnit } from "../numbers.js";
import { isObject, valueAt } from "../paths.js";
import { fieldsOf, isNumeric, isScalar, resolve } from "../schema.js";
import { ENVELOPE } from "../studies.js";
import { figure, shownUnit, toShown, unitOf } from "../units.js";
import { count, labelOf, prose } from "../words.js";

const PAGE_ROWS = 15;
const MAX_BAD_ROWS = 500;
const MAX_INLINE_VALUES = 36;
/** Fields that hold the service's own sentences. */
const PROSE = ["message", "description"];

/** A name that the schema lists gets its label. Any other text may be the user's own, and stays as it is. */
export function valueText(value, unit = "", schema = {}) {
  if (value == null) return "–";
  if (typeof value === "number") return figure(value, unit);
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (Array.isArray(value)) {
    const shown = value.slice(0, MAX_INLINE_VALUES).map((item) => valueText(item, unit, resolve(schema.items)));
    return shown.join("; ") + (value.length > shown.length ? "; …" : "") || "None";
  }
  if (isObject(value))
    return Object.entries(value)
      .map(([name, item]) => `${labelOf(name)} ${withUnit(valueText(item, unitOf(name)), shownUnit(unitOf(name)))}`)
      .join(", ");
  return schema.enum || schema.description?.match(/\w+/g)?.includes(value) ? labelOf(value) : value;
}

/**
 * A table of `{label, unit, description, numeric, cell(row)}` columns, which shows more rows on request. A row that
 * `isBad` is shown from the start, wherever it stands.
 */
export function pagedTable(label, columns, length, isBad = () => false) {
  const holder = h("div");
  const all = Array.from({ length }, (_, row) => row);
  const bad = all.filter(isBad);
  const draw = (shown) => {
    const headings = columns.map((column) =>
      h(
        "th",
        { scope: "col", class: column.numeric && "number", title: column.description },
        column.label,
        column.unit && h("small", {}, shownUnit(column.unit)),
      ),
    );
    const shownBad = new Set(bad.slice(0, Math.max(shown, MAX_BAD_ROWS)));
    const visible = all.filter((row) => row < shown || shownBad.has(row));
    const rows = visible.map((row) =>
      h(
        "tr",
        {},
        columns.map((column) => h("td", { class: column.numeric && "number" }, column.cell(row))),
      ),
    );
    const more = () => {
      draw(Math.min(shown * 4, length));
      (holder.querySelector(":scope > p > button") ?? holder.firstChild).focus({ preventScroll: true });
    };
    const rest =
      visible.length < length &&
      h(
        "p",
        { class: "muted more" },
        `${visible.length} of ${count(length, "row")}`,
        bad.length > 0 &&
          `, with ${shownBad.size < bad.length ? `${shownBad.size} of the` : "all"} ${bad.length} at fault`,
        ". ",
        button("Show more", more, { class: "link" }),
      );
    replace(holder, table(label, headings, rows), rest);
  };
  draw(length <= PAGE_ROWS + 10 ? length : PAGE_ROWS);
  return holder;
}

/** A column of numbers that are in `unit`. */
export function numberColumn(label, unit, values) {
  const shown = values.map((value) => toShown(value, unit));
  const format = formatTogether(shown);
  return { label, unit, numeric: true, cell: (row) => format(shown[row]) };
}

function columnOf(name, schema, values, description = schema.description) {
  const [label, unit] = [labelOf(name), unitOf(name)];
  const text = (value) => (PROSE.includes(name) ? prose(value) : valueText(value, unit, schema));
  const column =
    schema.type === "number"
      ? numberColumn(label, unit, values)
      : { label, unit, numeric: isNumeric(schema), cell: (row) => text(values[row]) };
  return { ...column, name, description: prose(description) };
}

/** A column for each field that any of the records holds, with those of nested objects beside the rest. */
export function recordColumns(schema, records, path = []) {
  return fieldsOf(schema).flatMap(({ name, schema: field }) => {
    const at = [...path, name];
    if (records.every((record) => valueAt(record, at) === undefined)) return [];
    if (field.type === "object") return recordColumns(field, records, at);
    const values = records.map((record) => valueAt(record, at));
    return columnOf(at.join("."), field, values);
  });
}

export function singles(fields) {
  const worded = fields.map((field) =>
    field.name === "limited_by" ? { ...field, value: labelOf(field.value) } : field,
  );
  const entry = ({ name, schema, value }) =>
    h(
      "div",
      {},
      h("dt", {}, labelOf(name)),
      h("dd", { class: "value" }, withUnit(valueText(value, unitOf(name), schema), shownUnit(unitOf(name)))),
      h("dd", { class: "muted" }, prose(schema.description)),
    );
  return fields.length > 0 && h("dl", { class: "figures" }, worded.map(entry));
}

/** Redraw within an element, and leave its folds open that were open. */
export function keepingFolds(element, redraw) {
  const folds = () => [...element.querySelectorAll("[data-fold]")];
  const unfolded = folds().flatMap(({ open, dataset }) => (open ? dataset.fold : []));
  redraw();
  for (const fold of folds()) fold.open = unfolded.includes(fold.dataset.fold);
}

/** Long tables start folded. `data-fold` lets the answer keep them as the user left them. */
export function section(title, description, content, folded = false) {
  const about = description && h("p", { class: "muted about" }, prose(description));
  if (!folded) return h("section", { class: "panel" }, h("h2", {}, title), about, content);
  return h("details", { class: "panel", "data-fold": title }, h("summary", {}, h("h2", {}, title)), about, content);
}

function objectSections(title, schema, object, { skipped = [], folded = [], startFolded = false } = {}) {
  const fields = fieldsOf(schema)
    .map((field) => ({ ...field, value: valueAt(object, [field.name]) }))
    .filter(({ name, value }) => value !== undefined && !skipped.includes(name));
  const lists = fields.filter(({ schema }) => schema.items && isScalar(resolve(schema.items)));
  const longest = Math.max(0, ...lists.map(({ value }) => value.length));
  const aligned = lists.filter(({ value }) => value.length === longest);
  const columns = longest > MAX_INLINE_VALUES || (aligned.length > 1 && longest > 1) ? aligned : [];
  const single = fields.filter(
    (field) => isScalar(field.schema) || (lists.includes(field) && !columns.includes(field)),
  );
  const column = ({ name, schema, value }) => columnOf(name, resolve(schema.items), value, schema.description);
  const content = [singles(single), columns.length > 0 && pagedTable(title, columns.map(column), longest)];
  const nested = fields.filter((field) => !single.includes(field) && !columns.includes(field));
  return [
    content.some(Boolean) &&
      section(
        title,
        !skipped.length && schema.description,
        content,
        startFolded || (!single.length && longest > PAGE_ROWS),
      ),
    nested.map(({ name, schema, value }) => nestedSections(labelOf(name), schema, value, folded.includes(name))),
  ];
}

function nestedSections(title, schema, value, startFolded) {
  if (!Array.isArray(value)) return objectSections(title, schema, value, { startFolded });
  if (!value.length) return false;
  const columns = isObject(value[0])
    ? recordColumns(resolve(schema.items), value)
    : [{ label: title, cell: (row) => valueText(value[row]) }];
  return section(title, schema.description, pagedTable(title, columns, value.length), value.length > PAGE_ROWS);
}

/** The sections for all of a result's figures but those that its view covers. */
export function figureSections(schema, result, { covers, folded, startFolded }) {
  return objectSections("All figures", schema, result, { skipped: [...ENVELOPE, ...covers], folded, startFolded });
}
