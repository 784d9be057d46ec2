// @ts-check
// The search, the filters and the plots of the HTML report. The controls are the only state, and
// render() draws everything that depends on them.
"use strict";

/** @param {string} id @returns {any} */
const byId = (id) => document.getElementById(id);

/** @param {string} selector @param {ParentNode} root @returns {any[]} */
const all = (selector, root = document) => [...root.querySelectorAll(selector)];

/** @param {string} tag @param {string} text @param {string} className */
function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

const SEVERITIES = ["error", "warning", "note"];
const CHOICES = ["effect", "rule", "model"];
const isInPage = location.href.startsWith("about:srcdoc");

/** @type {HTMLFormElement} */
const form = byId("filters");
const findings = all(".finding");
let hasBeenUsed = false;
const groups = all(".repeats details, .group");
const pins = all(".pins tbody tr").map((row) => ({
  row,
  names: [0, 1].map((cell) => row.cells[cell].textContent.toLowerCase()),
}));

// Filters

/** @returns {Record<string, any>} */
function readFilters() {
  const chosen = new FormData(form);
  const wanted = byId("search").value.trim();
  const found = wanted ? pinsMatching(wanted.toLowerCase()) : [];
  const ofPins = found.length ? new Set(findingsOfPins(found.map(({ row }) => row)).map(({ dataset }) => dataset)) : null;
  return { severities: chosen.getAll("severity"), wanted, found, ofPins, ...Object.fromEntries(CHOICES.map((key) => [key, chosen.get(key)])) };
}

const controls = () => [byId("search"), byId("names"), ...all("input, select", form)];
const readControls = () => controls().map(({ type, checked, value }) => (type === "checkbox" ? checked : value));

/** @param {(string | boolean)[]} values from readControls() */
function restoreControls(values) {
  controls().forEach((control, index) => {
    control[control.type === "checkbox" ? "checked" : "value"] = values[index];
    if (control.selectedIndex < 0) control.value = ""; // That choice is not in this report.
  });
  render();
}

/** @param {DOMStringMap} finding @param {Record<string, any>} filters @param {string} except */
function passes(finding, filters, except = "") {
  return (
    (!filters.ofPins || filters.ofPins.has(finding)) &&
    (except === "severity" || filters.severities.includes(finding.severity)) &&
    CHOICES.every((key) => key === except || !filters[key] || finding[key] === filters[key])
  );
}

/** How many findings each choice would leave, with the other filters as they are.
 * @param {string} key @param {Record<string, any>} filters */
function countBy(key, filters) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const { dataset } of findings) {
    if (passes(dataset, filters, key)) counts.set(dataset[key], (counts.get(dataset[key]) ?? 0) + 1);
  }
  return counts;
}

/** @param {ParentNode} root */
const modelsOfShown = (root) => [...new Set(all(".finding:not([hidden])", root).map(({ dataset }) => dataset.model).filter(Boolean))];

/** @param {Record<string, any>} filters */
function showCounts(filters) {
  const bySeverity = countBy("severity", filters);
  for (const box of all("input[name=severity]", form)) {
    box.nextElementSibling.textContent = `(${bySeverity.get(box.value) ?? 0})`;
  }
  for (const key of CHOICES) {
    const counts = countBy(key, filters);
    for (const option of all(`select[name=${key}] option`, form).slice(1)) {
      option.text = `${option.value} (${counts.get(option.value) ?? 0})`;
    }
  }
  for (const group of all(".group")) {
    const badges = SEVERITIES.flatMap((severity) => {
      const count = all(`.finding.${severity}:not([hidden])`, group).length;
      return count ? [element("span", counted(count, severity), `badge ${severity}`), " "] : [];
    });
    group.querySelector(".counts").replaceChildren(...badges);
    const models = modelsOfShown(group);
    const rest = models.length > 2 ? ` and ${models.length - 2} more` : "";
    group.querySelector(".in-models").textContent = models.length ? ` \u00b7 in ${models.slice(0, 2).join(", ")}${rest}` : "";
  }
}

/** Empty if nothing is left out. @param {Record<string, any>} filters */
function describeFilters(filters) {
  const shown = findings.filter(({ hidden }) => !hidden).length;
  const names = byId("names").value.trim();
  const limits = [
    ...SEVERITIES.filter((severity) => !filters.severities.includes(severity)).map((severity) => `no ${severity}s`),
    ...CHOICES.filter((key) => filters[key]).map((key) => `only the ${key} ${filters[key]}`),
    ...(filters.ofPins ? [`only those of the pins ${filters.wanted}`] : []),
    ...(names ? [`only the figures of models named ${names}`] : []),
  ];
  if (shown === findings.length && !names) return "";
  return `This report is filtered. It shows ${shown} of ${counted(findings.length, "finding")}: ${limits.join(", ")}.`;
}

/** A text without '*' or '?' may be anywhere in a name. @param {string} text */
function patternOf(text) {
  const source = text.replace(/[.+^${}()|[\]\\]/g, "\\$&").replace(/\*+/g, ".*").replaceAll("?", ".");
  return new RegExp(/[*?]/.test(text) ? `^${source}$` : source, "i");
}

/** @param {Record<string, any>} filters */
function narrowModels(filters) {
  const pattern = patternOf(byId("names").value.trim());
  /** @param {string} name */
  const isLeftOut = (name) => !pattern.test(name) || Boolean(filters.model && name !== filters.model);
  for (const row of all("#models tbody tr")) row.hidden = isLeftOut(row.cells[0].textContent);
  const withFindings = new Set(modelsOfShown(document));
  for (const details of all("#models details")) {
    details.classList.toggle("has-findings", withFindings.has(details.dataset.model));
    details.hidden = isLeftOut(details.dataset.model);
    if (filters.model && !details.hidden) details.open = true;
  }
}

function render() {
  const filters = readFilters();
  for (const finding of findings) finding.hidden = !passes(finding.dataset, filters);
  for (const details of groups) {
    details.hidden = !details.querySelector(".finding:not([hidden])");
    if ((filters.model || filters.rule) && !details.hidden) details.open = true;
  }
  for (const effect of all(".effect")) effect.hidden = !effect.querySelector(".group:not([hidden])");
  narrowModels(filters);
  showCounts(filters);
  all("output", form)[0].value = `${findings.filter(({ hidden }) => !hidden).length} of ${findings.length} shown${filters.ofPins ? `, for the pins ${filters.wanted}` : ""}`;
  byId("filtered").textContent = describeFilters(filters);
  byId("filtered").hidden = !byId("filtered").textContent;
  byId("copied").textContent = "";
  byId("message").hidden = true;
  answerSearch(filters);
  if (!isInPage) return;
  // The page prints its own copy of the report, and cannot look into this frame.
  const hidden = all("main [id][hidden]").map(({ id }) => id);
  const texts = all(".group .counts, .in-models").map(({ textContent }) => textContent);
  const plotted = all("details.has-findings").map(({ id }) => id);
  parent.postMessage({ view: { hidden, texts, plotted, filtered: byId("filtered").textContent, controls: hasBeenUsed ? readControls() : null } }, "*");
}

// The search

/** Gives each cell its heading, which a narrow screen shows beside it. @param {HTMLTableElement} table */
function labelCells(table) {
  if (table.classList.contains("cards") || !table.tHead) return;
  const headings = [...table.tHead.rows[0].cells].map((cell) => [cell.firstChild, cell.childNodes[2]].map((node) => node?.textContent?.trim()));
  for (const row of table.tBodies[0].rows) {
    for (const cell of [...row.cells].slice(1)) {
      const [label, unit] = headings[cell.cellIndex];
      cell.classList.toggle("is-empty", !cell.textContent?.trim());
      cell.dataset.label = label === "fits" ? `fits ${unit}:` : label;
      if (unit && label !== "fits") cell.dataset.unit = unit;
    }
  }
  table.classList.add("cards");
}

/** An entry without figures, such as NC, still has its row.
 * @param {HTMLAnchorElement} entry @param {number} width */
function rowOfModel(entry, width) {
  const row = byId(`r${entry.hash.slice(1)}`)?.cloneNode(true) ?? document.createElement("tr");
  if (!row.cells.length) row.insertCell().textContent = entry.textContent;
  while (row.cells.length < width) row.insertCell().className = "is-empty";
  row.removeAttribute("id");
  row.hidden = false;
  const words = entry.closest(".selector") && entry.parentElement?.nextElementSibling;
  if (words) row.cells[0].appendChild(element("span", "", "where")).append(...words.cloneNode(true).childNodes);
  return row;
}

/** The figures of each model that a pin can use, and how they were taken.
 * @param {HTMLAnchorElement} link to the pin's model or selector @returns {Element[]} */
function modelTable(link) {
  const selector = document.querySelector(`.selector${link.hash}`);
  const pattern = patternOf(byId("names").value.trim());
  const offered = selector ? all("a", selector) : [link];
  const entries = offered.filter((entry, index) => !index || pattern.test(entry.textContent));
  const source = offered.map(({ hash }) => byId(`r${hash.slice(1)}`)).find(Boolean)?.closest("table");
  const table = document.createElement("table");
  if (source) table.tHead = source.tHead.cloneNode(true);
  const body = table.createTBody();
  body.append(...entries.map((entry) => rowOfModel(entry, source?.rows[0].cells.length ?? 1)));
  const methods = source?.parentElement.nextElementSibling.cloneNode(true) ?? element("p", "");
  for (let column = table.rows[0].cells.length - 1; column > 0; column--) {
    if ([...body.rows].some((row) => row.cells[column].textContent?.trim())) continue;
    const heading = table.rows[0].cells[column].firstChild?.textContent?.trim();
    all("[data-figure]", methods).find(({ dataset }) => dataset.figure === heading)?.remove();
    for (const row of table.rows) row.deleteCell(column);
  }
  labelCells(table);
  const frame = element("div", "", "figures");
  frame.append(table);
  const narrowed = `Only ${entries.length} of ${offered.length} models are shown, because the models are narrowed to "${byId("names").value.trim()}".`;
  return [...(entries.length < offered.length ? [element("p", narrowed)] : []), frame, methods];
}

/** The findings that these pins reach, by the graph that --pin follows too.
 * @param {HTMLTableRowElement[]} rows */
function findingsOfPins(rows) {
  const edges = byId("pins").dataset.graph.split(";");
  const reached = new Set(rows.map(({ dataset }) => dataset.node));
  for (const node of reached) {
    for (const next of edges[Number(node)].split(" ")) if (next) reached.add(next);
  }
  return findings.filter(({ dataset }) => dataset.nodes.split(" ").some((/** @type {string} */ node) => reached.has(node)));
}

/** @param {Element} finding */
const messageOf = (finding) => finding.querySelector(".headline")?.lastChild?.textContent?.trim();

/** Errors and warnings are listed, and notes are counted. @param {HTMLTableRowElement[]} rows */
function findingList(rows) {
  const maxListed = 20;
  const found = findingsOfPins(rows);
  const bySeverity = SEVERITIES.map((severity) => found.filter(({ dataset }) => dataset.severity === severity));
  const counts = SEVERITIES.map((severity, index) => counted(bySeverity[index].length, severity));
  const list = element("div", "", "pin-findings");
  list.append(element("p", `For ${rows.length === 1 ? "this pin" : "these pins"}: ${counts.join(", ")}`));
  const serious = bySeverity.slice(0, 2).flat();
  for (const finding of serious.slice(0, maxListed)) {
    const { model } = finding.dataset;
    const link = element("a", `${model ? `${model}: ` : ""}${messageOf(finding)}`);
    link.setAttribute("href", `#${finding.id}`);
    list.appendChild(element("p", "")).append(finding.querySelector(".badge").cloneNode(true), " ", link);
  }
  if (serious.length > maxListed) list.append(element("p", `and ${serious.length - maxListed} more`));
  return list;
}

/** @param {HTMLTableRowElement[]} rows of one component, with one model or selector */
function describePins(rows) {
  const maxNamed = 24;
  const cells = rows.map((row) => [...row.cells].map((cell) => cell.textContent?.trim()));
  const [name, signal, model, partner, parasitics] = cells[0];
  const component = `Component ${rows[0].closest("details")?.dataset.component}`;
  const named = cells.slice(0, maxNamed).map(([pin, itsSignal]) => `${itsSignal} (${pin})`).join(", ");
  const facts = rows.length === 1
    ? [component, partner && `pair with pin ${partner}`, parasitics, `uses ${model}`]
    : [component, rows.length > maxNamed ? `${named} and ${rows.length - maxNamed} more` : named];
  const link = rows[0].querySelector("a");
  return [
    element("h2", rows.length === 1 ? `${signal}, pin ${name}` : `${rows.length} pins use ${model}`),
    element("p", facts.filter(Boolean).join("; ")),
    ...(link ? modelTable(link) : []),
    findingList(rows),
  ];
}

/** A bus such as DQ[7:0] means DQ0 to DQ7, and also DQ[0] to DQ[7]. @param {string} wanted */
function pinsMatching(wanted) {
  const exact = pins.filter(({ names }) => names.includes(wanted));
  if (exact.length) return exact;
  const bus = /^(.*)[[<](\d+)(?::|\.\.|-)(\d+)[\]>]$/.exec(wanted);
  const pattern = patternOf(wanted);
  /** @param {string} name */
  const isInBus = (name) => {
    const bit = bus && name.startsWith(bus[1]) && /^[[<_]?(\d+)[\]>]?$/.exec(name.slice(bus[1].length));
    return bus && bit && (+bit[1] - +bus[2]) * (+bit[1] - +bus[3]) <= 0;
  };
  return pins.filter(({ names }) => names.some((name) => (bus ? isInBus(name) : pattern.test(name))));
}

/** @param {Record<string, any>} filters */
function answerSearch(filters) {
  const { wanted, found } = /** @type {{wanted: string, found: typeof pins}} */ (filters);
  const maxGroups = 8;
  /** @type {Map<string, HTMLTableRowElement[]>} */
  const byModel = new Map();
  for (const { row } of found) {
    const key = `${row.closest("details").dataset.component} ${row.querySelector("a")?.hash ?? row.cells[2].textContent}`;
    // A few pins are each described in full, with their own R, L and C.
    const own = found.length > 2 ? key : row.dataset.node;
    if (!byModel.get(own)?.push(row)) byModel.set(own, [row]);
  }
  const parts = [...byModel.values()].slice(0, maxGroups).flatMap(describePins);
  if (!found.length) parts.push(element("p", `No pin or signal has "${wanted}" in its name.`));
  const used = [...new Set(found.map(({ row }) => row.cells[2].textContent))];
  const named = used.length > maxGroups ? `${used.length} models or selectors` : used.join(", ");
  const rest = byModel.size > maxGroups ? ` Only the first ${maxGroups} groups of pins are shown.` : "";
  if (byModel.size > 1) parts.unshift(element("p", `${found.length} pins match. They use ${named}.${rest}`));
  byId("answer").replaceChildren(...parts);
  byId("answer").hidden = !wanted;
}

// Taking the findings elsewhere

/** The findings that the filters leave, with all that a maker needs to reproduce each. */
function copyForVendor() {
  render();
  const shown = findings.filter(({ hidden }) => !hidden);
  const lines = [`${document.title.replace("ibislint: ", "")}, as checked by ibislint:`];
  for (const file of all("[data-revision]")) lines.push(`${file.textContent} has [File Rev] ${file.dataset.revision}`);
  for (const row of all("#verdicts tbody tr")) {
    if (row.lastElementChild.textContent.startsWith("not checked")) lines.push(`${row.cells[0].textContent} could not be checked`);
  }
  lines.push(...all("#coverage, #rate-checked, #filtered:not([hidden])").map(({ textContent }) => textContent));
  for (const finding of shown) {
    const place = finding.querySelector(".where").firstChild.textContent.replace(/:\d+ \W $/, "");
    lines.push("", `${place}: ${finding.dataset.severity}: ${messageOf(finding)} [${finding.dataset.rule}]`);
    lines.push(...all(".told", finding).map(({ textContent }) => `  ${textContent}`));
  }
  const message = byId("message");
  message.value = lines.join("\n");
  message.hidden = false;
  message.select();
  const isCopied = document.execCommand("copy"); // the Clipboard API is closed to a sandboxed frame
  byId("copied").textContent = isCopied ? `Copied ${counted(shown.length, "finding")}.` : "Copy the selected text below.";
}

// Links

/** The web page hands plots and excerpts over as text. @param {Element} opened a model or a group */
function drawContent(opened) {
  for (const part of all("noscript", opened)) part.outerHTML = part.textContent;
  if (opened.matches(".pins")) all("table", opened).forEach(labelCells);
}

/** A link must reach its target even if that is folded or filtered away. @param {string} hash */
function reveal(hash) {
  const target = byId(hash.slice(1));
  if (!target) return;
  if (target.closest("[hidden]")) {
    form.reset();
    byId("names").value = "";
    if (target.matches(".finding") && readFilters().ofPins?.has(target.dataset) === false) byId("search").value = "";
    if (target.matches(".note, .group")) for (const box of all("input", form)) box.checked = true;
    render();
  }
  for (let details = target.closest("details"); details; details = details.parentElement.closest("details")) {
    details.open = true;
    drawContent(details);
  }
  target.scrollIntoView();
  const mark = target.matches(".finding") && target.querySelector("pre mark");
  if (mark) mark.parentElement.scrollLeft += Math.max(0, mark.getBoundingClientRect().right - mark.parentElement.getBoundingClientRect().right);
}

/** Where the reader left each entry of the history. The browser remembers only a distance from the
 * top, which is wrong once a link has unfolded something above it.
 * @type {Map<string, {link: Element, top: number, controls: (string | boolean)[]}>} */
const placesLeft = new Map();

/** @param {MouseEvent} event */
function followLink(event) {
  const link = event.target instanceof Element && event.target.closest("a");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault(); // in the frame of the web page, the link would load that page anew
  placesLeft.set(location.hash, { link, top: link.getBoundingClientRect().top, controls: readControls() });
  placesLeft.delete(link.hash);
  location.hash = link.hash;
  reveal(link.hash);
}

function showPlaceOfHistory() {
  const place = placesLeft.get(location.hash);
  if (place && String(place.controls) !== String(readControls())) restoreControls(place.controls);
  if (!place?.link.isConnected) {
    reveal(location.hash);
    return;
  }
  // Findings get their true height only when they come into view, which takes a few frames.
  let frames = 6;
  const settle = () => {
    scrollBy(0, place.link.getBoundingClientRect().top - place.top);
    if (frames--) requestAnimationFrame(settle);
  };
  settle();
}

// Plots

const PREFIXES = ["f", "p", "n", "\u00b5", "m", "", "k", "M", "G"];
const ZOOM = 4;

/** @typedef {{low: number, high: number, unit: string}} Axis */

/** @param {number} value @param {string} unit */
function withUnit(value, unit) {
  const thousands = unit && value ? Math.max(-5, Math.min(0, Math.floor(Math.log10(Math.abs(value)) / 3))) : 0;
  return `${(value / 1000 ** thousands).toPrecision(3)} ${PREFIXES[thousands + 5]}${unit}`;
}

/** @param {any} svg @returns {Axis[]} */
function axesOf(svg) {
  const [left, right, xUnit, bottom, top, yUnit] = svg.dataset.axes.split(",");
  return [{ low: +left, high: +right, unit: xUnit }, { low: +bottom, high: +top, unit: yUnit }];
}

/** @param {string} tag @param {Record<string, string | number>} attributes */
function svgElement(tag, attributes) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  return node;
}

/** Replaces the labels and the grid of one axis. Its title keeps its prefix.
 * @param {any} svg @param {DOMRect} frame @param {Axis} axis @param {number} index 0 for x, 1 for y */
function drawTicks(svg, frame, { low, high, unit }, index) {
  const labels = all(":scope > g", svg)[index];
  const title = all(":scope > text", svg)[index].textContent;
  const prefix = unit ? title.slice(title.lastIndexOf("(") + 1, -unit.length - 1) : "";
  const scale = 1000 ** (PREFIXES.indexOf(prefix) - 5);
  const power = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((each) => each * 6 >= high - low) ?? power;
  let grid = "";
  labels.replaceChildren();
  for (let tick = Math.ceil(low / step); tick * step <= high; tick++) {
    const share = (tick * step - low) / (high - low);
    const [x, y] = [frame.x + share * frame.width, frame.y + (1 - share) * frame.height];
    const label = svgElement("text", index ? { x: frame.x - 8, y: y + 7 } : { x, y: frame.y + frame.height + 28 });
    labels.appendChild(label).textContent = String(Number(((tick * step) / scale).toPrecision(5)));
    grid += index ? `M${frame.x} ${y}h${frame.width}` : `M${x} ${frame.y}v${frame.height}`;
  }
  all(".grid", svg)[index].setAttribute("d", grid);
}

/** @type {WeakMap<Element, Element>} */
const wholePlots = new WeakMap();

/** Only what is inside the frame grows, and the axes get new labels.
 * @param {any} svg @param {DOMRect} frame @param {number[]} shares of each axis, at which to zoom */
function zoomedPlot(svg, frame, shares) {
  const zoomed = svg.cloneNode(true);
  const starts = shares.map((share) => share * (1 - 1 / ZOOM));
  const axes = axesOf(svg).map(({ low, high, unit }, index) => (
    { low: low + starts[index] * (high - low), high: low + (starts[index] + 1 / ZOOM) * (high - low), unit }));
  const { x, y, width, height } = frame;
  const viewBox = [x + starts[0] * width, y + (1 - starts[1] - 1 / ZOOM) * height, width / ZOOM, height / ZOOM].join(" ");
  const inner = svgElement("svg", { x, y, width, height, viewBox });
  inner.append(...all(".frame ~ *", zoomed));
  for (const circle of all("circle", inner)) circle.setAttribute("r", circle.getAttribute("r") / ZOOM);
  zoomed.append(inner);
  axes.forEach((axis, index) => drawTicks(zoomed, frame, axis, index));
  zoomed.dataset.axes = axes.flatMap(({ low, high, unit }) => [low, high, unit]).join();
  zoomed.classList.add("is-zoomed");
  wholePlots.set(zoomed, svg);
  return zoomed;
}

/** Shows the values under the cursor; a click zooms in there, or out again. @param {MouseEvent} event */
function usePlot(event) {
  for (const readout of all("figcaption output")) readout.remove();
  const svg = /** @type {any} */ (event.target instanceof Element && event.target.closest("svg[data-axes]"));
  if (!svg) return;
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  const frame = svg.querySelector(".frame").getBBox();
  const shares = [(x - frame.x) / frame.width, 1 - (y - frame.y) / frame.height];
  if (shares.some((share) => share < 0 || share > 1)) return;
  const values = axesOf(svg).map(({ low, high, unit }, index) => withUnit(low + shares[index] * (high - low), unit));
  svg.parentElement.querySelector("figcaption").append(element("output", values.join(", ")));
  if (event.type === "click") svg.replaceWith(wholePlots.get(svg) ?? zoomedPlot(svg, frame, shares));
}

for (const key of CHOICES) {
  const values = new Set(findings.map(({ dataset }) => dataset[key]).filter(Boolean));
  all(`select[name=${key}]`, form)[0].append(...[...values].sort().map((value) => new Option(value, value)));
}
form.hidden = findings.length === 0;
byId("search").hidden = pins.length === 0;
byId("names").hidden = all("#models tbody tr").length < 2;
all(".figures table").forEach(labelCells);
render();
all("details[open]").forEach(drawContent);
reveal(location.hash);

document.addEventListener("toggle", ({ target }) => drawContent(/** @type {Element} */ (target)), true);
document.addEventListener("mousemove", usePlot);
document.addEventListener("click", usePlot);
document.addEventListener("click", followLink);
document.addEventListener("input", () => (hasBeenUsed = true), true);
byId("search").addEventListener("input", render);
byId("names").addEventListener("input", render);
byId("copy").addEventListener("click", copyForVendor);
form.addEventListener("change", render);
form.addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", showPlaceOfHistory);
// After Back from another page, the browser puts the old values into the controls without an event.
addEventListener("pageshow", () => setTimeout(render));
addEventListener("beforeprint", () => {
  for (const details of [...groups, ...all("details.has-findings")]) details.open = true;
  all("details[open]").forEach(drawContent);
});
if (isInPage) {
  addEventListener("message", ({ source, data }) => {
    if (source !== parent || !data.controls) return;
    hasBeenUsed = true;
    restoreControls(data.controls);
  });
  document.addEventListener("dragenter", () => parent.postMessage({ isDragging: true }, "*"));
  document.addEventListener("keydown", (event) => {
    if (event.key !== "p" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault(); // a sandboxed frame may not print
    parent.postMessage({ wantsPrint: true }, "*");
  });
}
