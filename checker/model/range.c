/* Reads and compares the three corners of a value. */
#include "checker/model/range.h"

Range range_of_row(const Row *row) {
    Range range = {.row = row};
    FOR_EACH_CORNER (corner)
        range.at[corner] =
            is_known(row_number(row, corner)) ? row_number(row, corner) : row_number(row, TYP);
    return range;
}

Range range_of_keyword(const Block *parent, KeywordId keyword) {
    const Block *block = block_child(parent, keyword);
    return range_of_row(block ? &block->argument : NULL);
}

Range range_of_parameter(const Block *block, ParameterId parameter) {
    return range_of_row(block_parameter(block, parameter));
}

Range range_of_value(double value) {
    return (Range){{value, value, value}, NULL};
}

Str range_text(Range range, Corner corner) {
    return row_word(range.row, is_known(row_number(range.row, corner)) ? corner : TYP);
}

Corner range_exceeds(Range low, Range high) {
    FOR_EACH_CORNER (corner)
        if (low.at[corner] > high.at[corner])
            return corner;
    return CORNER_COUNT;
}
