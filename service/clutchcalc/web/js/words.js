// The API's names in words, from the service's own tables of spellings and labels.

import { formatNumber } from "./numbers.js";
import { own } from "./paths.js";
import { escapeRegExp, inShownUnits, shownUnit, splitUnit, unitOf } from "./units.js";

let phrases = [];
let labels = {};
let properNames = [];
let page = {};

export function useWords(tables) {
  phrases = Object.entries(tables.words).sort(([a], [b]) => b.length - a.length);
  labels = tables.labels;
  properNames = Object.values(tables.words).filter((word) => /^[A-Z][a-z]+$/.test(word));
}

/**
 * What is special to the page on show: `labels()` that come before the common ones, `names()` that the user gave, the
 * `figures()` of its answer, and the `place(path)` of a field in its machine.
 */
export function usePageWords(words) {
  page = words;
}

function labelOfName(name) {
  const { stem } = splitUnit(name);
  const spell = (text, [plain, spelt]) => text.replaceAll(` ${plain} `, ` ${spelt} `);
  const text = phrases.reduce(spell, ` ${stem.replaceAll("_", " ")} `).trim();
  return own(labels, stem) ?? (text[1] === "-" ? text : text.charAt(0).toUpperCase() + text.slice(1));
}

/** A field, a choice or a code: "Trip torque" for `trip_torque_nm`, and "Track: hollow: depth" for a dotted path. */
export function labelOf(path) {
  if (/^\d+\.\d+$/.test(path)) return path; // A grade of steel, such as 8.8.
  const preferred = page.labels?.() ?? {};
  const append = (text, key) => {
    if (/^\d+$/.test(key)) return `${text} ${Number(key) + 1}`;
    const words = own(preferred, key) ?? labelOfName(key);
    return text ? `${text}: ${inSentence(words)}` : words;
  };
  return own(preferred, path) ?? path.split(".").reduce(append, "").trim();
}

/** "Trip torque, N·m". */
export function headingOf(name, label = labelOf(name)) {
  return unitOf(name) ? `${label}, ${shownUnit(unitOf(name))}` : label;
}

/** A label as it stands inside a sentence. */
export function inSentence(label) {
  const keep = !/^\p{Lu}\p{Ll}/u.test(label) || properNames.some((name) => label.startsWith(name));
  return keep ? label : label.charAt(0).toLowerCase() + label.slice(1);
}

/** A sentence with each field's name, in backticks, as its label. All else stays, since it may quote a user's file. */
export function inPlainNames(text = "") {
  return text.replace(/`([a-z][\w.]*)`/g, (all, name) => `“${inSentence(labelOf(name))}”`);
}

function reworded(text) {
  return inPlainNames(
    inShownUnits(text, page.figures?.()).replace(/(?<![\w'/`.])[a-z]+(?:_[a-z0-9]+)+(?![\w'/`])/g, "`$&`"),
  );
}

/**
 * The service's prose for the page: each field's name becomes its label, and each quantity takes the units on show.
 * A name that the user gave, such as "40 mm tube", stays as it is.
 */
export function prose(text = "") {
  if (page.place) text = text.replace(/`?\b(machine(?:\.\w+)+)`?/g, (all, path) => `“${page.place(path.split("."))}”`);
  const names = (page.names?.() ?? []).filter((name) => text.includes(name) && reworded(name) !== name);
  if (!names.length) return reworded(text);
  const pieces = text.split(new RegExp(`(${names.map(escapeRegExp).join("|")})`));
  return pieces.map((piece, index) => (index % 2 ? piece : reworded(piece))).join("");
}

export function count(number, noun) {
  return `${formatNumber(number)} ${noun}${number === 1 ? "" : "s"}`;
}

export function listed(items) {
  return new Intl.ListFormat("en-GB").format(items);
}
