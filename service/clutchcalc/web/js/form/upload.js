// Sending a file for the service to read. The options for that come from the route's schema, and where the file can be
// read in more than one way, the service's question is put to the user.

import { dialog, labelled } from "../dialogs.js";
import { button, h, replace } from "../dom.js";
import { linkTo } from "../link.js";
import { postTo, resolve, sampleFileOf } from "../schema.js";
import { call } from "../service/http.js";
import { inPlainNames, labelOf } from "../words.js";
import { Form } from "./form.js";

const FILE = "application/octet-stream";
const SAMPLE_LINES = 4;
/** Fields of a request that describe one file. The form's may be those of the last file, so they are never sent. */
const OF_ONE_FILE = ["sample_rate_hz", "start_time_s"];

function traceLink() {
  const onclick = ({ target }) => target.closest("dialog").close();
  return h("a", { href: linkTo("trip-trace"), onclick }, "Find the trips in a torque log instead");
}

export class Upload {
  #chooser = h("input", { type: "file", required: true, onchange: () => this.#takeFile() });
  #question = h("div", { class: "question", role: "group", "aria-label": "Question about the file" });
  /** The file as it was read. A download that follows is of these bytes, whatever happens on the disk. */
  file;

  /**
   * `use` is given the service's answer and this upload. Options that `form` has too are taken from there, if the user
   * chose them; `query` holds those that the page sets itself.
   */
  constructor(title, route, use, { form, query = {}, headers } = {}) {
    Object.assign(this, { title, route, use, form, query, headers });
    const { parameters = [] } = postTo(route);
    this.shared = parameters
      .map(({ name }) => name)
      .filter((name) => form && name in form.operation.requestSchema.properties && !OF_ONE_FILE.includes(name));
    const isColumn = ({ name }) => Number(/_columns?$/.test(name));
    const asked = parameters.filter(
      ({ name, in: place }) => place === "query" && ![...this.shared, ...Object.keys(query)].includes(name),
    );
    const entry = ({ name, schema, description }) => [name, { description, ...resolve(schema) }];
    this.properties = Object.fromEntries(asked.sort((a, b) => isColumn(b) - isColumn(a)).map(entry));
    this.options = new Form({ requestSchema: { type: "object", properties: this.properties } }, () => {}, {
      flat: true,
    });
    this.options.load({});
  }

  get fileName() {
    return this.file.name;
  }

  /** Ask for a file, or, `again`, for another way to read the last one. */
  open({ again = false } = {}) {
    const { description } = postTo(this.route);
    const example = sampleFileOf(this.route);
    if (!again) {
      this.#chooser.value = "";
      this.options.load({});
    }
    replace(this.#question);
    const content = [
      h("p", { class: "muted" }, inPlainNames(description)),
      example && !again && h("pre", { class: "sample" }, example.split("\n").slice(0, SAMPLE_LINES).join("\n")),
      labelled("File", this.#chooser),
      this.#question,
      h("details", { open: again }, h("summary", {}, "How to read it"), this.options.element),
    ];
    dialog(this.title, content, [{ label: "Read the file", run: () => this.#read() }]);
  }

  /** Send the file, with the options as they stand. */
  send({ query, headers = this.headers, as } = {}) {
    const chosen = this.shared.filter((name) => !this.form.placeholders.has(`/${name}`));
    const fromForm = Object.fromEntries(chosen.map((name) => [name, this.form.request[name]]));
    return call(this.route, {
      body: this.file,
      query: { ...fromForm, ...this.options.request, ...this.query, ...query },
      headers: { "Content-Type": FILE, ...headers },
      as,
    });
  }

  /** Answers about one file say nothing about the next. */
  #takeFile() {
    if (this.#question.hasChildNodes()) this.options.load({});
    replace(this.#question);
  }

  /** A browser refuses to read a file that has been saved again since it was chosen. */
  async #snapshot() {
    const [chosen] = this.#chooser.files;
    try {
      return new File([await chosen.arrayBuffer()], chosen.name);
    } catch (error) {
      this.#chooser.value = "";
      throw new Error(`${chosen.name} has changed or moved since you chose it. Choose it again.`, { cause: error });
    }
  }

  async #read() {
    this.file = await this.#snapshot();
    this.options.showErrors([]);
    try {
      this.use(await this.send(), this);
    } catch (problem) {
      const fault = problem.errors?.find(({ pointer }) => Object.hasOwn(this.properties, pointer.slice(1)));
      if (fault) this.#ask(fault);
      else replace(this.#question);
      const details = problem.errors?.length ? problem.errors.map(({ detail }) => detail) : [problem.message];
      throw new Error(fault ? "" : inPlainNames([...new Set(details)].slice(0, 3).join(" ")), { cause: problem });
    }
  }

  /** Each answer that the service offers is a button. With none, the option's own field takes the answer. */
  #ask({ pointer, detail, choices = [] }) {
    const name = pointer.slice(1);
    const schema = this.properties[name];
    const answer = (choice) => {
      const value =
        schema.type === "boolean"
          ? choice.toLowerCase() === "true"
          : schema.items
            ? [...(this.options.request[name] ?? []), choice]
            : choice;
      const text = typeof value === "boolean" ? (value ? "Yes" : "No") : schema.enum ? labelOf(choice) : choice;
      return button(text, ({ target }) => {
        const { form } = target;
        this.options.load({ ...this.options.request, [name]: value });
        form.requestSubmit();
      });
    };
    const answers = h("div", { class: "buttons" }, h("b", {}, `${labelOf(name)}:`), choices.map(answer));
    replace(
      this.#question,
      h("p", { role: "alert" }, inPlainNames(detail)),
      choices.length > 0 && answers,
      name === "rows_are_trips" && traceLink(),
    );
    if (choices.length) return answers.querySelector("button").focus();
    this.options.showErrors([{ pointer, detail: "Answer here, and read the file again." }]);
    this.options.focus(pointer);
  }
}

/** A button that opens an `Upload`. Nothing, if the service has no such route. */
export function uploadButton(label, route, use, { attributes, ...options } = {}) {
  return Boolean(postTo(route)) && button(label, () => new Upload(label, route, use, options).open(), attributes);
}
