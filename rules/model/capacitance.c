/* Checks C_comp, [C Comp Corner] and [C Comp Model]. The terminals of [C Comp Model] are checked
 * together with the terminals of interconnect models. */
#include "rules/shared/dependencies.h"
#include "rules/value/plausibility.h"

RULE(missing, 9230, "model/missing-c-comp", ERROR, "A model has no die capacitance",
     "A model needs C_comp or at least one C_comp_* (section 6.1), unless it has an [External "
     "Model] (6.3). [C Comp Corner] needs one of them too.",
     .ibischk = "E0181 E0279 E0280 E0281 E0282",
     .help = "add C_comp with the capacitance of the die's pad, without the package",
     .effect = EFFECT_REFUSAL);
RULE(both_forms, 9231, "model/c-comp-twice", WARNING, "A model has both C_comp and C_comp_*",
     "Each simulator chooses which of the two forms it uses (section 6.1), so results can differ "
     "between tools.",
     .ibischk = "W0278", .effect = EFFECT_RESULTS);
RULE(implausible, 9232, "model/implausible-c-comp", ERROR,
     "A die capacitance is negative or above 1000 pF",
     "Such a value almost surely lacks its scale letter. It is a warning, except for a negative "
     "value in [C Comp Corner], which ibischk fails.",
     .ibischk = "W1716", .quality = "5.1.2", .effect = EFFECT_RESULTS);
RULE(without_driver, 9233, "model/c-comp-without-driver", NOTE,
     "A model that cannot drive has C_comp_pullup or C_comp_pulldown",
     "This is legal (BUG203), but those rails belong to a driver (section 6.1).",
     .effect = EFFECT_FORM);
RULE(network, 9234, "model/c-comp-model", ERROR, "[C Comp Model] is incomplete or ambiguous",
     "[C Comp Model] needs a [C Comp Corner] in the same model, a Buffer_I/O terminal and a "
     "reference terminal. Its mode must be possible for the Model_type. A model may have one [C "
     "Comp Model], or one for Driving and one for Non-Driving. It is a warning if there is one for "
     "All in addition to one of those.",
     .ibischk = "E6822 E6825", .effect = EFFECT_REFUSAL);

static const double MAX_C_COMP = 1000e-12; /* ibischk's limit */

static bool is_c_comp(const Row *row) {
    return parameter_belongs_in(row->parameter, KW_C_COMP_CORNER);
}

static void check_value(Check *check, const Block *block, const Row *row) {
    bool is_negative_an_error = block->keyword == KW_C_COMP_CORNER;
    Corner worst = CORNER_COUNT;
    FOR_EACH_CORNER (corner) {
        double value = row_number(row, corner);
        if ((value < 0 || value > MAX_C_COMP) &&
            (worst == CORNER_COUNT ||
             (is_negative_an_error && value < 0 && row_number(row, worst) > 0)))
            worst = corner;
    }
    if (worst == CORNER_COUNT)
        return;
    double value = row_number(row, worst);
    Finding *finding = report(check, &implausible, row_word(row, worst), "%s is %s, which is %s",
                              parameter_name(row->parameter), SI(value, "F"),
                              value < 0 ? "negative" : "far too large for a die");
    suggest_scale(check, shares(finding, datum_at(row_word(row, worst))), Q_C_COMP,
                  row_word(row, worst));
    set_severity(finding, value < 0 && is_negative_an_error ? ERROR : WARNING);
    if (value < 0 || block->keyword != KW_MODEL || row->parameter != P_C_COMP)
        set_ibischk(finding, NULL);
}

static const char *number_of_missing_c_comp(const Model *model) {
    if (!model_is(model, TYPE_DRIVES))
        return model_is(model, TYPE_SWITCH) ? "E0280" : "E0279";
    if (!model_is(model, TYPE_PULLS_UP))
        return "E0281";
    return model_is(model, TYPE_PULLS_DOWN) ? "E0181" : "E0282";
}

static void check_values(Check *check, const Model *model, const Block *block) {
    const Row *whole = block_parameter(block, P_C_COMP);
    const Row *part = NULL;
    FOR_EACH_ROW (row, block) {
        if (!is_c_comp(row))
            continue;
        check_value(check, block, row);
        part = part || row->parameter == P_C_COMP ? part : row;
        bool is_of_driver =
            row->parameter == P_C_COMP_PULLUP || row->parameter == P_C_COMP_PULLDOWN;
        if (is_of_driver && model->type && !model_is(model, TYPE_DRIVES | TYPE_SERIES))
            report(check, &without_driver, row->text, "a model of type %s has no driver for %s",
                   model->type->name, parameter_name(row->parameter));
    }
    if (!whole && !part && block_is_whole(block) && !block_child(block, KW_EXTERNAL_MODEL)) {
        Finding *finding =
            report(check, &missing, block->heading, "%s has no C_comp",
                   block == model->block
                       ? arena_format(check->scratch, "the model %s", QUOTED(model->name))
                       : "[C Comp Corner]");
        if (block == model->block)
            set_ibischk(finding, number_of_missing_c_comp(model));
    } else if (whole && part && block == model->block) {
        add_help(report(check, &both_forms, whole->text, "C_comp is given together with %s",
                        parameter_name(part->parameter)),
                 "keep one form, so that all simulators agree");
    }
}

/* The choices of C_comp_model_mode, in their order. The values also work as a bit mask. */
enum { DRIVING = 1, NON_DRIVING = 2, ALL_MODES = 3 };

static void check_mode(Check *check, const Model *model, Str mode, unsigned modes) {
    unsigned possible = NON_DRIVING;
    if (model_is(model, TYPE_DRIVES))
        possible = model_is(model, TYPE_HAS_ENABLE) ? ALL_MODES : DRIVING;
    if (model->type && !(modes & possible))
        set_ibischk(depends_on(report(check, &network, mode, "a model of type %s is never %s",
                                      model->type->name, PLAIN(mode)),
                               datum_type(model->block)),
                    "E6825");
}

static void check_terminal_types(Check *check, const Block *block) {
    bool has_signal = false;
    bool has_reference = false;
    FOR_EACH_ROW (row, block) {
        has_signal |= !row->parameter && str_is(row_word(row, 1), "Buffer_I/O");
        has_reference |= !row->parameter && word_index("Buffer_I/O Buffer_I", row_word(row, 1)) < 0;
    }
    if (!has_signal)
        report(check, &network, block->heading, "[C Comp Model] has no Buffer_I/O terminal");
    if (!has_reference) {
        Finding *finding =
            report(check, &network, block->heading, "[C Comp Model] has no reference terminal");
        add_help(finding, "a capacitance lies between the pad and a rail; add a terminal such as "
                          "Pulldown_ref or A_gnd");
        set_subject(finding, str_of("reference"));
        set_ibischk(finding, "E6822");
    }
}

static void check_networks(Check *check, const Model *model) {
    unsigned covered = 0;
    unsigned chosen = 0; /* one bit for each choice */
    FOR_EACH_CHILD (block, model->block, KW_C_COMP_MODEL) {
        Str mode = parameter_word(block, P_C_COMP_MODEL_MODE);
        int choice = word_index(parameters[P_C_COMP_MODEL_MODE].value.choices, mode);
        if (!covered && !block_child(model->block, KW_C_COMP_CORNER))
            report(check, &network, block->heading,
                   "[C Comp Model] needs [C Comp Corner], for tools that cannot use the network");
        if (block->argument.count)
            report(check, &network, block->argument.text, "[C Comp Model] takes no name");
        unsigned modes = (unsigned)(choice + 1);
        if (covered & modes)
            set_severity(report(check, &network, block->heading,
                                "an earlier [C Comp Model] already covers this mode"),
                         chosen >> modes & 1U ? ERROR : WARNING);
        if (block_is_whole(block))
            check_terminal_types(check, block);
        if (modes)
            check_mode(check, model, mode, modes);
        covered |= modes;
        chosen |= 1U << modes;
    }
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    (void)circuit;
    if (model->is_submodel || model->block->cut_off)
        return;
    check_values(check, model, model->block);
    if (block_child(model->block, KW_C_COMP_CORNER))
        check_values(check, model, block_child(model->block, KW_C_COMP_CORNER));
    check_networks(check, model);
}

const RuleSet model_capacitance_rules = {
    RULES(&missing, &both_forms, &implausible, &without_driver, &network), .model = check_model,
    .is_electrical = true};
