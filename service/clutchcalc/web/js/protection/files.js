// The last step: the dossier and the CAD files of the chosen design.

import { h, replace } from "../dom.js";
import { assemblyFiles } from "../workspace/cad-files.js";
import { downloadButton, downloadJson, downloadReport } from "../workspace/exports.js";
import { titleBlockFields } from "../workspace/title-block.js";

export class Files {
  #titleBlock = h("div", { class: "title-block" });
  #downloads = h("div", { class: "downloads" });

  constructor(workspace) {
    this.workspace = workspace;
    this.element = h("div", { class: "panel stack files" }, this.#titleBlock, this.#downloads);
    replace(
      this.#titleBlock,
      titleBlockFields(() => this.workspace.titleBlockEdited()),
    );
  }

  /** `chosen` is the index of the design that the files are for. */
  show(answer, chosen) {
    const { workspace } = this;
    const offer = (label, download, attributes) =>
      downloadButton(label, download, { disabled: !answer, ...attributes });
    const report = (format) => () => downloadReport(workspace, { format, design: chosen + 1 });
    const designs = answer?.result.designs ?? [];
    const which = designs.length > 1 ? ` for design ${chosen + 1}` : "";
    const group = (title, text, ...buttons) =>
      h("div", {}, h("h3", {}, title), h("p", { class: "muted" }, text), h("div", { class: "buttons" }, buttons));
    const result = offer("Result as JSON", () => downloadJson(workspace.operation, answer));
    if (workspace.comparesOptions) {
      const dossier = "Open an option in the table above. Its dossier says why it was chosen.";
      const files = [offer("Comparison as PDF", report("pdf")), offer("Comparison as HTML", report("html")), result];
      return replace(
        this.#downloads,
        group("Dossier", dossier),
        group("Comparison", "Every option, to file or to pass on.", files),
      );
    }
    const assembly = designs[chosen]?.assembly;
    const carried = () => workspace.form.placeholders.carriedInto(assembly, answer.result.inputs);
    replace(
      this.#downloads,
      group(
        `Dossier${which}`,
        "The verdict, margins, assumptions, parts list and drawings, to sign. The ZIP adds the CAD files and the request.",
        offer("Dossier as PDF", report("pdf"), { class: "primary" }),
        offer("Dossier as HTML", report("html")),
        offer("Everything as ZIP", report("zip")),
      ),
      group(
        `Single files${which}`,
        "For the workshop, a CAD system or a program of your own.",
        (assembly || !answer) && assemblyFiles(assembly, carried, which && `design ${chosen + 1}`),
        result,
      ),
    );
  }
}
