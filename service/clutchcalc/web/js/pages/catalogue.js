// The other tasks that people come with, and then the whole catalogue.

import { h } from "../dom.js";
import { linkTo } from "../link.js";
import { serviceVersion } from "../schema.js";
import { operations } from "../service/catalogue.js";
import { prose } from "../words.js";
import { pictogram } from "./pictograms.js";

const TASKS = [
  {
    title: "Size a clutch",
    text: "Give the torque to hold and the torque to trip by. Get designs, with their springs.",
    name: "design-search",
    picture: "size",
    others: {
      "drive-duty": "Torque from the motor",
      "ball-detent-design": "Springs for a given geometry",
      "clutch-assembly": "Parts and drawings",
    },
  },
  {
    title: "Check a clutch",
    text: "Enter the balls, seats and spring. Get the trip and peak torque, and every check.",
    name: "ball-detent",
    picture: "check",
    others: {
      "safety-overrunning": "Safety-overrunning type",
      "overrunning-assembly": "Safety-overrunning parts and drawings",
      tolerance: "Scatter from tolerances",
      family: "A part family from a spreadsheet",
    },
  },
  {
    title: "Simulate a jam",
    text: "Jam or overload a machine that has its clutch. See the torque that each part takes.",
    name: "machine-simulation",
    picture: "jam",
    others: {
      "jam-simulation": "With four inertias only",
      "torque-curve": "Slow torque curve",
      "drive-modes": "Natural frequencies",
    },
  },
  {
    title: "Evaluate a test",
    text: "Upload trip torques from the bench. Get their scatter, outliers and fit.",
    name: "bench-statistics",
    picture: "test",
    others: {
      "trip-trace": "Trips in a torque log",
      "clutch-setting": "Set a clutch in service",
      calibration: "Fit a model to readings",
      "brake-rig": "Torque on a brake rig",
    },
  },
];

const GROUPS = {
  clutch: "Clutches and freewheels",
  dynamics: "Dynamics",
  element: "Machine elements",
  bench: "Test bench",
  study: "Studies",
};

function taskCard({ title, text, name, picture, others }) {
  const links = Object.entries(others);
  return h(
    "li",
    { class: "task" },
    h("a", { href: linkTo(name) }, pictogram(picture), h("h2", {}, title), h("p", {}, text)),
    h(
      "ul",
      {},
      links.map(([other, label]) => h("li", {}, h("a", { href: linkTo(other) }, label))),
    ),
  );
}

function groupList([group, items]) {
  const entry = ({ name, title, summary }) =>
    h("li", {}, h("a", { href: linkTo(name) }, title), h("p", {}, prose(summary)));
  return h("section", {}, h("h3", {}, GROUPS[group] ?? group), h("ul", {}, items.map(entry)));
}

export function cataloguePage() {
  const all = [...operations.values()];
  const names = new Set([...Object.keys(GROUPS), ...all.map(({ group }) => group)]);
  const groups = [...names].map((name) => [name, all.filter(({ group }) => group === name)]);
  return h(
    "div",
    { class: "page" },
    h("h1", {}, "Calculations"),
    h(
      "p",
      { class: "lead" },
      "Each calculation opens on a worked example. Change it, and the answer follows as you type.",
    ),
    h("ul", { class: "tasks" }, TASKS.map(taskCard)),
    h("h2", { class: "catalogue-title" }, "All calculations"),
    h("div", { class: "catalogue" }, groups.filter(([, items]) => items.length).map(groupList)),
    h(
      "footer",
      {},
      `clutchcalc ${serviceVersion()}. Each answer names its sources and says what its model was checked against.`,
    ),
  );
}
