/* Following a path into another file. Each function reports a path that cannot be followed. */
#pragma once

#include "checker/engine/check.h"
#include "checker/readers/netlist.h"

typedef struct {
    const char *what;        /* "parameter file" */
    const char *ibischk;     /* the number of its message for a missing file, if that is known */
    bool is_optional;        /* ibischk does not look for it, so its absence is only a warning */
    bool may_lack_circuit;   /* ibischk does not look into it, so that is only a warning */
    bool may_be_placeholder; /* likewise if it is empty or a Git LFS pointer */
    bool has_any_name;
    bool may_be_folder;
} Wanted;

Reference follow_path(Check *check, Str written, Wanted wanted);

/* An IBIS file of one of the `kinds` ("ibs ebd"), parsed; null if there is none to look into. */
const LibraryFile *follow_file(Check *check, Str written, const char *kinds, Wanted wanted);

/* The component, board or module that a row names by file and name; null if there is none. */
const Outline *follow_part(Check *check, const Row *row, const char *kinds);

/* The subcircuit that a line names by file and name; null if there is none. */
const Subcircuit *follow_subcircuit(Check *check, Str file, Str name, Wanted wanted);

/* The ports of a Touchstone file; 0 if they are not known. */
size_t follow_touchstone(Check *check, Str file);

/* The pins of an outline as a set, which is built once in a run. */
const Map *outline_pins(Check *check, const Outline *outline);
