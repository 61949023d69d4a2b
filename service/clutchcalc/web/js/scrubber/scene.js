// The ball on its unrolled track, to scale. Lengths are millimetres from the centre of the seated ball, with y down.

import { svg } from "../dom.js";

const WIDTH_IN_BALLS = 9;
const SPRING_TURNS = 5;
/** The ball moves freely between these shares of the picture's width. Beyond them the picture follows it. */
const [REAR, FRONT] = [0.25, 0.7];
const TRAIL_SAMPLES = 400;

export class Scene {
  /** `path` holds the position and the lift of the ball's centre at each sample. */
  constructor(track, radius, path) {
    Object.assign(this, { track, radius, path });
    const top = -path.lift.reduce((a, b) => Math.max(a, b), 0) - 2.2 * radius;
    this.ceiling = top + 0.15 * radius;
    this.floor = -Math.min(...track.height_mm) + 0.8 * radius;
    this.width = 2 * radius * (innerWidth < 640 ? WIDTH_IN_BALLS / 2 : WIDTH_IN_BALLS);
    const part = (name, tag = "path") => svg(tag, { class: name });
    this.parts = {
      ground: part("ground"),
      seated: part("seated"),
      trail: part("trail"),
      spring: part("spring"),
      ball: part("ball", "circle"),
    };
    this.parts.ball.setAttribute("r", radius);
    this.world = svg("g", {}, Object.values(this.parts));
    const viewBox = `0 ${top} ${this.width} ${this.floor - top}`;
    this.element = svg(
      "svg",
      { class: "scene", viewBox, role: "img", "aria-label": "The ball on its track" },
      this.world,
    );
  }

  show(index) {
    const { parts, path, width } = this;
    const [x, y] = [path.position[index], -path.lift[index]];
    const left = Math.min(Math.max(-REAR * width, x - FRONT * width), x - (REAR / 2) * width);
    // Drawn about the picture's own edge: after many turns, positions are too large for a renderer's single precision.
    const line = (points) => `M${points.map(([px, py]) => `${px - left} ${py}`).join("L")}`;
    const from = Math.max(index - TRAIL_SAMPLES, 0);
    parts.ground.setAttribute("d", `${line(this.#ground(left - 2 * width, left + 3 * width))}Z`);
    parts.seated.setAttribute("d", `M${-2 * width} 0H${3 * width}`);
    parts.trail.setAttribute(
      "d",
      line(path.position.slice(from, index + 1).map((px, at) => [px, -path.lift[from + at]])),
    );
    parts.spring.setAttribute("d", line(this.#spring(x, y)));
    parts.ball.setAttribute("cx", x - left);
    parts.ball.setAttribute("cy", y);
  }

  #ground(from, to) {
    const { position_mm: positions, height_mm: heights, period_mm: period } = this.track;
    const [first, last] = [from, to].map((x) => Math.floor((x - positions[0]) / period));
    const periods = Array.from({ length: last - first + 2 }, (_, offset) => (first + offset) * period);
    const corners = periods.flatMap((shift) => positions.map((x, at) => [x + shift, -heights[at]]));
    const below = this.floor + 20 * this.radius;
    return [[corners[0][0], below], ...corners, [corners.at(-1)[0], below]];
  }

  #spring(x, y) {
    const [top, foot, reach] = [this.ceiling, y - this.radius, 0.4 * this.radius];
    const bends = 2 * SPRING_TURNS;
    const zigzag = Array.from({ length: bends }, (_, at) => [
      x + (at % 2 ? reach : -reach),
      top + ((at + 0.5) * (foot - top)) / bends,
    ]);
    return [[x - 2 * reach, top], [x + 2 * reach, top], [x, top], ...zigzag, [x, foot]];
  }
}
