// Filling the form from a table in a file. The service reads the file; the options for that come from its schema.

import { dialog, labelled } from "../dialogs.js";
import { button, h } from "../dom.js";
import { postTo } from "../schema.js";
import { call } from "../service/http.js";
import { prose } from "../words.js";
import { Form } from "./form.js";

const FILE = "application/octet-stream";
const ACCEPTED = ".csv,.tsv,.txt,.xlsx,text/csv";

/** A button that sends a file to `route` and gives `use` the answer and the file's name. Nothing, if there is no such route. */
export function uploadButton(label, route, use, { form, attributes } = {}) {
  if (!postTo(route)) return false;
  const { description, parameters, requestBody } = postTo(route);
  // Options that the calculation's own form has too are taken from there.
  const shared = parameters.filter(({ name }) => form && name in form.operation.requestSchema.properties);
  const isColumn = ({ name }) => Number(name.endsWith("_column"));
  const asked = parameters.filter((parameter) => !shared.includes(parameter)).sort((a, b) => isColumn(b) - isColumn(a));
  const properties = Object.fromEntries(
    asked.map(({ name, schema, description }) => [name, { description, ...schema }]),
  );
  const options = new Form({ requestSchema: { type: "object", properties } }, () => {}, { flat: true });
  options.load({});

  const input = h("input", { type: "file", accept: ACCEPTED, required: true });
  const folded = h("details", {}, h("summary", {}, "How to read it"), options.element);
  const sample = requestBody.content[FILE].example?.split("\n").slice(0, 4).join("\n");
  const content = [
    h("p", { class: "muted" }, prose(description)),
    sample && h("pre", { class: "sample" }, sample),
    labelled("File", input),
    folded,
  ];

  async function run() {
    const [body] = input.files;
    options.showErrors([]);
    try {
      const query = { ...Object.fromEntries(shared.map(({ name }) => [name, form.request[name]])), ...options.request };
      use(await call(route, { body, query, headers: { "Content-Type": FILE } }), body.name);
    } catch (problem) {
      const wanted = problem.errors?.filter(({ pointer }) => asked.some(({ name }) => pointer === `/${name}`)) ?? [];
      options.showErrors(wanted);
      if (wanted.length) options.focus(wanted[0].pointer);
      throw new Error(wanted.length ? "Settle the marked option, and read the file again." : prose(problem.message), {
        cause: problem,
      });
    }
  }

  const open = () => {
    input.value = "";
    dialog(label, content, [{ label: "Read the file", run }]);
  };
  return button(label, open, attributes);
}
