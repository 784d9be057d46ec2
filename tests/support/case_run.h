/* One run of the program on all choices of a table. */
#pragma once

#include "tests/support/case_table.h"

/* A finding, or one component, model or other entry of --describe. */
typedef struct {
    Str rule;  /* empty for an entry of --describe */
    Str cause; /* the rule of the finding that it is folded under; empty if it is listed */
    bool is_error;
    const char *json; /* on one line, without the findings that are folded under it */
} Reported;

typedef LIST(Reported) ReportedList;

/* Writes the files into the working folder. Gives one list for each choice, in their order. */
ReportedList *run_case_table(const CaseTable *table, Problems *problems);
