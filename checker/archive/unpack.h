/* Inflates and verifies one member of a zip. zlib does it, or on the web page the browser. */
#pragma once

#include "grammar/base/str.h"

typedef struct {
    Str bytes; /* as they lie in the archive */
    bool is_deflated;
    uint32_t crc;
    size_t size; /* when unpacked, by the archive's word */
} Packed;

/* Why this program cannot unpack at all; null if it can. */
extern const char *const unpack_unavailable;

/* Writes the first `wanted` bytes to `into`, which may be null to keep none. Size and CRC are
 * verified when all is wanted. No more than `size` bytes are ever inflated. Gives the cause of a
 * failure, or null. */
const char *unpack(const Packed *packed, char *into, size_t wanted);
