/* Builds the tables of keywords and subparameters, and looks names up in them. */
#include "grammar/keyword.h"

#include "grammar/base/suggest.h"

#include <limits.h>
#include <string.h>

/* Shorthand macros for keywords.def and parameters.def. */
#define IN(...) .parents = {__VA_ARGS__}
#define REPEATS .repeats = true

#define HEADER IN(KW_ANY_FILE), .in_header = true
#define REQUIRED .required_in = 1
#define NAMED .named = true, REPEATS
#define CLOSES(parent) IN(parent), REQUIRED, .closes = true
#define IN_SERIES IN(KW_ON, KW_OFF, KW_MODEL)
#define IN_MATRIX IN(KW_RESISTANCE_MATRIX, KW_INDUCTANCE_MATRIX, KW_CAPACITANCE_MATRIX)
#define PROSE .argument = ARGUMENT_TEXT, .body = BODY_PROSE
#define PHRASE(most) .argument = ARGUMENT_PHRASE, .value = {.limit = (most)}
#define WORD(most) .argument = ARGUMENT_FIELD, .value = {.limit = (most)}
#define MODEL_NAME .argument = ARGUMENT_FIELD, .value = {.type = FIELD_NAME}
#define COUNT(least) .argument = ARGUMENT_FIELD, .value = {.type = FIELD_COUNT, .sign = (least)}
#define NUMBER(in, least) .value = {.type = FIELD_NUMBER, .unit = (in), .sign = (least)}
#define STRICT_SIGN(in, least)                                                                     \
    .value = {.type = FIELD_NUMBER, .unit = (in), .sign = (least), .sign_is_strict = true}
#define LENIENT .allows_trailing_text = true
#define RANGE(in, least) .argument = ARGUMENT_RANGE, NUMBER(in, least)
#define MATRIX(in)                                                                                 \
    .argument = ARGUMENT_FIELD, .value = {.type = FIELD_CHOICE,                                    \
                                          .unit = (in),                                            \
                                          .any_case = true,                                        \
                                          .choices = "Full_matrix Banded_matrix Sparse_matrix"}
#define HEADINGS .argument = ARGUMENT_HEADINGS
#define PARAMETERS .body = BODY_PARAMETERS
#define WIDTH(fields) (1U << (fields))
#define ROWS(allowed, ...) .body = BODY_ROWS, .widths = (allowed), .columns = {__VA_ARGS__}
#define EMD_PINS(most)                                                                             \
    HEADINGS, .headings = 3,                                                                       \
              ROWS(WIDTH(2) | WIDTH(3) | WIDTH(4), {"pin", FIELD_WORD, most},                      \
                   {"signal_name", FIELD_NAME},                                                    \
                   {"signal_type", FIELD_CHOICE, .choices = "POWER GND NC", .any_case = true},     \
                   {"bus_label", FIELD_WORD, 15})
#define TABLE(axis, in, limit)                                                                     \
    .body = BODY_TABLE, .axis_unit = (axis), NUMBER(in, ANY_SIGN), .most_rows = (limit)
#define I_V_TABLE TABLE("V", "A", LIMIT_TABLE_ROWS)
#define WAVEFORM(in) TABLE("s", in, LIMIT_WAVEFORM_ROWS)

#define NEEDED .required = true
#define ANY_CASE .any_case = true
#define IN_C_COMP IN(KW_MODEL, KW_C_COMP_CORNER)
#define IN_WAVEFORM IN(KW_RISING_WAVEFORM, KW_FALLING_WAVEFORM)
#define IN_EXTERNAL IN(KW_EXTERNAL_MODEL, KW_EXTERNAL_CIRCUIT)
#define IN_EXTERNAL_OR_CALL IN(KW_EXTERNAL_MODEL, KW_EXTERNAL_CIRCUIT, KW_CIRCUIT_CALL)
#define IN_NETWORK IN(KW_INTERCONNECT_MODEL, KW_EMD_MODEL, KW_C_COMP_MODEL)
#define ONE_OF(words) .shape = SHAPE_FIELD, .value = {.type = FIELD_CHOICE, .choices = (words)}
#define NAMES(least, greatest) .shape = SHAPE_NAMES, .fewest = (least), .most = (greatest)
#define EQUALS(in, least) .shape = SHAPE_EQUALS, NUMBER(in, least)
#define CORNERS(in, least) .shape = SHAPE_RANGE, NUMBER(in, least)
#define SPEC(in, least) IN(KW_MODEL_SPEC), CORNERS(in, least)
#define THRESHOLD(in, least) IN(KW_RECEIVER_THRESHOLDS), EQUALS(in, least)
#define LOAD_PART(in) IN(KW_TEST_LOAD), EQUALS(in, NOT_NEGATIVE)

/* A column initialises only the fields that apply to it. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

const Keyword keywords[KEYWORD_COUNT] = {
    [KW_NONE] = {{"", 0}, .argument = ARGUMENT_TEXT, .body = BODY_PROSE},
#define KEYWORD(id, spelling, ...) [KW_##id] = {{spelling, sizeof(spelling) - 1}, __VA_ARGS__},
#include "grammar/keywords.def"
};

const Parameter parameters[PARAMETER_COUNT] = {
    [P_NONE] = {{"", 0}},
#define PARAMETER(id, name, ...) [P_##id] = {{name, sizeof(name) - 1}, __VA_ARGS__},
#include "grammar/parameters.def"
};

/* The lengths of the names, in byte arrays, so that memchr() can find the candidates quickly. */
#undef KEYWORD
#undef PARAMETER
static const unsigned char keyword_lengths[KEYWORD_COUNT] = {
#define KEYWORD(id, spelling, ...) [KW_##id] = sizeof(spelling) - 1,
#include "grammar/keywords.def"
};

static const unsigned char parameter_lengths[PARAMETER_COUNT] = {
#define PARAMETER(id, name, ...) [P_##id] = sizeof(name) - 1,
#include "grammar/parameters.def"
};

/* Returns the first id at or after `from` whose name has the same length as `name`, or 0. */
static unsigned next_of_same_length(const unsigned char *lengths, size_t count, unsigned from,
                                    Str name) {
    const unsigned char *found =
        name.length <= UCHAR_MAX ? memchr(lengths + from, (int)name.length, count - from) : NULL;
    return found ? (unsigned)(found - lengths) : 0;
}

Label keyword_label(KeywordId id) {
    Str spelling = keywords[id].spelling;
    Label label;
    label.text[0] = '[';
    memcpy(label.text + 1, spelling.start, spelling.length);
    memcpy(label.text + 1 + spelling.length, "]", sizeof "]");
    return label;
}

static bool is_spelled(const Keyword *keyword, Str spelling) {
    for (size_t i = 0; i < spelling.length; i++) {
        char written = (char)(spelling.start[i] == '_' ? ' ' : lower_case(spelling.start[i]));
        if (written != lower_case(keyword->spelling.start[i]))
            return false;
    }
    return true;
}

KeywordId keyword_named(Str spelling) {
    for (KeywordId id = KW_IBIS_VER;
         (id = next_of_same_length(keyword_lengths, KEYWORD_COUNT, id, spelling)); id++)
        if (is_spelled(&keywords[id], spelling))
            return id;
    return KW_NONE;
}

static bool is_among(const KeywordId *parents, size_t count, KeywordId parent) {
    for (size_t i = 0; i < count && parents[i]; i++)
        if (parents[i] == parent || (parents[i] == KW_ANY_FILE && is_root(parent)))
            return true;
    return false;
}

bool keyword_belongs_in(KeywordId id, KeywordId parent) {
    return is_among(keywords[id].parents, MAX_PARENTS, parent);
}

bool keyword_required_in(KeywordId id, KeywordId parent) {
    return is_among(keywords[id].parents, keywords[id].required_in, parent);
}

bool parameter_belongs_in(ParameterId id, KeywordId parent) {
    return is_among(parameters[id].parents, MAX_PARENTS, parent);
}

ParameterId parameter_named(Str name, KeywordId parent) {
    for (ParameterId id = P_NONE + 1;
         (id = next_of_same_length(parameter_lengths, PARAMETER_COUNT, id, name)); id++)
        if (parameter_belongs_in(id, parent) && str_alike(parameters[id].name, name))
            return id;
    return P_NONE;
}

ParameterId parameter_resembling(Str name, KeywordId parent) {
    Suggestion suggestion = suggestion_for(name);
    ParameterId best = P_NONE;
    for (ParameterId id = P_NONE + 1; id < PARAMETER_COUNT; id++)
        if (parameter_belongs_in(id, parent) && suggestion_offer(&suggestion, parameters[id].name))
            best = id;
    return best;
}
