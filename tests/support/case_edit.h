/* The edits that make the files of a case. */
#pragma once

#include "tests/support/case_text.h"

typedef struct {
    const char *release; /* "new" or "old" */
    const char *name;
    const char *text;
} CaseFile;

/* The first one is the model, a.ibs of the new release. */
typedef LIST(CaseFile) CaseFiles;

/* Applies the edits to driver_file(), in their order. */
CaseFiles edited_files(const Blocks *edits, const Substitutions *substitutions, Problems *problems);
