/* Inspects an ELF or PE library by reading its bytes. The library is never loaded. */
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
    StrList exports; /* the exported names that contain the filter, as slices of the bytes */
    StrList needed;  /* the libraries that it imports from, as slices of the bytes */
    /* ELF only: the folders, separated by ":", in which the loader looks for needed libraries. */
    Str rpath, runpath;
    Str glibc; /* the newest glibc version that it needs, such as "2.17"; may be empty */
} Binary;

Binary binary_read(Arena *arena, Str bytes, const char *filter);
