// A part family: a spreadsheet of requests goes in, and the same rows come back with their results.

import { toast } from "../dialogs.js";
import { button, h, replace } from "../dom.js";
import { select } from "../form/select.js";
import { Upload } from "../form/upload.js";
import { keepInHistory } from "../link.js";
import { warningList } from "../result/checks.js";
import { numberColumn, pagedTable, section } from "../result/figures.js";
import { readingSection } from "../result/reading.js";
import { postTo, sampleFileOf } from "../schema.js";
import { operations } from "../service/catalogue.js";
import { onUnitsChange, unitOf } from "../units.js";
import { inPlainNames, labelOf, prose, usePageWords } from "../words.js";
import { downloadButton, save } from "../workspace/exports.js";
import { Status, verdictBadge } from "../workspace/status.js";

const USUAL = "ball-detent";
const DRAWN = ["design-search", "clutch-assembly", "overrunning-assembly"];
/** The page waits as long as the service allows, since a family of searches takes minutes. */
const QUERY = { format: "json", max_seconds: 900 };
const LEADING_FIGURES = 3;

export const familyRoute = (operation) => `${operation.route}/batch/csv`;
export const familyLink = (operation) => `#/family/${operation.name}`;

/** The rows with the user's own columns, the verdict and the leading figures. The download has every column. */
function rowTable({ columns, rows, passed_through: own }) {
  const cells = (heading) => rows.map((row) => row.cells[columns.indexOf(heading)]);
  const text = (heading) => ({ label: heading, cell: (row) => rows[row].cells[columns.indexOf(heading)] });
  const isNumeric = (heading) => cells(heading).every((cell) => cell === "" || Number.isFinite(Number(cell)));
  const figure = (heading) =>
    numberColumn(
      labelOf(heading.replace(/^result\./, "")),
      unitOf(heading),
      cells(heading).map((cell) => (cell === "" ? null : Number(cell))),
    );
  const results = columns.slice(columns.lastIndexOf("problem") + 1).filter(isNumeric);
  const badge = (verdict) => (verdict === "error" ? verdictBadge("fail", "Not rated") : verdictBadge(verdict));
  const table = [
    { label: "Row", cell: (row) => h("span", { class: "muted" }, rows[row].row) },
    ...own
      .filter((heading) => columns.includes(heading))
      .slice(0, 2)
      .map(text),
    { label: "Verdict", cell: (row) => badge(rows[row].verdict) },
    ...results.slice(0, LEADING_FIGURES).map(figure),
    { label: "Why", cell: (row) => (rows[row].problem ? inPlainNames(rows[row].problem) : prose(rows[row].summary)) },
  ];
  const isBad = (row) => ["error", "fail"].includes(rows[row].verdict);
  const about = "The download has every input and every figure.";
  return section("Rows", about, pagedTable("Rows", table, rows.length, isBad));
}

function answerOf(family, upload) {
  const verdicts = family.rows.map(({ verdict }) => verdict);
  const worst = ["error", "fail", "caution"].find((verdict) => verdicts.includes(verdict)) ?? "pass";
  const status = new Status();
  status.show({ tone: worst === "error" ? "fail" : worst, title: upload.fileName, detail: family.summary });
  const download = (format) => async () =>
    save(
      await upload.send({ query: { format }, as: "file" }),
      `${upload.fileName.replace(/\.\w+$/, "")} results.${format}`,
    );
  return [
    status.element,
    h(
      "div",
      { class: "buttons" },
      downloadButton("Results as Excel workbook", download("xlsx"), { class: "primary" }),
      downloadButton("Results as CSV", download("csv")),
      DRAWN.some((name) => upload.route.includes(`/${name}/`)) && downloadButton("Drawings as ZIP", download("zip")),
    ),
    warningList(family),
    rowTable(family),
    readingSection(family.file, upload),
  ];
}

export function familyPage(name, signal) {
  const offered = [...operations.values()].filter((item) => postTo(familyRoute(item)));
  const operation = offered.find((item) => item.name === name) ?? operations.get(USUAL);
  const route = familyRoute(operation);
  const answer = h("div", { class: "answer stack" });
  let shown;
  const show = (...read) => replace(answer, answerOf(...(shown = read)));
  usePageWords({ labels: () => operation.labels });
  onUnitsChange(() => shown && show(...shown), signal);

  const options = offered.map((item) => [item, item.title]);
  const picker = select("", options, operation, (item) => (location.hash = familyLink(item)));
  const template = () => {
    const example = sampleFileOf(route).replace(/^\ufeff/, "");
    save(new Blob([`\ufeff${example}`], { type: "text/csv" }), `${operation.name} template.csv`);
  };
  const use = async (family, upload) => {
    show(family, upload);
    const { file, options } = upload;
    const state = { family, name: file.name, bytes: await file.arrayBuffer(), options: options.request };
    if (signal.aborted || keepInHistory(location.hash, state)) return;
    toast("These results are too many for the browser to keep. Download them before you leave this page.");
  };
  const newUpload = () => new Upload("Upload a spreadsheet", route, use, { query: QUERY });
  const upload = () => newUpload().open();
  if (history.state?.family) {
    const restored = Object.assign(newUpload(), { file: new File([history.state.bytes], history.state.name) });
    restored.options.load(history.state.options);
    show(history.state.family, restored);
  }
  const lead =
    "Give one part to a row and one field to a column. A heading may carry its unit, as in “Ball diameter (in)”. " +
    "Other columns, such as a part number, come back unchanged.";
  return h(
    "div",
    { class: "page stack family" },
    h("div", {}, h("h1", {}, "Rate a part family"), h("p", { class: "lead" }, lead)),
    h(
      "div",
      { class: "panel buttons" },
      h("label", {}, "Calculation", picker),
      button("Upload a spreadsheet", upload, { class: "primary" }),
      button("Download a template", template),
    ),
    answer,
  );
}
