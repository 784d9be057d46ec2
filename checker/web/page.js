// @ts-check
// The page: takes files, hands them to the worker, and shows its report. All that it shows follows
// from `state`, which only update() changes.
/* global sourcesOfDrop, sourceOfInput, readSources, rolesOf, topNames, nameOf, modelsFirst, zipOf, CHECKED_BY_NAME */
"use strict";

/** @typedef {{report: Uint8Array | null, remarks: string[], changed?: {path: string, bytes: Uint8Array}[]}} Result */
/** All that a run needs, so that whatever is saved later is of the same run.
 * @typedef {{new: Picked[], old: Picked[], options: string[], paths: string[], name: string}} Job */

// WebAssembly has 2 GiB in all, and checking a file takes more than its size.
const MAX_MEGABYTES = 500;
const TOO_LARGE = "This is too large for the browser. Use the ibislint program for it.";
const EARLIER = "../earlier release";

/** @param {string} id @returns {any} */
const byId = (id) => document.getElementById(id);

/** @param {string} id */
const embedded = (id) => Uint8Array.from(atob(byId(id).textContent), (c) => c.charCodeAt(0));

const wasm = embedded("wasm");
const workerUrl = URL.createObjectURL(new Blob([embedded("worker")], { type: "text/javascript" }));

const state = {
  new: /** @type {Source[]} */ ([]),
  old: /** @type {Source[]} */ ([]),
  /** The report, with the job that gave it. It is null as soon as it may be out of date. */
  shown: /** @type {{job: Job, html: string} | null} */ (null),
  /** What the report's filters hide. */
  view: /** @type {{hidden: string[], texts: string[], plotted: string[], filtered: string}} */ ({ hidden: [], texts: [], plotted: [], filtered: "" }),
  /** The search and the filters, once the user has touched them. They outlast a new check of the same files. */
  controls: null,
  status: "",
  isBusy: false,
  problems: /** @type {string[]} */ ([]),
  notices: /** @type {string[]} */ ([]),
};

let stopWork = () => {};
let checksStarted = 0;
let checking = Promise.resolve();
let rateInUse = "";

// Drawing

/** @param {Job} job */
const hasOnlyZips = (job) => job.paths.every((path) => /\.zip$/i.test(path));

/** The first file that lacks a file which it refers to; null if none does. Nothing can be added to a zip.
 * @param {string} html */
function fileWithoutCompanion(html) {
  const found = /data-rule="(?:reference\/missing-file|package\/not-found)".*?<p class=where>(.*?):\d+:\d+ /s.exec(html);
  return found && !/\.zip\//i.test(found[1]) ? new DOMParser().parseFromString(found[1], "text/html").body.textContent : null;
}

/** Replaces, as a whole, any help that mentions the command line or folders.
 * @param {{job: Job, html: string}} shown */
function withHelpForPage({ job, html }) {
  const repair = hasOnlyZips(job) ? 'unpack the zip, choose its folder, and press "Save repaired files"' : 'press "Save repaired files"';
  const add = fileWithoutCompanion(html)
    ? 'if you have that file, press "Add files", or drop it on this page'
    : "the zip lacks it; ask the model's maker for it, or unpack the zip and add it to that folder";
  return html
    .replace(/(<b>Help:<\/b> )[^<]*ibislint --fix[^<]*/g, `$1${repair}`)
    .replace(/(<b>Help:<\/b> )put the (?:file there|\.pkg file)[^<]*/g, `$1${add}`);
}

/** A fresh frame each time, so that the Back button does not step through old reports. */
function drawReport() {
  const frame = byId("report").cloneNode();
  // A kit has thousands of plots and excerpts. As text they cost nothing until they are opened.
  frame.srcdoc = (state.shown ? withHelpForPage(state.shown) : "")
    .replace(/<div class=plots>.*?<\/div>|<figure class=marked>.*?<\/figure>|<pre>.*?<\/pre>/gs, "<noscript>$&</noscript>");
  frame.hidden = !state.shown;
  const { controls } = state;
  frame.onload = () => frame.contentWindow.postMessage({ controls }, "*");
  byId("report").replaceWith(frame);
  byId("save-repaired").hidden = !state.shown || hasOnlyZips(state.shown.job) || !/Help:<\/b> [^<]*ibislint --fix/.test(state.shown.html);
}

/** @param {Partial<typeof state>} changes */
function update(changes) {
  const isNewReport = "shown" in changes && changes.shown !== state.shown;
  Object.assign(state, changes);
  if (isNewReport) drawReport();
  byId("status").textContent = state.status;
  byId("busy").hidden = !state.isBusy;
  for (const id of /** @type {const} */ (["problems", "notices"])) {
    byId(id).textContent = state[id].join("\n");
    byId(id).hidden = !state[id].length;
  }
  byId("earlier-name").textContent = nameOf(state.old);
  byId("forget").hidden = !state.old.length;
  byId("again").hidden = byId("add").hidden = !state.new.length;
  byId("save-html").hidden = byId("save-json").hidden = byId("print").hidden = !state.shown;
  document.body.classList.toggle("has-report", Boolean(state.shown));
  document.body.classList.toggle("is-busy", state.isBusy);
}

/** A frame is printed as one cut-off sheet, so the page prints a copy of the report instead. */
function prepareForPrint() {
  const paper = byId("paper").shadowRoot ?? byId("paper").attachShadow({ mode: "open" });
  const copy = new DOMParser().parseFromString(state.shown?.html ?? "", "text/html");
  /** @param {string} selector @returns {any[]} */
  const all = (selector) => [...copy.querySelectorAll(selector)];
  for (const id of state.view.hidden) copy.getElementById(id)?.setAttribute("hidden", "");
  all(".group .counts, .in-models").forEach((part, index) => (part.textContent = `${state.view.texts[index] ?? part.textContent} `));
  for (const part of all(".effect, .repeats")) part.hidden = !part.querySelector(".finding:not([hidden])");
  for (const details of all(".group, .repeats details")) details.open = true;
  for (const details of all("#models details")) details.open = state.view.plotted.includes(details.id);
  for (const line of all("#filtered")) Object.assign(line, { textContent: state.view.filtered, hidden: !state.view.filtered });
  for (const style of all("style")) style.textContent = style.textContent.replace(/:root|\bbody\b/g, ":host");
  paper.replaceChildren(...all("style, body > :not(script)"));
}

// Running the program

/** Returns null if the run was stopped.
 * @param {Job} job @param {string[]} words @returns {Promise<Result | null>} */
function run(job, words) {
  stopWork();
  const files = [
    ...job.new.map(({ path, file }) => ({ path: `/new/${path}`, file })),
    ...job.old.map(({ path, file }) => ({ path: `${EARLIER.slice("..".length)}/${path}`, file })),
  ];
  update({ status: "Reading", isBusy: true });
  return new Promise((resolve) => {
    const worker = new Worker(workerUrl);
    /** @param {Result | null} result */
    const finish = (result) => {
      worker.terminate();
      resolve(result);
    };
    /** @param {string} reason */
    const fail = (reason) => finish({ report: null, remarks: [reason] });
    stopWork = () => finish(null);
    worker.onerror = (event) => fail(`The check could not be run: ${event.message}`);
    worker.onmessage = ({ data }) => {
      if (data.progress) update({ status: data.progress });
      else if (data.isOutOfMemory) fail(TOO_LARGE);
      else if (data.failure) fail(`The check could not be run: ${data.failure}`);
      else finish(data);
    };
    worker.postMessage({ wasm, files, words });
  });
}

/** Removes the names of the internal folders in which the page keeps the two releases.
 * @param {string} text */
function withoutOwnFolders(text) {
  return text.replaceAll(`${EARLIER}/`, "").replaceAll(`earlier ${EARLIER}`, "earlier files").replaceAll(EARLIER, "earlier release")
    .replace(/Compared \.( and \d+ more)? with/, "Compared these files with");
}

/** @param {Job} job @param {string} format */
async function runForReport(job, format) {
  const result = await run(job, ["--format", format, "--describe", ...job.options, "--", ...job.paths]);
  const isShortOfMemory = result?.remarks.some((line) => line.endsWith("out of memory"));
  return result && {
    text: result.report && withoutOwnFolders(new TextDecoder().decode(result.report)),
    problems: [...result.remarks.map(withoutOwnFolders), ...(isShortOfMemory ? [TOO_LARGE] : [])],
  };
}

/** @param {string[]} names */
const someOf = (names) => names.slice(0, 5).join(", ") + (names.length > 5 ? ` and ${names.length - 5} more` : "");

/** @param {Picked[]} files @param {Picked[]} old */
async function planJob(files, old) {
  const { extra, others, tables, settings, zipped } = await rolesOf(files);
  const quality = byId("quality").value;
  const isLoose = (/** @type {string} */ path) => !path.includes("/");
  const folders = topNames(files.filter(({ path }) => !isLoose(path)));
  const named = topNames(files).filter((name) => folders.includes(name) || CHECKED_BY_NAME.test(name));
  const earlier = topNames(old);
  // A file is reported as gone only if both releases are folders.
  const isLooseComparison = earlier.length > 1 && !folders.length && !named.some((name) => /\.zip$/i.test(name));
  // The program opens a zip in a folder only if it is named. That would confuse the pairing of two releases.
  const innerZips = files.map(({ path }) => path).filter((path) => !isLoose(path) && /\.zip$/i.test(path));
  const paths = [...(isLooseComparison ? ["."] : named), ...extra, ...(earlier.length ? [] : innerZips)];
  const used = tables.filter(([option]) => option !== "answers" || quality);
  const options = [
    ...used.map(([option, path]) => `--${option}=./${path}`),
    ...(quality ? ["--quality", quality] : []),
    ...(rateInUse ? ["--rate", rateInUse] : []),
    ...(earlier.length ? ["--against", earlier.length > 1 ? EARLIER : `${EARLIER}/${earlier[0]}`] : []),
  ];
  const isTable = (/** @type {string} */ path) => /\.(csv|tsv|xlsx?)$/i.test(path);
  const unchecked = paths.length ? others.filter((path) => isLoose(path) && !isTable(path)) : [];
  const unused = paths.length ? others.filter(isTable) : [];
  const notices = [
    settings.length && `The settings in ${someOf(settings)} apply. They can hide findings and exclude files.`,
    unchecked.length && `Not checked, but there for the models to refer to: ${someOf(unchecked)}.`,
    unused.length && `Not used: ${someOf(unused)}. ${settings.length ? "The settings must name a table." : "A table is known by its headings."}`,
    unused.some((path) => /\.xlsx?$/i.test(path)) && "To use an Excel table, save it as CSV.",
    zipped.length && `Not checked or used inside a zip: ${someOf(zipped)}. If these are models or tables, unpack the zip and choose its folder.`,
    earlier.length && innerZips.length && `Not opened in a comparison: ${someOf(innerZips)}.`,
    used.length < tables.length && "Choose an IBIS Quality level to use the table of answers.",
  ].filter((notice) => typeof notice === "string");
  const checked = (paths.length ? paths : topNames(files)).map((name) => (name === "-" ? "./-" : name));
  return { job: { new: files, old, options, paths: checked, name: nameOf(state.new) }, notices };
}

/** What was left out belongs beside the verdict, so that it is saved, printed and copied with it.
 * @param {string} html @param {string[]} notices */
function withCoverage(html, notices) {
  const line = Object.assign(document.createElement("p"), { id: "coverage", textContent: notices.join(" ") });
  return notices.length ? html.replace("</header>", () => `${line.outerHTML}</header>`) : html;
}

/** The earlier report stays in view during the check, unless other files were picked.
 * @param {string[]} news notices about the step that led to this check */
async function checkNow(news) {
  const serial = ++checksStarted;
  const before = state.shown;
  rateInUse = byId("rate").value.trim();
  update({ status: "Reading", isBusy: true });
  try {
    const { job, notices } = await planJob(await readSources(state.new, MAX_MEGABYTES), await readSources(state.old, MAX_MEGABYTES));
    const result = serial === checksStarted ? await runForReport(job, "html") : null;
    if (!result) return;
    const lacking = result.text && fileWithoutCompanion(result.text);
    const asking = lacking ? [`${lacking} refers to a file that is not here. If you have it, press "Add files", or drop it on this page.`] : [];
    if (before && result.problems.some((line) => line.startsWith("rate cannot be"))) {
      update({ isBusy: false, status: `Report on ${before.job.name}`, problems: [...result.problems, "The report below is the one from before."] });
      return;
    }
    const shown = result.text ? { job, html: withCoverage(result.text, notices) } : null;
    update({ shown, isBusy: false, status: `${shown ? "Report on" : "Could not check"} ${job.name}`, problems: result.problems, notices: [...news, ...asking, ...(shown ? [] : notices)] });
  } catch (/** @type {any} */ error) {
    if (serial !== checksStarted) return;
    update({ shown: null, isBusy: false, status: `Could not check ${nameOf(state.new)}`, problems: [error.problem ?? String(error)], notices: [] });
    error.source?.input?.click();
  }
}

/** @param {string[]} news */
function check(news = []) {
  if (state.new.length) checking = checkNow(news);
}

/** A folder that came from a chooser cannot be listed again, so it is asked for. */
function checkAgain() {
  const folder = state.new.find(({ input }) => input?.webkitdirectory);
  if (!folder) {
    check();
    return;
  }
  folder.isOutdated = true;
  update({ shown: null, status: `Choose ${folder.name} again`, problems: [],
    notices: ["The browser shows this page a chosen folder only once. Choose it again, or drop it here."] });
  folder.input?.click();
}

// Picking

/** @param {"new" | "old"} side @param {Source[]} sources */
function pick(side, sources) {
  if (!sources.length) {
    update({ problems: ["There is no file in that."] });
    return;
  }
  const isOtherModel = side === "new" && state.new.length > 0 &&
    modelsFirst(sources.map(({ name }) => name))[0] !== modelsFirst(state.new.map(({ name }) => name))[0];
  const ended = isOtherModel && state.old.length ? [`This is no longer compared with ${nameOf(state.old)}. To compare it, choose the earlier release again.`] : [];
  update({ ...(isOtherModel && { old: [], controls: null }), [side]: sources, shown: null, problems: [], notices: [] });
  check(ended);
}

/** Puts each new file beside the file that refers to it. It replaces any file of the same name.
 * @param {Source[]} sources */
function addFiles(sources) {
  const folder = (state.shown && fileWithoutCompanion(state.shown.html)?.replace(/[^/]*$/, "")) ?? "";
  const added = sources.map((source) => ({
    ...source,
    list: async () => (await source.list()).map(({ path, file }) => ({ path: folder + path, file })),
  }));
  update({ new: [...state.new.filter(({ name }) => !added.some((each) => each.name === name)), ...added] });
  check();
}

/** @param {DragEvent} event */
async function takeDrop(event) {
  event.preventDefault();
  document.body.classList.remove("is-dragging");
  const isEarlier = event.target instanceof Element && event.target.closest("#earlier");
  try {
    const sources = await sourcesOfDrop([...(event.dataTransfer?.items ?? [])].filter(({ kind }) => kind === "file"));
    const html = state.shown?.html ?? "";
    const isAskedFor = fileWithoutCompanion(html) && sources.every(({ name }) => /\.(?!ibs$|ibis$|zip$)\w+$/i.test(name) || html.includes(`&#39;${name}&#39; does not`));
    const areTables = html && sources.every(({ name }) => /\.(csv|tsv)$/i.test(name));
    if (!isEarlier && sources.length && (isAskedFor || areTables)) addFiles(sources);
    else pick(isEarlier ? "old" : "new", sources);
  } catch {
    update({ problems: ["The browser could not read what was dropped. Choose it with a button instead."] });
  }
}

// Saving

/** @param {BlobPart} content @param {Job} job @param {string} ending */
function download(content, job, ending) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = `${modelsFirst(topNames(job.new))[0]}.${ending}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** A click that also ends the typing of a rate waits for the check at that rate.
 * @param {(shown: {job: Job, html: string}) => unknown} action */
const withReport = (action) => async () => {
  await checking;
  const { shown } = state;
  if (shown) await action(shown);
  if (shown && shown === state.shown) update({ isBusy: false, status: `Report on ${shown.job.name}` });
};

/** @param {{job: Job}} shown */
async function saveJson({ job }) {
  const result = await runForReport(job, "json");
  if (result?.text) download(result.text, job, "report.json");
  else if (result) update({ problems: result.problems });
}

/** The zip has all the files, so that it can take the place of what was picked. @param {{job: Job}} shown */
async function saveRepaired({ job }) {
  const zips = job.paths.filter((path) => /\.zip$/i.test(path));
  const result = await run(job, ["--fix", "--format", "json", "--", ...job.paths.filter((path) => !zips.includes(path))]);
  if (!result) return;
  const repaired = new Map((result.changed ?? []).map(({ path, bytes }) => [path.replace("/new/", ""), bytes]));
  const left = result.report ? JSON.parse(new TextDecoder().decode(result.report)).files : [];
  const faulty = left.filter((/** @type {any} */ file) => file.error_count || file.warning_count).map((/** @type {any} */ file) => file.path);
  update({
    problems: result.remarks.filter((line) => !line.startsWith("fixed ")),
    notices: [
      repaired.size ? `Repaired ${repaired.size} of the ${job.new.length} files in the saved zip: ${[...repaired.keys()].join(", ")}.` : "Nothing was repaired.",
      ...(faulty.length ? [`These still have errors or warnings that need a person: ${faulty.join(", ")}.`] : []),
      ...(zips.length ? [`Files inside a zip are not repaired: ${zips.join(", ")}.`] : []),
    ],
  });
  const members = await Promise.all(job.new.map(async ({ path, file }) => (
    { path, bytes: repaired.get(path) ?? new Uint8Array(await file.arrayBuffer()) })));
  if (repaired.size) download(zipOf(members), job, "repaired.zip");
}

// The controls

for (const side of /** @type {const} */ (["new", "old"])) {
  for (const kind of ["files", "folder"]) {
    const input = byId(`${side}-${kind}`);
    byId(`choose-${side}-${kind}`).onclick = () => input.click();
    input.onchange = () => pick(side, sourceOfInput(input));
  }
}
byId("add").onclick = () => byId("added-files").click();
byId("added-files").onchange = () => addFiles(sourceOfInput(byId("added-files")));
byId("try").onclick = () => pick("new", [{ name: "demo.ibs", list: async () => [{ path: "demo.ibs", file: new Blob([embedded("example")]) }] }]);
byId("more").onclick = () => byId("more").setAttribute("aria-expanded", document.body.classList.toggle("shows-controls"));
byId("quality").onchange = () => check();
byId("rate").onchange = () => byId("rate").value.trim() !== rateInUse && check();
// A complete rate is applied while it is typed, so that the next click finds the new report.
byId("rate").oninput = () => /\d\s*[kmg]$/i.test(byId("rate").value) && check();
byId("forget").onclick = () => {
  update({ old: [] });
  byId("choose-old-files").focus();
  check();
};
byId("stop").onclick = () => {
  checksStarted++;
  stopWork();
  update({ shown: null, isBusy: false, status: "Stopped" });
};
byId("again").onclick = checkAgain;
byId("save-html").onclick = withReport(({ job, html }) => download(html, job, "report.html"));
byId("save-json").onclick = withReport(saveJson);
byId("save-repaired").onclick = withReport(saveRepaired);
byId("print").onclick = withReport(() => print());

addEventListener("beforeprint", prepareForPrint);
addEventListener("afterprint", () => byId("paper").shadowRoot?.replaceChildren());
addEventListener("message", ({ source, data }) => {
  if (source !== byId("report").contentWindow) return;
  if (data.view) update({ view: data.view, controls: data.view.controls ?? state.controls });
  if (data.wantsPrint) print();
  if (data.isDragging) document.body.classList.add("is-dragging");
});
// The report's frame would swallow a drop, so it ignores the pointer during a drag.
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("is-dragging");
});
addEventListener("dragleave", ({ relatedTarget }) => {
  if (!relatedTarget) document.body.classList.remove("is-dragging");
});
addEventListener("mousemove", () => document.body.classList.remove("is-dragging"));
addEventListener("drop", takeDrop);
