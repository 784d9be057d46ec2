// Emscripten links this in, to let unpack.c call the worker.
/* global mergeInto, LibraryManager, Module, HEAPU8 */
"use strict";

mergeInto(LibraryManager.library, {
  browser_unpack: function (bytes, length, isDeflated, crc, size, into, wanted) {
    const packed = { bytes: HEAPU8.subarray(bytes, bytes + length), isDeflated, crc, size };
    return Module.unpack(packed, into ? HEAPU8.subarray(into, into + wanted) : null);
  },
});
