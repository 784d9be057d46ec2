/* A table of text, as spreadsheets, simulators and oscilloscopes save it. It is read row by row. */
#pragma once

#include "grammar/base/text.h"

typedef struct {
    Arena *arena;
    const char *cursor;
    char separator; /* ' ' means any sequence of spaces and tabs */
    unsigned next_line;

    /* The current row. Quotes and surrounding spaces are removed from its cells. */
    StrList cells;
    unsigned line;
    bool ends_with_newline;
} Sheet;

/* Returns a score for how well the current row matches what the caller expects. */
typedef size_t RowScore(const Sheet *sheet, const void *context);

/* If the bytes are not a text table, returns a description such as "binary data". Otherwise returns
 * null. */
const char *sheet_foreign_kind(Arena *arena, Str bytes);

/* Opens a table with the separator that gives its first rows the best score. `bytes` must be
 * followed by a NUL. */
Sheet sheet_open(Arena *arena, Str bytes, RowScore *score, const void *context);

/* Reads the next row that is not empty. Returns false at the end. */
bool sheet_next_row(Sheet *sheet);

/* Returns a cell of the current row. The result is empty beyond the end of the row. */
Str sheet_cell(const Sheet *sheet, size_t column);

/* Returns the column of the current row that has this heading, ignoring case, or SIZE_MAX. */
size_t sheet_column(const Sheet *sheet, const char *heading);

/* Returns the value of a cell with a decimal point or decimal comma, or NaN if it is not a
 * number. */
double sheet_number(Str cell);

/* For the lexer. */
typedef enum {
    SHEET_TEXT,
    SHEET_QUOTED,
    SHEET_BLANK,
    SHEET_SEPARATOR,
    SHEET_NEWLINE,
    SHEET_END
} SheetToken;

/* Takes the next token. A quote opens a quoted cell only at the start of a cell. */
SheetToken sheet_token(Sheet *sheet, bool starts_cell);
