// A slider over a run's time, drawn on the trace of one of its series.

import { h, svg } from "../dom.js";
import { formatNumber, withUnit } from "../numbers.js";

const [WIDTH, HEIGHT] = [1000, 100];
const KEY_STEPS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 50, PageDown: -50 };

/** The index of the sample nearest to a time. */
export function nearest(times, time) {
  let [low, high] = [0, times.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  return time - times[low] <= times[high] - time ? low : high;
}

export class Timeline {
  #index = 0;

  /** `marks` are times to mark. `onseek` is given a sample's index. */
  constructor(times, values, label, marks, onseek) {
    this.times = times;
    const end = times.at(-1) || 1;
    const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b), 0));
    this.x = (time) => ((time / end) * WIDTH).toFixed(1);
    const y = (value) => (HEIGHT * (0.96 - (0.92 * (value - low)) / (high - low || 1))).toFixed(1);
    this.cursor = svg("path", { class: "cursor" });
    const trace = svg(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: "none", "aria-hidden": "true" },
      svg("path", {
        class: "marks",
        d: `M0 ${y(0)}H${WIDTH}${marks.map((time) => `M${this.x(time)} 0V${HEIGHT}`).join("")}`,
      }),
      svg("path", { class: "trace", d: `M${times.map((time, at) => `${this.x(time)} ${y(values[at])}`).join("L")}` }),
      this.cursor,
    );
    // Samples are unevenly spaced, so the keys step by sample: that way every spike can be reached.
    const onkeydown = (event) => {
      if (!Object.hasOwn(KEY_STEPS, event.key)) return;
      event.preventDefault();
      onseek(Math.min(Math.max(this.#index + KEY_STEPS[event.key], 0), times.length - 1));
    };
    const oninput = () => onseek(nearest(times, this.slider.valueAsNumber));
    this.slider = h("input", {
      type: "range",
      min: 0,
      max: end,
      step: "any",
      "aria-label": "Time",
      oninput,
      onkeydown,
    });
    const scale = h(
      "div",
      { class: "scale" },
      h("span", {}, "0 s"),
      h("span", {}, label),
      h("span", {}, withUnit(formatNumber(end), "s")),
    );
    this.element = h("div", { class: "timeline" }, trace, this.slider, scale);
  }

  show(index, spoken) {
    this.#index = index;
    this.cursor.setAttribute("d", `M${this.x(this.times[index])} 0V${HEIGHT}`);
    this.slider.value = this.times[index];
    this.slider.setAttribute("aria-valuetext", spoken);
  }
}
