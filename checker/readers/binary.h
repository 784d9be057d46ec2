/* An ELF or PE library, known by reading it. It is never loaded. */
#pragma once

#include "grammar/base/map.h"

typedef enum { BINARY_UNKNOWN, BINARY_ELF, BINARY_PE } BinaryFormat;

typedef enum {
    EXPORTS_READ,
    EXPORTS_ABSENT,   /* there is only a header, or a layout that is not understood */
    EXPORTS_CUT_SHORT /* the header points past the end of the file */
} ExportState;

typedef struct {
    BinaryFormat format;
    int bits;
    const char *processor; /* null if it is not a known one */
    ExportState state;
    StrList exports; /* those whose names contain the filter, as slices of the bytes */
    StrList needed;  /* the libraries that it imports from, likewise */
    /* ELF: lists of folders, with ":" between, in which the loader looks for those. */
    Str rpath, runpath;
    Str glibc; /* the newest version that it needs, such as "2.17"; may be empty */
} Binary;

Binary binary_read(Arena *arena, Str bytes, const char *filter);
