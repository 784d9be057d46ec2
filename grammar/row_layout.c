/* Converts rows of a known layout, 16 bytes at a time. */
#include "grammar/row_layout.h"

#ifdef __SSE2__

#include <emmintrin.h>

_Static_assert(LAYOUT_BYTES % LAYOUT_LANES == 0, "the arrays of a RowLayout must be aligned");

static __m128i bytes_at(const void *anywhere) {
    return _mm_loadu_si128((const __m128i *)anywhere);
}

static __m128i lanes_of(const void *aligned) {
    return _mm_load_si128((const __m128i *)aligned);
}

/* Returns a mask of the last `count` lanes. `count` may be below 0 or above 16. */
static __m128i last_lanes(int count) {
    __m128i from_end = _mm_set_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    return _mm_cmplt_epi8(from_end, _mm_set1_epi8((char)count));
}

/* A mask that keeps the values of the last `count` digits of 16. */
static __m128i last_digits(size_t count) {
    return _mm_and_si128(last_lanes((int)count), _mm_set1_epi8(0x0f));
}

/* Records which bytes a matching row may have: any digit where this line has a digit, and any byte
 * after the end of the line. */
static void learn_bytes(RowLayout *layout, Str line) {
#pragma GCC unroll 8
    for (size_t i = 0; i < LAYOUT_BYTES; i += LAYOUT_LANES) {
        __m128i bytes = bytes_at(line.start + i);
        __m128i digits = _mm_and_si128(_mm_cmpgt_epi8(bytes, _mm_set1_epi8('0' - 1)),
                                       _mm_cmplt_epi8(bytes, _mm_set1_epi8('9' + 1)));
        __m128i beyond = last_lanes((int)(i + LAYOUT_LANES) - (int)line.length);
        _mm_store_si128((__m128i *)(layout->least + i),
                        _mm_andnot_si128(_mm_and_si128(digits, _mm_set1_epi8(0x0f)), bytes));
        _mm_store_si128((__m128i *)(layout->span + i),
                        _mm_or_si128(_mm_and_si128(digits, _mm_set1_epi8(9)), beyond));
    }
}

static void learn_number(RowLayout *layout, size_t column, Str line, const Numeral *numeral) {
    size_t end = numeral->count ? (size_t)(str_end(numeral->digits) - line.start) : 0;
    /* A matching row must have exactly the same exponent and suffix. */
    for (size_t i = end; numeral->count && line.start[i] > ' '; i++) {
        layout->least[i] = (unsigned char)line.start[i];
        layout->span[i] = 0;
    }
    bool has_point = numeral->digits.length > numeral->count;
    __m128i after_point = last_digits(has_point ? numeral->decimals : numeral->count);
    _mm_store_si128((__m128i *)layout->after_point[column], after_point);
    _mm_store_si128((__m128i *)layout->before_point[column],
                    _mm_xor_si128(last_digits(numeral->count), after_point));
    double factor = powers_of_ten[numeral->exponent > 0 ? numeral->exponent : 0];
    layout->factor[column] = !numeral->count ? NAN : numeral->is_negative ? -factor : factor;
    layout->divisor[column] = powers_of_ten[numeral->exponent < 0 ? -numeral->exponent : 0];
    layout->digits_end[column] = end;
}

void layout_learn(RowLayout *layout, Str line, const Numeral numerals[TABLE_COLUMNS]) {
    bool is_exact = true;
    for (size_t column = 0; column < TABLE_COLUMNS; column++)
        is_exact &= numeral_is_exact(&numerals[column]);
    if (!is_exact || line.length > LAYOUT_BYTES)
        return;
    layout->length = line.length;
    learn_bytes(layout, line);
    for (size_t column = 0; column < TABLE_COLUMNS; column++)
        learn_number(layout, column, line, &numerals[column]);
}

static bool has_layout(const RowLayout *layout, const char *line) {
    __m128i excess = _mm_setzero_si128();
#pragma GCC unroll 8
    for (size_t i = 0; i < LAYOUT_BYTES; i += LAYOUT_LANES) {
        __m128i above_least = _mm_sub_epi8(bytes_at(line + i), lanes_of(layout->least + i));
        excess = _mm_or_si128(excess, _mm_subs_epu8(above_least, lanes_of(layout->span + i)));
    }
    return _mm_movemask_epi8(_mm_cmpeq_epi8(excess, _mm_setzero_si128())) == 0xffff;
}

/* Returns a column's digits as four numbers of four digits each. The digits before the decimal
 * point are loaded from one byte earlier, which removes the point. */
static inline __m128i groups_of_four(const RowLayout *layout, const char *line, size_t column) {
    const char *window = line + layout->digits_end[column] - LAYOUT_LANES;
    __m128i ones =
        _mm_or_si128(_mm_and_si128(bytes_at(window), lanes_of(layout->after_point[column])),
                     _mm_and_si128(bytes_at(window - 1), lanes_of(layout->before_point[column])));
    /* Multiplying a pair of digits by JOIN puts their two-digit value in the high byte. The first
     * of the 16 digits is always 0, so its pair is multiplied by 1. */
    enum { JOIN = 10 << 8 | 1 };
    __m128i joiners = _mm_set_epi16(JOIN, JOIN, JOIN, JOIN, JOIN, JOIN, JOIN, 1);
    __m128i twos = _mm_srli_epi16(_mm_mullo_epi16(ones, joiners), 8);
    return _mm_madd_epi16(twos, _mm_set1_epi32(1 << 16 | 100));
}

/* Converts two adjacent columns. Either the factor or the divisor has magnitude 1, so the result is
 * rounded only once. */
static inline void convert_pair(const RowLayout *layout, const char *line, size_t column,
                                double *cells) {
    __m128i fours = _mm_packs_epi32(groups_of_four(layout, line, column),
                                    groups_of_four(layout, line, column + 1));
    __m128i eights = _mm_madd_epi16(fours, _mm_set1_epi32(1 << 16 | 10000));
    __m128i whole =
        _mm_add_epi64(_mm_mul_epu32(eights, _mm_set1_epi32(100000000)), _mm_srli_epi64(eights, 32));
    /* An integer ORed into the mantissa of 2^52 gives 2^52 plus that integer, exactly. */
    __m128d bias = _mm_set1_pd(0x1p52);
    __m128d digits = _mm_sub_pd(_mm_or_pd(_mm_castsi128_pd(whole), bias), bias);
    _mm_storeu_pd(cells + column,
                  _mm_div_pd(_mm_mul_pd(digits, _mm_load_pd(layout->factor + column)),
                             _mm_load_pd(layout->divisor + column)));
}

const char *layout_read_rows(const RowLayout *layout, const char *text, const char *line,
                             const char *end, TableRows *rows) {
    /* groups_of_four() reads bytes before the start of the line. */
    if (line - text <= LAYOUT_LANES || rows->count == rows->capacity)
        return line;
    TableRow *row = rows->items + rows->count;
    const TableRow *full = rows->items + rows->capacity;
    for (; row < full && line < end && has_layout(layout, line); row++, line += layout->length) {
        fetch_ahead(line);
        convert_pair(layout, line, 0, row->cells);
        convert_pair(layout, line, 2, row->cells);
        row->offset = (uint32_t)(line - text);
    }
    rows->count = (size_t)(row - rows->items);
    return line;
}

#else /* On other processors, the lexer scans every row. */

void layout_learn(RowLayout *layout, Str line, const Numeral numerals[TABLE_COLUMNS]) {
    (void)layout, (void)line, (void)numerals;
}

const char *layout_read_rows(const RowLayout *layout, const char *text, const char *line,
                             const char *end, TableRows *rows) {
    (void)layout, (void)text, (void)end, (void)rows;
    return line;
}

#endif
