/* Helpers that are shared by the readers of pin lists, limits and answers. */
#pragma once

#include "checker/archive/mounts.h"
#include "grammar/sheet.h"

/* A table file that is named by an option. An error in it raises the arena's escape. */
typedef struct {
    Arena *arena;
    const Mounts *mounts;
    const char *path;  /* absolute */
    const char *shown; /* for messages */
} TableFile;

typedef LIST(StrList) TitleRows;

/* Opens a table and stops at the first row that `score` accepts as the headings, or else at the
 * end. `what` is the kind of table, such as "pin list". `titles` receives the rows above the
 * headings, unless it is null. */
Sheet table_open(const TableFile *file, const char *what, RowScore *score, TitleRows *titles);

/* Returns a heading in lower case, with only its letters and digits, and without any part in
 * brackets. */
Str plain_heading(Arena *arena, Str heading);

/* Returns the column whose heading is one of these words, or SIZE_MAX if there is none. */
size_t table_column(const Sheet *sheet, const char *words);

/* Returns the position of the current row for messages, such as "limits.csv:12". */
const char *table_place(const TableFile *file, const Sheet *sheet);

/* Returns true if the current row starts with '#'. */
bool is_comment_row(const Sheet *sheet);

/* Returns true if a cell is empty, or has only a dash or N/A. */
bool is_blank_cell(Str cell);
