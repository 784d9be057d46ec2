/* Inflates a member of a zip with zlib, and verifies its checksum. */
#include "checker/archive/unpack.h"

#ifdef HAVE_ZLIB

#define ZLIB_CONST
#include <string.h>
#include <zlib.h>

const char *const unpack_unavailable = NULL;

/* A piece is small enough to still be in the processor's cache when its CRC is computed. */
enum { PIECE = 64 << 10 };

static const char wrong_crc[] = "its CRC is wrong, so the archive is damaged";

static const char *inflate_pieces(z_stream *stream, const Packed *packed, char *into,
                                  size_t wanted) {
    Bytef spare[PIECE];
    uLong crc = 0;
    int status = Z_OK;
    while (status == Z_OK && stream->total_out < wanted) {
        Bytef *piece = into ? (Bytef *)into + stream->total_out : spare;
        size_t left = wanted - stream->total_out;
        stream->next_out = piece;
        stream->avail_out = (uInt)(left < PIECE ? left : PIECE);
        status = inflate(stream, Z_NO_FLUSH);
        crc = crc32(crc, piece, (uInt)(stream->next_out - piece));
    }
    if (wanted < packed->size && stream->total_out == wanted)
        return NULL;
    if (status == Z_OK) { /* one byte of room shows whether the data ends here */
        stream->next_out = spare;
        stream->avail_out = 1;
        status = inflate(stream, Z_NO_FLUSH);
    }
    if (status == Z_MEM_ERROR)
        return "out of memory";
    if (stream->total_out > packed->size)
        return "it is larger than the archive says, so the archive is damaged";
    if (status != Z_STREAM_END || stream->total_out != packed->size)
        return "its packed data is damaged";
    return crc == packed->crc ? NULL : wrong_crc;
}

const char *unpack(const Packed *packed, char *into, size_t wanted) {
    const Bytef *bytes = (const Bytef *)packed->bytes.start;
    if (!packed->is_deflated) {
        if (into)
            memcpy(into, bytes, wanted);
        return wanted < packed->size || crc32(0, bytes, (uInt)wanted) == packed->crc ? NULL
                                                                                     : wrong_crc;
    }
    z_stream stream = {.next_in = bytes, .avail_in = (uInt)packed->bytes.length};
    if (inflateInit2(&stream, -MAX_WBITS) != Z_OK)
        return "out of memory";
    const char *error = inflate_pieces(&stream, packed, into, wanted);
    inflateEnd(&stream);
    return error;
}

#else

const char *const unpack_unavailable =
    "this ibislint was built without zlib, so it cannot open a zip; unpack it, or install zlib "
    "(Debian: zlib1g-dev) and build again";

/* NOLINTNEXTLINE(readability-non-const-parameter): the zlib version writes to `into` */
const char *unpack(const Packed *packed, char *into, size_t wanted) {
    (void)packed;
    (void)into;
    (void)wanted;
    return unpack_unavailable;
}

#endif
