// The API key. It is asked for when the service wants one, and kept for this tab only.

import { dialog, labelled } from "../dialogs.js";
import { h } from "../dom.js";
import { recall, remember } from "../storage.js";

const NAME = "api-key";
let asking;

export function apiKey() {
  return recall(NAME);
}

/** Ask for a key, once however many calls are waiting for it. Resolves to whether one was given. */
export function askForKey() {
  asking ??= ask(Boolean(apiKey())).finally(() => (asking = undefined));
  return asking;
}

function ask(refused) {
  keep(undefined);
  const input = h("input", { type: "password", required: true, autocomplete: "off" });
  const reason = refused
    ? h("p", { class: "error", role: "alert" }, "The service did not accept that key.")
    : h("p", {}, "This service needs an API key. Whoever runs it can give you one.");
  const note = h("p", { class: "muted" }, "It is kept until you close this tab, and never goes into a link.");
  const run = () => {
    const key = input.value.trim();
    if (!/^[ -~]+$/.test(key)) throw new Error("A key has only Latin letters, digits and punctuation.");
    keep(key);
  };
  return dialog("API key", [reason, labelled("Key", input), note], [{ label: "Continue", run }]);
}

function keep(key) {
  remember(NAME, key);
  document.getElementById("forget-key").hidden = !key;
}

/** Wire up the masthead's button, which shows only while a key is held. */
export function offerToForgetKey() {
  keep(apiKey());
  document.getElementById("forget-key").addEventListener("click", () => {
    keep(undefined);
    location.reload();
  });
}
