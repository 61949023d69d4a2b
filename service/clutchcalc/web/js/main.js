// Starts the workbench, and shows the page that the address names.

import { dismissToast } from "./dialogs.js";
import { button, h, replace } from "./dom.js";
import { readLink } from "./link.js";
import { CalculationPage } from "./pages/calculation.js";
import { cataloguePage } from "./pages/catalogue.js";
import { familyPage } from "./pages/family.js";
import { jobsPage } from "./pages/jobs.js";
import { ProtectionPage } from "./protection/page.js";
import { OPTIONS, PROTECTION } from "./protection/project.js";
import { offerToForgetKey } from "./service/api-key.js";
import { loadCatalogue, operations } from "./service/catalogue.js";
import { onUnitsChange, setUnitSystem, unitSystem } from "./units.js";
import { usePageWords } from "./words.js";

const main = document.querySelector("main");
let visit = new AbortController();

function notice(title, text, action) {
  return h("div", { class: "page" }, h("h1", {}, title), h("p", { class: "lead" }, text), action);
}

function pageFor(link, signal) {
  usePageWords({});
  if (link.name === "calculations") return cataloguePage();
  if (link.name === "jobs") return jobsPage(signal);
  const [page, ofName] = link.name.split("/");
  if (page === "family") return familyPage(ofName, signal);
  const operation = operations.get(link.name || OPTIONS);
  if (!operation) {
    return notice(
      "No such calculation",
      "The link may be for another version.",
      h("a", { href: "#/calculations" }, "See them all"),
    );
  }
  const afresh = h("a", { href: `#/${operation.name}` }, "Start afresh");
  if (link.damaged) {
    const reason = "Its inputs cannot be read. It may have been cut short: ask for it again.";
    return notice("This link is damaged", reason, afresh);
  }
  if (link.lost) {
    const reason = "They were too many for a link, and this tab does not have them. Upload the file again.";
    return notice("This link does not hold its inputs", reason, afresh);
  }
  const Page = [OPTIONS, PROTECTION].includes(operation.name) ? ProtectionPage : CalculationPage;
  return new Page(operation, link, signal).element;
}

async function show() {
  visit.abort();
  dismissToast();
  const { signal } = (visit = new AbortController());
  const problem = await loadCatalogue().catch((error) => error);
  if (signal.aborted) return;
  const retry = button("Try again", show, { class: "primary" });
  const link = readLink(location.hash, history.state);
  replace(main, problem ? notice("The workbench cannot start", problem.message, retry) : pageFor(link, signal));

  const heading = main.querySelector("h1");
  document.title = `${heading.textContent} · clutchcalc`;
  heading.tabIndex = -1;
  heading.focus({ preventScroll: true });
  scrollTo(0, 0);
  main.querySelector("[data-start]")?.scrollIntoView();
}

function offerUnits() {
  const choices = [...document.querySelectorAll(".unit-switch input")];
  const showChoice = () => choices.forEach((input) => (input.checked = input.value === unitSystem()));
  for (const input of choices) input.addEventListener("change", () => setUnitSystem(input.value));
  onUnitsChange(showChoice);
  showChoice();
}

offerUnits();
offerToForgetKey();
addEventListener("hashchange", show);
show();
