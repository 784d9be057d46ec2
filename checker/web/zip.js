// @ts-check
// Writes a zip whose members are stored without compression, and lists the names in a zip.
/* exported zipOf, namesInZip */
"use strict";

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** @param {Uint8Array} bytes */
function crcOf(bytes) {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc;
}

/** @param {{path: string, bytes: Uint8Array}[]} members */
function zipOf(members) {
  const [localHeader, centralHeader, endOfDirectory] = [0x04034b50, 0x02014b50, 0x06054b50];
  const [version, nameIsUtf8, localBytes, centralBytes] = [20, 0x800, 30, 46];
  const short = (/** @type {number[]} */ ...values) => new Uint16Array(values);
  const long = (/** @type {number[]} */ ...values) => new Uint32Array(values);
  const now = new Date();
  const time = (now.getHours() << 11) | (now.getMinutes() << 5);
  const date = ((now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate();
  const [contents, directory] = /** @type {BlobPart[][]} */ ([[], []]);
  let [offset, directoryBytes] = [0, 0];
  for (const { path, bytes } of members) {
    const name = new TextEncoder().encode(path);
    const shared = [short(version, nameIsUtf8, 0, time, date), long(crcOf(bytes), bytes.length, bytes.length), short(name.length, 0)];
    contents.push(long(localHeader), ...shared, name, bytes);
    directory.push(long(centralHeader), short(version), ...shared, short(0, 0, 0), long(0, offset), name);
    offset += localBytes + name.length + bytes.length;
    directoryBytes += centralBytes + name.length;
  }
  const end = [long(endOfDirectory), short(0, 0, members.length, members.length), long(directoryBytes, offset), short(0)];
  return new Blob([...contents, ...directory, ...end]);
}

/** Returns no names if the directory cannot be found. The program then says what is wrong.
 * @param {Blob} zip */
async function namesInZip(zip) {
  const [centralHeader, endOfDirectory, centralBytes, endBytes] = [0x02014b50, 0x06054b50, 46, 22];
  const bytes = await zip.arrayBuffer();
  const view = new DataView(bytes);
  let end = bytes.byteLength - endBytes;
  while (end >= 0 && view.getUint32(end, true) !== endOfDirectory) end--;
  const names = [];
  let at = end < 0 ? -1 : end - view.getUint32(end + 12, true);
  while (at >= 0 && at + centralBytes <= end && view.getUint32(at, true) === centralHeader) {
    const [name, extra, comment] = [28, 30, 32].map((field) => view.getUint16(at + field, true));
    names.push(new TextDecoder().decode(bytes.slice(at + centralBytes, at + centralBytes + name)));
    at += centralBytes + name + extra + comment;
  }
  return names;
}
