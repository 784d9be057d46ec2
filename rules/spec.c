/* Checks [Model Spec] and [Receiver Thresholds]. */
#include "rules/shared/dependencies.h"
#include "rules/shared/needs.h"

RULE(incomplete, 9240, "spec/incomplete", ERROR,
     "A [Model Spec] value lacks the other values that it needs",
     "Some values need others (section 6.1). A dynamic overshoot needs its time and the static "
     "limit. An overshoot area needs its amplitude. A pulse level needs Pulse_time. Weak_V needs "
     "either Weak_R or Weak_I. A value for one edge needs the value for the other edge, and "
     "excludes the value for both edges. Hysteresis needs all of Vinh+, Vinh-, Vinl+ and Vinl-. An "
     "incomplete hysteresis is a warning, because tools ignore it.",
     .quality = "5.2.3 5.2.4 5.2.7", .effect = EFFECT_TIMING);
RULE(overshoot, 9241, "spec/overshoot-order", WARNING,
     "A dynamic overshoot limit is tighter than the static one",
     "A dynamic limit holds for a short time only, so it must allow at least as much overshoot as "
     "the static limit (section 6.1).",
     .effect = EFFECT_TIMING);
RULE(odd_limit, 9245, "spec/limit-inside-swing", WARNING,
     "An overshoot or pulse limit lies on the wrong side",
     "An undershoot limit must be at or below ground. The level of a pulse that must not switch "
     "the input has to be beyond the nearest hysteresis threshold. Otherwise it has no effect "
     "(section 6.1).",
     .ibischk = "W3810 W3817 W3818", .effect = EFFECT_TIMING);
RULE(spec_for_type, 9242, "spec/unexpected", WARNING,
     "[Model Spec] has a value that the model's type does not use",
     "Thresholds and pulse immunity are for receivers, and timing test loads are for drivers "
     "(section 6.1).",
     .effect = EFFECT_FORM);
RULE(thresholds_missing, 9243, "spec/thresholds-incomplete", ERROR,
     "[Receiver Thresholds] lacks a value that its use needs",
     "A single-ended receiver needs Vth, the four offsets and Tslew_ac; one on a [Diff Pin] pair "
     "needs Vcross_low, Vcross_high, Vdiff_ac, Vdiff_dc and Tdiffslew_ac (section 6.1). A missing "
     "one is a warning, as in ibischk. It is an error if Threshold_sensitivity lacks "
     "Reference_supply, or if Reference_supply names a reference that the model does not define.",
     .ibischk = "W3206 W3207 W3208 W3209 W3210", .quality = "5.2.9 5.2.14",
     .help = "take the missing entries from the data sheet's input levels",
     .effect = EFFECT_TIMING);
RULE(thresholds_order, 9244, "spec/thresholds-order", WARNING,
     "The values of [Receiver Thresholds] contradict each other",
     "The four Vin values are offsets from Vth: the high ones positive, the low ones negative, and "
     "ac at least as large as dc (section 6.1). Vth lies between Vth_min and Vth_max.",
     .quality = "5.2.10 5.2.11 5.2.12", .effect = EFFECT_TIMING);

RULE(other_family, 9246, "spec/thresholds-disagree", WARNING,
     "A receiver's thresholds belong to different logic families",
     "Vinl and Vinh of [Model], those of [Model Spec], and Vth of [Receiver Thresholds] describe "
     "one receiver, and tools differ in which of them they use (section 6.1). It is reported when "
     "two of them have no voltage in common. Differential receivers are not checked.",
     .help = "take all thresholds from the data sheet's table for this supply and standard",
     .effect = EFFECT_TIMING);
RULE(negative_hysteresis, 9247, "spec/negative-hysteresis", WARNING,
     "The falling threshold of a Schmitt trigger is above its rising one",
     "Vinh+ and Vinh- are the limits of the threshold for a rising input, and Vinl+ and Vinl- "
     "those for a falling input (section 6.1). Hysteresis puts the rising threshold higher.",
     .help = "give the limits of Vt+ as Vinh+ and Vinh-, and those of Vt- as Vinl+ and Vinl-",
     .effect = EFFECT_TIMING);

static void check_edges(Check *check, const Block *spec) {
    static const struct {
        ParameterId both, rising, falling;
    } values[] = {{P_SPEC_VMEAS, P_VMEAS_RISING, P_VMEAS_FALLING},
                  {P_SPEC_VREF, P_VREF_RISING, P_VREF_FALLING},
                  {P_SPEC_RREF, P_RREF_RISING, P_RREF_FALLING},
                  {P_SPEC_CREF, P_CREF_RISING, P_CREF_FALLING}};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        const Need needs[] = {{values[i].rising, values[i].falling},
                              {values[i].falling, values[i].rising}};
        if (block_parameter(spec, values[i].both))
            check_excludes(check, &incomplete, spec, values[i].both,
                           block_parameter(spec, values[i].rising) ? values[i].rising
                                                                   : values[i].falling);
        else
            check_needs(check, &incomplete, spec, needs, COUNT_OF(needs), NULL);
    }
}

static void check_sets(Check *check, const Block *spec) {
    static const Need hysteresis[] = {{P_VINH_PLUS, P_VINH_MINUS},
                                      {P_VINH_MINUS, P_VINL_PLUS},
                                      {P_VINL_PLUS, P_VINL_MINUS},
                                      {P_VINL_MINUS, P_VINH_PLUS}};
    static const Need pulses[] = {{P_PULSE_HIGH, P_PULSE_TIME}, {P_PULSE_LOW, P_PULSE_TIME}};
    static const Need overshoots[] = {
        {P_D_OVERSHOOT_HIGH, P_D_OVERSHOOT_TIME},     {P_D_OVERSHOOT_LOW, P_D_OVERSHOOT_TIME},
        {P_D_OVERSHOOT_HIGH, P_S_OVERSHOOT_HIGH},     {P_D_OVERSHOOT_LOW, P_S_OVERSHOOT_LOW},
        {P_D_OVERSHOOT_AREA_H, P_D_OVERSHOOT_AMPL_H}, {P_D_OVERSHOOT_AREA_L, P_D_OVERSHOOT_AMPL_L},
    };
    static const Need ties[] = {{P_WEAK_R, P_WEAK_V}, {P_WEAK_I, P_WEAK_V}};
    warn_of_needs(check, &incomplete, spec, hysteresis, COUNT_OF(hysteresis), "5.2.3");
    check_edges(check, spec);
    check_needs(check, &incomplete, spec, pulses, COUNT_OF(pulses), "5.2.4");
    check_needs(check, &incomplete, spec, overshoots, COUNT_OF(overshoots), "5.2.7");
    check_needs(check, &incomplete, spec, ties, COUNT_OF(ties), NULL);
    check_excludes(check, &incomplete, spec, P_WEAK_R, P_WEAK_I);
    const Row *tie = block_parameter(spec, P_WEAK_V);
    if (tie && !block_parameter(spec, P_WEAK_R) && !block_parameter(spec, P_WEAK_I))
        report(check, &incomplete, tie->text, "Weak_V needs Weak_R or Weak_I");
}

static void check_limits(Check *check, const Block *spec) {
    Range low = range_of_parameter(spec, P_S_OVERSHOOT_LOW);
    Corner corner = range_exceeds(low, range_of_value(0));
    if (corner < CORNER_COUNT)
        set_ibischk(
            depends_on(report(check, &odd_limit, range_text(low, corner),
                              "S_overshoot_low is %s, above ground", SI(low.at[corner], "V")),
                       datum_at(range_text(low, corner))),
            "W3810");
    check_order(check, &odd_limit, spec, P_PULSE_LOW, P_VINL_PLUS, AT_LATER_ROW);
    check_order(check, &odd_limit, spec, P_VINH_MINUS, P_PULSE_HIGH, AT_LATER_ROW);
}

/* Both limits must be out of order. If only one is, a typo in that number is more likely. */
static void check_hysteresis(Check *check, const Block *spec) {
    if (range_exceeds(range_of_parameter(spec, P_VINL_MINUS),
                      range_of_parameter(spec, P_VINH_MINUS)) < CORNER_COUNT)
        check_order(check, &negative_hysteresis, spec, P_VINL_PLUS, P_VINH_PLUS, AT_LATER_ROW);
}

/* Compares `low` and `high` with Vinl and Vinh of [Model]. For a single threshold, pass the same
 * row twice. Either may be null. */
static void compare_with_model(Check *check, const Model *model, const Row *low, const Row *high) {
    const Row *vinl = block_parameter(model->block, P_VINL);
    const Row *vinh = block_parameter(model->block, P_VINH);
    double lowest = row_number(vinl, 0);
    double highest = row_number(vinh, 0);
    /* Thresholds around 0 V are those of a differential receiver. */
    if (model_is(model, TYPE_DIFFERENTIAL) || lowest == -highest || !(lowest <= highest) ||
        row_number(low, 0) > row_number(high, 0) ||
        !(row_number(low, 0) > highest || row_number(high, 0) < lowest))
        return;
    const Row *row = row_number(low, 0) > highest ? low : high;
    Finding *finding = report(check, &other_family, row_word(row, 0),
                              "%s is %s, but [Model] puts the threshold between %s and %s",
                              parameter_name(row->parameter), SI(row_number(row, 0), "V"),
                              SI(lowest, "V"), SI(highest, "V"));
    add_related(check, finding, vinl->text, "the thresholds of [Model]");
    const Row *const compared[] = {low, high, vinl, vinh};
    for (size_t i = 0; i < COUNT_OF(compared); i++)
        depends_on_fields(finding, compared[i]);
}

static void check_spec(Check *check, const Model *model, const Block *spec) {
    check_sets(check, spec);
    check_order(check, &overshoot, spec, P_S_OVERSHOOT_HIGH, P_D_OVERSHOOT_HIGH, AT_LATER_ROW);
    check_order(check, &overshoot, spec, P_D_OVERSHOOT_LOW, P_S_OVERSHOOT_LOW, AT_LATER_ROW);
    check_limits(check, spec);
    check_hysteresis(check, spec);
    FOR_EACH_ROW (row, spec) {
        Str name = parameters[row->parameter].name;
        bool is_for_receiver = str_starts_with(name, "Vin") || str_starts_with(name, "Pulse");
        bool is_for_driver =
            str_starts_with(name, "Vmeas") || str_starts_with(str_skip(name, 1), "ref");
        if (model->type && ((is_for_receiver && !model_is(model, TYPE_RECEIVES)) ||
                            (is_for_driver && !model_is(model, TYPE_DRIVES))))
            shares(report(check, &spec_for_type, row->text, "a model of type %s has no use for %s",
                          model->type->name, name.start),
                   datum_type(model->block));
    }
}

static void check_required(Check *check, const Model *model, const Block *block,
                           bool is_differential) {
    static const ParameterId single[] = {P_VTH,     P_VINH_AC, P_VINH_DC,
                                         P_VINL_AC, P_VINL_DC, P_TSLEW_AC};
    static const ParameterId paired[] = {P_VCROSS_LOW, P_VCROSS_HIGH, P_VDIFF_AC, P_VDIFF_DC,
                                         P_TDIFFSLEW_AC};
    const ParameterId *needed = is_differential ? paired : single;
    Text missing = {.arena = check->scratch};
    size_t first = 0;
    for (size_t i = 0; i < (is_differential ? COUNT_OF(paired) : COUNT_OF(single)); i++) {
        if (!block_parameter(block, needed[i])) {
            first = missing.length ? first : i;
            text_join(&missing, " ", parameters[needed[i]].name);
        }
    }
    if (!missing.length)
        return;
    Finding *finding =
        report(check, &thresholds_missing, block->heading, "this %s receiver has no %s",
               is_differential ? "differential" : "single-ended", CHOICES(text_string(&missing)));
    if (is_differential && model->diff_pair)
        add_related(check, finding, model->diff_pair->text, "this pair uses the model");
    set_ibischk(
        finding,
        NUMBER_FOR(needed[first], [P_VCROSS_LOW] = "W3206", [P_VCROSS_HIGH] = "W3207",
                   [P_VDIFF_AC] = "W3208", [P_VDIFF_DC] = "W3209", [P_TDIFFSLEW_AC] = "W3210"));
    set_severity(finding, WARNING);
    set_quality(finding, needed[first] == P_VTH ? "5.2.9" : NULL);
}

static void check_offsets(Check *check, const Block *block) {
    static const struct {
        ParameterId parameter;
        double sign;
        const char *quality;
    } offsets[] = {{P_VINH_AC, 1, "5.2.11"},
                   {P_VINL_AC, -1, "5.2.11"},
                   {P_VINH_DC, 1, "5.2.12"},
                   {P_VINL_DC, -1, "5.2.12"}};
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        const Row *row = block_parameter(block, offsets[i].parameter);
        if (!(offsets[i].sign * row_number(row, 0) < 0))
            continue;
        Finding *finding = report(check, &thresholds_order, row_word(row, 0),
                                  "%s is %s, but as an offset from Vth it must be %s",
                                  parameter_name(offsets[i].parameter), SI(row_number(row, 0), "V"),
                                  offsets[i].sign > 0 ? "positive" : "negative");
        add_help(finding, "write each of the four as the datasheet's level minus Vth");
        set_quality(finding, offsets[i].quality);
        invalidates(finding, datum_at(row_word(row, 0)));
        shares(finding, (Datum){block, DATUM_OFFSETS, NO_STR});
    }
    check_order(check, &thresholds_order, block, P_VINH_DC, P_VINH_AC, AT_LATER_ROW);
    check_order(check, &thresholds_order, block, P_VINL_AC, P_VINL_DC, AT_LATER_ROW);
}

static void check_thresholds(Check *check, const Model *model, const Block *block) {
    static const Need needs[] = {{P_THRESHOLD_SENSITIVITY, P_REFERENCE_SUPPLY}};
    bool is_unused = !model->used && block_parameter(block, P_VDIFF_AC);
    check_required(check, model, block,
                   model->diff_pair || model_is(model, TYPE_DIFFERENTIAL) || is_unused);
    check_needs(check, &thresholds_missing, block, needs, COUNT_OF(needs), "5.2.14");
    static const KeywordId references[] = {KW_POWER_CLAMP_REFERENCE, KW_GND_CLAMP_REFERENCE,
                                           KW_PULLUP_REFERENCE, KW_PULLDOWN_REFERENCE,
                                           KW_EXTERNAL_REFERENCE};
    Str supply = parameter_word(block, P_REFERENCE_SUPPLY);
    int choice = word_index(parameters[P_REFERENCE_SUPPLY].value.choices, supply);
    if (choice >= 0 && !block_child(model->block, references[choice]))
        report(check, &thresholds_missing, supply, "%s needs [%s], which is missing", PLAIN(supply),
               keyword_name(references[choice]));
    check_offsets(check, block);
    static const ParameterId rising[] = {P_VTH_MIN, P_VTH, P_VTH_MAX};
    for (size_t i = 1; i < COUNT_OF(rising); i++) {
        Finding *finding =
            check_order(check, &thresholds_order, block, rising[i - 1], rising[i], AT_LATER_ROW);
        if (finding)
            set_quality(finding, "5.2.10");
    }
    check_order(check, &thresholds_order, block, P_VCROSS_LOW, P_VCROSS_HIGH, AT_LATER_ROW);
    check_order(check, &thresholds_order, block, P_VDIFF_DC, P_VDIFF_AC, AT_LATER_ROW);
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    (void)circuit;
    const Block *spec = block_child(model->block, KW_MODEL_SPEC);
    const Block *thresholds = block_child(model->block, KW_RECEIVER_THRESHOLDS);
    if (block_is_whole(spec))
        check_spec(check, model, spec);
    if (block_is_whole(thresholds) && !model->block->cut_off && model_is(model, TYPE_RECEIVES))
        check_thresholds(check, model, thresholds);
    if (model_is(model, TYPE_RECEIVES)) {
        const Row *middle = block_parameter(thresholds, P_VTH);
        compare_with_model(check, model, block_parameter(spec, P_SPEC_VINL),
                           block_parameter(spec, P_SPEC_VINH));
        compare_with_model(check, model, block_parameter(spec, P_VINL_MINUS),
                           block_parameter(spec, P_VINH_PLUS));
        compare_with_model(check, model, middle, middle);
    }
}

const RuleSet spec_rules = {RULES(&incomplete, &overshoot, &odd_limit, &spec_for_type,
                                  &thresholds_missing, &thresholds_order, &other_family,
                                  &negative_hysteresis),
                            .model = check_model, .is_electrical = true};
