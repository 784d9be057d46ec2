/* Reads a number with its unit, which may include a fraction of the supply. */
#include "checker/datasheet/amount.h"

#include "checker/datasheet/table.h"
#include "grammar/base/label.h"
#include "grammar/number.h"

/* Replaces typographic characters with ASCII text, and removes spaces. */
static Str in_ascii(Arena *arena, Str cell) {
    static const char *const replacements[][2] = {{"\xe2\x88\x92", "-"},
                                                  {"\xe2\x80\x93", "-"},
                                                  {"\xc2\xb5", "u"},
                                                  {"\xce\xbc", "u"},
                                                  {"\xce\xa9", "ohm"},
                                                  {"\xe2\x84\xa6", "ohm"},
                                                  {"\xc3\x97", "*"},
                                                  {"\xc2\xb7", "*"},
                                                  {"\xc2\xb1", "~"},
                                                  {"+/-", "~"},
                                                  {"\xe2\x80\xaf", ""},
                                                  {"\xe2\x80\x89", ""},
                                                  {" ", ""},
                                                  {"'", ""}};
    Text plain = {.arena = arena};
    while (cell.length) {
        size_t i = 0;
        while (i < COUNT_OF(replacements) && !str_starts_with(cell, replacements[i][0]))
            i++;
        text_add_str(&plain, i < COUNT_OF(replacements) ? str_of(replacements[i][1])
                                                        : (Str){cell.start, 1});
        cell = str_skip(cell, i < COUNT_OF(replacements) ? strlen(replacements[i][0]) : 1);
    }
    return str_of(text_string(&plain));
}

static bool is_unit(Str written, const char *unit) {
    if (str_is(str_of(unit), "b/s"))
        return word_index("b/s bps bit/s T/s", written) >= 0;
    return str_is(written, unit) ||
           (str_is(str_of(unit), "ohm") && word_index("ohms R", written) >= 0);
}

/* Returns the scale factor, or NaN if the letters are not a scale letter, the unit, or both. */
static double scale_of(Str letters, const char *unit) {
    static const char prefixes[] = "fpnumkKMG";
    static const double scales[] = {1e-15, 1e-12, 1e-9, 1e-6, 1e-3, 1e3, 1e3, 1e6, 1e9};
    const char *prefix = letters.length ? strchr(prefixes, letters.start[0]) : NULL;
    /* No data sheet has megaamperes or megavolts. Such an M is probably a typo for m (milli), so it
     * is rejected. */
    if (prefix && *prefix == 'M' && unit[1] == '\0')
        return NAN;
    if (prefix && (letters.length == 1 || is_unit(str_skip(letters, 1), unit)))
        return scales[prefix - prefixes];
    return !letters.length || is_unit(letters, unit) ? 1 : NAN;
}

static Str take_digits(Str *rest) {
    size_t length = 0;
    const char *c = rest->start;
    while (length < rest->length && (is_digit(c[length]) || c[length] == '.' || c[length] == ','))
        length++;
    if (length && length + 1 < rest->length && lower_case(c[length]) == 'e') {
        size_t digit = length + 1 + (c[length + 1] == '-' || c[length + 1] == '+');
        for (; digit < rest->length && is_digit(c[digit]); digit++)
            length = digit + 1;
    }
    *rest = str_skip(*rest, length);
    return (Str){c, length};
}

static bool is_supply_name(Str name) {
    return (str_starts_with(name, "vdd") || str_starts_with(name, "vcc")) && !str_has(name, '/');
}

/* "1,000" means a thousand in some countries, and 1.000 in others. */
static bool is_ambiguous(Str digits) {
    enum { GROUP = 3 };
    Str whole = str_next_part(&digits, ',');
    return digits.length == GROUP && whole.length && whole.length <= GROUP && whole.start[0] != '0';
}

/* A number without a unit is read in SI units. Returns true if that value is so implausible that
 * the unit must be missing. */
static bool lacks_unit(double value, const char *unit) {
    const double min_bit_rate = 50e3;
    const double max_fraction = 1e-3; /* of a farad or a second */
    if (str_is(str_of(unit), "b/s"))
        return value > 0 && value < min_bit_rate;
    return word_index("F s", str_of(unit)) >= 0 ? value > max_fraction
                                                : str_is(str_of(unit), "A") && value >= 1;
}

/* A term is a number with its unit, the supply, or their product. */
static const char *add_term(Arena *arena, Amount *amount, Str *rest, double sign, const char *unit,
                            Str default_unit) {
    Str digits = take_digits(rest);
    double value = digits.length ? sheet_number(str_of(arena_string(arena, digits))) : 1;
    size_t length = 0;
    while (length < rest->length && !strchr("+-", rest->start[length]))
        length++;
    Str letters = {rest->start, length};
    *rest = str_skip(*rest, length);
    if (is_ambiguous(digits))
        return "may have a decimal comma or a thousands separator; write it without the comma";
    Str factor = letters;
    Str name = str_next_part(&factor, str_has(letters, '/') ? '/' : '*');
    bool is_product =
        digits.length && (str_starts_with(letters, "*") || str_starts_with(letters, "x"));
    if (unit[0] == 'V' && is_supply_name(is_product ? str_skip(letters, 1) : name)) {
        double by =
            is_product || !factor.length ? 1 : sheet_number(str_of(arena_string(arena, factor)));
        amount->of_supply += sign * (str_has(letters, '/') ? value / by : value * by);
        return isfinite(amount->of_supply) ? NULL : "is not a number";
    }
    letters = letters.length ? letters : in_ascii(arena, default_unit);
    if (!digits.length || !is_known(value))
        return "is not a number";
    if (str_is(letters, UNIT_IS_MISSING))
        return value == 0 ? NULL : "needs its unit; the cell under 'unit' is empty";
    if (!is_known(scale_of(letters, unit)))
        return arena_format(arena, "has the unit %s, but this is measured in %s", QUOTED(letters),
                            unit);
    amount->fixed += sign * value * scale_of(letters, unit);
    return !letters.length && lacks_unit(value, unit) ? "needs its unit" : NULL;
}

Amount amount_read(Arena *arena, Str cell, const char *unit, Str default_unit) {
    Amount amount = {is_blank_cell(cell) ? NAN : 0, .problem = NULL};
    Str rest = is_blank_cell(cell) ? NO_STR : in_ascii(arena, cell);
    amount.is_plus_minus = str_starts_with(rest, "~");
    rest = str_skip(rest, amount.is_plus_minus);
    for (int terms = 0; !is_blank_cell(cell) && !amount.problem && (rest.length || !terms);
         terms++) {
        double sign = str_starts_with(rest, "-") ? -1 : 1;
        rest = str_skip(rest, sign < 0 || str_starts_with(rest, "+"));
        amount.problem = add_term(arena, &amount, &rest, sign, unit, default_unit);
        /* "40-60" is a range, not a subtraction. */
        if (terms && amount.of_supply == 0 && !amount.problem)
            amount.problem = "is not one number";
    }
    return amount;
}
