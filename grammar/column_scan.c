/* The part of column_scan.h that is not inline. */
#include "grammar/column_scan.h"

const char *column_scan_anew(const char *text, const char *digits_end, Ending *ending,
                             double *value, bool *doubtful) {
    long exponent = 0;
    bool is_doubtful = false;
    const char *end = scan_letters(scan_exponent(digits_end, &exponent), &exponent, &is_doubtful);
    size_t length = (size_t)(end - digits_end);
    if (!is_doubtful && length < sizeof ending->mask && (is_blank(*end) || *end == '\n')) {
        uint64_t mask = UINT64_MAX >> 8 * (sizeof mask - 1 - length);
        *ending = (Ending){eight_bytes_at(digits_end) & mask, mask, exponent, length};
    }
    return number_scan(text, value, doubtful);
}
