/* Writes out the placeholders and the names in the text of a case. */
#pragma once

#include "tests/support/case_block.h"

/* What one choice puts in the place of <1>, <2>, ... and <lines>, and the names of names.txt. */
typedef struct {
    StrList values;
    const char *lines; /* null if the choice has none */
    const Blocks *names;
} Substitutions;

/* The block of names.txt that defines `name`, or null. */
const Block *definition_of(const Blocks *names, Str name);

const char *with_values(const char *text, const Substitutions *substitutions);
const char *with_names(const char *text, const Blocks *names);

/* Writes out <nothing>, <space> and <tab>. */
const char *with_white_space(const char *text);
