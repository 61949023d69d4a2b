// The verdict, the warnings and the checks.

import { h, table } from "../dom.js";
import { formatApart, withUnit } from "../numbers.js";
import { count, inSentence, labelOf, prose, unitOf } from "../words.js";

/** The verdict as `{tone, title, detail}`. */
export function verdict({ checks, warnings }) {
  const failed = checks.filter(({ passed }) => !passed);
  const read = warnings.length
    ? `Read the ${warnings.length === 1 ? "warning" : count(warnings.length, "warning")} below.`
    : "";
  if (failed.length) {
    const names = new Intl.ListFormat("en-GB").format(failed.map(({ name }) => `the ${inSentence(labelOf(name))}`));
    const title = `${failed.length} of ${count(checks.length, "check")} ${failed.length === 1 ? "fails" : "fail"}`;
    return { tone: "fail", title, detail: `Look at ${names}. ${read}` };
  }
  const passes =
    ["Calculated", "The check passes", "Both checks pass"][checks.length] ?? `All ${checks.length} checks pass`;
  if (warnings.length)
    return { tone: "warn", title: `${passes}, with ${count(warnings.length, "warning")}`, detail: "" };
  return { tone: checks.length ? "pass" : "plain", title: passes, detail: checks.length ? "" : "No check applies." };
}

export function warningList({ warnings }) {
  const item = ({ code, message }) => h("li", {}, h("b", {}, `${labelOf(code)}. `), prose(message));
  return warnings.length > 0 && h("ul", { class: "warnings", "aria-label": "Warnings" }, warnings.map(item));
}

function checkRow({ name, description, value, limit, bound, utilization, passed }) {
  const [valueText, limitText] = formatApart(value, limit).map((text) => withUnit(text, unitOf(name)));
  const percent = passed ? Math.round(utilization * 100) : Math.max(Math.round(utilization * 100), 101);
  const fill = h("span");
  fill.style.width = `${Math.min(Math.max(utilization, 0), 1) * 100}%`;
  return h(
    "tr",
    { class: passed ? "pass" : "fail" },
    h("th", { scope: "row" }, labelOf(name), h("small", {}, prose(description))),
    h("td", { class: "number" }, valueText),
    h("td", { class: "number" }, `${bound === "upper" ? "≤" : "≥"}\u00a0${limitText}`),
    h(
      "td",
      { class: "number" },
      h("span", { class: "bar" }, fill),
      h("span", { class: "percent" }, percent > 999 ? ">\u00a0999" : percent, "\u00a0%"),
    ),
    h(
      "td",
      { class: "number" },
      h("span", { class: `badge ${passed ? "succeeded" : "failed"}` }, passed ? "Pass" : "Fail"),
    ),
  );
}

export function checkTable({ checks }) {
  if (!checks.length) return false;
  const headings = ["Check", "Value", "Limit", "Utilisation", "Verdict"].map((text, index) =>
    h("th", { scope: "col", class: index > 0 && "number" }, text),
  );
  return h(
    "section",
    { class: "panel checks" },
    h("h2", { class: "unseen" }, "Checks"),
    table("Checks", headings, checks.map(checkRow)),
  );
}
