// The form for one operation's request, generated from its schema.

import { dismissToast, toast } from "../dialogs.js";
import { button, h, replace } from "../dom.js";
import { isObject, pathOf, pointerTo, valueAt } from "../paths.js";
import { choicesOf, isScalar } from "../schema.js";
import { figure, hasUnit, quantity } from "../units.js";
import { count, labelOf, prose } from "../words.js";
import { baseWidget } from "./base.js";
import { choice, choiceGroup, listOrRange } from "./choices.js";
import { constructionPicker } from "./construction.js";
import { ELEMENT_NAMES, control, row } from "./controls.js";
import { group, members, misshapen } from "./groups.js";
import { list } from "./lists.js";
import { isMachine, machineEditor } from "./machine.js";
import { Placeholders } from "./placeholders.js";
import { Slot } from "./slot.js";
import { picker } from "./study.js";

const MAX_READ_BACK = 6;
const HINT = "A value may carry its own unit, such as 3/8 in or 50 lbf. A grey value is a default.";

function inSchemaOrder(root) {
  return choicesOf(root.schema).length ? choice(root) : members(root);
}

export class Form {
  /**
   * `onchange` is called after every edit, and `onconfirm` when a placeholder is kept. The request is `form.request`.
   * A `flat` form folds nothing away. In one that `startsBlank`, what the user adds comes with no values.
   * `layOut` takes the request's slot and gives its widgets, and `toolsFor` gives the buttons beside a group's heading.
   * `ondiscard` is called before values are thrown away, and `onwait` when an edit has to wait for the service.
   */
  constructor(operation, onchange, options = {}) {
    const defaults = { flat: false, startsBlank: false, layOut: inSchemaOrder, toolsFor: () => false };
    Object.assign(this, defaults, options, { operation });
    this.onchange = () => {
      dismissToast(); // An offer to undo would now undo this edit too.
      onchange();
    };
    this.fields = h("div", { class: "fields" });
    this.help = h("div", { class: "help-strip", "aria-hidden": "true" });
    this.element = h("div", { class: "form" }, this.fields, this.help);
    this.fields.addEventListener("focusin", ({ target }) => this.#explain(target));
    this.fields.addEventListener("mouseover", ({ target }) => this.#explain(target));
    this.fields.addEventListener("mouseleave", () => this.#explain(document.activeElement));
    this.unfolded = new Set();
    this.request = {};
    this.#explain(null);
  }

  /** `placeholders` point to the values, or whole groups, that the user did not choose. */
  load(request, placeholders = []) {
    this.request = structuredClone(request);
    this.placeholders = new Placeholders(this);
    for (const pointer of placeholders) this.placeholders.mark(pointer);
    this.aside = new Map();
    this.notes = new Map();
    this.draw();
  }

  /** Take the values at or within a pointer as the user's own. */
  confirm(pointer) {
    this.placeholders.confirm(pointer);
    this.#showPlaceholders();
  }

  /** The same, for a value that stays as it is. */
  keep(pointer) {
    this.confirm(pointer);
    this.onconfirm?.();
  }

  /** Take items out of lists and put them in others. `change` is given each list's items as slots, to rearrange. */
  rearrange(lists, change) {
    const before = lists.flatMap(({ items }) => items);
    const values = new Map(before.map((item) => [item, item.value]));
    const orders = lists.map((list) => before.filter(({ path }) => path.at(-2) === list.path.at(-1)));
    change(...orders);
    const places = new Map(orders.flatMap((order, at) => order.map((item, index) => [item, lists[at].item(index)])));
    lists.forEach((list, at) => list.value.splice(0, Infinity, ...orders[at].map((item) => values.get(item))));
    this.placeholders.follow(before.map((item) => [item.pointer, places.get(item)?.pointer]));
    this.aside.clear();
  }

  /** Make a change that needs the form redrawn, and then put the focus at or within the pointer `focus`. */
  reshape(change, focus) {
    change();
    this.draw();
    if (focus !== undefined) this.focus(focus);
    this.onchange();
  }

  /** The same, for a change that throws values away. `done` says what went, beside a button that undoes it. */
  discard(done, change, focus) {
    const before = [structuredClone(this.request), this.placeholders.brief];
    this.ondiscard?.();
    this.reshape(change, focus);
    toast(
      done,
      button("Undo", () => this.reshape(() => this.load(...before), focus)),
    );
  }

  widget(slot) {
    if (slot.name === "construction" && slot.schema.enum) return constructionPicker(slot);
    if (isScalar(slot.schema)) {
      const picked = picker(slot);
      return row(slot, picked ?? control(slot), {
        wide: Boolean(picked) || (isFreeText(slot) && !this.flat),
      });
    }
    if (slot.pointer === "/base") return baseWidget(slot);
    const isList = slot.schema.type === "array";
    if (slot.value !== undefined && !(isList ? Array.isArray : isObject)(slot.value)) return misshapen(slot);
    if (isMachine(slot)) return machineEditor(slot);
    if (isList) return slot.replaces.length ? listOrRange(slot, list) : list(slot);
    return choicesOf(slot.schema).length ? choiceGroup(slot) : group(slot);
  }

  focus(pointer) {
    const target =
      this.#find("data-pointer", pointer) ??
      this.#find("data-part", pointer)?.querySelector("input, select, button") ??
      this.fields.querySelector(`[data-pointer^="${CSS.escape(pointer)}/"]`) ??
      this.#find("data-focus", pointer);
    if (!target && pointer) return this.focus(pointer.slice(0, pointer.lastIndexOf("/")));
    if (target) unfold(target).focus();
  }

  /** Whether the form has a box or a list for this pointer. */
  offers(pointer) {
    return Boolean(this.#find("data-pointer", pointer));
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

  /** Show how a result took the request: the defaults that it chose, and each quantity in its own unit. */
  showUnderstood({ inputs, assumptions = [] } = {}) {
    const assumed = new Map(assumptions.map(({ field, value }) => [pointerTo(field.split(".")), value]));
    const at = (root, pointer) => valueAt(root, pathOf(pointer));
    for (const input of this.fields.querySelectorAll("[data-default]")) {
      const { pointer } = input.dataset;
      const value = at(this.request, pointer) === undefined ? (at(inputs, pointer) ?? assumed.get(pointer)) : undefined;
      const text = typeof value === "number" ? figure(value, input.dataset.unit) : value;
      input.placeholder = text ?? input.dataset.default;
    }
    for (const reading of this.fields.querySelectorAll("[data-reading]")) {
      showReading(reading, at(this.request, reading.dataset.reading), at(inputs, reading.dataset.reading));
    }
  }

  draw() {
    replace(this.fields, this.layOut(new Slot(this, [], this.operation.requestSchema)));
    this.#showPlaceholders();
    this.showUnderstood();
  }

  #showPlaceholders() {
    for (const control of this.fields.querySelectorAll("[data-pointer]")) {
      const marked = this.placeholders.has(control.dataset.pointer);
      control.classList.toggle("placeholder", marked);
      control.ariaDescription = marked ? "Placeholder" : null;
    }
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
  const read = (number) => quantity(number, element.dataset.unit, 6);
  const text = [typed]
    .flat()
    .filter((item) => typeof item === "string")
    .join(";");
  const input = element.parentElement.querySelector("input.number");
  element.parentElement.classList.toggle("own-unit", hasUnit(input?.value ?? ""));
  if (typeof typed === "string" && typeof value === "number") replace(element, `= ${read(value)}`);
  else if (Array.isArray(typed) && Array.isArray(value)) {
    const first = text && `: ${value.slice(0, MAX_READ_BACK).map(read).join("; ")}`;
    replace(element, count(value.length, "value"), first, Boolean(first) && value.length > MAX_READ_BACK && "; …");
  } else if (element.textContent && element.typed !== JSON.stringify(typed)) {
    replace(element, (text !== "" || Array.isArray(typed)) && "\u00a0"); // Keeps its line, so that the form does not jump.
  }
  element.typed = JSON.stringify(typed);
}

function isFreeText({ schema, name }) {
  return schema.type === "string" && !schema.enum && !ELEMENT_NAMES.includes(name);
}

function unfold(element) {
  for (let fold = element.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  return element;
}
