/* A short cut for the rows of a table, which are nearly all of a large file. Nine rows in ten
 * differ from the one above only in their digits. The lexer reads one row, and those that follow
 * with the same layout are converted without being scanned, to the same bits. */
#pragma once

#include "grammar/ast.h"
#include "grammar/number_scan.h"

enum {
    TABLE_COLUMNS = 1 + CORNER_COUNT,
    LAYOUT_LANES = 16,             /* the bytes that are looked at in one step */
    LAYOUT_BYTES = SOURCE_PADDING, /* of a row, and of the text after it */
};

typedef struct {
    double cells[TABLE_COLUMNS];
    uint32_t offset;
} TableRow;

typedef LIST(TableRow) TableRows;

/* A zeroed one fits no row. */
typedef struct {
    /* Each byte of the row lies from `least` to `least + span`. */
    _Alignas(LAYOUT_LANES) unsigned char least[LAYOUT_BYTES];
    unsigned char span[LAYOUT_BYTES];
    /* Masks that pick a number's digits out of the bytes before `digits_end`. */
    unsigned char after_point[TABLE_COLUMNS][LAYOUT_LANES];
    unsigned char before_point[TABLE_COLUMNS][LAYOUT_LANES];
    /* The value is the digits times `factor`, which is NaN for NA, over `divisor`. */
    double factor[TABLE_COLUMNS];
    double divisor[TABLE_COLUMNS];
    size_t digits_end[TABLE_COLUMNS];
    size_t length;
} RowLayout;

/* Takes the layout of a line, given with its line feed, unless it is too long or one of its numbers
 * is not exact. The numeral of an NA has no digits. */
void layout_learn(RowLayout *layout, Str line, const Numeral numerals[TABLE_COLUMNS]);

/* Adds the lines of `text` from `line` on that have the layout, while they start before `end` and
 * `rows` has room. Returns the first line that is left. */
const char *layout_read_rows(const RowLayout *layout, const char *text, const char *line,
                             const char *end, TableRows *rows);
