// The protection study's form: the machine as a drive line, with the clutch's own fields in its place.

import { h } from "../dom.js";
import { messageFor } from "../form/controls.js";
import { members, strays } from "../form/groups.js";
import { limiterFields } from "../form/limiter.js";
import { isMachine, machineEditor, partCard, partFields } from "../form/machine.js";
import { LIMITERS, limiterKindOf } from "../machine.js";
import { isObject } from "../paths.js";
import { isScalar } from "../schema.js";

const OF_THE_CLUTCH = [
  "bore_diameter_mm",
  "friction_min",
  "friction_max",
  "re_engagement",
  "max_outer_diameter_mm",
  "max_length_mm",
];
/** The others are for a design. A limiter of one's own has its own friction and re-engagement. */
const OF_ANY_LIMITER = ["bore_diameter_mm", "max_outer_diameter_mm", "max_length_mm"];
const OF_THE_DUTY = ["service_factor", "stop_time_s"];
const OF_THE_OPTIONS = ["must_overrun", "limiters", "places"];

/** Whether the request has a limit switch. Its fields are always on show, and it is there while one is filled. */
export function dropEmptySwitch(request) {
  if (isObject(request.switch_off) && !Object.keys(request.switch_off).length) delete request.switch_off;
}

function switchCard(slot) {
  const fields = slot.fields.map((field) => Object.assign(field, { required: false }));
  return partCard(
    { key: slot.pointer, picture: "switch", title: "Limit switch" },
    partFields(slot.form, slot.pointer, fields),
    h(
      "p",
      { class: "note" },
      "Give a delay if the motor is stopped when the clutch releases, or above a torque of its own.",
    ),
    messageFor(slot),
    strays(slot),
  );
}

function optionsCard(root) {
  const fields = root.fields.filter(({ name }) => OF_THE_OPTIONS.includes(name));
  const places = fields.find(({ name }) => name === "places");
  if (!places) return false;
  if (places.value === undefined) places.label = "Your own places, in place of each shaft whose size is known";
  const widgets = [
    ...fields.filter(({ schema }) => isScalar(schema)),
    ...fields.filter(({ schema }) => !isScalar(schema)),
  ];
  return partCard(
    { key: "/options", picture: "friction", title: "Options" },
    widgets.map((field) => root.form.widget(field)),
  );
}

export function protectionLayout(root) {
  const { form } = root;
  const machine = root.field("machine");
  if (!isMachine(machine)) return members(root);
  const placed = ["machine", ...LIMITERS, "switch_off", "why_chosen", ...OF_THE_CLUTCH, ...OF_THE_OPTIONS];
  const rest = root.fields.filter(({ name }) => !placed.includes(name));
  const [singles, groups] = [true, false].map((single) => rest.filter(({ schema }) => isScalar(schema) === single));
  const seldom = singles.map(({ name }) => name).filter((name) => !OF_THE_DUTY.includes(name));
  const events = groups.find(({ name }) => name === "events");
  if (events.value === undefined) events.label = "Your own events, in place of jams all along the driven side";
  const isOwn = Boolean(limiterKindOf(root.value));
  const applies = ({ name, value }) => !isOwn || value !== undefined || OF_ANY_LIMITER.includes(name);
  const ofClutch = OF_THE_CLUTCH.map((name) => root.field(name)).filter(applies);
  const clutchFields = [ofClutch.map((field) => form.widget(field)), limiterFields(root, "Design a ball clutch")];
  return [
    machineEditor(machine, clutchFields),
    h(
      "div",
      { class: "machine compact duty" },
      switchCard(root.field("switch_off")),
      partCard(
        { key: "/duty", picture: "duty", title: "Duty" },
        partFields(form, "/duty", singles, { seldom }),
        groups.map((field) => form.widget(field)),
      ),
      optionsCard(root),
    ),
    strays(root),
  ];
}
