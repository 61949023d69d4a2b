// The project, part number and author that a report is signed with. They travel with the inputs in the page's address,
// and the tab remembers them for a calculation that is started afresh.

import { labelled } from "../dialogs.js";
import { h } from "../dom.js";
import { own } from "../paths.js";
import { recall, remember } from "../storage.js";

const TITLE_BLOCK = { project: "Project", part_number: "Part number", author: "Author" };

export function titleBlock() {
  return Object.fromEntries(
    Object.keys(TITLE_BLOCK).map((name) => [name, recall("title-block")?.[name]?.trim() ?? ""]),
  );
}

/** Take a title block from a file or an address. With none, only the author stays. */
export function setTitleBlock(block = { author: titleBlock().author }) {
  const entry = (name) => [name, String(own(block, name) ?? "")];
  remember("title-block", Object.fromEntries(Object.keys(TITLE_BLOCK).map(entry)));
}

export function titleBlockFields(onchange) {
  const oninput = ({ target }) => {
    setTitleBlock({ ...titleBlock(), [target.name]: target.value });
    onchange();
  };
  return Object.entries(TITLE_BLOCK).map(([name, label]) =>
    labelled(label, h("input", { type: "text", name, maxlength: 200, value: titleBlock()[name], oninput })),
  );
}
