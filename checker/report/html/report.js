// @ts-check
// Filters the findings of the HTML report.
"use strict";

const form = /** @type {HTMLFormElement} */ (document.getElementById("filters"));
const findings = /** @type {HTMLElement[]} */ ([...document.querySelectorAll(".finding")]);
const models = /** @type {HTMLDetailsElement[]} */ ([...document.querySelectorAll("#models details")]);
const repeats = /** @type {HTMLDetailsElement[]} */ ([...document.querySelectorAll(".repeats details")]);

/** @param {"rule" | "model"} key */
function fillChoices(key) {
  const select = /** @type {HTMLSelectElement} */ (form.elements.namedItem(key));
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const { dataset } of findings) {
    const value = dataset[key];
    if (value) counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  for (const value of [...counts.keys()].sort()) {
    select.add(new Option(`${value} (${counts.get(value)})`, value));
  }
}

function applyFilters() {
  const chosen = new FormData(form);
  const severities = chosen.getAll("severity");
  const rule = chosen.get("rule");
  const model = chosen.get("model");
  for (const finding of findings) {
    const { dataset } = finding;
    finding.hidden =
      !severities.includes(dataset.severity ?? "") ||
      Boolean(rule && dataset.rule !== rule) ||
      Boolean(model && dataset.model !== model);
  }
  for (const details of repeats) {
    details.hidden = !details.querySelector(".finding:not([hidden])");
    if (model) details.open = true;
  }
  for (const details of models) {
    details.hidden = Boolean(model && details.dataset.model !== model);
    if (model && !details.hidden) details.open = true;
  }
  const shown = findings.filter((finding) => !finding.hidden).length;
  const output = /** @type {HTMLOutputElement} */ (form.querySelector("output"));
  output.value = `${shown} of ${findings.length} shown`;
}

// A link must reach its target even if that is folded or filtered away.
/** @param {string} hash */
function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  if (!target) return;
  if (target.hidden) {
    form.reset();
    applyFilters();
  }
  const details = target.closest("details");
  if (details) details.open = true;
  target.scrollIntoView();
}

fillChoices("rule");
fillChoices("model");
applyFilters();
reveal(location.hash);
form.hidden = findings.length === 0;
form.addEventListener("change", applyFilters);
form.addEventListener("submit", (event) => event.preventDefault());
window.addEventListener("hashchange", () => reveal(location.hash));
window.addEventListener("beforeprint", () => {
  for (const details of models) details.open ||= details.classList.contains("has-findings");
});

// In the frame of the web page, a link would load that page anew, and a dropped file is for it.
if (location.href === "about:srcdoc") {
  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element && event.target.closest("a");
    if (!link) return;
    event.preventDefault();
    reveal(link.hash);
  });
  document.addEventListener("dragenter", () => parent.postMessage("dragging", "*"));
}
