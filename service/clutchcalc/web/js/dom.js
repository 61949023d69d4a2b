// Building elements. A string always becomes a text node, so nothing that a user wrote is ever read as markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return replace(element, children);
}

/** An HTML element, as in `h("p", {class: "note"}, "text")`. A child that is false, null or undefined is left out. */
export function h(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function replace(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child !== false && child != null));
  return element;
}

export function button(label, onclick, attributes = {}) {
  return h("button", { type: "button", onclick, ...attributes }, label);
}

/** A table that scrolls sideways, by keyboard too, where it is wider than the page. */
export function table(label, headings, rows) {
  const grid = h("table", {}, h("thead", {}, h("tr", {}, headings)), h("tbody", {}, rows));
  return h("div", { class: "scroller", role: "region", "aria-label": label, tabindex: 0 }, grid);
}

let lastId = 0;

export function uniqueId() {
  return `id-${++lastId}`;
}
