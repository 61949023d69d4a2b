// What a study found at some of its points: refusals, failed checks and warnings.

import { h } from "../dom.js";
import { inSentence, labelOf, prose } from "../words.js";

const KINDS = { infeasible: "Impossible", failed_checks: "Failed check", warned: "Warning" };

export const FINDINGS = Object.keys(KINDS);

/** `howOften` words the share of points that a finding holds for. */
export function findingList(result, howOften) {
  const items = Object.entries(KINDS).flatMap(([kind, title]) =>
    (result[kind] ?? []).map((finding) => {
      const heading = `${title}: ${inSentence(labelOf(finding.code))}, ${howOften(finding)}. `;
      return h("li", { class: kind !== "warned" && "fail" }, h("b", {}, heading), prose(finding.message));
    }),
  );
  return items.length > 0 && h("ul", { class: "warnings", "aria-label": "Findings" }, items);
}
