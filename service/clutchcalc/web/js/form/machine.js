// The editor of a `machine`: a card for each part, in the order in which power flows.

import { button, h } from "../dom.js";
import { limiterSymbolOf, symbol, symbolNameOf } from "../drive-line/symbols.js";
import { SIDES, elementsOf, endsLinear, isWellShaped, kindOf, limiterKindOf } from "../machine.js";
import { isObject, leavesOf, setAt, valueAt } from "../paths.js";
import { isScalar } from "../schema.js";
import { inSentence } from "../words.js";
import { memberPicker } from "./choices.js";
import { ELEMENT_NAMES, control, messageFor, refreshElementPickers } from "./controls.js";
import { foldout, misshapen, strays, toggle } from "./groups.js";
import { limiterFields } from "./limiter.js";

/** What can be added: the name that it starts with, and its shape. It has no values until the user gives them. */
const ROTARY = [
  { label: "Belt or chain", name: "belt", stage: {} },
  { label: "Gearbox", name: "gearbox", stage: {} },
  { label: "Coupling", name: "coupling", coupling: {} },
  { label: "Shaft", name: "shaft", shaft: {} },
  { label: "Screw", name: "screw", shaft: { flight: {} } },
  { label: "Wheel or drum", name: "wheel", inertia: {} },
  { label: "Branch", name: "branch", branch: { elements: [], load: {} } },
];
const TO_LINEAR = { label: "Ball screw, rack or hoist", name: "linear drive", linear_drive: {} };
const LINEAR = [
  { label: "Spring or rope", name: "spring", spring: {} },
  { label: "Mass", name: "mass", mass: {} },
];

/** Optional fields that an engineer usually has no figure for. They are folded away until they hold one. */
const SELDOM_GIVEN = [
  "backlash_deg",
  "backlash_mm",
  "damping_n_s_per_mm",
  "damping_n_s_per_m",
  "damping_nm_s_per_rad",
  "damping_ratio",
  "density_kg_per_m3",
  "shear_modulus_mpa",
  "added_inertia_kg_m2",
  "circuit",
  "ripple",
];

const WHERE = { drive: "before the clutch", driven: "after the clutch" };
/** The fields that suit only a part that turns, and only one that moves in a line. */
const [OF_ROTARY, OF_LINEAR] = [
  ["allowed_torque_nm", "torque_nm", "ripple"],
  ["allowed_force_n", "force_n"],
];

/** Without the fields for the other kind of motion, unless one holds a value, which must stay in sight. */
function suiting(linear, fields) {
  return fields.filter(({ name, value }) => value !== undefined || !(linear ? OF_ROTARY : OF_LINEAR).includes(name));
}

export function isMachine(slot) {
  return slot.name === "machine" && isWellShaped(slot.value);
}

/** One part's card. `key` names it to the form, which can then put the focus there. */
export function partCard({ key, picture, title, tools, label = title, isLimiter }, ...content) {
  return h(
    "div",
    { class: isLimiter ? "part clutch" : "part", role: "group", "aria-label": label, "data-part": key },
    h(
      "div",
      { class: "part-head" },
      symbol(picture, isLimiter),
      typeof title === "string" ? h("h3", {}, title) : title,
      tools,
    ),
    h("div", { class: "part-fields" }, content),
  );
}

/** The widgets of some fields, and then a fold for those that are seldom given and for any `extra`. */
export function partFields(form, key, fields, { seldom = SELDOM_GIVEN, extra = [] } = {}) {
  const folded = fields.filter(
    ({ name, value, schema }) => seldom.includes(name) && (value ?? schema.default) === schema.default,
  );
  const widgets = (some) => some.map((field) => form.widget(field));
  return [
    widgets(fields.filter((field) => !folded.includes(field))),
    folded.length + extra.length > 0 && foldout(form, key, "More", [widgets(folded), extra]),
  ];
}

function motorCard(motor) {
  const chosen = motor.fields.filter(({ value }) => value !== undefined);
  const fieldsOfKind = (kind) =>
    isObject(kind.value)
      ? [partFields(motor.form, kind.pointer, kind.fields), messageFor(kind), strays(kind)]
      : misshapen(kind);
  return partCard(
    { key: motor.pointer, picture: "motor", title: "Motor" },
    memberPicker(motor),
    chosen.map(fieldsOfKind),
    messageFor(motor),
    strays(motor),
  );
}

/** A jam or a place that names the element follows it through a change of name. */
function nameBox(element) {
  const { form } = element;
  const name = element.field("name");
  const holder = valueAt(form.request, element.path.slice(0, element.path.indexOf("machine")));
  let mentions = [];
  const box = control(name);
  box.setAttribute("aria-label", "Name");
  box.addEventListener("focus", () => {
    mentions = leavesOf(holder)
      .filter(({ path, value }) => ELEMENT_NAMES.includes(path.at(-1)) && value === name.value)
      .map(({ path }) => path);
  });
  box.addEventListener("input", () => {
    for (const path of mentions) setAt(holder, path, name.value);
    refreshElementPickers(form);
    form.onchange();
  });
  return box;
}

/** Buttons that move an element along the line, past the clutch too, or take it out. */
function tools(lists, side, index) {
  const element = lists[side].item(index);
  const { form } = element;
  const name = element.value.name ?? "this element";
  const isLast = index === lists[side].value.length - 1;
  const places = {
    up: index > 0 ? [side, index - 1] : side > 0 && [side - 1, lists[side - 1].value.length],
    down: isLast ? side < lists.length - 1 && [side + 1, 0] : [side, index + 1],
  };
  const move = (way, [toSide, toIndex]) =>
    form.reshape(
      () => form.rearrange(lists, (...lines) => lines[toSide].splice(toIndex, 0, ...lines[side].splice(index, 1))),
      `${lists[toSide].pointer}/${toIndex}/${way}`,
    );
  const mover = (way, arrow, towards) =>
    button(arrow, () => move(way, places[way]), {
      "aria-label": `Move ${name} towards the ${towards}`,
      title: `Move towards the ${towards}`,
      disabled: !places[way],
      "data-focus": places[way] && `${element.pointer}/${way}`,
    });
  const remove = () =>
    form.discard(
      `Removed ${name}.`,
      () => form.rearrange(lists, (...lines) => lines[side].splice(index, 1)),
      `${lists[side].pointer}/-`,
    );
  return h(
    "div",
    { class: "part-tools" },
    mover("up", "↑", "motor"),
    mover("down", "↓", "load"),
    button("×", remove, { "aria-label": `Remove ${name}`, title: "Remove", class: "delete" }),
  );
}

/** An optional object within an element, such as a screw's flight, whose fields stand among the element's own. */
function innerFields(inner) {
  if (!isObject(inner.value)) return [];
  return inner.fields.map((field) =>
    Object.assign(field, { label: `${inner.label} ${inSentence(field.label).replace("outer ", "")}` }),
  );
}

function elementCard(machine, lists, side, index) {
  const element = lists[side].item(index);
  const kind = element.field(kindOf(element.value));
  const head = {
    key: element.pointer,
    picture: symbolNameOf(element.value),
    title: nameBox(element),
    label: String(element.value.name ?? kind.label),
    tools: tools(lists, side, index),
  };
  const notes = [[element.field("name"), element, kind].map(messageFor), [element, kind].map(strays)];
  const limits = element.fields.filter(({ name, schema }) => isScalar(schema) && name !== "name");
  if (kind.name === "branch") {
    const own = kind.field("elements");
    return h(
      "div",
      { class: "branch" },
      partCard(head, partFields(element.form, element.pointer, suiting(false, limits)), notes),
      h("div", { class: "machine" }, line(machine, [own], 0, `to ${head.label}`), loadCard(kind, own, head.label)),
    );
  }
  const inner = kind.fields.filter(({ schema }) => !isScalar(schema));
  const fields = [
    ...kind.fields.filter(({ schema }) => isScalar(schema)),
    ...inner.flatMap(innerFields),
    ...suiting(endsLinear([element.value]), limits),
  ];
  const switches = inner.map((part) => h("p", { class: "option" }, `${part.label}: `, toggle(part)));
  return partCard(
    head,
    partFields(element.form, element.pointer, fields, { extra: switches }),
    notes,
    inner.map(messageFor),
    inner.map(strays),
  );
}

function unusedName(machine, name) {
  const taken = elementsOf(machine.value).map((element) => element.name);
  const candidates = [name, ...taken.map((_, index) => `${name} ${index + 2}`)];
  return candidates.find((candidate) => !taken.includes(candidate));
}

/** Only what may come next: nothing turns after a linear drive, and the clutch is on a shaft. */
function adder(machine, list, where) {
  const next = list.item(list.value.length);
  const offer = ({ label, name, ...shape }, index) => {
    const add = () => list.value.push({ name: unusedName(machine, name), ...structuredClone(shape) });
    return button(label, () => list.form.reshape(add, `${next.pointer}/${kindOf(shape)}`), {
      "aria-label": `Add ${inSentence(label)} ${where}`,
      "data-focus": index === 0 && `${list.pointer}/-`,
    });
  };
  const parts = endsLinear(list.value) ? LINEAR : [...ROTARY, ...(list.name === "drive" ? [] : [TO_LINEAR])];
  const buttons = list.value.length < (list.schema.maxItems ?? Infinity) && [
    h("span", { class: "muted" }, `Add ${where}`),
    parts.filter((shape) => next.field(kindOf(shape))).map(offer),
  ];
  return h("div", { class: "adder", "data-part": list.pointer }, buttons, messageFor(list));
}

/** The cards of one of `lists`, between which its elements can move. */
function line(machine, lists, at, where = WHERE[lists[at].name]) {
  const cards = lists[at].value.map((_, index) => elementCard(machine, lists, at, index));
  return [cards, adder(machine, lists[at], where)];
}

/** The load of the machine or of a branch, at the end of the list `last`. */
function loadCard(holder, last, branch) {
  const [load, linear] = [holder.field("load"), endsLinear(last.value)];
  const running = Object.assign(load.field(linear ? "force_n" : "torque_nm"), {
    label: linear ? "Running force" : "Running torque",
    required: true,
  });
  const others = load.fields.filter(({ name }) => name !== running.name);
  const fields = [running, ...suiting(linear, others), ...holder.fields.filter(({ schema }) => isScalar(schema))];
  return partCard(
    { key: load.pointer, picture: "load", title: "Load", label: branch ? `Load of ${branch}` : "Load" },
    partFields(load.form, load.pointer, fields),
    messageFor(load),
    strays(load),
  );
}

/** `clutchFields` stand in the clutch's place in the line. By default they are those of its limiter. */
export function machineEditor(machine, clutchFields = limiterFields(machine.parent)) {
  const lists = SIDES.map((side) => machine.field(side));
  const picture = limiterSymbolOf(limiterKindOf(machine.parent.value));
  return h(
    "div",
    { class: "machine compact" },
    messageFor(machine),
    motorCard(machine.field("motor")),
    line(machine, lists, 0),
    partCard({ key: `${machine.pointer}/clutch`, picture, title: "Clutch", isLimiter: true }, clutchFields),
    line(machine, lists, 1),
    loadCard(machine, lists[1]),
    strays(machine),
  );
}
