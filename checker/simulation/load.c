/* Reads a test load from a [Test Load], a line of text or a fixture. */
#include "checker/simulation/load.h"

#include "grammar/base/label.h"
#include "grammar/base/suggest.h"

static const ParameterId resistors[][2] = {{P_RP1_NEAR, P_RP1_FAR}, {P_RP2_NEAR, P_RP2_FAR}};

TestLoad load_without_parts(void) {
    TestLoad load = {.terminations = {range_of_value(NAN), range_of_value(NAN)}};
    for (size_t i = 0; i < LOAD_PARTS; i++)
        load.parts[i] = NAN;
    return load;
}

static const char *why_incomplete(Arena *arena, const TestLoad *load) {
    for (ParameterId part = P_C1_NEAR; part <= P_R_DIFF_FAR; part++)
        if (load_part(load, part) < 0)
            return arena_format(arena, "%s is negative", parameter_name(part));
    if (load_has_line(load) && !(load_part(load, P_ZO) > 0))
        return "Td needs a Zo above zero";
    for (size_t i = 0; i < COUNT_OF(resistors); i++)
        for (size_t end = 0; end < COUNT_OF(resistors[i]); end++)
            if (is_known(load_part(load, resistors[i][end])) &&
                !range_is_known(load->terminations[i]))
                return arena_format(arena, "%s needs V_term%zu", parameter_name(resistors[i][end]),
                                    i + 1);
    return NULL;
}

/* `names` holds the values of Receiver_model and Receiver_model_inv. */
static TestLoad completed(Arena *arena, const Document *document, TestLoad load,
                          const Str names[2]) {
    for (size_t leg = 0; leg < (load.is_differential ? 2U : 1U); leg++) {
        Str name = names[leg].length ? names[leg] : names[0];
        load.receivers[leg] = name.length ? document_model(document, name) : NULL;
        if (name.length && !load.receivers[leg] && !load.failure)
            load.failure =
                arena_format(arena, "the receiver %s is not a [Model] of this file", QUOTED(name));
    }
    load.failure = load.failure ? load.failure : why_incomplete(arena, &load);
    return load;
}

TestLoad load_of_block(Arena *arena, const Document *document, const Block *block) {
    TestLoad load = load_without_parts();
    bool is_whole = block_is_whole(block);
    FOR_EACH_ROW (row, block)
        is_whole &= !row->damaged;
    load.failure = is_whole ? NULL : "a line of the [Test Load] cannot be read";
    load.is_differential = str_is(parameter_word(block, P_TEST_LOAD_TYPE), "Differential");
    for (ParameterId part = P_C1_NEAR; part <= P_R_DIFF_FAR; part++)
        load_set_part(&load, part, parameter_number(block, part));
    load.terminations[0] = range_of_parameter(block, P_V_TERM1);
    load.terminations[1] = range_of_parameter(block, P_V_TERM2);
    return completed(arena, document, load,
                     (Str[]){parameter_word(block, P_RECEIVER_MODEL),
                             parameter_word(block, P_RECEIVER_MODEL_INV)});
}

/* A comma between two digits is a decimal comma. */
static bool ends_word(Str text, size_t at) {
    char c = text.start[at];
    return is_blank(c) || c == '\n' || c == '=' || c == ';' ||
           (c == ',' && !is_digit(text.start[at + 1]));
}

static Str next_word(Str *rest) {
    while (rest->length && ends_word(*rest, 0))
        *rest = str_skip(*rest, 1);
    Str word = {rest->start, 0};
    while (word.length < rest->length && !ends_word(*rest, word.length))
        word.length++;
    *rest = str_skip(*rest, word.length);
    return word;
}

static const char *set_number(Arena *arena, TestLoad *load, ParameterId id, Str word) {
    double value = str_has(word, ',') ? number_with_decimal_comma(word) : number_of(word);
    const char *misreading = number_misreading(word, parameters[id].value.unit);
    if (!is_known(value))
        return arena_format(arena, "%s needs a number, not %s", parameter_name(id), QUOTED(word));
    if (misreading)
        return arena_format(arena, "%s is %s, but %s", parameter_name(id), QUOTED(word),
                            misreading);
    if (id >= P_V_TERM1)
        load->terminations[id - P_V_TERM1] = range_of_value(value);
    else
        load_set_part(load, id, value);
    load->is_differential |= id == P_R_DIFF_NEAR || id == P_R_DIFF_FAR;
    return NULL;
}

static const char *set_word(Arena *arena, TestLoad *load, Str *receivers, Str name, Str value) {
    Suggestion suggestion = suggestion_for(name);
    ParameterId id = P_TEST_LOAD_TYPE;
    for (; id <= P_RECEIVER_MODEL_INV && !str_alike(name, parameters[id].name); id++)
        suggestion_offer(&suggestion, parameters[id].name);
    if (id > P_RECEIVER_MODEL_INV)
        return arena_format(arena, "%s is not a subparameter of [Test Load]%s", QUOTED(name),
                            suggestion.best.length
                                ? arena_format(arena, "; did you mean %s?", QUOTED(suggestion.best))
                                : "");
    if (!value.length)
        return arena_format(arena, "%s has no value", parameter_name(id));
    if (id == P_TEST_LOAD_TYPE && word_index("Single_ended Differential", value) < 0)
        return "Test_load_type is Single_ended or Differential";
    if (id == P_TEST_LOAD_TYPE)
        load->is_differential |= str_is(value, "Differential");
    else if (id >= P_RECEIVER_MODEL)
        receivers[id - P_RECEIVER_MODEL] = value;
    else
        return set_number(arena, load, id, value);
    load->is_differential |= id == P_RECEIVER_MODEL_INV;
    return NULL;
}

TestLoad load_of_words(Arena *arena, const Document *document, Str words) {
    TestLoad load = load_without_parts();
    Str receivers[] = {NO_STR, NO_STR};
    Map given = {0};
    for (Str name = next_word(&words); name.length && !load.failure; name = next_word(&words))
        load.failure = set_add(arena, &given, arena_lower_case(arena, name))
                           ? set_word(arena, &load, receivers, name, next_word(&words))
                           : arena_format(arena, "%s is given twice", QUOTED(name));
    return completed(arena, document, load, receivers);
}

TestLoad load_of_fixture(const Waveform *waveform) {
    TestLoad load = load_without_parts();
    load_set_part(&load, P_RS_NEAR, waveform_part(waveform, P_R_DUT));
    load_set_part(&load, P_LS_NEAR,
                  waveform_part(waveform, P_L_DUT) + waveform_part(waveform, P_L_FIXTURE));
    load_set_part(&load, P_C2_NEAR, waveform_capacitance(waveform));
    load_set_part(&load, P_RP1_NEAR, waveform_part(waveform, P_R_FIXTURE));
    load.terminations[0] = waveform->fixture.voltage;
    return load;
}

static Range termination_for(const Model *driver) {
    if (!model_is_push_pull(driver) || model_is(driver, TYPE_ECL))
        return model_ramp_load(driver, true).voltage;
    FOR_EACH (const Waveform, waveform, driver->waveforms)
        if (waveform_is_current_mode(driver, waveform))
            return waveform->fixture.voltage;
    Range middle = {0};
    FOR_EACH_CORNER (corner)
        middle.at[corner] =
            (model_lowest_rail(driver, corner) + model_highest_rail(driver, corner)) / 2;
    return middle;
}

TestLoad load_of_matched_line(const Model *driver, double delay) {
    const double impedance = 50;
    TestLoad load = load_without_parts();
    load_set_part(&load, P_TD, delay);
    load_set_part(&load, P_ZO, impedance);
    load_set_part(&load, P_RP1_FAR, impedance);
    load.terminations[0] = termination_for(driver);
    return load;
}

static double part_or(const TestLoad *load, ParameterId part, double absent) {
    return is_known(load_part(load, part)) ? load_part(load, part) : absent;
}

/* If there is a transmission line, the edge sees its Zo and not the parts behind it. */
double load_impedance(const TestLoad *load, double edge_time) {
    double conductance = 1 / part_or(load, P_RP1_NEAR, INFINITY) +
                         1 / part_or(load, P_RP2_NEAR, INFINITY) +
                         2 / part_or(load, P_R_DIFF_NEAR, INFINITY) +
                         (part_or(load, P_C1_NEAR, 0) + part_or(load, P_C2_NEAR, 0)) / edge_time;
    if (load_has_line(load))
        conductance += 1 / load_part(load, P_ZO);
    else
        conductance += 1 / part_or(load, P_RP1_FAR, INFINITY) +
                       1 / part_or(load, P_RP2_FAR, INFINITY) +
                       2 / part_or(load, P_R_DIFF_FAR, INFINITY) +
                       (part_or(load, P_C1_FAR, 0) + part_or(load, P_C2_FAR, 0)) / edge_time;
    return part_or(load, P_RS_NEAR, 0) + 1 / conductance;
}
