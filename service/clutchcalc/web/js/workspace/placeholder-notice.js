// The notice that some inputs are not the user's own.

import { button, h, replace } from "../dom.js";

export class PlaceholderNotice {
  element = h("div", { class: "placeholders", hidden: true });

  constructor(form) {
    this.form = form;
  }

  update() {
    const { form } = this;
    const pointers = form.placeholders.all;
    const keep = () => {
      form.keep("");
      form.focus(pointers[0]);
    };
    this.element.hidden = !pointers.length;
    replace(
      this.element,
      h("p", {}, h("b", {}, "The amber inputs are placeholders. "), "Nothing passes until you change or keep them."),
      button("Show me", () => form.focus(pointers[0]), { class: "link" }),
      button("Keep them", keep, { class: "link" }),
    );
  }
}
