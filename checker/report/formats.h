/* Finds an output format by its name. */
#pragma once

#include "checker/report/report.h"

typedef struct {
    const char *name;
    Reporter *write;
    Severity shows; /* unless --show says otherwise */
    bool draws_plots;
} Format;

extern const char format_names[];
const Format *format_named(Str name);

/* The format that a file of this name would be expected to have; null for plain text. */
const char *format_for_name(Str path);
