/* A table of tests/cases/, whose README.md describes the form. */
#pragma once

#include "tests/support/case_edit.h"

typedef enum { EXPECT_NONE, EXPECT_LISTED, EXPECT_FOLDED, EXPECT_FIGURES } ExpectationKind;

/* What follows one "->". */
typedef struct {
    ExpectationKind kind;
    Str written;   /* as the table has it */
    size_t count;  /* of the findings; 0 if any number will do */
    Str cause;     /* the rule after "folded under" */
    Str despite;   /* the rules after "none despite" */
    StrList texts; /* one finding must have them all, except those that start with '!' */
} Expectation;

/* One set of files, with what is expected of it. A case without alternatives has one choice. */
typedef struct {
    unsigned line;
    unsigned case_line; /* the same for all choices of a case */
    Str rule;           /* empty after the line "figures" */
    CaseFiles files;
    LIST(Expectation) expectations;
} Choice;

typedef struct {
    const char *options;
    LIST(Choice) choices;
} CaseTable;

/* Reads the text of a table. It must not be run if that gave any problem. */
CaseTable read_case_table(Str text, Problems *problems);

bool expects_no_finding(const Choice *choice);
