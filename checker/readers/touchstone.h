/* The structure of a Touchstone file, in versions 1 and 2 (Touchstone 2.1). Its values are counted
 * but not kept. */
#pragma once

#include "checker/archive/mounts.h"

typedef enum {
    TOUCHSTONE_OPTIONS,
    TOUCHSTONE_KEYWORDS,
    TOUCHSTONE_NUMBERS,
    TOUCHSTONE_COUNTS,
    TOUCHSTONE_FREQUENCIES,
    TOUCHSTONE_ASPECTS,
} TouchstoneAspect;

typedef struct {
    const char *message; /* null if there is none */
    size_t line;
} TouchstoneFault;

typedef struct {
    size_t ports;                               /* 0 if the number cannot be determined */
    bool has_cr_line_endings;                   /* its lines end in CR alone */
    TouchstoneFault faults[TOUCHSTONE_ASPECTS]; /* the first fault of each aspect */
} Touchstone;

/* Reads and checks a file. Raises the arena's escape if the file cannot be read. */
Touchstone touchstone_read(const Mounts *mounts, Arena *arena, const char *path);

/* Returns the N of a name that ends in ".sNp", or 0. */
size_t touchstone_ports_by_name(Str name);
