/* Parses a number, and detects suffix letters that are probably a mistake. */
#include "grammar/number.h"

#include "grammar/number_scan.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NUMBER_LENGTH = 400 };

/* The text passed to strtod() has no decimal point, so the locale cannot affect the result. */
double number_convert_slowly(Str digits, long exponent) {
    char plain[MAX_NUMBER_LENGTH + 32];
    size_t length = 0;
    for (size_t i = 0; i < digits.length; i++) {
        if (digits.start[i] == '.' || (!length && digits.start[i] == '0'))
            continue;
        if (length < MAX_NUMBER_LENGTH)
            plain[length++] = digits.start[i];
        else
            exponent++;
    }
    snprintf(plain + length, sizeof plain - length, "%se%ld", length ? "" : "0", exponent);
    return strtod(plain, NULL);
}

static double value_of(Str word) {
    Numeral numeral;
    bool is_number =
        word.length && numeral_scan(word.start, &numeral, &(bool){false}) == str_end(word);
    return is_number ? numeral_value(&numeral) : NAN;
}

double number_of(Str word) {
    double value = value_of(word);
    return isfinite(value) ? value : NAN;
}

bool number_overflows(Str word) {
    return isinf(value_of(word));
}

double number_with_decimal_comma(Str word) {
    char copy[MAX_NUMBER_LENGTH] = "";
    if (word.length >= sizeof copy || str_count(word, ',') != 1 || str_has(word, '.'))
        return NAN;
    char *comma = strchr(memcpy(copy, word.start, word.length), ',');
    if (!comma || !is_digit(comma[1]))
        return NAN;
    *comma = '.';
    return number_of((Str){copy, word.length});
}

Str number_suffix(Str word) {
    size_t digits = word.length;
    while (digits && is_letter(word.start[digits - 1]))
        digits--;
    return str_skip(word, digits);
}

const char *number_misreading(Str word, const char *unit) {
    Str suffix = number_suffix(word);
    /* A word of only letters, such as NA, has no scale factor. */
    if (!suffix.length || suffix.length == word.length)
        return NULL;
    bool is_resistance = strcmp(unit, "ohm") == 0;
    switch (suffix.start[0]) {
    case 'K':
        return "kilo is a small 'k'";
    case 'U':
        return "micro is a small 'u'";
    case 'N':
        return "nano is a small 'n'";
    case 'P':
        return "pico is a small 'p'";
    case 'F':
        return str_is(suffix, "ff") ? "femto is a small 'f'" : NULL;
    case 'f':
        return str_starts_with(suffix, "far") ? "a small 'f' is femto, even in 'farad'" : NULL;
    case 'g':
        return "giga is a capital 'G'";
    case 't':
        return "tera is a capital 'T'";
    case 'm':
        return str_starts_with(suffix, "meg") ? "a small 'm' is milli; mega is a capital 'M'"
                                              : NULL;
    case 'M':
        return is_resistance || !unit[0] ? NULL : "a capital 'M' is mega; milli is a small 'm'";
    case 'e':
    case 'E':
        return suffix.length == 1 ? "the exponent has no digits" : NULL;
    default:
        return NULL;
    }
}
