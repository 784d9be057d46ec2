// @ts-check
// What the user has picked: reading it afresh, and deciding what each file is for.
/* exported sourcesOfDrop, sourceOfInput, readSources, rolesOf, topNames, nameOf, modelsFirst */
/* global namesInZip */
"use strict";

/** @typedef {{path: string, file: Blob}} Picked */
/** One file or folder. `input` is the chooser that it came from, if any. It is outdated
 * once the user has asked for a fresh listing that the browser cannot give.
 * @typedef {{name: string, list: () => Promise<Picked[]>, input?: HTMLInputElement, isOutdated?: boolean}} Source */

const CHECKED_BY_NAME = /\.(ibs|ibis|pkg|ebd|ami|ims|emd|ems|zip)$/i;
const TABLE_NAME = /\.(csv|tsv|txt)$/i;
const OTHER_ARCHIVE = /\.(7z|rar|tar|gz|tgz|bz2|xz)$/i;

/** The files and folders that were picked themselves. @param {Picked[]} files */
const topNames = (files) => [...new Set(files.map(({ path }) => path.split("/")[0]))].sort();

/** @param {string[]} names */
const modelsFirst = (names) => [...names].sort().sort((a, b) => Number(CHECKED_BY_NAME.test(b)) - Number(CHECKED_BY_NAME.test(a)));

/** @param {Source[]} sources */
function nameOf(sources) {
  const names = modelsFirst(sources.map(({ name }) => name));
  return names.length > 1 ? `${names[0]} and ${names.length - 1} more` : names[0] ?? "";
}

/** @param {any} entry a FileSystemEntry @returns {Promise<Picked[]>} */
async function filesOfEntry(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => entry.file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = entry.createReader();
  let files = /** @type {Picked[]} */ ([]);
  while (entry.name !== ".git") {
    // The browser lists a folder in batches.
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!batch.length) break;
    files = files.concat((await Promise.all(batch.map(filesOfEntry))).flat());
  }
  return files;
}

/** @param {any} handle a FileSystemHandle @param {string} path @returns {Promise<Picked[]>} */
async function filesOfHandle(handle, path) {
  if (handle.kind === "file") return [{ path, file: await handle.getFile() }];
  const reads = [];
  for await (const inner of handle.values()) {
    if (inner.name !== ".git") reads.push(filesOfHandle(inner, `${path}/${inner.name}`));
  }
  return (await Promise.all(reads)).flat();
}

/** On a page from file://, Chromium reads a folder only by handle; other browsers have none.
 * @param {DataTransferItem[]} items @returns {Promise<Source[]>} */
function sourcesOfDrop(items) {
  return Promise.all(items.map(async (/** @type {any} */ item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    const handle = await item.getAsFileSystemHandle?.().catch(() => null);
    if (handle) return { name: handle.name, list: () => filesOfHandle(handle, handle.name) };
    if (entry?.isDirectory) return { name: entry.name, list: () => filesOfEntry(entry) };
    return { name: file.name, list: async () => [{ path: file.name, file }] };
  }));
}

/** A chooser gives only the files as they are at that moment. @param {HTMLInputElement} input @returns {Source[]} */
function sourceOfInput(input) {
  const files = [...(input.files ?? [])]
    .map((file) => ({ path: file.webkitRelativePath || file.name, file }))
    .filter(({ path }) => !path.includes("/.git/"));
  input.value = ""; // so that the same file can be chosen again
  return topNames(files).map((name) => (
    { name, input, list: async () => files.filter(({ path }) => path.split("/")[0] === name) }));
}

/** Copies the files as they are now, so that all that is saved later is of the same bytes.
 * Throws {problem, source} if that is not possible.
 * @param {Source[]} sources @param {number} maxMegabytes @returns {Promise<Picked[]>} */
async function readSources(sources, maxMegabytes) {
  const files = [];
  let bytes = 0;
  for (const source of sources) {
    let path = source.name;
    try {
      if (source.isOutdated) throw new Error();
      const listed = await source.list();
      bytes += listed.reduce((sum, { file }) => sum + file.size, 0);
      for (const each of bytes > maxMegabytes * 1e6 ? [] : listed) {
        path = each.path;
        files.push({ path, file: new Blob([await each.file.arrayBuffer()]) });
      }
    } catch {
      throw { source, problem: `${path} ${source.isOutdated ? "may have" : "has"} changed on disk, and the browser does not let this page read it again. Choose or drop it again.` };
    }
  }
  if (bytes <= maxMegabytes * 1e6) return files;
  throw { problem: `These files have ${Math.round(bytes / 1e6)} MB, and the page takes ${maxMegabytes} MB. This is too large for the browser. Use the ibislint program for it.` };
}

/** The option for a table, which is known by its headings; empty if the text is not a table.
 * @param {string} head */
function optionOfTable(head) {
  const tables = {
    correlate: [/^model$/, /^load$/, /^file$/],
    limits: [/^models?$/, /^(quantity|symbol|parameter)$/],
    answers: [/^check$/, /^answer$/],
    "pin-list": [/^(package)?(pins?|balls?|pad|designator|location|number|no)(number|no|num)?$/, /^(pin|ball)?(name|signal|symbol|net|function)/],
  };
  const rows = head.toLowerCase().split(/[\r\n]/).map((line) => line.split(/[,;\t|]/).map((cell) => cell.replace(/[^a-z]/g, "")));
  const found = Object.entries(tables).find(([, headings]) =>
    rows.some((cells) => headings.every((heading) => cells.some((cell) => heading.test(cell)))));
  return found?.[0] ?? "";
}

/** Sorts the files that the program would not check by their names:
 *   extra     IBIS files with another ending, and archives that it must refuse by name
 *   tables    pairs of an option and a path
 *   settings  each .ibislintrc
 *   others    files that are only there for models to refer to
 *   zipped    members of a zip that could be models or tables, which it does not use there
 * @param {Picked[]} files */
async function rolesOf(files) {
  const headBytes = 8192;
  const [extra, others, zipped] = /** @type {string[][]} */ ([[], [], []]);
  const tables = /** @type {string[][]} */ ([]);
  const settings = files.map(({ path }) => path).filter((path) => /(^|\/)\.ibislintrc$/.test(path));
  let namingText = ""; // Settings name their tables, and a table of runs names its waveforms.
  for (const { path, file } of files) {
    if (/\.zip$/i.test(path)) {
      const isOfInterest = (/** @type {string} */ name) => OTHER_ARCHIVE.test(name) || (TABLE_NAME.test(name) && !/read.?me|licen[cs]e|notes|change|__MACOSX/i.test(name));
      zipped.push(...(await namesInZip(file)).filter(isOfInterest));
    }
    if (CHECKED_BY_NAME.test(path)) continue;
    const head = (await file.slice(0, headBytes).text()).replaceAll("\0", "");
    const option = TABLE_NAME.test(path) ? optionOfTable(head) : "";
    if (option === "correlate" || settings.includes(path)) namingText += await file.text();
    if (OTHER_ARCHIVE.test(path) || /^\W*\[IBIS[ _]Ver\]/im.test(head)) extra.push(path);
    else if (option && !settings.length) tables.push([option, path]);
    else if (!settings.includes(path)) others.push(path);
  }
  namingText = namingText.replaceAll("\0", "");
  return { extra, tables, settings, zipped, others: others.filter((path) => !namingText.includes(path.replace(/.*\//, ""))) };
}
