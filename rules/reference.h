/* Follows a path into another file. Each function reports a path that cannot be followed. */
#pragma once

#include "checker/engine/check.h"
#include "checker/readers/netlist.h"

typedef struct {
    const char *what;        /* its name in messages, such as "parameter file" */
    const char *ibischk;     /* ibischk's message number for a missing file; null if unknown */
    bool is_optional;        /* a missing file is only a warning: ibischk does not look for it */
    bool may_lack_circuit;   /* a missing circuit is only a warning: ibischk does not check */
    bool may_be_placeholder; /* an empty file or a Git LFS pointer is only a warning */
    bool may_have_any_name;
    bool may_be_folder;
} Wanted;

Reference follow_path(Check *check, Str written, Wanted wanted);

/* Parses and returns an IBIS file of one of the `kinds` ("ibs ebd"). Returns null if the file is
 * missing, of another kind, or incomplete. */
const LibraryFile *follow_file(Check *check, Str written, const char *kinds, Wanted wanted);

/* Returns the component, board or module that a row refers to, or null if it is not found. */
const Outline *follow_part(Check *check, const Row *row, const char *kinds);

/* Returns the subcircuit `name` of the netlist `file`, or null if it is not found. */
const Subcircuit *follow_subcircuit(Check *check, Str file, Str name, Wanted wanted);

/* Returns the number of ports of a Touchstone file, or 0 if it is unknown. */
size_t follow_touchstone(Check *check, Str file);

/* Returns the pins of an outline as a set. The set is built once per run. */
const Map *outline_pins(Check *check, const Outline *outline);
