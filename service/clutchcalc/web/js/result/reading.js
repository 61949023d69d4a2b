// How a file was read: its columns and their units, and what was left out. All of this quotes the file as it is.

import { button, h } from "../dom.js";
import { count, inPlainNames, labelOf } from "../words.js";
import { pagedTable } from "./figures.js";

const UNIT_SOURCES = {
  heading: "from its heading",
  cells: "from its cells",
  note: "from a note in the file",
  option: "as you said",
  assumed: "assumed",
};

function columnTable({ columns, columns_left_out: unused }) {
  const all = [...columns, ...unused].sort((a, b) => a.number - b.number);
  const use = ({ role, reason }) =>
    role ? labelOf(role) : h("span", { class: "muted" }, `Left out: ${inPlainNames(reason)}`);
  const unit = ({ unit, unit_source: source }) =>
    unit && h(source === "assumed" ? "mark" : "span", {}, `${unit}, ${UNIT_SOURCES[source] ?? source}`);
  const cells = {
    Column: ({ number }) => number,
    Heading: ({ heading }) => heading || "–",
    "Read as": use,
    Unit: unit,
  };
  const table = Object.entries(cells).map(([label, cell]) => ({ label, cell: (row) => cell(all[row]) }));
  return (
    all.length > 0 && pagedTable("Columns of the file", table, all.length, (row) => all[row].unit_source === "assumed")
  );
}

function rowTable({ rows_left_out: rows }) {
  const numbers = ({ first_row: first, last_row: last }) => (first === last ? first : `${first} to ${last}`);
  const table = [
    { label: "Rows left out", cell: (row) => numbers(rows[row]) },
    { label: "Begins", cell: (row) => rows[row].text },
    { label: "Why", cell: (row) => inPlainNames(rows[row].reason) },
  ];
  return rows.length > 0 && pagedTable("Rows left out", table, rows.length, () => true);
}

/** `file` is the service's account, and `upload` the `Upload` that sent it. */
export function readingSection(file, upload) {
  if (!file) return false;
  const where = [
    `${count(file.row_count, "row")} used`,
    file.sheet && `sheet “${file.sheet}”`,
    file.header_row ? `headings in row ${file.header_row}` : "no headings",
    file.unit_row && `units in row ${file.unit_row}`,
    file.decimal_mark === "comma" && "decimal comma",
  ];
  const again = upload && button("Read it another way", () => upload.open({ again: true }), { class: "link" });
  const summary = file.format === "dxf" ? file.summary : `${where.filter(Boolean).join("; ")}.`;
  return h(
    "section",
    { class: "panel stack file-reading", "aria-label": "How the file was read" },
    h("h2", {}, `How ${upload?.fileName ?? "the file"} was read`),
    h("p", {}, summary, " ", again),
    columnTable(file),
    rowTable(file),
  );
}
