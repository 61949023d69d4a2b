// The row of buttons that take an answer, or its request, elsewhere.

import { copy } from "../dialogs.js";
import { button, h } from "../dom.js";
import { askForReport, copyLink, curlCommand, downloadButton, downloadCsv, downloadJson } from "./exports.js";
import { compareWithFile } from "./revisions.js";

export class Actions {
  #downloads;

  constructor(workspace) {
    const { operation, form } = workspace;
    this.workspace = workspace;
    this.#downloads = [
      button("Report", () => askForReport(workspace), { class: "primary" }),
      operation.has_table && downloadButton("CSV", () => downloadCsv(operation, workspace.answer)),
      button("JSON", () => downloadJson(operation, workspace.answer)),
      button("Compare", () => compareWithFile(workspace), { title: "With an earlier revision that you saved" }),
    ].filter(Boolean);
    const route = () => operation.route + (workspace.attempt.needsJob || workspace.attempt.job ? "/jobs" : "");
    this.element = h(
      "div",
      { class: "buttons actions", role: "group", "aria-label": "Actions" },
      this.#downloads,
      button("Copy link", () => copyLink(workspace)),
      button("Copy curl", () => copy("curl command", curlCommand(route(), form.request))),
      operation.has_job && button("Run as a job", () => workspace.runAsJob()),
    );
  }

  /** Nothing can be downloaded while there is no current answer. */
  update() {
    for (const download of this.#downloads) download.disabled = !this.workspace.answer;
  }
}
