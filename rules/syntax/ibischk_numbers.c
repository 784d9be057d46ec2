/* The number that ibischk prints for a fault of the parser. It numbers a mistake by the keyword
 * that it stands in, and a case is listed here only if its reports show it. */
#include "rules/syntax/ibischk_numbers.h"

static size_t words_in(Str text) {
    size_t words = 0;
    while (str_next_word(&text).length)
        words++;
    return words;
}

static const char *of_form(const Fault *fault) {
    size_t words = words_in(fault->at);
    bool has_equals = str_has(fault->at, '=');
    Str rest = fault->at;
    str_next_word(&rest);
    bool has_number = is_known(number_of(str_next_word(&rest)));
    if (fault->parameter == P_DV_DT_R || fault->parameter == P_DV_DT_F)
        return words == 3 && has_equals ? NULL : "E1312";
    if (fault->parameter == P_C_COMP)
        return words > 1 + CORNER_COUNT && has_equals ? "E3902" : NULL;
    if (words > 3 || (words == 2 && !has_equals && !has_number) ||
        parameters[fault->parameter].shape != SHAPE_EQUALS)
        return NULL;
    if (fault->parameter == P_R_LOAD)
        return "E1313";
    return fault->keyword == KW_MODEL ? "E0176" : NULL;
}

static bool is_i_v_table(KeywordId keyword) {
    return keywords[keyword].body == BODY_TABLE && keywords[keyword].most_rows == LIMIT_TABLE_ROWS;
}

static const char *of_columns(const Fault *fault) {
    enum { SCHEDULE_COLUMNS = 5 };
    size_t words = words_in(fault->at);
    if (fault->keyword == KW_DRIVER_SCHEDULE)
        return words < SCHEDULE_COLUMNS ? "E4501" : "E4502";
    if (keywords[fault->keyword].body != BODY_TABLE)
        return NULL;
    if (words > 1 + CORNER_COUNT)
        return "E1402";
    return is_known(number_of(str_next_word(&(Str){fault->at.start, fault->at.length}))) ? "E1401"
                                                                                         : NULL;
}

/* Only for a field of a row, so there is always a line above. */
static bool starts_its_line(Str field) {
    const char *before = field.start - 1;
    while (*before == ' ' || *before == '\t')
        before--;
    return *before == '\n';
}

static const struct {
    KeywordId keyword;
    const char *for_text, *for_na;
} bad_numbers[] = {
    {KW_MODEL_SPEC, "E1909", "E3808"},
    {KW_SUBMODEL_SPEC, "E1909", "E2708"},
    {KW_PACKAGE, "E1909", "E1209"},
    {KW_PIN, "E1909", NULL},
    {KW_DRIVER_SCHEDULE, "E1909", NULL},
    {KW_RECEIVER_THRESHOLDS, "E3233", "E3233"},
    {KW_ROW, "E3103", "E3103"},
    {KW_PIN_NUMBERS, "E1922", "E1922"},
    {KW_PATH_DESCRIPTION, "E1922", "E1922"},
};

static const char *of_bad_number(const Fault *fault) {
    bool is_na = str_is(fault->at, "NA");
    for (size_t i = 0; i < COUNT_OF(bad_numbers); i++)
        if (bad_numbers[i].keyword == fault->keyword)
            return is_na ? bad_numbers[i].for_na : bad_numbers[i].for_text;
    if (fault->keyword == KW_MODEL && parameters[fault->parameter].shape == SHAPE_EQUALS)
        return "E0149";
    if (fault->keyword == KW_MODEL || keywords[fault->keyword].argument == ARGUMENT_RANGE)
        return is_na ? "E0178" : "E1909";
    if (keywords[fault->keyword].body != BODY_TABLE)
        return NULL;
    if (fault->parameter)
        return fault->keyword == KW_SERIES_MOSFET ? NULL : "E2017";
    if (is_i_v_table(fault->keyword))
        return is_na ? "E1106" : "E1909";
    if (starts_its_line(fault->at))
        return is_na ? "E2019" : "E2011";
    return "E1909";
}

static const char *of_misplaced(KeywordId keyword, FileKind kind) {
    if (kind != FILE_IBS)
        return NULL;
    if (keyword_belongs_in(keyword, KW_MODEL))
        return "E0102";
    return keyword_belongs_in(keyword, KW_COMPONENT) ? "E0501" : NULL;
}

/* The faults whose kind and keyword settle the number. KW_NONE stands for any keyword. */
static const struct {
    FaultKind kind;
    KeywordId keyword;
    const char *number;
} plain_cases[] = {
    {FAULT_COMMENT_CHAR, KW_NONE, "E0917"},
    {FAULT_UNKNOWN_KEYWORD, KW_NONE, "E0916"},
    {FAULT_AFTER_END, KW_NONE, "E0902"},
    {FAULT_UNKNOWN_PARAMETER, KW_COMPONENT, "E0535"},
    {FAULT_UNKNOWN_PARAMETER, KW_PACKAGE, "E1206"},
    {FAULT_DECIMAL_COMMA, KW_NONE, "E1909"},
    {FAULT_BAD_CHOICE, KW_MODEL, "E0158"},
    {FAULT_TOO_LONG, KW_PIN, "E1912"},
    {FAULT_TOO_LONG, KW_PIN_MAPPING, "E1912"},
    {FAULT_AMI_SYNTAX, KW_NONE, "E4619"},
};

const char *ibischk_number_of(const Fault *fault, FileKind kind) {
    KeywordId keyword = fault->keyword;
    for (size_t i = 0; i < COUNT_OF(plain_cases); i++)
        if (plain_cases[i].kind == fault->kind &&
            (!plain_cases[i].keyword || plain_cases[i].keyword == keyword))
            return plain_cases[i].number;
    switch (fault->kind) {
    case FAULT_MALFORMED_KEYWORD:
        if (fault->is_indentation)
            return "E0906";
        return str_starts_with(fault->at, "[") && !str_has(fault->at, ']') ? "E0914" : NULL;
    case FAULT_MISPLACED_KEYWORD:
        return of_misplaced(keyword, kind);
    case FAULT_PARAMETER_FORM:
        return of_form(fault);
    case FAULT_COLUMN_COUNT:
        return of_columns(fault);
    case FAULT_BAD_NUMBER:
        return of_bad_number(fault);
    case FAULT_SCALE_LETTER:
        return keyword == KW_MODEL && str_ends_with(fault->at, "F") ? "W1716" : NULL;
    default:
        return NULL;
    }
}
