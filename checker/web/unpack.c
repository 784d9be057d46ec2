/* On the web page the browser inflates and verifies. It cannot do that in the middle of a call, so
 * the worker notes what is asked for, and runs the program again once that is ready. */
#include "checker/archive/unpack.h"

typedef enum { READY, ASKED_FOR, DAMAGED, TOO_LARGE, UNSUPPORTED } Answer;

/* In library.js. */
Answer browser_unpack(const char *bytes, size_t length, bool is_deflated, uint32_t crc, size_t size,
                      char *into, size_t wanted);

const char *const unpack_unavailable = NULL;

const char *unpack(const Packed *packed, char *into, size_t wanted) {
    switch (browser_unpack(packed->bytes.start, packed->bytes.length, packed->is_deflated,
                           packed->crc, packed->size, into, wanted)) {
    case READY:
        return NULL;
    case ASKED_FOR:
        return into ? "it is still being unpacked" : NULL;
    case TOO_LARGE:
        return "it is larger than the archive says, so the archive is damaged";
    case UNSUPPORTED:
        return "this browser cannot unpack a zip; unpack it, and choose the folder";
    default:
        return "its packed data or its CRC is wrong, so the archive is damaged";
    }
}
