/* Checks which keywords and subparameters each Model_type requires, and which it does not use. */
#include "rules/ibischk.h"
#include "rules/shared/dependencies.h"

RULE(missing_supply, 9220, "model/missing-supply", ERROR, "A model does not say what its rails are",
     "A model must have [Voltage Range], or else all four reference keywords (section 6.1). The "
     "voltages of its I-V tables are measured from these.",
     .ibischk = "E0188", .quality = "5.1.4",
     .help = "add [Voltage Range] with the supply at which the tables were taken",
     .effect = EFFECT_REFUSAL);
RULE(missing_keyword, 9221, "model/missing-keyword", ERROR,
     "A model lacks a keyword that its type requires",
     "A driver needs [Ramp], even if it has waveforms or an [External Model] (BUG193; section "
     "6.1). A *_diff type needs [External Model].",
     .ibischk = "E0190",
     .help = "extract the missing data, or choose the Model_type that fits the data that is there",
     .effect = EFFECT_REFUSAL);
RULE(missing_table, 9222, "model/missing-table", WARNING,
     "A driver has no table for a state that its type can drive",
     "Without [Pullup] or [Pulldown], the pin is an open circuit in that state (section 6.1). If "
     "that is intended, use an open-drain or open-source Model_type.",
     .ibischk = "W1704 W1705 W1706 W1707", .effect = EFFECT_RESULTS);
RULE(unexpected, 9223, "model/unexpected-keyword", ERROR,
     "A model has a keyword that its type does not use",
     "Simulators ignore driver data in an input, which is a warning. The open side of an "
     "open-drain or open-source model carries no current (section 6.1), so a table with current on "
     "that side is an error. Probably Model_type is wrong.",
     .ibischk = "E1507 E1508", .effect = EFFECT_REFUSAL);
RULE(forbidden, 9227, "model/forbidden-keyword", ERROR,
     "A model has a keyword that its type forbids",
     "A series model takes no [Add Submodel], and neither it nor a Terminator takes [Algorithmic "
     "Model] (section 6.1).",
     .effect = EFFECT_REFUSAL);
RULE(missing_threshold, 9224, "model/missing-threshold", WARNING, "A receiver has no Vinl or Vinh",
     "Vinl and Vinh must be given under [Model], even if [Model Spec] gives them too (section "
     "6.1). Otherwise simulators assume the TTL levels of 0.8 V and 2 V, or the ECL levels.",
     .ibischk = "W0184", .quality = "5.2.1", .effect = EFFECT_TIMING);
RULE(missing_test_load, 9225, "model/missing-test-load", WARNING,
     "A driver has no timing test load",
     "Without Vmeas no delay can be measured. An open driver needs Rref and Vref too, or it has "
     "only one level.",
     .ibischk = "W0200 W0201", .effect = EFFECT_TIMING,
     .advice = "Without Vmeas, a tool cannot tell where the datasheet's clock-to-output time ends, "
               "so flight times are missing or are based on a default. Copy Vmeas, Cref, Rref and "
               "Vref from the datasheet's timing test circuit. Waive it for a pin without timing.");
RULE(unexpected_parameter, 9226, "model/unexpected-subparameter", WARNING,
     "A model has a subparameter that its type does not use",
     "Vinl and Vinh are for receivers, and the timing test load is for drivers (section 6.1). "
     "Probably Model_type is wrong.",
     .ibischk = "W0159 W0161 W0166 W0167 W0168 W0169",
     .help = "remove this line, or correct Model_type", .effect = EFFECT_FORM);

static void check_supply(Check *check, const Model *model) {
    if (block_child(model->block, KW_VOLTAGE_RANGE))
        return;
    Text missing = {.arena = check->scratch};
    size_t count = 0;
    for (IvTable table = 0; table < IV_TABLES; table++) {
        if (!block_child(model->block, iv_reference_keyword(table))) {
            text_join(&missing, ", ", str_of(keyword_label(iv_reference_keyword(table)).text));
            count++;
        }
    }
    if (count == IV_TABLES)
        report(check, &missing_supply, model->block->heading, "the model %s has no [Voltage Range]",
               QUOTED(model->name));
    else if (count)
        report(check, &missing_supply, model->block->heading,
               "the model %s has no [Voltage Range], and so needs %s too", QUOTED(model->name),
               text_string(&missing));
}

static bool is_driver_data(KeywordId keyword) {
    return keyword == KW_PULLUP || keyword == KW_PULLDOWN || keyword == KW_RAMP ||
           keyword == KW_RISING_WAVEFORM || keyword == KW_FALLING_WAVEFORM ||
           keyword == KW_DRIVER_SCHEDULE || keyword == KW_ISSO_PD || keyword == KW_ISSO_PU;
}

/* A wrong Model_type can explain missing driver data, but only if the model has none at all. */
static Finding *depends_on_type_if_no_driver(Finding *finding, const Model *model) {
    for (const Block *block = model->block->first_child; block; block = block->next)
        if (is_driver_data(block->keyword))
            return finding;
    return shares(depends_on(finding, datum_type(model->block)),
                  (Datum){model->block, DATUM_DRIVER, NO_STR});
}

static void need_keyword(Check *check, const Model *model, KeywordId keyword) {
    if (block_child(model->block, keyword))
        return;
    Finding *finding =
        report(check, &missing_keyword, model->block->heading, "the %s model %s has no [%s]",
               model->type->name, QUOTED(model->name), keyword_name(keyword));
    if (keyword != KW_RAMP)
        set_ibischk(finding, NULL);
    set_subject(finding, keywords[keyword].spelling);
    depends_on(finding, datum_keyword(model->block, keyword));
    if (keyword == KW_RAMP)
        depends_on_type_if_no_driver(finding, model);
}

static Finding *report_unexpected(Check *check, const Model *model, const Block *block) {
    Finding *finding =
        report(check, &unexpected, block->heading, "a model of type %s has no use for [%s]",
               model->type->name, keyword_name(block->keyword));
    set_severity(finding, WARNING);
    return shares(finding, datum_type(model->block));
}

static void check_driver_table(Check *check, const Model *model, const Circuit *circuit,
                               IvTable table) {
    bool is_needed = model_is(model, table == PULLUP ? TYPE_PULLS_UP : TYPE_PULLS_DOWN);
    Curve curve = circuit->written[table][TYP];
    if (is_needed && !model->tables[table] && !block_child(model->block, KW_EXTERNAL_MODEL) &&
        !model_is(model, TYPE_DIFFERENTIAL)) {
        Finding *finding =
            report(check, &missing_table, model->block->heading, "the %s model %s has no [%s]",
                   model->type->name, QUOTED(model->name), keyword_name(iv_keyword(table)));
        add_help(finding, "add the table or, if the buffer cannot drive %s, use an %s type",
                 table == PULLUP ? "high" : "low", table == PULLUP ? "open-drain" : "open-source");
        set_ibischk(finding, model_is(model, TYPE_PULLS_UP) && model_is(model, TYPE_PULLS_DOWN)
                                 ? NUMBER_FOR(table, [PULLUP] = "W1704", [PULLDOWN] = "W1705")
                                 : NUMBER_FOR(table, [PULLUP] = "W1707", [PULLDOWN] = "W1706"));
        set_subject(finding, keywords[iv_keyword(table)].spelling);
        if (model_is_open(model) && model->tables[PULLUP + PULLDOWN - table])
            depends_on(finding, datum_type(model->block));
        depends_on_type_if_no_driver(
            shares(finding, datum_keyword(model->block, iv_keyword(table))), model);
    } else if (!is_needed && curve.count &&
               curve_peak(curve, curve.x[0], curve.x[curve.count - 1]) > NO_CURRENT) {
        Finding *finding = report_unexpected(check, model, model->tables[table]);
        set_severity(finding, ERROR);
        set_ibischk(finding, NUMBER_FOR(table, [PULLUP] = "E1507", [PULLDOWN] = "E1508"));
    }
}

static void check_keywords(Check *check, const Model *model, const Circuit *circuit) {
    bool drives = model_is(model, TYPE_DRIVES);
    if (drives)
        need_keyword(check, model, KW_RAMP);
    if (model_is(model, TYPE_DIFFERENTIAL))
        need_keyword(check, model, KW_EXTERNAL_MODEL);
    for (const Block *block = model->block->first_child; block; block = block->next) {
        KeywordId keyword = block->keyword;
        if ((is_driver_data(keyword) && !drives) ||
            (keyword == KW_RECEIVER_THRESHOLDS && !model_is(model, TYPE_RECEIVES)))
            report_unexpected(check, model, block);
        else if ((keyword == KW_ADD_SUBMODEL && model_is(model, TYPE_SERIES)) ||
                 (keyword == KW_ALGORITHMIC_MODEL &&
                  model_is(model, TYPE_SERIES | TYPE_TERMINATOR)))
            report(check, &forbidden, block->heading, "a model of type %s cannot have [%s]",
                   model->type->name, keyword_name(keyword));
    }
    for (IvTable table = PULLDOWN; drives && table <= PULLUP; table++)
        check_driver_table(check, model, circuit, table);
}

static void check_thresholds(Check *check, const Model *model) {
    bool has_low = block_parameter(model->block, P_VINL);
    bool has_high = block_parameter(model->block, P_VINH);
    if ((has_low && has_high) || model_is(model, TYPE_DIFFERENTIAL))
        return;
    Finding *finding =
        report(check, &missing_threshold, model->block->heading, "the %s model %s has no %s%s%s",
               model->type->name, QUOTED(model->name), has_low ? "" : "Vinl",
               has_low || has_high ? "" : " and no ", has_high ? "" : "Vinh");
    add_help(finding, "add the datasheet's input thresholds under [Model] itself");
    if (!has_low && !has_high)
        depends_on(finding, datum_type(model->block));
}

static bool has_test_value(const Model *model, ParameterId in_model, ParameterId in_spec,
                           ParameterId for_edge) {
    return model_specified(model, in_spec, in_model).row ||
           block_parameter(block_child(model->block, KW_MODEL_SPEC), for_edge);
}

static void check_test_load(Check *check, const Model *model) {
    bool is_open = model_is_open(model) || model_is(model, TYPE_ECL);
    Text missing = {.arena = check->scratch};
    if (!has_test_value(model, P_VMEAS, P_SPEC_VMEAS, P_VMEAS_RISING))
        text_add(&missing, "Vmeas");
    if (is_open && !has_test_value(model, P_RREF, P_SPEC_RREF, P_RREF_RISING))
        text_join(&missing, " ", str_of("Rref"));
    if (is_open && !has_test_value(model, P_VREF, P_SPEC_VREF, P_VREF_RISING))
        text_join(&missing, " ", str_of("Vref"));
    if (!missing.length || model_is(model, TYPE_DIFFERENTIAL))
        return;
    Finding *finding =
        report(check, &missing_test_load, model->block->heading, "the %s model %s has no %s",
               model->type->name, QUOTED(model->name), CHOICES(text_string(&missing)));
    add_help(finding, "add the datasheet's timing test load, so that delays can be measured");
    set_ibischk(finding, is_open ? "W0200" : "W0201");
    depends_on_type_if_no_driver(
        invalidates(finding, (Datum){model->block, DATUM_TEST_LOAD, NO_STR}), model);
}

static void check_parameters(Check *check, const Model *model) {
    static const struct {
        ParameterId parameter;
        unsigned needs;
        const char *ibischk;
    } uses[] = {
        {P_VINL, TYPE_RECEIVES, "W0159"}, {P_VINH, TYPE_RECEIVES, "W0161"},
        {P_VMEAS, TYPE_DRIVES, "W0166"},  {P_CREF, TYPE_DRIVES, "W0167"},
        {P_RREF, TYPE_DRIVES, "W0168"},   {P_VREF, TYPE_DRIVES, "W0169"},
    };
    for (size_t i = 0; i < COUNT_OF(uses); i++) {
        const Row *row = block_parameter(model->block, uses[i].parameter);
        if (row && !model_is(model, uses[i].needs))
            set_ibischk(shares(report(check, &unexpected_parameter, row->text,
                                      "a model of type %s has no use for %s", model->type->name,
                                      parameter_name(uses[i].parameter)),
                               datum_type(model->block)),
                        uses[i].ibischk);
    }
    if (model_is(model, TYPE_RECEIVES))
        check_thresholds(check, model);
    if (model_is(model, TYPE_DRIVES))
        check_test_load(check, model);
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    if (model->is_submodel || model->block->cut_off)
        return;
    check_supply(check, model);
    if (model->type) {
        check_keywords(check, model, circuit);
        check_parameters(check, model);
    }
}

const RuleSet model_type_rules = {RULES(&missing_supply, &missing_keyword, &missing_table,
                                        &unexpected, &forbidden, &missing_threshold,
                                        &missing_test_load, &unexpected_parameter),
                                  .model = check_model};
