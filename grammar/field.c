/* Checks one field against its FieldSpec in the keyword table. */
#include "grammar/base/suggest.h"
#include "grammar/parser_state.h"

static void note_decimal_comma(Parser *parser, const Field *field) {
    parser_row_fault(parser, FAULT_DECIMAL_COMMA, field->text,
                     "%s is written with a decimal comma; IBIS takes only a point",
                     QUOTED(field->text))
        ->help =
        "export the numbers with an English locale; they are checked here as if they had points";
}

static void check_scale_letter(Parser *parser, const Field *field, const char *unit) {
    const char *reason = field->number == 0 ? NULL : number_misreading(field->text, unit);
    if (reason)
        parser_row_fault(parser, FAULT_SCALE_LETTER, field->text, "%s is read as %s",
                         QUOTED(field->text), SI(field->number, unit))
            ->help = reason;
}

bool is_failed_result(Str text) {
    text = str_skip(text, str_starts_with(text, "-") || str_starts_with(text, "+"));
    return str_starts_with(text, "nan") || str_starts_with(text, "inf") || str_find(text, ".#");
}

static void report_bad_number(Parser *parser, Str text, const char *what) {
    if (str_is(text, "NA"))
        parser_row_fault(parser, FAULT_BAD_NUMBER, text, "%s needs a number here, not NA", what);
    else if (number_overflows(text))
        parser_row_fault(parser, FAULT_BAD_NUMBER, text, "%s in %s is too large to be a number",
                         QUOTED(text), what);
    else
        parser_row_fault(parser, FAULT_BAD_NUMBER, text, "%s in %s is not a number", QUOTED(text),
                         what)
            ->help = is_failed_result(text) ? FAILED_RESULT_HELP : NULL;
}

static bool check_number(Parser *parser, Field *field, const FieldSpec *spec, const char *what) {
    const char *unit = spec->unit ? spec->unit : "";
    double value = number_of(field->text);
    if (!is_known(value)) {
        if (spec->type == FIELD_NUMBER_OR_NA && str_is(field->text, "NA"))
            return true;
        value = number_with_decimal_comma(field->text);
        if (!is_known(value)) {
            report_bad_number(parser, field->text, what);
            return false;
        }
        note_decimal_comma(parser, field);
    }
    bool has_wrong_sign =
        (spec->sign == POSITIVE && value <= 0) || (spec->sign == NOT_NEGATIVE && value < 0);
    const char *bound = spec->sign == POSITIVE ? "above zero" : "zero or more";
    if (spec->type == FIELD_COUNT && (has_wrong_sign || !is_whole(value) || signbit(value))) {
        parser_row_fault(parser, FAULT_BAD_NUMBER, field->text,
                         "%s takes a whole number %s, not %s", what, bound, QUOTED(field->text));
        return false;
    }
    if (spec->type == FIELD_COUNT && str_has(field->text, '.'))
        parser_fault(parser, FAULT_BAD_NUMBER, field->text, "%s takes digits alone, not %s", what,
                     QUOTED(field->text))
            ->tolerated = true;
    field->number = value;
    check_scale_letter(parser, field, unit);
    if (has_wrong_sign)
        parser_row_fault(parser, FAULT_WRONG_SIGN, field->text, "%s is %s, but must be %s", what,
                         SI(value, unit), bound)
            ->tolerated = !spec->sign_is_strict;
    return true;
}

static bool check_choice(Parser *parser, Str text, const FieldSpec *spec, const char *what) {
    const char *choices = spec->choices;
    if (word_index(choices, text) >= 0) {
        if (!spec->any_case && !is_listed_exactly(choices, text))
            parser_check_case(parser, text, word_like(choices, text));
        return true;
    }
    Fault *fault = parser_fault(parser, FAULT_BAD_CHOICE, text, "%s cannot be %s; it must be %s",
                                what, QUOTED(text), CHOICES(choices));
    fault->keyword = parser->building->keyword;
    parser_suggest(parser, fault, suggest_among(text, choices));
    return false;
}

bool field_check(Parser *parser, Field *field, const FieldSpec *spec, const char *what) {
    /* The length limits of numeric columns date from IBIS 2.0, and ibischk enforces only the limit
     * of clock_div. */
    if (spec->limit && field->text.length > spec->limit)
        parser_fault(parser, FAULT_TOO_LONG, field->text,
                     "%s %s has %zu characters; IBIS allows %zu", what, QUOTED(field->text),
                     field->text.length, spec->limit)
            ->tolerated = spec->type == FIELD_NUMBER_OR_NA && !spec->limit_is_strict;
    switch (spec->type) {
    case FIELD_PIN:
        parser_check_length(parser, field->text, what, LIMIT_PIN);
        return true;
    case FIELD_NAME:
        parser_check_length(parser, field->text, what, LIMIT_NAME);
        return true;
    case FIELD_CHOICE:
        return check_choice(parser, field->text, spec, what);
    case FIELD_NUMBER:
    case FIELD_NUMBER_OR_NA:
    case FIELD_COUNT:
        return check_number(parser, field, spec, what);
    default:
        return true;
    }
}
