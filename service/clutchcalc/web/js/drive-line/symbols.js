// A symbol for each part of a drive line. Each is 96 by 64, with its shaft along the middle.

import { svg } from "../dom.js";
import { kindOf } from "../machine.js";

const circle = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
const box = (x, y, width, height) => `M${x} ${y}h${width}v${height}h${-width}z`;
const flights = [12, 32, 52, 72].map((x) => `M${x} 10c8 0 6 44 14 44c-8 0-6-44-14-44`).join("");

/** `body` is filled, and `lines` are drawn over it. */
const SYMBOLS = {
  motor: {
    body: `M22 13h46v38h-46q-8 0-8-8v-22q0-8 8-8z${box(68, 17, 7, 30)}${box(38, 6, 16, 7)}M28 51h34l4 7h-42z`,
    lines: "M26 13v38M32 22h30M32 29h30M32 36h30M32 43h30",
  },
  belt: {
    body: circle(25, 32, 11) + circle(64, 32, 21),
    lines: `M22.2 21.4L58.6 11.7M22.2 42.6L58.6 52.3${circle(25, 32, 2.5)}${circle(64, 32, 3.5)}`,
  },
  gearbox: {
    body: "M22 8h52q4 0 4 4v40q0 4-4 4h-52q-4 0-4-4v-40q0-4 4-4z",
    lines: `${circle(33, 32, 8)}${circle(56.5, 32, 15.5)}${circle(33, 32, 1.5)}${circle(56.5, 32, 3)}`,
  },
  shaft: { body: box(8, 25, 80, 14), lines: "M17 30h12a2 2 0 0 1 0 4h-12a2 2 0 0 1 0-4" },
  screw: { body: box(4, 27, 88, 10), lines: `${flights}M26 54l6-44M46 54l6-44M66 54l6-44` },
  coupling: {
    body: box(24, 15, 10, 34) + box(62, 15, 10, 34),
    lines: "M34 32l3.5-11 7 22 7-22 7 22 3.5-11",
    gap: true,
  },
  inertia: { body: box(40, 5, 16, 54) + box(33, 24, 7, 16) + box(56, 24, 7, 16), lines: "M40 13h16M40 51h16" },
  clutch: {
    body: `${box(12, 17, 6, 30)}${box(41, 7, 7, 50)}M60 7h14v50h-14v-5l6-6-6-6v-16l6-6-6-6z`,
    lines: "M18 21l3-4 4 8 5-8 4 8 4-8 3 4M18 43l3-4 4 8 5-8 4 8 4-8 3 4",
    balls: circle(55.5, 18, 7) + circle(55.5, 46, 7),
  },
  rigid: { body: box(36, 10, 12, 44) + box(48, 10, 12, 44), lines: "M31 17h34M31 47h34" },
  shear_pin: {
    body: box(34, 8, 12, 48) + box(50, 8, 12, 48),
    lines: "",
    balls: "M29 13h16l3 2 3-2h16v8h-16l-3-2-3 2h-16z",
  },
  friction: {
    body: box(30, 9, 8, 46) + box(44, 4, 8, 56) + box(58, 9, 8, 46),
    lines: "M66 12l8 8M66 52l8-8",
    balls: [38, 52].map((x) => box(x, 11, 6, 13) + box(x, 40, 6, 13)).join(""),
  },
  branch: { body: circle(48, 32, 8), lines: "M48 40v20M42 53l6 7 6-7" },
  linear_drive: {
    body: box(6, 26, 84, 12) + box(38, 16, 20, 32),
    lines: `${[10, 18, 26, 62, 70, 78].map((x) => `M${x} 38l6-12`).join("")}M36 8h24M55 4l5 4-5 4`,
  },
  spring: { body: "", lines: "M26 32h3l3-13 6 26 7-26 6 26 7-26 6 26 3-13h3", gap: true },
  mass: { body: box(26, 14, 44, 32), lines: `${circle(36, 50, 4)}${circle(60, 50, 4)}M18 54h60` },
  switch: { body: box(26, 30, 40, 22), lines: `M32 30L66 15${circle(71, 13, 5)}M36 52v7M46 52v7M56 52v7` },
  duty: { body: "", lines: "M22 8v46h54M26 44h12l8-30 7 34 6-14 5 10h10" },
  load: { body: circle(44, 32, 15), lines: `${circle(44, 32, 2.5)}M60 12a26 26 0 0 1 0 40M68 51l-8 1 1-8` },
};

/** A stage is drawn as a belt if its name says so. The calculation makes no such difference. */
export function symbolNameOf(element) {
  const kind = kindOf(element);
  if (kind === "stage") return /belt|chain/i.test(element.name) ? "belt" : "gearbox";
  return kind === "shaft" && element.shaft.flight ? "screw" : kind;
}

/** A kind with no symbol of its own is drawn as a ball clutch. */
export function limiterSymbolOf(kind) {
  return ["rigid", "shear_pin", "friction"].includes(kind) ? kind : "clutch";
}

export function symbol(name, isLimiter = false) {
  const { body, lines, balls, gap } = SYMBOLS[name];
  return svg(
    "svg",
    { class: isLimiter ? "symbol clutch" : "symbol", viewBox: "0 0 96 64", "aria-hidden": "true" },
    gap && svg("path", { class: "gap", d: name === "spring" ? box(28, 24, 40, 16) : box(34, 24, 28, 16) }),
    svg("path", { class: "body", d: body }),
    svg("path", { d: lines }),
    balls && svg("path", { class: "balls", d: balls }),
  );
}
