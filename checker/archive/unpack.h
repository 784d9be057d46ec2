/* Inflates and verifies one member of a zip, with zlib or, on the web page, with the browser. */
#pragma once

#include "grammar/base/str.h"

typedef struct {
    Str bytes; /* as stored in the archive */
    bool is_deflated;
    uint32_t crc;
    size_t size; /* the unpacked size that the archive declares */
} Packed;

/* The reason why this build cannot unpack zips, or null if it can. */
extern const char *const unpack_unavailable;

/* Writes the first `wanted` bytes to `into`, or discards them if `into` is null. The size and CRC
 * are verified if the whole member is wanted. Never inflates more than `size` bytes. Returns an
 * error message, or null on success. */
const char *unpack(const Packed *packed, char *into, size_t wanted);
