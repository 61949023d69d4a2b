// The service's charts of an answer. They take longer than the numbers, so they follow once the typing pauses.

import { button, h, replace } from "../dom.js";
import { call, sleep } from "../service/http.js";
import { unitSystem } from "../units.js";

const PAUSE_MS = 250;
/** The width from which protection.css sets pictures two abreast. */
const TWO_ABREAST = 926;
const DRAWN_BY_THE_PAGE = "drive-line";
const [NARROWEST, WIDEST] = [260, 1200];

export class Charts {
  #wanted;
  #busy = false;

  /** The pictures named in `leads` go into the panel `lead`, and the rest into `element`. `only` names all that are wanted. */
  constructor(operation, signal, { leads = [], only, sideBySide = false } = {}) {
    Object.assign(this, { operation, signal, leads, only, sideBySide });
    this.element = h("section", { class: "panel charts", "aria-label": "Charts", hidden: true });
    this.lead = leads.length > 0 && h("section", { class: "panel charts", "aria-label": "Main picture", hidden: true });
  }

  show(answer) {
    this.#wanted = { ...answer }; // A copy, so that the same answer is drawn again in other units.
    this.markBusy();
    if (!this.#busy) this.#catchUp();
  }

  markBusy() {
    for (const panel of [this.element, this.lead].filter(Boolean)) panel.ariaBusy = "true";
  }

  async #catchUp() {
    this.#busy = true;
    let answer, content;
    do {
      answer = this.#wanted;
      await sleep(PAUSE_MS);
      if (answer === this.#wanted) content = await this.#draw(answer);
    } while (answer !== this.#wanted);
    this.#fill(content);
    this.#busy = false;
  }

  fail(problem, retry) {
    this.#fill([apology(problem, retry)]);
  }

  #fill(content) {
    for (const panel of [this.element, this.lead].filter(Boolean)) {
      const own = content.filter(({ dataset }) => this.leads.includes(dataset.figure) === (panel === this.lead));
      replace(panel, own);
      panel.hidden = !own.length;
      panel.ariaBusy = "false";
    }
  }

  async #draw(answer) {
    const whole = (this.element.parentElement?.clientWidth ?? WIDEST) - 34;
    const room = this.sideBySide && whole >= TWO_ABREAST ? Math.floor((whole - 20) / 2) : whole;
    const query = {
      width: Math.min(Math.max(room, NARROWEST), WIDEST),
      units: unitSystem(),
      design: answer.design,
      only: this.only,
    };
    const route = `/workbench/figures/${this.operation.name}${answer.job ? `/jobs/${answer.job}` : ""}`;
    try {
      const { figures } = await call(route, {
        query,
        json: answer.job ? undefined : answer.result,
        signal: this.signal,
      });
      return figures.filter(({ name }) => name !== DRAWN_BY_THE_PAGE).map(picture);
    } catch (problem) {
      return [apology(problem, () => this.show(answer))];
    }
  }
}

function apology(problem, retry) {
  const again = button("Try again", retry, { class: "link" });
  return h("p", { class: "muted" }, `The charts could not be drawn. ${problem.message} `, again);
}

/** As an image, an SVG can run no script and load nothing. */
function picture({ name, title, svg }) {
  const image = h("img", { src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`, alt: title });
  return h("figure", { "data-figure": name }, h("figcaption", {}, title), image);
}
