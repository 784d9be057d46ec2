/* Finds the number that ibischk prints for a fault of the parser. The number depends on the keyword
 * that contains the fault. A case is listed here only if a report from ibischk confirms it. */
#include "rules/syntax/ibischk_numbers.h"

#include "rules/shared/marks.h"

/* Properties of a fault, apart from its kind and its keyword. */
enum {
    INDENTED = 1 << 0,
    UNCLOSED = 1 << 1,
    BELONGS_IN_MODEL = 1 << 2,
    BELONGS_IN_COMPONENT = 1 << 3,
    IN_TABLE = 1 << 4,
    IN_I_V_TABLE = 1 << 5,
    AFTER_RANGE_KEYWORD = 1 << 6,
    IN_SUBPARAMETER = 1 << 7,
    IN_ASSIGNMENT = 1 << 8, /* a subparameter that is written name = value */
    IN_RAMP_ROW = 1 << 9,
    IN_C_COMP = 1 << 10,
    IN_R_LOAD = 1 << 11,
    IN_FIRST_COLUMN = 1 << 12,
    IS_NA = 1 << 13,
    ENDS_IN_F = 1 << 14,
    HAS_EQUALS = 1 << 15,
    STARTS_WITH_NUMBER = 1 << 16,
    NAME_AND_WORD = 1 << 17, /* two words, with no number or '=' */
    THREE_WORDS = 1 << 18,
    OVER_THREE_WORDS = 1 << 19,
    OVER_FOUR_WORDS = 1 << 20,
};

/* The first matching row is used. KW_NONE matches any keyword. */
static const struct {
    FaultKind kind;
    KeywordId keyword;
    unsigned facts;
    const char *number;
} cases[] = {
    {FAULT_COMMENT_CHAR, KW_NONE, 0, "E0917"},
    {FAULT_UNKNOWN_KEYWORD, KW_NONE, 0, "E0916"},
    {FAULT_AFTER_END, KW_NONE, 0, "E0902"},
    {FAULT_UNKNOWN_PARAMETER, KW_COMPONENT, 0, "E0535"},
    {FAULT_UNKNOWN_PARAMETER, KW_PACKAGE, 0, "E1206"},
    {FAULT_DECIMAL_COMMA, KW_NONE, 0, "E1909"},
    {FAULT_BAD_CHOICE, KW_MODEL, 0, "E0158"},
    {FAULT_TOO_LONG, KW_PIN, 0, "E1912"},
    {FAULT_TOO_LONG, KW_PIN_MAPPING, 0, "E1912"},
    {FAULT_AMI_SYNTAX, KW_NONE, 0, "E4619"},
    {FAULT_SCALE_LETTER, KW_MODEL, ENDS_IN_F, "W1716"},

    {FAULT_MALFORMED_KEYWORD, KW_NONE, INDENTED, "E0906"},
    {FAULT_MALFORMED_KEYWORD, KW_NONE, UNCLOSED, "E0914"},
    {FAULT_MISPLACED_KEYWORD, KW_NONE, BELONGS_IN_MODEL, "E0102"},
    {FAULT_MISPLACED_KEYWORD, KW_NONE, BELONGS_IN_COMPONENT, "E0501"},

    {FAULT_PARAMETER_FORM, KW_NONE, IN_RAMP_ROW | THREE_WORDS | HAS_EQUALS, NULL},
    {FAULT_PARAMETER_FORM, KW_NONE, IN_RAMP_ROW, "E1312"},
    {FAULT_PARAMETER_FORM, KW_NONE, IN_C_COMP | OVER_FOUR_WORDS | HAS_EQUALS, "E3902"},
    {FAULT_PARAMETER_FORM, KW_NONE, OVER_THREE_WORDS, NULL},
    {FAULT_PARAMETER_FORM, KW_NONE, NAME_AND_WORD, NULL},
    {FAULT_PARAMETER_FORM, KW_NONE, IN_R_LOAD, "E1313"},
    {FAULT_PARAMETER_FORM, KW_MODEL, IN_ASSIGNMENT, "E0176"},

    {FAULT_COLUMN_COUNT, KW_DRIVER_SCHEDULE, OVER_FOUR_WORDS, "E4502"},
    {FAULT_COLUMN_COUNT, KW_DRIVER_SCHEDULE, 0, "E4501"},
    {FAULT_COLUMN_COUNT, KW_NONE, IN_TABLE | OVER_FOUR_WORDS, "E1402"},
    {FAULT_COLUMN_COUNT, KW_NONE, IN_TABLE | STARTS_WITH_NUMBER, "E1401"},

    {FAULT_BAD_NUMBER, KW_MODEL_SPEC, IS_NA, "E3808"},
    {FAULT_BAD_NUMBER, KW_MODEL_SPEC, 0, "E1909"},
    {FAULT_BAD_NUMBER, KW_SUBMODEL_SPEC, IS_NA, "E2708"},
    {FAULT_BAD_NUMBER, KW_SUBMODEL_SPEC, 0, "E1909"},
    {FAULT_BAD_NUMBER, KW_PACKAGE, IS_NA, "E1209"},
    {FAULT_BAD_NUMBER, KW_PACKAGE, 0, "E1909"},
    {FAULT_BAD_NUMBER, KW_PIN, 0, "E1909"},
    {FAULT_BAD_NUMBER, KW_DRIVER_SCHEDULE, 0, "E1909"},
    {FAULT_BAD_NUMBER, KW_RECEIVER_THRESHOLDS, 0, "E3233"},
    {FAULT_BAD_NUMBER, KW_ROW, 0, "E3103"},
    {FAULT_BAD_NUMBER, KW_PIN_NUMBERS, 0, "E1922"},
    {FAULT_BAD_NUMBER, KW_PATH_DESCRIPTION, 0, "E1922"},
    {FAULT_BAD_NUMBER, KW_MODEL, IN_ASSIGNMENT, "E0149"},
    {FAULT_BAD_NUMBER, KW_MODEL, IS_NA, "E0178"},
    {FAULT_BAD_NUMBER, KW_MODEL, 0, "E1909"},
    {FAULT_BAD_NUMBER, KW_NONE, AFTER_RANGE_KEYWORD | IS_NA, "E0178"},
    {FAULT_BAD_NUMBER, KW_NONE, AFTER_RANGE_KEYWORD, "E1909"},
    {FAULT_BAD_NUMBER, KW_SERIES_MOSFET, IN_SUBPARAMETER, NULL},
    {FAULT_BAD_NUMBER, KW_NONE, IN_TABLE | IN_SUBPARAMETER, "E2017"},
    {FAULT_BAD_NUMBER, KW_NONE, IN_I_V_TABLE | IS_NA, "E1106"},
    {FAULT_BAD_NUMBER, KW_NONE, IN_I_V_TABLE, "E1909"},
    {FAULT_BAD_NUMBER, KW_NONE, IN_TABLE | IN_FIRST_COLUMN | IS_NA, "E2019"},
    {FAULT_BAD_NUMBER, KW_NONE, IN_TABLE | IN_FIRST_COLUMN, "E2011"},
    {FAULT_BAD_NUMBER, KW_NONE, IN_TABLE, "E1909"},
};

static unsigned flag_if(bool condition, unsigned fact) {
    return condition ? fact : 0;
}

static unsigned facts_of_text(Str text) {
    Str rest = text;
    bool starts_with_number = is_known(number_of(str_next_word(&rest)));
    bool second_is_number = is_known(number_of(str_next_word(&rest)));
    size_t words = 0;
    for (rest = text; str_next_word(&rest).length;)
        words++;
    return flag_if(str_starts_with(text, "[") && !str_has(text, ']'), UNCLOSED) |
           flag_if(str_is(text, "NA"), IS_NA) | flag_if(str_ends_with(text, "F"), ENDS_IN_F) |
           flag_if(str_has(text, '='), HAS_EQUALS) |
           flag_if(starts_with_number, STARTS_WITH_NUMBER) |
           flag_if(words == 2 && !str_has(text, '=') && !second_is_number, NAME_AND_WORD) |
           flag_if(words == 3, THREE_WORDS) | flag_if(words > 3, OVER_THREE_WORDS) |
           flag_if(words > 4, OVER_FOUR_WORDS);
}

static unsigned facts_of_place(const Fault *fault, FileKind kind) {
    const Keyword *keyword = &keywords[fault->keyword];
    ParameterId parameter = fault->parameter;
    unsigned home = flag_if(keyword_belongs_in(fault->keyword, KW_MODEL), BELONGS_IN_MODEL) |
                    flag_if(keyword_belongs_in(fault->keyword, KW_COMPONENT), BELONGS_IN_COMPONENT);
    unsigned table = 0;
    if (keyword->body == BODY_TABLE)
        table =
            IN_TABLE | flag_if(keyword->most_rows == LIMIT_TABLE_ROWS, IN_I_V_TABLE) |
            flag_if(fault->kind == FAULT_BAD_NUMBER && starts_its_line(fault->at), IN_FIRST_COLUMN);
    return table | flag_if(kind == FILE_IBS, home) | flag_if(fault->is_indentation, INDENTED) |
           flag_if(keyword->argument == ARGUMENT_RANGE, AFTER_RANGE_KEYWORD) |
           flag_if(parameter, IN_SUBPARAMETER) |
           flag_if(parameters[parameter].shape == SHAPE_EQUALS, IN_ASSIGNMENT) |
           flag_if(parameter == P_DV_DT_R || parameter == P_DV_DT_F, IN_RAMP_ROW) |
           flag_if(parameter == P_C_COMP, IN_C_COMP) | flag_if(parameter == P_R_LOAD, IN_R_LOAD);
}

const char *ibischk_number_of(const Fault *fault, FileKind kind) {
    unsigned facts = facts_of_text(fault->at) | facts_of_place(fault, kind);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        if (cases[i].kind == fault->kind && !(cases[i].facts & ~facts) &&
            (!cases[i].keyword || cases[i].keyword == fault->keyword))
            return cases[i].number;
    return NULL;
}
