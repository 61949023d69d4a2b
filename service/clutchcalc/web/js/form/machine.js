// The editor of a `machine`: a card for each part, in the order in which power flows.

import { button, h } from "../dom.js";
import { symbol, symbolNameOf } from "../drive-line/symbols.js";
import { SIDES, isWellShaped, kindOf } from "../machine.js";
import { isObject, leavesOf, pointerTo, valueAt } from "../paths.js";
import { isScalar } from "../schema.js";
import { inSentence } from "../words.js";
import { memberPicker } from "./choices.js";
import { control, messageFor, refreshElementPickers } from "./controls.js";
import { foldout, misshapen, strays, toggle } from "./groups.js";

/** What can be added: the name that it starts with, and its shape. It has no values until the user gives them. */
const NEW_ELEMENTS = [
  { label: "Belt or chain", name: "belt", stage: {} },
  { label: "Gearbox", name: "gearbox", stage: {} },
  { label: "Coupling", name: "coupling", coupling: {} },
  { label: "Shaft", name: "shaft", shaft: {} },
  { label: "Screw", name: "screw", shaft: { flight: {} } },
  { label: "Wheel or drum", name: "wheel", inertia: {} },
];

/** Optional fields that an engineer usually has no figure for. They are folded away until they hold one. */
const SELDOM_GIVEN = [
  "backlash_deg",
  "damping_nm_s_per_rad",
  "damping_ratio",
  "density_kg_per_m3",
  "shear_modulus_mpa",
  "added_inertia_kg_m2",
];

const WHERE = { drive: "before the clutch", driven: "after the clutch" };

export function isMachine(slot) {
  return slot.name === "machine" && isWellShaped(slot.value);
}

/** One part's card. `key` names it to the form, which can then put the focus there. */
export function partCard({ key, picture, title, tools, label = title }, ...content) {
  return h(
    "div",
    { class: picture === "clutch" ? "part clutch" : "part", role: "group", "aria-label": label, "data-part": key },
    h("div", { class: "part-head" }, symbol(picture), typeof title === "string" ? h("h3", {}, title) : title, tools),
    h("div", { class: "part-fields" }, content),
  );
}

/** The widgets of some fields, and then a fold for those that are seldom given and for any `extra`. */
export function partFields(form, key, fields, { seldom = SELDOM_GIVEN, extra = [] } = {}) {
  const folded = fields.filter(({ name, value }) => seldom.includes(name) && value === undefined);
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

/** A jam that names the element follows it through a change of name. */
function nameBox(element) {
  const { form } = element;
  const name = element.field("name");
  const holder = valueAt(form.request, element.path.slice(0, -3));
  let jams = [];
  const box = control(name);
  box.setAttribute("aria-label", "Name");
  box.addEventListener("focus", () => {
    jams = leavesOf(holder)
      .filter(({ path, value }) => path.at(-1) === "element" && value === name.value)
      .map(({ path }) => valueAt(holder, path.slice(0, -1)));
  });
  box.addEventListener("input", () => {
    for (const jam of jams) jam.element = name.value;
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
  const [driveLength, drivenLength] = lists.map(({ value }) => value.length);
  const places = {
    up: index > 0 ? [side, index - 1] : side === 1 && [0, driveLength],
    down:
      side === 0 && index === driveLength - 1 ? [1, 0] : (side === 0 || index < drivenLength - 1) && [side, index + 1],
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

function elementCard(lists, side, index) {
  const element = lists[side].item(index);
  const kind = element.field(kindOf(element.value));
  const inner = kind.fields.filter(({ schema }) => !isScalar(schema));
  const fields = [
    ...kind.fields.filter(({ schema }) => isScalar(schema)),
    ...inner.flatMap(innerFields),
    ...element.fields.filter(({ name, schema }) => isScalar(schema) && name !== "name"),
  ];
  const switches = inner.map((part) => h("p", { class: "option" }, `${part.label}: `, toggle(part)));
  return partCard(
    {
      key: element.pointer,
      picture: symbolNameOf(element.value),
      title: nameBox(element),
      label: String(element.value.name ?? kind.label),
      tools: tools(lists, side, index),
    },
    partFields(element.form, element.pointer, fields, { extra: switches }),
    [element.field("name"), element, kind, ...inner].map(messageFor),
    [element, kind, ...inner].map(strays),
  );
}

function unusedName(machine, name) {
  const taken = SIDES.flatMap((side) => machine.value[side].map((element) => element.name));
  const candidates = [name, ...taken.map((_, index) => `${name} ${index + 2}`)];
  return candidates.find((candidate) => !taken.includes(candidate));
}

function adder(machine, list) {
  const next = list.item(list.value.length);
  const offer = ({ label, name, ...shape }, index) => {
    const add = () => list.value.push({ name: unusedName(machine, name), ...structuredClone(shape) });
    return button(label, () => list.form.reshape(add, `${next.pointer}/${kindOf(shape)}`), {
      "aria-label": `Add ${inSentence(label)} ${WHERE[list.name]}`,
      "data-focus": index === 0 && `${list.pointer}/-`,
    });
  };
  const buttons = list.value.length < (list.schema.maxItems ?? Infinity) && [
    h("span", { class: "muted" }, `Add ${WHERE[list.name]}`),
    NEW_ELEMENTS.map(offer),
  ];
  return h("div", { class: "adder", "data-part": list.pointer }, buttons, messageFor(list));
}

/** `clutchFields` stand in the clutch's place in the line. */
export function machineEditor(machine, clutchFields) {
  const { form } = machine;
  const lists = SIDES.map((side) => machine.field(side));
  const side = (at) => [lists[at].value.map((_, index) => elementCard(lists, at, index)), adder(machine, lists[at])];
  const load = machine.field("load");
  const running = Object.assign(load.field("torque_nm"), { label: "Running torque" });
  const loadFields = [
    running,
    ...load.fields.filter(({ name }) => name !== running.name),
    ...machine.fields.filter(({ schema }) => isScalar(schema)),
  ];
  const elsewhere = button(
    "Its fields are below",
    () => form.focus(pointerTo([...machine.path.slice(0, -1), "clutch"])),
    { class: "link" },
  );
  return h(
    "div",
    { class: "machine compact" },
    messageFor(machine),
    motorCard(machine.field("motor")),
    side(0),
    partCard(
      { key: `${machine.pointer}/clutch`, picture: "clutch", title: "Clutch", tools: !clutchFields && elsewhere },
      clutchFields,
    ),
    side(1),
    partCard(
      { key: load.pointer, picture: "load", title: "Load" },
      partFields(form, load.pointer, loadFields),
      messageFor(load),
      strays(load),
    ),
    strays(machine),
  );
}
