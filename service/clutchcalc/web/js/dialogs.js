// Modal dialogs and passing notices.

import { button, h, replace, uniqueId } from "./dom.js";

const TOAST_MS = { plain: 4000, withAction: 15_000 };
let toastTimer;

export function toast(message, action) {
  replace(document.getElementById("toast"), message, action);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(dismissToast, action ? TOAST_MS.withAction : TOAST_MS.plain);
}

export function dismissToast() {
  replace(document.getElementById("toast"));
}

/**
 * Ask something. Each action is `{label, run}`, and Enter takes the first. If `run` throws, the dialog stays open and
 * shows why. Resolves to whether an action was carried out.
 */
export function dialog(title, content, actions = []) {
  const heading = h("h2", { id: uniqueId() }, title);
  const error = h("p", { class: "error", role: "alert" });
  const buttons = actions.map(({ label }, index) => h("button", { class: index === 0 && "primary" }, label));
  const cancel = button(actions.length ? "Cancel" : "Close", () => element.close());
  const form = h("form", { onsubmit }, heading, content, error, h("div", { class: "buttons" }, buttons, cancel));
  const element = h("dialog", { "aria-labelledby": heading.id }, form);

  async function onsubmit(event) {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    replace(error);
    try {
      await actions[Math.max(buttons.indexOf(event.submitter), 0)].run();
      element.close("done");
    } catch (problem) {
      error.textContent = problem.message;
      error.scrollIntoView({ block: "nearest" });
    } finally {
      form.ariaBusy = "false";
    }
  }

  document.body.append(element);
  element.showModal();
  return new Promise((resolve) => {
    element.addEventListener("close", () => {
      element.remove();
      resolve(element.returnValue === "done");
    });
  });
}

export function labelled(label, control) {
  return h("label", { class: "stacked" }, h("span", {}, label), control);
}

/** Copy text. A page served over plain HTTP from another machine has no clipboard, so there the text is shown. */
export async function copy(what, text) {
  try {
    await navigator.clipboard.writeText(text);
    toast(`${what} copied.`);
  } catch {
    const area = h("textarea", { class: "code", rows: 10, readonly: true }, text);
    dialog(what, labelled("Copy it from here.", area));
    area.select();
  }
}
