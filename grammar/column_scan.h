/* Converting the numbers of a table, which is half of a run. The text is a source's: ASCII, with
 * padding after it, so eight bytes can be looked at in one step. The result is number_scan()'s. */
#pragma once

#include "grammar/number_scan.h"

#include <string.h>

/* What follows the digits of a column's latest number, up to the blank: "E-03 " or "mA ". The next
 * number nearly always ends alike, and is then spared reading it. */
typedef struct {
    uint64_t bytes, mask;
    long exponent;
    size_t length;
} Ending;

#define NO_ENDING                                                                                  \
    { 1, 0, 0, 0 }

/* The long way, which also learns the number's ending. `digits_end` is where that starts. */
const char *column_scan_anew(const char *text, const char *digits_end, Ending *ending,
                             double *value, bool *doubtful);

#if defined(__GNUC__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

static inline uint64_t eight_bytes_at(const char *p) {
    uint64_t bytes = 0;
    memcpy(&bytes, p, sizeof bytes);
    return bytes;
}

static inline const char *skip_spaces(const char *p) {
    while (eight_bytes_at(p) == EACH_BYTE(' '))
        p += sizeof(uint64_t);
    return p + (unsigned)__builtin_ctzll(eight_bytes_at(p) ^ EACH_BYTE(' ')) / 8;
}

static inline const char *scan_fraction(const char *p, uint64_t *sum) {
    static const uint32_t tens[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
    uint64_t digits = eight_bytes_at(p) ^ EACH_BYTE('0');
    uint64_t above_nine = (digits + EACH_BYTE(0x80 - 10)) & EACH_BYTE(0x80);
    unsigned count = (unsigned)__builtin_ctzll(above_nine | UINT64_C(1) << 63) / 8;
    if (!count)
        return p;
    digits <<= 64 - 8 * count;
    /* Neighbours are joined into numbers of two digits, then of four, then of eight. */
    digits = (digits * 10 + (digits >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
    digits = (digits * (100 << 16 | 1)) >> 16 & UINT64_C(0x0000ffff0000ffff);
    *sum = *sum * tens[count] + ((digits * (UINT64_C(10000) << 32 | 1)) >> 32);
    return above_nine ? p + count : scan_digits(p + count, sum);
}

#else

static inline uint64_t eight_bytes_at(const char *p) {
    uint64_t bytes = 0;
    for (int i = 7; i >= 0; i--)
        bytes = bytes << 8 | (unsigned char)p[i];
    return bytes;
}

static inline const char *skip_spaces(const char *p) {
    return p + strspn(p, " ");
}

#define scan_fraction scan_digits

#endif

static inline const char *column_scan(const char *text, Ending *ending, double *value,
                                      bool *doubtful) {
    const char *first = text + (*text == '-');
    uint64_t mantissa = 0;
    const char *p = scan_digits(first, &mantissa);
    const char *fraction = p + (*p == '.');
    p = scan_fraction(fraction, &mantissa);
    size_t places = (size_t)(p - fraction - ending->exponent);
    if ((eight_bytes_at(p) & ending->mask) != ending->bytes || places > EXACT_POWER ||
        (size_t)(p - first) - 2 > EXACT_DIGITS - 2 /* so from 2 to 15 characters */)
        return column_scan_anew(text, p, ending, value, doubtful);
    double size = (double)(int64_t)mantissa / powers_of_ten[places];
    *value = first == text ? size : -size;
    return p + ending->length;
}
