/* Says where a place is by names, not by lines: "[Model] io_buf / [Ramp] / dV/dt_r".
 *
 * Fingerprints are made from this text and users store them in baselines, so what it gives for a
 * place must not change between releases. */
#pragma once

#include "grammar/ast.h"

Str scope_describe(Arena *arena, const Ast *ast, Str at);

/* These return the part of that text for one block or one row. The part is empty for a row that
 * starts with a number. */
Str scope_of_block(Arena *arena, const Block *block);
Str scope_of_row(Arena *arena, const Row *row);
