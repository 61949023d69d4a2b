// Where an answer leads next. The service builds each request; the page adds the studies and passes on placeholders.

import { h } from "../dom.js";
import { entryFor, goTo } from "../link.js";
import { isObject, own } from "../paths.js";
import { operations } from "../service/catalogue.js";
import { studyOf } from "../studies.js";
import { titleBlock } from "../workspace/title-block.js";

const STUDIED_GROUPS = ["clutch", "dynamics", "element"];

/** The request as typed, with each quantity as the service read it. Its defaults stay open, so they keep following. */
function asRead(typed, inputs) {
  if (Array.isArray(typed)) return typed.map((item, index) => asRead(item, own(inputs, index)));
  if (!isObject(typed)) return inputs;
  return Object.fromEntries(Object.entries(typed).map(([key, item]) => [key, asRead(item, own(inputs, key))]));
}

function linkWith(label, name, contents, attributes) {
  const entry = entryFor(name, { ...contents, title: titleBlock() });
  const onclick = (event) => {
    if (!entry[1]) return;
    event.preventDefault();
    goTo(entry);
  };
  return h("a", { class: "button", href: entry[0], onclick, ...attributes }, label);
}

/** A step's request, and its placeholders with the form's marks as they are now. */
export function contentsOf(step, { result }, form) {
  const carried = form.placeholders.carriedInto(step.request, result.inputs);
  return { request: step.request, placeholders: [...(step.placeholders ?? []), ...carried] };
}

/** A link to a step, which is `{label, name, request, placeholders}`. */
export function stepLink(step, answer, form, attributes = {}) {
  return linkWith(step.label, step.name, contentsOf(step, answer, form), attributes);
}

export function studyLinks(operation, { request, result }, form) {
  const link = (study) => {
    const studied = studyOf(study, operation, asRead(request, result.inputs));
    const settings = Object.keys(studied).flatMap((key) => (key === "base" ? [] : `/${key}`));
    const inBase = form.placeholders.brief.map((pointer) => `/base/${operation.key}${pointer}`);
    return linkWith(study.title, study.name, { request: studied, placeholders: [...settings, ...inBase] });
  };
  const offers = (study) => STUDIED_GROUPS.includes(operation.group) && study.bases.includes(operation.key);
  return ["sweep", "tolerance"]
    .map((name) => operations.get(name))
    .filter(offers)
    .map(link);
}

export function stepBar(links) {
  const lead = h("span", { class: "muted" }, "Next");
  return links.length > 0 && h("nav", { class: "buttons steps", "aria-label": "Next steps" }, lead, links);
}
