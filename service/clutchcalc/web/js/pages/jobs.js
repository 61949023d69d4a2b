// The list of jobs, newest first.

import { dialog, toast } from "../dialogs.js";
import { button, h, replace, table } from "../dom.js";
import { linkTo } from "../link.js";
import { operationWithKey } from "../service/catalogue.js";
import { STATUS_LABELS, cancelJob, deleteJob, isActive, listJobs, placeholdersOfJob } from "../service/jobs.js";
import { onUnitsChange, quantity } from "../units.js";
import { prose } from "../words.js";
import { verdictBadge } from "../workspace/status.js";

const REFRESH_MS = 1500;
const FIGURES = 2;

/** A job whose inputs were placeholders does not pass, here as in its report. */
function outcome({ id, verdict, headline = [] }) {
  const status = verdict?.status === "pass" && placeholdersOfJob(id).length ? "caution" : verdict?.status;
  const figure = ({ label, value, unit }) => h("div", {}, `${prose(label)} `, h("b", {}, quantity(value, unit)));
  return [verdict && verdictBadge(status), headline.slice(0, FIGURES).map(figure)];
}

function jobRow(job, refresh) {
  const operation = operationWithKey(job.kind);
  const title = operation?.title ?? job.kind;
  const cancel = () => cancelJob(job.id).then(refresh, (problem) => toast(problem.message));
  const remove = async () => {
    const warning = h("p", {}, "Its result is deleted with it, for good.");
    if (await dialog("Delete this job?", warning, [{ label: "Delete", run: () => deleteJob(job.id) }])) refresh();
  };
  const progress = job.status === "running" && ` ${Math.floor(job.progress * 100)} %`;
  const focusable = (name) => ({ "data-focus": `${name} ${job.id}` });
  return h(
    "tr",
    {},
    h(
      "th",
      { scope: "row" },
      h("a", { href: linkTo(operation?.name ?? job.kind, { job: job.id }), ...focusable("open") }, title),
      job.name && h("small", {}, job.name),
    ),
    h("td", {}, h("span", { class: `badge ${job.status}` }, STATUS_LABELS[job.status], progress)),
    h("td", {}, outcome(job)),
    h("td", {}, new Date(job.created_at).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })),
    h(
      "td",
      { class: "wide-only" },
      job.expires_at && new Date(job.expires_at).toLocaleDateString([], { dateStyle: "medium" }),
    ),
    h(
      "td",
      { class: "number" },
      isActive(job) ? button("Cancel", cancel, focusable("end")) : button("Delete", remove, focusable("end")),
    ),
  );
}

export function jobsPage(signal) {
  const list = h("div", { class: "panel" }, h("p", { class: "muted" }, "Loading…"));
  const cursors = [];
  let timer;

  function turnPage(change) {
    change();
    refresh();
  }

  function draw({ items, next_cursor: next }) {
    const headings = ["Job", "Status", "Result", "Submitted", "Kept until", "Action"].map((text, index) =>
      h("th", { scope: "col", class: [false, false, false, false, "wide-only", "number"][index] }, text),
    );
    const focused = document.activeElement.dataset.focus;
    replace(
      list,
      items.length
        ? table(
            "Jobs",
            headings,
            items.map((job) => jobRow(job, refresh)),
          )
        : h("p", { class: "muted" }, "No jobs. A jam simulation or a study becomes one with “Run as a job”."),
      (cursors.length > 0 || next) &&
        h(
          "div",
          { class: "buttons" },
          cursors.length > 0 && button("Newer", () => turnPage(() => cursors.pop()), { "data-focus": "newer" }),
          next && button("Older", () => turnPage(() => cursors.push(next)), { "data-focus": "older" }),
        ),
    );
    if (focused) list.querySelector(`[data-focus="${CSS.escape(focused)}"]`)?.focus();
  }

  async function refresh() {
    try {
      const page = await listJobs(cursors.at(-1), signal);
      draw(page);
      clearTimeout(timer);
      if (page.items.some(isActive)) timer = setTimeout(refresh, REFRESH_MS);
    } catch (problem) {
      if (!signal.aborted) replace(list, h("p", { class: "error" }, problem.message), button("Try again", refresh));
    }
  }

  refresh();
  onUnitsChange(refresh, signal);
  const lead = "Long runs go on in the service, whether or not this page is open.";
  return h("div", { class: "page" }, h("h1", {}, "Jobs"), h("p", { class: "lead" }, lead), list);
}
