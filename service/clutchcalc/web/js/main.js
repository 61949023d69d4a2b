// Starts the workbench, and shows the page that the address names.

import { button, h, replace } from "./dom.js";
import { readLink } from "./link.js";
import { homePage } from "./pages/home.js";
import { jobsPage } from "./pages/jobs.js";
import { offerToForgetKey } from "./service/api-key.js";
import { loadCatalogue, operations } from "./service/catalogue.js";
import { Workspace } from "./workspace/workspace.js";

const main = document.querySelector("main");
let visit = new AbortController();

function notice(title, text, action) {
  return h("div", { class: "page" }, h("h1", {}, title), h("p", { class: "lead" }, text), action);
}

function pageFor(link, signal) {
  if (link.name === "") return homePage();
  if (link.name === "jobs") return jobsPage(signal);
  const operation = operations.get(link.name);
  if (!operation) {
    return notice(
      "No such calculation",
      "The link may be for another version.",
      h("a", { href: "#/" }, "See them all"),
    );
  }
  if (link.damaged) {
    const example = h("a", { href: `#/${operation.name}` }, "Start from the example");
    return notice(
      "This link is damaged",
      "Its inputs cannot be read. It may have been cut short: ask for it again.",
      example,
    );
  }
  return new Workspace(operation, link, signal).element;
}

async function show() {
  visit.abort();
  const { signal } = (visit = new AbortController());
  const problem = await loadCatalogue().catch((error) => error);
  if (signal.aborted) return;
  const retry = button("Try again", show, { class: "primary" });
  replace(
    main,
    problem ? notice("The workbench cannot start", problem.message, retry) : pageFor(readLink(location.hash), signal),
  );

  const heading = main.querySelector("h1");
  document.title = `${heading.textContent} · clutchcalc`;
  heading.tabIndex = -1;
  heading.focus({ preventScroll: true });
  scrollTo(0, 0);
}

offerToForgetKey();
addEventListener("hashchange", show);
show();
