// The form for one operation's request, generated from its schema.

import { h, replace } from "../dom.js";
import { formatNumber, withUnit } from "../numbers.js";
import { isObject, valueAt } from "../paths.js";
import { choicesOf, isScalar } from "../schema.js";
import { count, labelOf, prose } from "../words.js";
import { baseWidget } from "./base.js";
import { choice, choiceGroup, listOrRange } from "./choices.js";
import { control, row } from "./controls.js";
import { group, members, misshapen } from "./groups.js";
import { list } from "./lists.js";
import { Slot } from "./slot.js";
import { picker } from "./study.js";

const MAX_READ_BACK = 6;
const HINT = "A value may carry its own unit, such as 3/8 in or 50 lbf. A grey value is a default.";

export class Form {
  /** `onchange` is called after every edit. The request itself is `form.request`. A `flat` form folds nothing away. */
  constructor(operation, onchange, { flat = false } = {}) {
    Object.assign(this, { operation, onchange, flat });
    this.fields = h("div", { class: "fields" });
    this.help = h("div", { class: "help-strip", "aria-hidden": "true" });
    this.element = h("div", { class: "form" }, this.fields, this.help);
    this.fields.addEventListener("focusin", ({ target }) => this.#explain(target));
    this.fields.addEventListener("mouseover", ({ target }) => this.#explain(target));
    this.fields.addEventListener("mouseleave", () => this.#explain(document.activeElement));
    this.unfolded = new Set();
    this.#explain(null);
  }

  /** `assumed` points to values that are placeholders. Each is marked until it is changed or accepted. */
  load(request, assumed = []) {
    this.request = structuredClone(request);
    this.assumed = new Set(assumed);
    this.aside = new Map();
    this.#draw();
  }

  accept(...pointers) {
    for (const pointer of pointers) {
      if (this.assumed.delete(pointer)) this.#find("data-pointer", pointer).closest(".row").classList.remove("assumed");
    }
  }

  /** Make a change that needs the form redrawn, and then put the focus at or within the pointer `focus`. */
  reshape(change, focus) {
    change();
    this.#draw();
    if (focus !== undefined) this.focus(focus);
    this.onchange();
  }

  widget(slot) {
    if (isScalar(slot.schema)) {
      const picked = picker(slot);
      return row(slot, picked ?? control(slot), {
        wide: Boolean(picked) || (slot.schema.type === "string" && !slot.schema.enum && !this.flat),
      });
    }
    if (slot.pointer === "/base") return baseWidget(slot);
    const isList = slot.schema.type === "array";
    if (slot.value !== undefined && !(isList ? Array.isArray : isObject)(slot.value)) return misshapen(slot);
    if (isList) return slot.replaces.length ? listOrRange(slot, list) : list(slot);
    return choicesOf(slot.schema).length ? choiceGroup(slot) : group(slot);
  }

  focus(pointer) {
    const target =
      this.#find("data-pointer", pointer) ??
      this.fields.querySelector(`[data-pointer^="${CSS.escape(pointer)}/"]`) ??
      this.#find("data-focus", pointer);
    if (!target && pointer) return this.focus(pointer.slice(0, pointer.lastIndexOf("/")));
    if (target) unfold(target).focus();
  }

  /** Show each error at its field, or else at the nearest group that the form draws. */
  showErrors(errors) {
    for (const message of this.fields.querySelectorAll("[data-message]")) replace(message);
    for (const input of this.fields.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
    for (const { pointer, detail } of errors) {
      let at = pointer;
      while (at && !this.#find("data-message", at)) at = at.slice(0, at.lastIndexOf("/"));
      if (!at) continue;
      const within = at === pointer ? "" : `${labelOf(pointer.slice(at.length + 1).replaceAll("/", "."))}: `;
      unfold(this.#find("data-message", at)).append(h("span", {}, within, prose(detail)));
      this.#find("data-pointer", at)?.setAttribute("aria-invalid", "true");
    }
  }

  /** Show how the service understood the request: the defaults that it chose, and each quantity in its own unit. */
  showUnderstood(inputs) {
    const at = (root, pointer) => valueAt(root, pointer.split("/").slice(1));
    for (const input of this.fields.querySelectorAll("[data-default]")) {
      const value =
        at(this.request, input.dataset.pointer) === undefined ? at(inputs, input.dataset.pointer) : undefined;
      input.placeholder = typeof value === "number" ? formatNumber(value) : (value ?? input.dataset.default);
    }
    for (const reading of this.fields.querySelectorAll("[data-reading]")) {
      showReading(reading, at(this.request, reading.dataset.reading), at(inputs, reading.dataset.reading));
    }
  }

  #draw() {
    const root = new Slot(this, [], this.operation.requestSchema);
    replace(this.fields, choicesOf(root.schema).length ? choice(root) : members(root));
    for (const pointer of this.assumed) {
      const row = this.#find("data-pointer", pointer)?.closest(".row");
      if (row) row.classList.add("assumed");
      else this.assumed.delete(pointer);
    }
    this.showUnderstood(undefined);
  }

  #find(attribute, pointer) {
    return this.fields.querySelector(`[${attribute}="${CSS.escape(pointer)}"]`);
  }

  #explain(target) {
    const help = this.fields.contains(target) && target.closest(".row, td, legend")?.querySelector(".help");
    replace(this.help, help ? [...help.cloneNode(true).childNodes] : !this.flat && HINT);
  }
}

/** Say under a field how its text was read. That stays true, whatever else changes, until the text itself does. */
function showReading(element, typed, value) {
  const quantity = (number) => withUnit(formatNumber(number, 6), element.dataset.unit);
  const text = [typed]
    .flat()
    .filter((item) => typeof item === "string")
    .join(";");
  element.parentElement.classList.toggle("own-unit", typeof typed === "string" && /[^\d\s.,/+-]/.test(typed));
  if (typeof typed === "string" && typeof value === "number") replace(element, `= ${quantity(value)}`);
  else if (Array.isArray(typed) && Array.isArray(value)) {
    const first = text && `: ${value.slice(0, MAX_READ_BACK).map(quantity).join("; ")}`;
    replace(element, count(value.length, "value"), first, Boolean(first) && value.length > MAX_READ_BACK && "; …");
  } else if (element.textContent && element.typed !== JSON.stringify(typed)) {
    replace(element, (text !== "" || Array.isArray(typed)) && "\u00a0"); // Keeps its line, so that the form does not jump.
  }
  element.typed = JSON.stringify(typed);
}

function unfold(element) {
  for (let fold = element.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  return element;
}
