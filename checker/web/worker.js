// @ts-check
// Runs the program on the files that the page sends, and sends back its report.
"use strict";

/** @typedef {{bytes: Uint8Array, isDeflated: number, crc: number, size: number}} Packed */
/** @typedef {{answer: number, content?: Uint8Array}} Unpacked */
/** @typedef {{path: string, bytes: Uint8Array}} Loaded */
/** @typedef {{wasm: Uint8Array, files: {path: string, file: Blob}[], words: string[]}} Order */

const [READY, ASKED_FOR, DAMAGED, TOO_LARGE, UNSUPPORTED] = [0, 1, 2, 3, 4]; // as in unpack.c
const REPORT = "/report";

/** @type {Map<string, Unpacked>} */
const unpacked = new Map();
/** @type {Map<string, Packed>} */
const askedFor = new Map();

/** @param {Packed} packed */
function keyOf({ bytes, isDeflated, crc, size }) {
  let hash = 0;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 16777619);
  return `${isDeflated} ${crc} ${size} ${bytes.length} ${hash}`;
}

/** @param {Packed} packed @param {Uint8Array | null} into */
function unpack(packed, into) {
  const key = keyOf(packed);
  const known = unpacked.get(key);
  if (!known) askedFor.set(key, { ...packed, bytes: packed.bytes.slice() });
  if (known?.content && into) into.set(known.content.subarray(0, into.length));
  return known ? known.answer : ASKED_FOR;
}

/** In a gzip frame the browser verifies size and CRC too. @param {Packed} packed */
function asGzip({ bytes, isDeflated, crc, size }) {
  const longestBlock = 0xffff;
  /** @type {BlobPart[]} */
  const parts = [new Uint8Array([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff])];
  if (isDeflated) parts.push(bytes);
  for (let at = 0; !isDeflated && at <= size; at += longestBlock) {
    const block = bytes.subarray(at, at + longestBlock);
    const isLast = Number(block.length < longestBlock);
    parts.push(new Uint8Array([isLast]), new Uint16Array([block.length, ~block.length]), block);
  }
  return new Blob([...parts, new Uint32Array([crc, size])]);
}

/** @param {Packed} packed @returns {Promise<Unpacked>} */
async function inflate(packed) {
  if (typeof DecompressionStream === "undefined") return { answer: UNSUPPORTED };
  const content = new Uint8Array(packed.size);
  const reader = asGzip(packed).stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  try {
    for (let filled = 0; ; ) {
      const { done, value } = await reader.read();
      if (done) return { answer: READY, content };
      if (filled + value.length > packed.size) {
        reader.cancel().catch(() => {});
        return { answer: TOO_LARGE };
      }
      content.set(value, filled);
      filled += value.length;
    }
  } catch {
    return { answer: DAMAGED };
  }
}

/** The program shows progress as it would in a terminal: each line starts by wiping the last. */
class ErrorStream {
  /** @type {number[]} */
  line = [];
  /** @type {string[]} */
  remarks = [];

  /** @param {number | null} byte */
  take(byte) {
    const [lineFeed, carriageReturn] = [10, 13];
    if (byte === null) return;
    if (byte !== lineFeed && byte !== carriageReturn) {
      this.line.push(byte);
      return;
    }
    const text = new TextDecoder().decode(new Uint8Array(this.line.splice(0)));
    const words = text.replace("\x1b[K", "").replace(/^ibislint: /, "");
    if (byte === lineFeed) this.remarks.push(words);
    else if (words) postMessage({ progress: words.replace(/,.*/, "") });
  }
}

/** @param {Order} order @param {Loaded[]} files */
async function runOnce({ wasm, words }, files) {
  const errors = new ErrorStream();
  const stderr = (/** @type {number | null} */ byte) => errors.take(byte);
  // @ts-ignore: Emscripten's code, which comes before this, defines it.
  const program = await createProgram({ wasmBinary: wasm, locateFile: String, unpack, stderr }); // eslint-disable-line no-undef
  for (const { path, bytes } of files) {
    program.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    program.FS.writeFile(path, bytes, { canOwn: true });
  }
  program.FS.chdir("/new");
  program.callMain(["--output", REPORT, ...words]);
  const hasReport = program.FS.analyzePath(REPORT).exists;
  const changed = files
    .filter(({ path }) => errors.remarks.includes(`fixed ${path.replace("/new/", "")}`))
    .map(({ path }) => ({ path, bytes: program.FS.readFile(path) }));
  return { report: hasReport ? program.FS.readFile(REPORT) : null, remarks: errors.remarks, changed };
}

/** @param {Order} order */
async function carryOut(order) {
  /** @type {Loaded[]} */
  const files = [];
  for (const { path, file } of order.files) {
    files.push({ path, bytes: new Uint8Array(await file.arrayBuffer()) });
  }
  for (;;) {
    postMessage({ progress: "Checking" });
    const result = await runOnce(order, files);
    if (!askedFor.size) return result;
    postMessage({ progress: "Unpacking" });
    for (const [key, packed] of askedFor) unpacked.set(key, await inflate(packed));
    askedFor.clear();
  }
}

onmessage = ({ data }) =>
  carryOut(data).then((result) => postMessage(result), (error) =>
    postMessage({ failure: String(error?.message ?? error), isOutOfMemory: error instanceof RangeError }),
  );
