// A calibration needs a clutch and readings, which come from two pages. The tab keeps the last of each, and the
// calibration's page offers whichever its form lacks.

import { button, h, replace } from "../dom.js";
import { isSame, isWithin, leavesOf } from "../paths.js";
import { contentsOf } from "../result/steps.js";
import { recall, remember } from "../storage.js";

const HALVES = {
  clutch: { fields: ["base", "fit"], label: "Use the clutch that you last rated" },
  readings: { fields: ["measurements", "measured"], label: "Use the readings that you last evaluated" },
};

const holds = (request, { fields }) => leavesOf(request[fields[0]]).length > 0;
const isOf = ({ fields }, pointer) => fields.some((field) => isWithin(pointer, `/${field}`));

/** Keep the half that an answer gives, unless it is an untouched example. */
export function keepHalves(operation, answer, form) {
  const step = answer.summary.next_steps.find(({ name }) => name === "calibration");
  if (!step || isSame(answer.request, operation.example)) return;
  for (const [name, half] of Object.entries(HALVES))
    if (holds(step.request, half)) remember(`last-${name}`, contentsOf(step, answer, form));
}

export class HalvesNotice {
  element = h("div", { class: "buttons" });

  /** `use` is given a new request and its placeholders. */
  constructor(form, use) {
    Object.assign(this, { form, use });
  }

  update() {
    const { request, placeholders, operation } = this.form;
    const offer = ([name, half]) => {
      const last = operation.name === "calibration" && recall(`last-${name}`);
      const [field] = half.fields;
      const isOwn = holds(request, half) && !placeholders.brief.includes(`/${field}`);
      if (!last || isOwn || isSame(request[field], last.request[field])) return [];
      const take = () => {
        const taken = Object.fromEntries(half.fields.map((key) => [key, last.request[key]]));
        const marks = placeholders.brief.filter((pointer) => !isOf(half, pointer));
        this.use({ ...request, ...taken }, [...marks, ...last.placeholders.filter((pointer) => isOf(half, pointer))]);
      };
      return button(half.label, take, { class: "primary" });
    };
    const offers = Object.entries(HALVES).flatMap(offer);
    replace(this.element, offers).hidden = !offers.length;
  }
}
