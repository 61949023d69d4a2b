// The notice that some inputs were made up when an answer was carried here.

import { button, h, replace } from "../dom.js";
import { count } from "../words.js";

export class Assumptions {
  element = h("div", { class: "assumptions", hidden: true });

  constructor(form, onaccept) {
    Object.assign(this, { form, onaccept });
  }

  update() {
    const { form } = this;
    const pointers = [...form.assumed];
    const one = pointers.length === 1;
    const accept = () => {
      form.accept(...pointers);
      form.focus(pointers[0]);
      this.onaccept();
    };
    this.element.hidden = !pointers.length;
    replace(
      this.element,
      h(
        "p",
        {},
        h(
          "b",
          {},
          `${count(pointers.length, "input")} ${one ? "is a placeholder" : "are placeholders"}, not your machine’s. `,
        ),
        `Replace ${one ? "it" : "them"} before you rely on this answer.`,
      ),
      button("Show me", () => form.focus(pointers[0]), { class: "link" }),
      button(one ? "Keep it" : "Keep them", accept, { class: "link" }),
    );
  }
}
