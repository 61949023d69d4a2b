// Where the figures come from, and how far they have been checked.

import { h } from "../dom.js";
import { section } from "./figures.js";

const STANDING = {
  published: "As published.",
  corrected: "Published, with an error in the print corrected.",
  rebuilt: "Rebuilt from the source’s text, where its formula is missing.",
  ours: "Derived for clutchcalc.",
};

export function provenanceSection({ provenance }) {
  const entries = {
    Method: provenance.method,
    Standing: STANDING[provenance.status] ?? provenance.status,
    Validation: provenance.validation,
    Sources:
      provenance.sources.length > 0 &&
      h(
        "ul",
        {},
        provenance.sources.map((source) => h("li", {}, source)),
      ),
    Version: `clutchcalc ${provenance.service_version}`,
  };
  const rows = Object.entries(entries).map(([term, value]) => value && [h("dt", {}, term), h("dd", {}, value)]);
  return section("Method and sources", false, h("dl", { class: "provenance" }, rows));
}
