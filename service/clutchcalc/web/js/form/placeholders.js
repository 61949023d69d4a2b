// Placeholders: the values in a request that the user did not choose. They come from an example, from something that
// was just added, or from an earlier answer that rested on one. Each stays marked until it is changed or confirmed.

import { isSame, isWithin, leavesOf, partsOf, pathOf, pointerTo, valueAt } from "../paths.js";

/** Points to the whole of a request. */
export const EVERYTHING = [""];

/** A study's outputs only say what to show, and an element's name changes no figure. */
const isInput = (pointer) => !isWithin(pointer, "/outputs") && !/\/(driven?|elements)\/\d+\/name$/.test(pointer);

function leafPointers(request, pointer) {
  const path = pathOf(pointer);
  return leavesOf(valueAt(request, path), path).map((leaf) => pointerTo(leaf.path));
}

export class Placeholders {
  /** A mark outlasts its value's absence, so that a group which is removed and brought back is marked as before. */
  #marked = new Set();

  constructor(form) {
    this.form = form;
  }

  /** Mark each value at or within these pointers. */
  mark(...pointers) {
    for (const leaf of pointers.flatMap((pointer) => leafPointers(this.form.request, pointer)))
      if (isInput(leaf)) this.#marked.add(leaf);
  }

  confirm(pointer) {
    for (const marked of this.#marked) if (isWithin(marked, pointer)) this.#marked.delete(marked);
  }

  has(pointer) {
    return this.#marked.has(pointer);
  }

  /** Follow items to their new places. `moves` maps an item's old pointer to its new one, or to nothing if it went. */
  follow(moves) {
    const moved = (pointer) => {
      const [from, to] = moves.find(([from]) => isWithin(pointer, from)) ?? ["", ""];
      return to === undefined ? [] : to + pointer.slice(from.length);
    };
    this.#marked = new Set([...this.#marked].flatMap(moved));
  }

  /** One pointer for each placeholder, in the request's order. */
  get all() {
    return this.#marked.size ? leafPointers(this.form.request, "").filter((pointer) => this.has(pointer)) : [];
  }

  /** The same, with one pointer for a group or a list that holds nothing else. */
  get brief() {
    const walk = (value, path) => {
      const inner = partsOf(value)?.map(([key, part]) => walk(part, [...path, key]));
      const whole = inner ? inner.every((part) => part.whole) : this.has(pointerTo(path));
      const pointers = inner?.flatMap((part) => part.pointers);
      const merged = whole && path.length > 0 && pointers?.length !== 0;
      return { whole, pointers: merged ? [pointerTo(path)] : (pointers ?? []) };
    };
    return this.#marked.size ? walk(this.form.request, []).pointers : [];
  }

  /** Those that an edited copy of the request still holds. */
  keptIn(edited) {
    const at = (request, pointer) => valueAt(request, pathOf(pointer));
    return this.all.filter((pointer) => isSame(at(this.form.request, pointer), at(edited, pointer)));
  }

  /**
   * The values in a next step's request that may rest on a placeholder here: all but the copies of chosen values.
   * `inputs` is this request as the service read it.
   */
  carriedInto(request, inputs) {
    if (!this.all.length) return [];
    const nameOf = ({ path }) => path.findLast((key) => typeof key === "string");
    const chosen = leavesOf(inputs).filter(({ path }) => !this.has(pointerTo(path)));
    const isCopy = (leaf) =>
      chosen.some((source) => nameOf(source).endsWith(nameOf(leaf)) && isSame(source.value, leaf.value));
    return leavesOf(request)
      .filter((leaf) => !isCopy(leaf))
      .map(({ path }) => pointerTo(path));
  }
}
