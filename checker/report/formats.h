/* Finds an output format by its name. */
#pragma once

#include "checker/report/report.h"

typedef struct {
    const char *name;
    Reporter *write;
    Severity shows; /* the default for --show */
    bool draws_plots;
} Format;

extern const char format_names[];
const Format *format_named(Str name);

/* Returns the format that the file name's extension implies, or null for plain text. */
const char *format_for_name(Str path);
