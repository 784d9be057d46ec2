// @ts-check
// The search, the filters and the plots' cursor of the HTML report.
"use strict";

const form = /** @type {HTMLFormElement} */ (document.getElementById("filters"));
const findings = /** @type {HTMLElement[]} */ ([...document.querySelectorAll(".finding")]);
const models = /** @type {HTMLDetailsElement[]} */ ([...document.querySelectorAll("#models details")]);
const groups = /** @type {HTMLDetailsElement[]} */ ([...document.querySelectorAll(".repeats details, .group")]);
const search = /** @type {HTMLInputElement} */ (document.getElementById("search"));
const answer = /** @type {HTMLElement} */ (document.getElementById("answer"));
const pins = /** @type {HTMLTableRowElement[]} */ ([...document.querySelectorAll(".pins tbody tr")]).map((row) => ({
  row,
  names: [0, 1].map((cell) => (row.cells[cell].textContent ?? "").toLowerCase()),
}));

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
  for (const details of groups) {
    details.hidden = !details.querySelector(".finding:not([hidden])");
    if ((model || rule) && !details.hidden) details.open = true;
  }
  for (const effect of document.querySelectorAll(".effect")) {
    effect.toggleAttribute("hidden", !effect.querySelector(".group:not([hidden])"));
  }
  for (const details of models) {
    details.hidden = Boolean(model && details.dataset.model !== model);
    if (model && !details.hidden) details.open = true;
  }
  const shown = findings.filter((finding) => !finding.hidden).length;
  const output = /** @type {HTMLOutputElement} */ (form.querySelector("output"));
  output.value = `${shown} of ${findings.length} shown`;
}

/** The web page hands plots and excerpts over as text. @param {Element} opened a model or a group */
function drawContent(opened) {
  for (const part of opened.querySelectorAll("noscript")) part.outerHTML = part.textContent ?? "";
}

function drawWhatIsOpen() {
  document.querySelectorAll("details[open]").forEach(drawContent);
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
  for (let details = target.closest("details"); details; details = details.parentElement?.closest("details") ?? null) {
    details.open = true;
    drawContent(details);
  }
  target.scrollIntoView();
}

/** @param {string} tag @param {string} text @param {string} className */
function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** The figures of each model that a pin can use, with the selector's words on it.
 * @param {HTMLAnchorElement} link to the pin's model or selector */
function modelTable(link) {
  const selector = document.querySelector(`.selector${link.hash}`);
  const table = document.createElement("table");
  const body = table.createTBody();
  for (const entry of selector ? selector.querySelectorAll("a") : [link]) {
    const figures = /** @type {HTMLTableRowElement | null} */ (document.getElementById(`r${entry.hash.slice(1)}`));
    if (!figures) continue;
    table.tHead ??= /** @type {HTMLTableSectionElement} */ (figures.closest("table")?.tHead?.cloneNode(true));
    const row = /** @type {HTMLTableRowElement} */ (body.appendChild(figures.cloneNode(true)));
    row.removeAttribute("id");
    const words = selector && entry.parentElement?.nextElementSibling;
    if (words) row.cells[0].appendChild(element("span", "", "where")).append(...words.cloneNode(true).childNodes);
  }
  for (let column = (table.rows[0]?.cells.length ?? 0) - 1; column > 0; column--) {
    if ([...body.rows].some((row) => row.cells[column].textContent?.trim())) continue;
    for (const row of table.rows) row.deleteCell(column);
  }
  const frame = element("div", "", "figures");
  frame.append(table);
  return frame;
}

/** The findings that a pin reaches, by the graph that --pin follows too.
 * @param {HTMLTableRowElement} row */
function findingsOfPin(row) {
  const edges = (document.getElementById("pins")?.dataset.graph ?? "").split(";");
  const reached = new Set([row.dataset.node ?? ""]);
  for (const node of reached) {
    for (const next of edges[Number(node)].split(" ")) if (next) reached.add(next);
  }
  return findings.filter(({ dataset }) => dataset.nodes?.split(" ").some((node) => reached.has(node)));
}

/** Errors and warnings are listed, and notes are counted. @param {HTMLTableRowElement} row */
function findingList(row) {
  const mostListed = 20;
  const all = findingsOfPin(row);
  const [errors, warnings, notes] = ["error", "warning", "note"].map((severity) =>
    all.filter(({ dataset }) => dataset.severity === severity));
  const counts = Object.entries({ error: errors, warning: warnings, note: notes })
    .map(([name, { length }]) => `${length} ${name}${length === 1 ? "" : "s"}`);
  const list = element("div", "", "pin-findings");
  list.append(element("p", `For this pin: ${counts.join(", ")}`));
  const serious = [...errors, ...warnings];
  for (const finding of serious.slice(0, mostListed)) {
    const { model } = finding.dataset;
    const headline = /** @type {Element} */ (finding.querySelector(".headline"));
    const link = element("a", `${model ? `${model}: ` : ""}${headline.lastChild?.textContent?.trim()}`);
    link.setAttribute("href", `#${finding.id}`);
    list.appendChild(element("p", "")).append(/** @type {Node} */ (headline.firstChild).cloneNode(true), " ", link);
  }
  if (serious.length > mostListed) list.append(element("p", `and ${serious.length - mostListed} more`));
  return list;
}

/** @param {HTMLTableRowElement} row @param {boolean} withModels */
function describePin(row, withModels) {
  const [name, signal, model, partner, parasitics] = [...row.cells].map((cell) => cell.textContent?.trim());
  const { dataset } = /** @type {HTMLElement} */ (row.closest(".pins"));
  const facts = [
    `Component ${dataset.component}`,
    partner && `pair with pin ${partner}`,
    parasitics,
    `uses ${model}`,
  ];
  answer.append(element("h2", `${signal}, pin ${name}`), element("p", facts.filter(Boolean).join("; ")));
  const link = row.querySelector("a");
  if (link && withModels) answer.append(modelTable(link));
  if (withModels) answer.append(findingList(row));
}

function answerSearch() {
  const [mostListed, mostWithModels] = [20, 4];
  const wanted = search.value.trim().toLowerCase();
  answer.replaceChildren();
  answer.hidden = !wanted;
  if (!wanted) return;
  const exact = pins.filter(({ names }) => names.includes(wanted));
  const found = exact.length ? exact : pins.filter(({ names }) => names.some((name) => name.includes(wanted)));
  if (!found.length) answer.append(element("p", `No pin or signal has "${search.value}" in its name.`));
  if (found.length > mostWithModels) answer.append(element("p", `${found.length} pins match. Type more to see their models.`));
  for (const { row } of found.slice(0, mostListed)) describePin(row, found.length <= mostWithModels);
}

// The findings that the filters leave, as plain text.
function copyForVendor() {
  const lines = [`${document.title.replace("ibislint: ", "")}, as checked by ibislint:`, ""];
  for (const file of document.querySelectorAll("[data-revision]")) {
    lines.splice(-1, 0, `${file.textContent} has [File Rev] ${file.getAttribute("data-revision")}`);
  }
  for (const finding of findings.filter(({ hidden }) => !hidden)) {
    const place = finding.querySelector(".where")?.firstChild?.textContent?.replace(/:\d+ \W $/, "");
    const message = finding.querySelector(".headline")?.lastChild?.textContent?.trim();
    const { severity, rule, model } = finding.dataset;
    lines.push(`${place}: ${severity}: ${model ? `model ${model}: ` : ""}${message} [${rule}]`);
  }
  const message = /** @type {HTMLTextAreaElement} */ (document.getElementById("message"));
  message.value = lines.join("\n");
  message.hidden = false;
  message.select();
  document.execCommand("copy"); // the Clipboard API is closed to a sandboxed frame
}

/** @param {number} value @param {string} unit */
function withUnit(value, unit) {
  const thousands = unit && value ? Math.max(-5, Math.min(0, Math.floor(Math.log10(Math.abs(value)) / 3))) : 0;
  return `${(value / 1000 ** thousands).toPrecision(3)} ${["", "m", "\u00b5", "n", "p", "f"][-thousands]}${unit}`;
}

/** Shows the values under the cursor; a click zooms in there, or out again. @param {MouseEvent} event */
function usePlot(event) {
  const svg = event.target instanceof Element && event.target.closest("svg");
  const caption = svg && svg.parentElement?.querySelector("figcaption");
  if (!svg || !svg.dataset.axes || !caption) return;
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM()?.inverse());
  const frame = /** @type {SVGPathElement} */ (svg.querySelector(".frame")).getBBox();
  const [left, right, xUnit, bottom, top, yUnit] = svg.dataset.axes.split(",");
  const across = +left + ((x - frame.x) / frame.width) * (+right - +left);
  const up = +top - ((y - frame.y) / frame.height) * (+top - +bottom);
  const readout = caption.querySelector("output") ?? caption.appendChild(document.createElement("output"));
  readout.value = `${withUnit(across, xUnit)}, ${withUnit(up, yUnit)}`;
  if (event.type !== "click") return;
  const zoom = svg.classList.toggle("is-zoomed") ? 3 : 1;
  svg.dataset.whole ??= svg.getAttribute("viewBox") ?? "";
  const [, , width, height] = svg.dataset.whole.split(" ").map(Number);
  svg.setAttribute("viewBox", `${x - x / zoom} ${y - y / zoom} ${width / zoom} ${height / zoom}`);
}

fillChoices("rule");
fillChoices("model");
applyFilters();
drawWhatIsOpen();
document.addEventListener("toggle", ({ target }) => drawContent(/** @type {Element} */ (target)), true);
reveal(location.hash);
form.hidden = findings.length === 0;
search.hidden = pins.length === 0;
search.addEventListener("input", answerSearch);
document.getElementById("copy")?.addEventListener("click", copyForVendor);
document.addEventListener("mousemove", usePlot);
document.addEventListener("click", usePlot);
form.addEventListener("change", applyFilters);
form.addEventListener("submit", (event) => event.preventDefault());
window.addEventListener("hashchange", () => reveal(location.hash));
window.addEventListener("beforeprint", () => {
  for (const details of groups) details.open = true;
  for (const details of document.querySelectorAll("details.has-findings")) details.toggleAttribute("open", true);
  drawWhatIsOpen();
});

// In the frame of the web page, a link would load that page anew, and a dropped file is for it.
if (location.href === "about:srcdoc") {
  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element && event.target.closest("a");
    if (!link) return;
    event.preventDefault();
    location.hash = link.hash;
    reveal(link.hash);
  });
  document.addEventListener("dragenter", () => parent.postMessage("dragging", "*"));
}
