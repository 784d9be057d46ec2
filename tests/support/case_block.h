/* The indented blocks that the tables of tests/cases/ are made of. */
#pragma once

#include "grammar/base/text.h"

/* A line, with the lines that are indented under it. */
typedef struct {
    unsigned line;
    Str word; /* the first word of the line */
    Str rest; /* the rest of the line */
    Str body; /* without its indentation; a comment is an empty line here */
} Block;

typedef LIST(Block) Blocks;

/* What is wrong with a table, as lines of "PATH:LINE: message". */
typedef struct {
    const char *path;
    Text text;
} Problems;

PRINTF_LIKE(3) void add_problem(Problems *problems, unsigned line, const char *format, ...);

Blocks blocks_of_file(Str text, Problems *problems);
Blocks blocks_under(const Block *block, Problems *problems);

/* The rest of a block's first line, and then the lines of its body that are not empty. */
const char *text_of_block(const Block *block);

/* Takes the text up to `separator`, or all of it, from the front of `rest`. */
Str take_until(Str *rest, const char *separator);
