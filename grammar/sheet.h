/* A table of text, as spreadsheets, simulators and oscilloscopes save it. It is read row by row. */
#pragma once

#include "grammar/base/text.h"

typedef struct {
    Arena *arena;
    const char *cursor;
    char separator; /* a blank stands for any run of blanks and tabs */
    unsigned next_line;

    /* The present row. Its cells are without quotes and outer blanks. */
    StrList cells;
    unsigned line;
    bool ends_with_newline;
} Sheet;

/* How much a row looks like one that the caller expects. */
typedef size_t RowScore(const Sheet *sheet, const void *context);

/* What the bytes are if they are no text, such as "an Excel workbook"; otherwise null. */
const char *sheet_foreign_kind(Arena *arena, Str bytes);

/* Takes the separator with which the first rows score best. A NUL follows the bytes. */
Sheet sheet_open(Arena *arena, Str bytes, RowScore *score, const void *context);

/* Passes over empty rows. Returns false at the end. */
bool sheet_next_row(Sheet *sheet);

/* Empty beyond the end of the row. */
Str sheet_cell(const Sheet *sheet, size_t column);

/* The column whose cell is this heading, in any letter case; SIZE_MAX if there is none. */
size_t sheet_column(const Sheet *sheet, const char *heading);

/* The value of a cell, with a decimal point or a decimal comma; NaN if it is no number. */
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
