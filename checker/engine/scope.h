/* Says where a place is by names, not by lines: "[Model] io_buf / [Ramp] / dV/dt_r".
 *
 * Fingerprints are made from this text and users store them in baselines, so what it gives for a
 * place must not change between releases. */
#pragma once

#include "grammar/ast.h"

Str scope_describe(Arena *arena, const Ast *ast, Str at);

/* What release 0.1 added to that text, if anything. */
Str scope_former_part(const Ast *ast, Str at);
