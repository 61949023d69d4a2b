// Some calculations join what two pages give, as a calibration joins a clutch and its readings. The tab keeps the last
// of each, and a form that lacks one offers it. Nothing is filled in unasked.

import { button, h, replace } from "../dom.js";
import { isSame, isWithin, leavesOf, pathOf, valueAt } from "../paths.js";
import { contentsOf } from "../result/steps.js";
import { recall, remember } from "../storage.js";

/** Each is for the operations `of`, is there if the pointer `has` holds a value, and consists of `fields`. */
const PARTS = [
  { words: "clutch that you last rated", of: ["calibration"], has: "/base", fields: ["base", "fit"] },
  {
    words: "readings that you last evaluated",
    of: ["calibration"],
    has: "/measurements",
    fields: ["measurements", "measured"],
  },
  { words: "assembly that you last built", of: ["clutch-setting"], has: "/assembly", fields: ["assembly"] },
  { words: "peaks of your last log", of: ["clutch-setting"], has: "/peak_torques_nm", fields: ["peak_torques_nm"] },
  {
    words: "machine that you last described",
    of: ["machine-protection", "protection-options"],
    has: "/machine/motor",
    fields: ["machine", "bore_diameter_mm", "switch_off", "service_factor"],
  },
];

const holds = (request, { has }) => leavesOf(valueAt(request, pathOf(has))).length > 0;
const isOf = ({ fields }, pointer) => fields.some((field) => isWithin(pointer, `/${field}`));

export class RecentInputs {
  element = h("div", { class: "buttons recent" });

  /** `use` is given a new request and its placeholders. */
  constructor(page, use) {
    Object.assign(this, { page, use });
  }

  update() {
    const { answer, operation } = this.page;
    if (answer && !isSame(answer.request, operation.example)) this.#keep();
    const offers = PARTS.filter(({ of }) => of.includes(operation.name)).flatMap((part) => this.#offer(part));
    replace(this.element, offers).hidden = !offers.length;
  }

  /** What this page holds, and what its next steps do. */
  #keep() {
    const { answer, form, operation } = this.page;
    const own = { name: operation.name, request: answer.request, placeholders: form.placeholders.brief };
    for (const part of PARTS) {
      const gives = ({ name, request }) => part.of.includes(name) && holds(request, part);
      const step = [own, ...answer.summary.next_steps].find(gives);
      if (step) remember(`recent${part.has}`, step === own ? own : contentsOf(step, answer, form));
    }
  }

  #offer(part) {
    const { request, placeholders } = this.page.form;
    const last = recall(`recent${part.has}`);
    const isOwn = holds(request, part) && !placeholders.brief.some((pointer) => isWithin(part.has, pointer));
    if (!last || isOwn || isSame(request[part.fields[0]], last.request[part.fields[0]])) return [];
    const take = () => {
      const taken = Object.fromEntries(part.fields.map((key) => [key, last.request[key]]));
      const marks = placeholders.brief.filter((pointer) => !isOf(part, pointer));
      this.use({ ...request, ...taken }, [...marks, ...last.placeholders.filter((pointer) => isOf(part, pointer))]);
    };
    return button(`Use the ${part.words}`, take);
  }
}
