/* The R, L and C that a package model or a board gives for one pin. */
#pragma once

#include "grammar/ast.h"

enum { PARASITICS = 3 }; /* R, L and C, in this order */

extern const KeywordId parasitic_matrices[PARASITICS];

/* The whole R, L or C of a step of a path; 0 if it has none. */
double step_parasitic(const Step *step, size_t kind);

/* The entry of a matrix's [Row] for its own pin; null if there is none. */
const Field *diagonal_entry(const Block *row);
