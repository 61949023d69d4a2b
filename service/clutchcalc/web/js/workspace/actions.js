// The row of buttons that take an answer, or its request, elsewhere.

import { copy, toast } from "../dialogs.js";
import { button, h } from "../dom.js";
import { askForReport, curlCommand, downloadCsv, downloadJson } from "./exports.js";

export class Actions {
  #answer;
  #downloads;

  /** `link` and `curlArguments` are called for the present state, and `runAsJob` to queue it. */
  constructor(operation, { link, curlArguments, runAsJob }) {
    this.#downloads = [
      button("Report", () => askForReport(operation, this.#answer), { class: "primary" }),
      operation.has_table && button("CSV", () => downloadCsv(operation, this.#answer)),
      button("JSON", () => downloadJson(operation, this.#answer)),
    ].filter(Boolean);
    const share = () => {
      const hash = link();
      if (hash) copy("Link", new URL(hash, location.href).href);
      else toast("These inputs are too many for a link. Send the JSON or the report.");
    };
    this.element = h(
      "div",
      { class: "buttons actions", role: "group", "aria-label": "Actions" },
      this.#downloads,
      button("Copy link", share),
      button("Copy curl", () => copy("curl command", curlCommand(...curlArguments()))),
      operation.has_job && button("Run as a job", runAsJob),
    );
  }

  /** Nothing can be downloaded while there is no current answer. */
  set answer(answer) {
    this.#answer = answer;
    for (const download of this.#downloads) download.disabled = !answer;
  }
}
