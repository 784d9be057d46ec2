/* The R, L and C that a package model or a board gives for one pin. */
#pragma once

#include "grammar/ast.h"

enum { PARASITICS = 3 }; /* R, L and C, in this order */

extern const KeywordId parasitic_matrices[PARASITICS];

/* Returns the total R, L or C of one step of a path, or 0 if the step has none. */
double step_parasitic(const Step *step, size_t kind);

/* Returns the diagonal entry of a matrix's [Row], or null if there is none. */
const Field *diagonal_entry(const Block *row);
