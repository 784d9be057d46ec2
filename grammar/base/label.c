/* Formats names and quantities for messages. */
#include "grammar/base/label.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MAX_QUOTATION_LENGTH = 80, USUAL_DIGITS = 4, MAX_DIGITS = 15 };

Label label_clipped(Str text, const char *quote) {
    Label label;
    bool clipped = text.length > MAX_QUOTATION_LENGTH;
    const Str parts[] = {str_of(quote),
                         {text.start, clipped ? MAX_QUOTATION_LENGTH : text.length},
                         str_of(clipped ? "..." : ""),
                         str_of(quote)};
    char *end = label.text;
    for (size_t i = 0; i < COUNT_OF(parts); end += parts[i++].length)
        if (parts[i].length)
            memcpy(end, parts[i].start, parts[i].length);
    *end = '\0';
    return label;
}

static Label label_with_digits(double value, const char *unit, int digits) {
    static const char *const prefixes[] = {"f", "p", "n", "u", "m", "", "k", "M", "G"};
    enum { NO_PREFIX = 5 };
    double rounds_up_to_one = 1 - 0.5 / pow(10, digits);
    bool takes_prefix =
        unit[0] && strcmp(unit, "C") != 0 && fabs(value) >= 1e-18 && fabs(value) < 1e12;
    /* Engineers say 0.8 V, but 800 mA. */
    if (strcmp(unit, "V") == 0 && fabs(value) >= 0.1)
        takes_prefix = false;
    size_t prefix = NO_PREFIX;
    for (; takes_prefix && fabs(value) < rounds_up_to_one && prefix > 0; prefix--)
        value *= 1000;
    for (;
         takes_prefix && fabs(value) >= 1000 * rounds_up_to_one && prefix + 1 < COUNT_OF(prefixes);
         prefix++)
        value /= 1000;
    Label label;
    snprintf(label.text, sizeof label.text, "%.*g%s%s%s", digits, value == 0 ? 0.0 : value,
             unit[0] ? " " : "", prefixes[prefix], unit);
    return label;
}

Label label_quantity(double value, const char *unit) {
    return label_with_digits(value, unit, USUAL_DIGITS);
}

Label label_quantity_apart(double value, double other, const char *unit) {
    int digits = USUAL_DIGITS;
    /* Values more than 1% apart already differ in the usual number of digits. */
    bool are_close = !(fabs(value - other) > 0.01 * fabs(value));
    while (are_close && value != other && digits < MAX_DIGITS &&
           strcmp(label_with_digits(value, unit, digits).text,
                  label_with_digits(other, unit, digits).text) == 0)
        digits++;
    return label_with_digits(value, unit, digits);
}

Label label_percent(double fraction) {
    Label label;
    double percent = 100 * fraction;
    if (fabs(percent) >= 1e6)
        snprintf(label.text, sizeof label.text, "%.2g%%", percent);
    else
        snprintf(label.text, sizeof label.text, "%g%%",
                 fabs(percent) < 15 ? round(10 * percent) / 10 : round(percent));
    return label;
}

Label label_choices(const char *words) {
    Label label = {""};
    for (Str rest = str_of(words); rest.length;) {
        Str word = str_next_word(&rest);
        size_t used = strlen(label.text);
        const char *separator = rest.length ? ", " : " or ";
        snprintf(label.text + used, sizeof label.text - used, "%s%.*s", used ? separator : "",
                 (int)word.length, word.start);
    }
    return label;
}
