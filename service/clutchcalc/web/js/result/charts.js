// The service's charts of an answer. They take longer than the numbers, so they follow once the typing pauses.

import { button, h, replace } from "../dom.js";
import { call, sleep } from "../service/http.js";

const PAUSE_MS = 250;
const [NARROWEST, WIDEST] = [260, 1200];

export class Charts {
  #wanted;
  #busy = false;

  constructor(operation, signal) {
    Object.assign(this, { operation, signal });
    this.element = h("section", { class: "panel charts", "aria-label": "Charts", hidden: true });
  }

  show(answer) {
    this.#wanted = answer;
    this.element.ariaBusy = "true";
    if (!this.#busy) this.#catchUp();
  }

  async #catchUp() {
    this.#busy = true;
    let answer, content;
    do {
      answer = this.#wanted;
      await sleep(PAUSE_MS);
      if (answer === this.#wanted) content = await this.#draw(answer);
    } while (answer !== this.#wanted);
    replace(this.element, content);
    this.element.hidden = !content.length;
    this.element.ariaBusy = "false";
    this.#busy = false;
  }

  async #draw(answer) {
    const room = (this.element.parentElement?.clientWidth ?? WIDEST) - 34;
    const query = { width: Math.min(Math.max(room, NARROWEST), WIDEST) };
    const route = `/workbench/figures/${this.operation.name}${answer.job ? `/jobs/${answer.job}` : ""}`;
    try {
      const { figures } = await call(route, {
        query,
        json: answer.job ? undefined : answer.result,
        signal: this.signal,
      });
      return figures.map(picture);
    } catch (problem) {
      const retry = button("Try again", () => this.show(answer), { class: "link" });
      return [h("p", { class: "muted" }, `The charts could not be drawn. ${problem.message} `, retry)];
    }
  }
}

/** As an image, an SVG can run no script and load nothing. */
function picture({ name, title, svg }) {
  const image = h("img", { src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`, alt: title });
  return h("figure", { "data-figure": name }, h("figcaption", {}, title), image);
}
