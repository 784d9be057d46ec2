// @ts-check
// The page: takes files, hands them to the worker, and shows its report.
"use strict";

/** @typedef {{path: string, file: Blob, handle?: any}} Picked */
/** @typedef {{report: Uint8Array | null, remarks: string[], repaired?: {name: string, bytes: Uint8Array}[]}} Result */

// WebAssembly has 2 GiB in all, and checking a file takes more than its size.
const MOST_MEGABYTES = 500;
const CHECKED_BY_NAME = /\.(ibs|ibis|pkg|ebd|ami|ims|emd|ems|zip)$/i;
const TOO_LARGE = "This is too large for the browser. Use the ibislint program for it.";

/** @param {string} id @returns {any} */
const byId = (id) => document.getElementById(id);

/** @param {string} id */
const embedded = (id) => Uint8Array.from(atob(byId(id).textContent), (c) => c.charCodeAt(0));

const wasm = embedded("wasm");
const workerUrl = URL.createObjectURL(new Blob([embedded("worker")], { type: "text/javascript" }));

/** @type {Record<"new" | "old", Picked[]>} */
const picked = { new: [], old: [] };
/** @type {Uint8Array | null} */
let shownReport = null;
/** @type {string[]} */
let runTables = [];
let stopWork = () => {};
/** The input with which the files to check were chosen; null if they were dropped.
 * @type {HTMLInputElement | null} */
let chooser = null;

/** The files and folders that were picked themselves. @param {Picked[]} files */
const topNames = (files) => [...new Set(files.map(({ path }) => path.split("/")[0]))].sort();

/** @param {Picked[]} files */
function describePick(files) {
  const names = topNames(files);
  return names.length > 1 ? `${names[0]} and ${names.length - 1} more` : names[0];
}

/** Companions such as a .dll are there to be referred to, not to be checked as IBIS. */
function pathsToCheck() {
  const folders = new Set(topNames(picked.new.filter(({ path }) => path.includes("/"))));
  const names = topNames(picked.new);
  const wanted = names.filter((name) => folders.has(name) || CHECKED_BY_NAME.test(name));
  return wanted.length ? wanted : names;
}

/** The tables of runs for --correlate, which are known by their headings. */
async function findRunTables() {
  const headBytes = 4096;
  const paths = [];
  for (const { path, file } of picked.new.filter(({ path }) => /\.(csv|tsv|txt)$/i.test(path))) {
    const lines = (await file.slice(0, headBytes).text()).replaceAll("\0", "").toLowerCase().split(/[\r\n]/);
    const rows = lines.map((line) => line.split(/[,;\t]/).map((cell) => cell.replace(/\W/g, "")));
    if (rows.some((cells) => ["model", "load", "file"].every((heading) => cells.includes(heading)))) paths.push(path);
  }
  return paths;
}

/** @param {string} format */
function wordsFor(format) {
  const words = ["--format", format, "--describe", ...runTables.map((path) => `--correlate=${path}`)];
  const earlier = topNames(picked.old);
  if (byId("quality").value) words.push("--quality", byId("quality").value);
  if (byId("rate").value.trim()) words.push("--rate", byId("rate").value.replaceAll(" ", ""));
  if (earlier.length) words.push("--against", earlier.length > 1 ? "../old" : `../old/${earlier[0]}`);
  return [...words, "--", ...pathsToCheck().map((name) => (name === "-" ? "./-" : name))];
}

/** @param {string} text @param {boolean} isBusy */
function showStatus(text, isBusy) {
  byId("status").textContent = text;
  byId("busy").hidden = !isBusy;
}

/** @param {string[]} lines */
function showProblems(lines) {
  byId("problems").textContent = lines.join("\n");
  byId("problems").hidden = !lines.length;
}

/** Gives null if the run was stopped.
 * @param {string} format @param {string[]} options @returns {Promise<Result | null>} */
function run(format, ...options) {
  stopWork();
  const files = Object.entries(picked).flatMap(([side, list]) =>
    list.map(({ path, file }) => ({ path: `/${side}/${path}`, file })),
  );
  const megabytes = Math.round(files.reduce((sum, { file }) => sum + file.size, 0) / 1e6);
  if (megabytes > MOST_MEGABYTES) {
    const sizes = `These files have ${megabytes} MB, and the page takes ${MOST_MEGABYTES} MB.`;
    return Promise.resolve({ report: null, remarks: [sizes, TOO_LARGE] });
  }
  showStatus("Reading", true);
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
      if (data.progress) showStatus(data.progress, true);
      else if (data.isOutOfMemory) fail(TOO_LARGE);
      else if (data.failure) fail(`The check could not be run: ${data.failure}`);
      else finish(data);
    };
    worker.postMessage({ wasm, files, words: [...options, ...wordsFor(format)] });
  });
}

/** @param {Uint8Array | null} report */
function showReport(report) {
  shownReport = report;
  // A fresh frame each time, so that the Back button does not step through old reports.
  const frame = byId("report").cloneNode();
  const text = report ? new TextDecoder().decode(report) : "";
  const canRepair = !topNames(picked.new).some((name) => /\.zip$/i.test(name));
  const repairer = canRepair ? 'the button "Save repaired files"' : "this page, given the unpacked files,";
  frame.srcdoc = text
    .replaceAll("run ibislint --fix", `use ${repairer}`)
    .replaceAll("ibislint --fix", repairer)
    // A kit has thousands of plots and excerpts. As text they cost nothing until they are opened.
    .replace(/<div class=plots>.*?<\/div>|<figure class=marked>.*?<\/figure>|<pre>.*?<\/pre>/gs, "<noscript>$&</noscript>");
  byId("save-repaired").hidden = !canRepair || !text.includes("ibislint --fix");
  frame.hidden = byId("saving").hidden = !report;
  byId("report").replaceWith(frame);
  document.body.classList.toggle("has-report", Boolean(report));
}

/** A browser lets a page read a changed file only if it was dropped, and only through its handle. */
async function canReadPicked() {
  try {
    for (const each of [...picked.new, ...picked.old]) {
      if (each.handle) each.file = await each.handle.getFile();
      await each.file.slice(0, 1).arrayBuffer();
    }
    return true;
  } catch {
    return false;
  }
}

async function check() {
  byId("earlier-name").textContent = describePick(picked.old) ?? "";
  byId("forget").hidden = !picked.old.length;
  if (!picked.new.length) return;
  if (!(await canReadPicked())) {
    showProblems(["A file has changed on disk, and the browser does not let this page read it again. Choose or drop it again."]);
    showStatus(`Could not check ${describePick(picked.new)}`, false);
    chooser?.click();
    return;
  }
  runTables = await findRunTables();
  showProblems([]);
  showReport(null);
  const result = await run("html");
  if (!result) return;
  const isShortOfMemory = result.remarks.some((line) => line.endsWith("out of memory"));
  showProblems(isShortOfMemory ? [...result.remarks, TOO_LARGE] : result.remarks);
  showReport(result.report);
  showStatus(`${result.report ? "Report on" : "Could not check"} ${describePick(picked.new)}`, false);
}

/** @param {"new" | "old"} side @param {Picked[]} files @param {HTMLInputElement | null} input */
function pick(side, files, input = null) {
  if (!files.length) {
    showProblems(["There is no file in that."]);
    return;
  }
  picked[side] = files;
  if (side === "new") chooser = input;
  check();
}

/** @param {string} extension */
const reportName = (extension) => `${topNames(picked.new)[0]}.report.${extension}`;

/** @param {Uint8Array} content @param {string} name */
function save(content, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

async function saveJson() {
  const result = await run("json");
  if (!result) return;
  showStatus(`Report on ${describePick(picked.new)}`, false);
  if (result.report) save(result.report, reportName("json"));
  else showProblems(result.remarks);
}

async function saveRepaired() {
  const result = await run("json", "--fix");
  if (!result) return;
  showStatus(`Report on ${describePick(picked.new)}`, false);
  for (const { name, bytes } of result.repaired ?? []) save(bytes, name);
  if (!result.repaired?.length) showProblems(["Nothing was repaired.", ...result.remarks]);
}

/** @param {any} entry a FileSystemEntry @returns {Promise<Picked[]>} */
async function filesIn(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => entry.file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = entry.createReader();
  let files = /** @type {Picked[]} */ ([]);
  while (entry.name !== ".git") {
    // A folder comes in batches.
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!batch.length) break;
    files = files.concat((await Promise.all(batch.map(filesIn))).flat());
  }
  return files;
}

/** @param {any} handle a FileSystemHandle @param {string} path @returns {Promise<Picked[]>} */
async function filesUnder(handle, path) {
  if (handle.kind === "file") return [{ path, file: await handle.getFile(), handle }];
  const reads = [];
  for await (const inner of handle.values()) {
    if (inner.name !== ".git") reads.push(filesUnder(inner, `${path}/${inner.name}`));
  }
  return (await Promise.all(reads)).flat();
}

/** On a page from file://, Chromium reads a folder only by handle; other browsers have none.
 * @param {any} item a DataTransferItem @returns {Promise<Picked[]>} */
async function filesOfItem(item) {
  const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
  const handle = await item.getAsFileSystemHandle?.().catch(() => null);
  if (!entry?.isDirectory) return file ? [{ path: file.name, file, handle }] : [];
  return handle ? filesUnder(handle, handle.name) : filesIn(entry);
}

/** @param {DragEvent} event */
async function takeDrop(event) {
  event.preventDefault();
  document.body.classList.remove("is-dragging");
  const side = event.target instanceof Element && event.target.closest("#earlier") ? "old" : "new";
  const items = [...(event.dataTransfer?.items ?? [])].filter(({ kind }) => kind === "file");
  try {
    pick(side, (await Promise.all(items.map(filesOfItem))).flat());
  } catch {
    showProblems(["The browser could not read what was dropped. Choose it with a button instead."]);
  }
}

for (const side of /** @type {const} */ (["new", "old"])) {
  for (const kind of ["files", "folder"]) {
    /** @type {HTMLInputElement} */
    const input = byId(`${side}-${kind}`);
    byId(`choose-${side}-${kind}`).onclick = () => input.click();
    input.onchange = () => {
      const files = [...(input.files ?? [])]
        .map((file) => ({ path: file.webkitRelativePath || file.name, file }))
        .filter(({ path }) => !path.includes("/.git/"));
      input.value = ""; // so that the same file can be chosen again
      pick(side, files, input);
    };
  }
}

byId("try").onclick = () => pick("new", [{ path: "demo.ibs", file: new Blob([embedded("example")]) }]);
byId("more").onclick = () => byId("more").setAttribute("aria-expanded", document.body.classList.toggle("shows-controls"));
byId("quality").onchange = check;
byId("rate").onchange = check;
byId("forget").onclick = () => {
  picked.old = [];
  byId("choose-old-files").focus();
  check();
};
byId("stop").onclick = () => {
  stopWork();
  showStatus("Stopped", false);
};
byId("save-html").onclick = () => shownReport && save(shownReport, reportName("html"));
byId("again").onclick = check;
byId("save-repaired").onclick = saveRepaired;
byId("save-json").onclick = saveJson;

// The report's frame would swallow a drop, so it steps aside while something is dragged.
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("is-dragging");
});
addEventListener("message", ({ source, data }) => {
  if (source === byId("report").contentWindow && data === "dragging") {
    document.body.classList.add("is-dragging");
  }
});
addEventListener("dragleave", ({ relatedTarget }) => {
  if (!relatedTarget) document.body.classList.remove("is-dragging");
});
addEventListener("mousemove", () => document.body.classList.remove("is-dragging"));
addEventListener("drop", takeDrop);
