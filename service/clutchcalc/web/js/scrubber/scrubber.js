// Playing a run back. It shows the simulation's own samples, and never a state in between.

import { button, h, replace } from "../dom.js";
import { DriveLine } from "../drive-line/drive-line.js";
import { loadOf } from "../machine.js";
import { quantity, unitOf } from "../units.js";
import { labelOf } from "../words.js";
import { Scene } from "./scene.js";
import { Timeline, nearest } from "./timeline.js";

const READOUTS = [
  "time_s",
  "lift_mm",
  "slip_angle_deg",
  "clutch_torque_nm",
  "drive_torque_nm",
  "load_torque_nm",
  "motor_speed_rpm",
  "obstacle_torque_nm",
  "obstacle_force_n",
];
const SLOWDOWNS = [1, 10, 30, 100, 300, 1000];
const SHORTEST_PLAY_S = 5;
const MAX_MARKS = 60;

function sceneOf(series, track, clutch) {
  const ratio = track.ball_travel_ratio ?? 1; // A ball between two ramps moves half as far as the moving half.
  const position = series.slip_angle_deg.map(
    (angle) => (ratio * angle * Math.PI * clutch.ball_circle_diameter_mm) / 360,
  );
  return new Scene(track, clutch.ball_diameter_mm / 2, { position, lift: series.lift_mm.map((lift) => ratio * lift) });
}

export class Scrubber {
  #index = 0;
  #frame;

  /** A machine's result is also played on its drive line, where `goTo` is given the pointer of a clicked part. */
  constructor({ series, events, track, inputs, elements }, goTo) {
    const times = series.time_s;
    const lifts = series.lift_mm.some(Boolean) || Boolean(track);
    Object.assign(this, { series, elements, lifts });
    this.events = events.map((event) => ({ ...event, index: nearest(times, event.time_s) }));
    this.scene = track && inputs.clutch && sceneOf(series, track, inputs.clutch);
    this.driveLine = inputs.machine && new DriveLine(goTo);
    this.driveLine?.show(inputs);
    const marks = events.length <= MAX_MARKS ? events.map(({ time_s: time }) => time) : [];
    const [trace, label] = lifts ? [series.lift_mm, "Lift"] : [series.clutch_torque_nm, "Clutch torque"];
    this.timeline = new Timeline(times, trace, `${label} over time`, marks, (index) => this.#seek(index));

    const usual = SLOWDOWNS.find((factor) => factor * times.at(-1) >= SHORTEST_PLAY_S) ?? SLOWDOWNS.at(-1);
    const speeds = SLOWDOWNS.map((value) =>
      h("option", { value, selected: value === usual }, value > 1 ? `${value} × slower` : "Real time"),
    );
    this.slowdown = h("select", { "aria-label": "Speed of playing" }, speeds);
    this.playButton = button("Play", () => (this.#frame ? this.#pause() : this.#play()), { class: "play" });
    this.lastEvent = h("span", { class: "event" });
    this.readouts = h("dl", { class: "readouts" });
    const controls = [
      this.playButton,
      this.slowdown,
      button("Previous event", () => this.#seek(this.events.findLast(({ index }) => index < this.#index)?.index ?? 0)),
      button("Next event", () =>
        this.#seek(this.events.find(({ index }) => index > this.#index)?.index ?? times.length - 1),
      ),
      this.lastEvent,
    ];
    const about = h(
      "p",
      { class: "muted" },
      this.scene && "The track is unrolled, to scale. The broken line is the height of the seated ball’s centre.",
    );
    this.element = h(
      "section",
      { class: "panel scrubber" },
      h("div", { class: "scrubber-head" }, h("h2", {}, this.driveLine ? "Playback" : "The ball on its track"), about),
      this.driveLine?.element,
      this.scene?.element,
      this.timeline.element,
      this.readouts,
      h("div", { class: "buttons" }, controls),
    );
    this.#show(0);
  }

  #seek(index) {
    this.#pause();
    this.#show(index);
  }

  #play() {
    const times = this.series.time_s;
    let time = this.#index === times.length - 1 ? 0 : times[this.#index];
    let before;
    const step = (now) => {
      time += (now - (before ?? now)) / 1000 / Number(this.slowdown.value);
      before = now;
      this.#show(nearest(times, time));
      if (time >= times.at(-1) || !this.element.isConnected || this.element.closest("[inert]")) this.#pause();
      else this.#frame = requestAnimationFrame(step);
    };
    this.#frame = requestAnimationFrame(step);
    this.playButton.textContent = "Pause";
  }

  #pause() {
    cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
    this.playButton.textContent = "Play";
  }

  #loading(element) {
    const [values, unit] = loadOf(element);
    const [allowed] = loadOf(this.elements.find(({ name }) => name === element.name) ?? {}, "allowed");
    const value = values?.[this.#index];
    return [element.name, values && { text: quantity(value, unit), utilization: allowed && Math.abs(value) / allowed }];
  }

  #show(index) {
    this.#index = index;
    const reading = (name) => quantity(Number(this.series[name][index].toFixed(6)), unitOf(name));
    const event = this.events.findLast((event) => event.index <= index);
    this.scene?.show(index);
    this.driveLine?.showLoadings(new Map(this.series.elements.map((element) => this.#loading(element))));
    this.timeline.show(
      index,
      `${reading("time_s")}, ${this.lifts ? `lift ${reading("lift_mm")}` : reading("clutch_torque_nm")}`,
    );
    replace(
      this.readouts,
      READOUTS.filter((name) => name in this.series && (this.lifts || name !== "lift_mm")).map((name) =>
        h("div", {}, h("dt", {}, labelOf(name)), h("dd", {}, reading(name))),
      ),
    );
    replace(this.lastEvent, event && `${labelOf(event.kind)} at ${quantity(event.time_s, "s")}`);
  }
}
