/* Scans and converts one number. The result is bit for bit the same as that of strtod(). */
#pragma once

#include "grammar/base/str.h"

#include <float.h>

enum {
    EXACT_DIGITS = 15, /* a double holds any integer of this many digits exactly */
    EXACT_POWER = 22,  /* a double holds any power of ten up to this one exactly */
    HUGE_EXPONENT = 100000,
};

static const double powers_of_ten[EXACT_POWER + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
};

/* For the rare number that one multiplication cannot convert exactly. */
double number_convert_slowly(Str digits, long exponent);

static inline const char *scan_digits(const char *p, uint64_t *sum) {
    for (uint64_t digit; (digit = (uint64_t)(unsigned char)*p - '0') <= 9; p++)
        *sum = 10 * *sum + digit;
    return p;
}

static inline const char *scan_exponent(const char *p, long *exponent) {
    if (*p != 'e' && *p != 'E')
        return p;
    const char *first = p + 1 + (p[1] == '-' || p[1] == '+');
    uint64_t written = 0;
    const char *end = scan_digits(first, &written);
    if (end - first > EXACT_DIGITS || written > HUGE_EXPONENT)
        written = HUGE_EXPONENT;
    *exponent += p[1] == '-' ? -(long)written : (long)written;
    return end == first ? p : end;
}

static inline const char *scan_letters(const char *p, long *exponent, bool *doubtful) {
    static const struct {
        short exponent;
        bool doubtful;
    } first_letters[128] = {
        ['T'] = {12, true},  ['G'] = {9, true},   ['M'] = {6, true},   ['k'] = {3, false},
        ['m'] = {-3, false}, ['u'] = {-6, false}, ['n'] = {-9, false}, ['p'] = {-12, false},
        ['f'] = {-15, true}, ['K'] = {0, true},   ['U'] = {0, true},   ['N'] = {0, true},
        ['P'] = {0, true},   ['F'] = {0, true},   ['g'] = {0, true},   ['t'] = {0, true},
        ['e'] = {0, true},   ['E'] = {0, true},
    };
    if (!is_letter(*p))
        return p;
    *exponent += first_letters[(int)*p].exponent;
    if (first_letters[(int)*p].doubtful || p[1] == 'e' || p[1] == 'E')
        *doubtful = true;
    do {
        p++;
    } while (is_letter(*p));
    return p;
}

/* A number as it is written. */
typedef struct {
    Str digits;             /* including the decimal point, without the sign */
    size_t count, decimals; /* the number of digits: in total, and after the point */
    uint64_t mantissa;      /* the digits as an integer; invalid if there are too many */
    long exponent;          /* the power of ten of the last digit, including the scale letter */
    bool is_negative;
} Numeral;

/* Scans the number at `text`, which must be followed by a byte that is not a letter or digit.
 * Returns its end, or null if there is no number. Sets `doubtful` (but never clears it) if the
 * suffix may be a mistake; number_misreading() makes the final decision. */
static inline const char *numeral_scan(const char *text, Numeral *numeral, bool *doubtful) {
    const char *first = text + (*text == '-' || *text == '+');
    uint64_t mantissa = 0;
    const char *point = scan_digits(first, &mantissa);
    const char *fraction = point + (*point == '.');
    const char *end = scan_digits(fraction, &mantissa);
    size_t decimals = (size_t)(end - fraction);
    long exponent = -(long)decimals;
    const char *p = scan_letters(scan_exponent(end, &exponent), &exponent, doubtful);
    *numeral = (Numeral){str_between(first, end),
                         (size_t)(point - first) + decimals,
                         decimals,
                         mantissa,
                         exponent,
                         *text == '-'};
    return numeral->count ? p : NULL;
}

/* Returns whether a single multiplication or division gives the correctly rounded value. */
static inline bool numeral_is_exact(const Numeral *numeral) {
    return numeral->count <= EXACT_DIGITS && numeral->exponent >= -EXACT_POWER &&
           numeral->exponent <= EXACT_POWER;
}

/* Returns infinity if the value overflows. */
static inline double numeral_value(const Numeral *numeral) {
    double size = (double)(int64_t)numeral->mantissa;
    if (!numeral_is_exact(numeral))
        size = number_convert_slowly(numeral->digits, numeral->exponent);
    else if (numeral->exponent <= 0)
        size /= powers_of_ten[-numeral->exponent];
    else
        size *= powers_of_ten[numeral->exponent];
    return numeral->is_negative ? -size : size;
}
