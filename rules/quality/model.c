/* IBIS Quality sections 5.1, 5.2 and 5.6: a model's conditions, thresholds and test load. */
#include "rules/quality/quality.h"

QUALITY_RULE(capacitance, 9410, "quality/c-comp",
             "C_comp is zero, unusually large, or not the sum of its parts",
             "C_comp must be positive. A total above 20 pF should be explained in [Notes]. If both "
             "the total and its parts are given, they must agree to within 1%.",
             "5.1.2", .effect = EFFECT_RESULTS);
QUALITY_RULE(conditions, 9411, "quality/conditions",
             "The temperature or supply range is missing or unusual",
             "A model needs [Temperature Range]. The supply normally stays within 10% of nominal, "
             "and models with one nominal supply have the same min and max.",
             "5.1.3 5.1.4", .effect = EFFECT_RESULTS);
QUALITY_RULE(thresholds, 9412, "quality/thresholds",
             "A receiver's thresholds or overshoot limits are missing or do not follow the supply",
             "A receiver has S_overshoot_high and S_overshoot_low. Vinl and Vinh of [Model] equal "
             "a column of [Model Spec], whose values usually move with the supply. With "
             "hysteresis, Vmeas lies between Vinl+ and Vinh-.",
             "5.2.1 5.2.2 5.2.3 5.2.5 5.2.6 5.2.8", .effect = EFFECT_TIMING);
QUALITY_RULE(test_load, 9413, "quality/test-load", "The timing test load does not suit the driver",
             "Vref is above Vmeas for an open drain, and below it for an open source or ECL. "
             "Levels that move with the supply are given for each corner in [Model Spec].",
             "5.6.1 5.6.2", .effect = EFFECT_TIMING);

/* From IBIS Quality 5.1.2 and 5.1.4; the tolerance allows for rounding. */
static const double LARGE_C_COMP = 20e-12;
static const double USUAL_SUPPLY_SPREAD = 0.10;
static const double TOLERANCE = 0.01;

static bool differs(double a, double b) {
    return fabs(a - b) > TOLERANCE * fmax(fabs(a), fabs(b));
}

static void check_capacitance(Check *check, const Model *model) {
    const Row *whole = block_parameter(model->block, P_C_COMP);
    const Row *part = NULL;
    double sum = 0;
    FOR_EACH_ROW (row, model->block) {
        if (row->parameter != P_C_COMP && parameter_belongs_in(row->parameter, KW_C_COMP_CORNER)) {
            part = row;
            sum += row_number(row, TYP);
        }
    }
    const Row *shown = whole ? whole : part;
    double total = whole ? row_number(whole, TYP) : sum;
    if (!shown || model_is(model, TYPE_SERIES))
        return;
    if (total == 0)
        fail_quality(report(check, &capacitance, shown->text, "the die capacitance is zero"),
                     "5.1.2");
    else if (whole && part && differs(total, sum))
        fail_quality(report(check, &capacitance, shown->text,
                            "C_comp is %s, but its parts add up to %s", SI(total, "F"),
                            SI(sum, "F")),
                     "5.1.2");
    else if (total > LARGE_C_COMP)
        hint_quality(report(check, &capacitance, shown->text,
                            "a die capacitance of %s should be explained in [Notes]",
                            SI(total, "F")),
                     "5.1.2");
}

static void check_conditions(Check *check, const Model *model) {
    Range supply = model->rails[PULLUP];
    if (!block_child(model->block, KW_TEMPERATURE_RANGE))
        fail_quality(report(check, &conditions, model->block->heading,
                            "the model has no [Temperature Range]"),
                     "5.1.3");
    if (!supply.row || !range_is_known(supply))
        return;
    double spread =
        fmax(fabs(supply.at[MIN] / supply.at[TYP] - 1), fabs(supply.at[MAX] / supply.at[TYP] - 1));
    Str nominal = str_of(arena_format(check->arena, "supply %.4g", supply.at[TYP]));
    const Model *first = map_add(check->arena, &check->memo, nominal, model);
    if (spread > USUAL_SUPPLY_SPREAD + TOLERANCE && isfinite(spread))
        hint_quality(report(check, &conditions, supply.row->text,
                            "the supply differs by %s from nominal; check it against the datasheet",
                            PERCENT(spread)),
                     "5.1.4");
    else if (first && (differs(first->rails[PULLUP].at[MIN], supply.at[MIN]) ||
                       differs(first->rails[PULLUP].at[MAX], supply.at[MAX])))
        hint_quality(report(check, &conditions, supply.row->text,
                            "the model %s has the same nominal supply, but another min or max",
                            QUOTED(first->name)),
                     "5.1.4");
}

static bool runs_against_supply(const Model *model, Range range) {
    return (range.at[MAX] - range.at[MIN]) *
               (model->rails[PULLUP].at[MAX] - model->rails[PULLUP].at[MIN]) <
           0;
}

static void check_threshold(Check *check, const Model *model, const Block *spec,
                            ParameterId in_model, ParameterId in_spec) {
    const Row *row = block_parameter(model->block, in_model);
    Range range = range_of_parameter(spec, in_spec);
    double value = row_number(row, 0);
    if (differs(value, range.at[TYP]) && differs(value, range.at[MIN]) &&
        differs(value, range.at[MAX]))
        fail_quality(report(check, &thresholds, row->text,
                            "%s is %s, which is none of its three values in [Model Spec]",
                            parameter_name(in_model), SI(value, "V")),
                     "5.2.1");
}

static void check_receiver(Check *check, const Model *model, const Block *spec) {
    static const struct {
        ParameterId parameter;
        const char *check;
    } tracking[] = {
        {P_SPEC_VINH, "5.2.2"}, {P_S_OVERSHOOT_HIGH, "5.2.6"}, {P_D_OVERSHOOT_HIGH, "5.2.8"}};
    check_threshold(check, model, spec, P_VINL, P_SPEC_VINL);
    check_threshold(check, model, spec, P_VINH, P_SPEC_VINH);
    if (!block_parameter(spec, P_S_OVERSHOOT_HIGH) || !block_parameter(spec, P_S_OVERSHOOT_LOW))
        add_help(
            fail_quality(report(check, &thresholds, (spec ? spec : model->block)->heading,
                                "the receiver has no S_overshoot_high and S_overshoot_low"),
                         "5.2.5"),
            "add the datasheet's functional limits to [Model Spec]; if it gives none, waive this");
    if (!block_parameter(spec, P_SPEC_VINH) && !model->diff_pair)
        hint_quality(
            report(check, &thresholds, model->block->heading,
                   "if the thresholds move with the supply, [Model Spec] must give them for "
                   "each corner"),
            "5.2.2");
    for (size_t i = 0; i < COUNT_OF(tracking); i++) {
        Range range = range_of_parameter(spec, tracking[i].parameter);
        if (runs_against_supply(model, range))
            hint_quality(report(check, &thresholds, range.row->text, "%s falls as the supply rises",
                                parameter_name(tracking[i].parameter)),
                         tracking[i].check);
    }
    Range vmeas = model_specified(model, P_SPEC_VMEAS, P_VMEAS);
    if (vmeas.at[TYP] <= parameter_number(spec, P_VINL_PLUS) ||
        vmeas.at[TYP] >= parameter_number(spec, P_VINH_MINUS))
        hint_quality(report(check, &thresholds, vmeas.row->text,
                            "Vmeas is not between Vinl+ and Vinh-; a comment should say why"),
                     "5.2.3");
}

static void check_driver(Check *check, const Model *model, const Block *spec) {
    Range vmeas = model_specified(model, P_SPEC_VMEAS, P_VMEAS);
    Range vref = model_specified(model, P_SPEC_VREF, P_VREF);
    bool is_open_drain = !model_is(model, TYPE_PULLS_UP);
    bool pulls_from_below = !model_is(model, TYPE_PULLS_DOWN) || model_is(model, TYPE_ECL);
    if ((is_open_drain && !(vref.at[TYP] > vmeas.at[TYP])) ||
        (pulls_from_below && !(vref.at[TYP] < vmeas.at[TYP])))
        fail_quality(report(check, &test_load, vref.row ? vref.row->text : model->block->heading,
                            "a driver of type %s needs a Vref %s its Vmeas", model->type->name,
                            is_open_drain ? "above" : "below"),
                     "5.6.2");
    bool supply_varies = differs(model->rails[PULLUP].at[MIN], model->rails[PULLUP].at[MAX]);
    if (supply_varies && !block_parameter(spec, P_SPEC_VMEAS) && range_is_known(vmeas) &&
        !differs(vmeas.at[TYP], model_supply(model, TYP) / 2))
        hint_quality(
            report(check, &test_load, vmeas.row->text,
                   "Vmeas is half the typ supply; if it follows the supply, [Model Spec] must "
                   "give it for each corner"),
            "5.6.1");
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    (void)circuit;
    if (!model->type || model->block->cut_off)
        return;
    const Block *spec = block_child(model->block, KW_MODEL_SPEC);
    check_capacitance(check, model);
    check_conditions(check, model);
    if (model_is(model, TYPE_RECEIVES))
        check_receiver(check, model, spec);
    if (model_is(model, TYPE_DRIVES))
        check_driver(check, model, spec);
}

const RuleSet quality_model_rules = {RULES(&capacitance, &conditions, &thresholds, &test_load),
                                     .model = check_model, .quality_only = true};
