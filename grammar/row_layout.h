/* A fast path for table rows, which make up nearly all of a large file. Nine rows in ten differ
 * from the previous row only in their digits. The lexer scans one row, and the following rows with
 * the same layout are converted without scanning. The values are bit for bit the same. */
#pragma once

#include "grammar/ast.h"
#include "grammar/number_scan.h"

enum {
    TABLE_COLUMNS = 1 + CORNER_COUNT,
    LAYOUT_LANES = 16,             /* bytes processed in one step */
    LAYOUT_BYTES = SOURCE_PADDING, /* bytes compared: a row and the text after it */
};

typedef struct {
    double cells[TABLE_COLUMNS];
    uint32_t offset;
} TableRow;

typedef LIST(TableRow) TableRows;

/* The layout of a row. A zeroed RowLayout matches no row. */
typedef struct {
    /* Each byte of the row lies from `least` to `least + span`. */
    _Alignas(LAYOUT_LANES) unsigned char least[LAYOUT_BYTES];
    unsigned char span[LAYOUT_BYTES];
    /* Masks that pick a number's digits out of the bytes before `digits_end`. */
    unsigned char after_point[TABLE_COLUMNS][LAYOUT_LANES];
    unsigned char before_point[TABLE_COLUMNS][LAYOUT_LANES];
    /* The value is digits * factor / divisor. `factor` is NaN for NA. */
    double factor[TABLE_COLUMNS];
    double divisor[TABLE_COLUMNS];
    size_t digits_end[TABLE_COLUMNS];
    size_t length;
} RowLayout;

/* Records the layout of `line`, which includes its line feed. Does nothing if the line is too long,
 * or if numeral_is_exact() is false for one of its numbers. An NA is a numeral with no digits. */
void layout_learn(RowLayout *layout, Str line, const Numeral numerals[TABLE_COLUMNS]);

/* Converts lines of `text`, starting at `line`, and adds them to `rows`. Stops at `end`, at a line
 * that does not match the layout, or when `rows` is full. Returns the first unconverted line. */
const char *layout_read_rows(const RowLayout *layout, const char *text, const char *line,
                             const char *end, TableRows *rows);
