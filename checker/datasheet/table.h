/* What the readers of pin lists, limits and answers share. */
#pragma once

#include "checker/archive/mounts.h"
#include "grammar/sheet.h"

/* A table that an option names. A mistake in it raises the arena's escape. */
typedef struct {
    Arena *arena;
    const Mounts *mounts;
    const char *path;  /* absolute */
    const char *shown; /* for messages */
} TableFile;

typedef LIST(StrList) TitleRows;

/* Stops at the first row that `score` takes for the headings, or else at the end. `what` is the
 * kind of table, such as "pin list". `titles` gets the rows above, unless it is null. */
Sheet table_open(const TableFile *file, const char *what, RowScore *score, TitleRows *titles);

/* A heading in lower case, with only its letters and digits, and without what is in brackets. */
Str plain_heading(Arena *arena, Str heading);

/* The column of the heading that is one of these words; SIZE_MAX if there is none. */
size_t table_column(const Sheet *sheet, const char *words);

/* "limits.csv:12" */
const char *table_place(const TableFile *file, const Sheet *sheet);

/* Whether the present row starts with '#'. */
bool is_comment_row(const Sheet *sheet);

/* Whether a cell is empty, or has only a dash or N/A. */
bool is_blank_cell(Str cell);
