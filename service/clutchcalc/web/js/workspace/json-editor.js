// The request as JSON, to read, to paste into or to edit.

import { dialog, labelled } from "../dialogs.js";
import { h } from "../dom.js";
import { readRequest } from "../link.js";
import { isObject } from "../paths.js";
import { asSent } from "../result/inputs.js";

/** A whole saved result may be pasted too: its `inputs` are then the request. */
export function editAsJson(request, use) {
  const area = h("textarea", { class: "code", rows: 20, spellcheck: "false" }, JSON.stringify(request, null, 2));
  const run = () => {
    const pasted = readRequest(area.value);
    use(isObject(pasted.inputs) && isObject(pasted.provenance) ? asSent(pasted) : pasted);
  };
  dialog("Request as JSON", labelled("Edit it, or paste a request or a saved result.", area), [
    { label: "Apply", run },
  ]);
}
