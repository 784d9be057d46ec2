/* Checks that [Test Data] and [Test Load], which describe golden waveforms, are complete. */
#include "checker/engine/finding_extras.h"
#include "rules/ibischk.h"
#include "rules/pin/list.h"
#include "rules/shared/needs.h"

RULE(test_data, 9300, "golden/test-data", ERROR, "[Test Data] cannot be reproduced",
     "[Test Data] needs at least one waveform, a driver, and a [Test Load] of the same type "
     "(section 6.4). Driver_model_inv is for Differential data.",
     .effect = EFFECT_REFUSAL);
RULE(test_load, 9301, "golden/test-load", ERROR, "[Test Load] is incomplete",
     "Td needs Zo, each Rp needs its V_term, and a receiver model must be able to receive or "
     "terminate (section 6.4). Differential parts in a single-ended load are ignored, which is a "
     "warning.",
     .effect = EFFECT_REFUSAL);

static void check_model_role(Check *check, const Rule *rule, Str name, bool must_drive) {
    const Model *model = name.length ? find_model(check, name) : NULL;
    if (model && model->type &&
        (must_drive ? !model_is(model, TYPE_DRIVES) : model_is(model, TYPE_SERIES)))
        report(check, rule, name, "%s is of type %s, and cannot be the %s", QUOTED(name),
               model->type->name, must_drive ? "driver" : "receiver");
}

static void refuse_if_single_ended(Check *check, const Rule *rule, const Block *block, Str type,
                                   ParameterId parameter) {
    const Row *row = block_parameter(block, parameter);
    if (row && str_is(type, "Single_ended"))
        set_severity(report(check, rule, row->text, "%s is only for the Differential type",
                            parameter_name(parameter)),
                     rule == &test_load ? WARNING : ERROR);
}

static void check_data(Check *check, const Block *block) {
    Str type = parameter_word(block, P_TEST_DATA_TYPE);
    check_model_role(check, &test_data, parameter_word(block, P_DRIVER_MODEL), true);
    check_model_role(check, &test_data, parameter_word(block, P_DRIVER_MODEL_INV), true);
    refuse_if_single_ended(check, &test_data, block, type, P_DRIVER_MODEL_INV);
    Str name = parameter_word(block, P_TEST_LOAD);
    const Block *load = document_block(check->document, KW_TEST_LOAD, name);
    Str load_type = parameter_word(load, P_TEST_LOAD_TYPE);
    if (name.length && !load && !check->ast->lost_definitions)
        suggest_from(
            check, report(check, &test_data, name, "the test load %s is not defined", QUOTED(name)),
            name, &check->document->block_named[KW_TEST_LOAD]);
    else if (type.length && load_type.length && !str_alike(type, load_type))
        report(check, &test_data, name, "the test load %s is %s, but this data is %s", QUOTED(name),
               PLAIN(load_type), PLAIN(type));
    if (!block->first_child && !block->cut_off)
        report(check, &test_data, block->heading, "[Test Data] has no waveform");
    for (const Block *table = block->first_child; table; table = table->next)
        if (str_starts_with(keywords[table->keyword].spelling, "Diff") &&
            str_is(type, "Single_ended"))
            set_former_rule(report_ibischk_refusal(check, table->heading, REFUSED_DIFF_WAVEFORM),
                            &test_data);
}

static void check_load(Check *check, const Block *block) {
    static const Need needs[] = {{P_TD, P_ZO},
                                 {P_RP1_NEAR, P_V_TERM1},
                                 {P_RP1_FAR, P_V_TERM1},
                                 {P_RP2_NEAR, P_V_TERM2},
                                 {P_RP2_FAR, P_V_TERM2}};
    Str type = parameter_word(block, P_TEST_LOAD_TYPE);
    check_needs(check, &test_load, block, needs, COUNT_OF(needs), NULL);
    check_model_role(check, &test_load, parameter_word(block, P_RECEIVER_MODEL), false);
    check_model_role(check, &test_load, parameter_word(block, P_RECEIVER_MODEL_INV), false);
    refuse_if_single_ended(check, &test_load, block, type, P_R_DIFF_NEAR);
    refuse_if_single_ended(check, &test_load, block, type, P_R_DIFF_FAR);
    refuse_if_single_ended(check, &test_load, block, type, P_RECEIVER_MODEL_INV);
}

static void check_block(Check *check, const Block *block) {
    if (block->keyword == KW_TEST_DATA)
        check_data(check, block);
    else if (block->keyword == KW_TEST_LOAD)
        check_load(check, block);
}

const RuleSet golden_keyword_rules = {RULES(&test_data, &test_load), .block = check_block};
