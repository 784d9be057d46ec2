/* Checks differential buffers: the two halves of a pair, their levels, and the series elements that
 * couple them. */
#include "checker/physics/quantity.h"
#include "rules/ibischk.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"

RULE(mismatched, 9210, "diff/mismatched-halves", WARNING,
     "The two pins of a pair differ in model type or supply",
     "The two pins of a pair belong to one circuit, so they must drive and receive in the same "
     "way, and from the same supply. An open drain may be paired with an open source, as in CAN. "
     "Two selectors match if one of them offers a model that matches the other's default. It is a "
     "note if one pin has a Terminator model.",
     .quality = "3.3.1", .effect = EFFECT_RESULTS);
RULE(uneven, 9211, "diff/uneven-swing", WARNING,
     "The high and low levels are not centred on the common-mode fixture's voltage",
     "The two outputs of a current-mode pair such as LVDS sum to twice the common mode. Into a "
     "fixture at the common mode, the middle of the swing is therefore the fixture's voltage. It "
     "is reported when that is off by over 25% of the swing in typ, which unbalances the simulated "
     "pair.",
     .size = "middle_v-v_fixture_v", .effect = EFFECT_RESULTS);
RULE(weak, 9212, "diff/weak-swing", WARNING,
     "A pair's differential swing does not reach a receiver's threshold",
     "For a current-mode driver, the difference between the high and the low level must exceed the "
     "pair's vdiff or, where that is zero or NA, the 100 mV of an LVDS receiver.",
     .size = "swing_v/vdiff_v", .effect = EFFECT_RESULTS);
RULE(offset, 9213, "diff/coupling-offset", WARNING,
     "A [Series Current] across a pair carries current at 0 V",
     "A coupling element carries no current when there is no voltage across it. Any current there "
     "is common-mode current that was not subtracted, and that the two buffers carry as well. It "
     "is reported above 2% of the current at 0.5 V.",
     .size = "current_a", .once_per_table = true, .effect = EFFECT_RESULTS);
RULE(unpaired_type, 9214, "diff/unpaired-type", ERROR,
     "A pin with a *_diff model is in no [Diff Pin] row",
     "Such a model has two signal ports, and only [Diff Pin] says which pin takes the other "
     "(section 6.3).",
     .effect = EFFECT_RESULTS);

RULE(unequal, 9215, "diff/unequal-strength", WARNING,
     "The two drivers of a pair differ in strength",
     "The halves of a pair are copies of one circuit. If one is stronger, its edge comes earlier, "
     "and the common mode moves with the data. It is reported when their currents at half the "
     "supply differ by over 15%, which is the step between two drive settings. Two selectors match "
     "if one of them offers a model that matches the other's default.",
     .size = "current_a/partner_a", .help = "give both pins the model of the same drive setting",
     .effect = EFFECT_RESULTS);

static const double MIN_DRIVE = 0.1e-3;
static const double DRIVE_SETTING_STEP = 1.15; /* 34 ohm and 40 ohm differ by a little more */
/* These two thresholds were tuned on vendor files. */
static const double UNEVEN_FRACTION = 0.25;
static const double SUPPLY_TOLERANCE = 0.02;
static const double LVDS_THRESHOLD = 0.1; /* volts, from TIA-644 */
static const double OFFSET_FRACTION = MISMATCH_WARNING;
static const double OFFSET_PROBE = 0.5; /* volts: a typical differential swing */

static bool halves_match(const Model *a, const Model *b) {
    const unsigned role = TYPE_RECEIVES | TYPE_DRIVES | TYPE_ECL | TYPE_DIFFERENTIAL;
    bool supply_differs =
        fabs(model_supply(a, TYP) - model_supply(b, TYP)) > SUPPLY_TOLERANCE * model_supply(a, TYP);
    /* In CAN and similar buses, one half only pulls up and the other only pulls down. */
    unsigned compared = model_is_open(a) && model_is_open(b) ? role & ~(unsigned)TYPE_DRIVES : role;
    return !a->type || !b->type ||
           ((a->traits & compared) == (b->traits & compared) && !supply_differs);
}

static bool offers_match(const Choice *choice, const Model *model) {
    FOR_EACH (Model *const, other, choice->models)
        if (halves_match(*other, model))
            return true;
    return false;
}

/* Returns the currents of [Pulldown] and [Pullup] at half the supply, indexed by IvTable. The entry
 * is NaN for a table that is not compared. */
static const double *driver_currents(Check *check, const Model *model) {
    bool is_new = false;
    double *currents =
        check_remember(check, arena_format(check->scratch, "currents %p", (const void *)model),
                       (PULLUP + 1) * sizeof *currents, &is_new);
    for (IvTable table = PULLDOWN; is_new && table <= PULLUP; table++) {
        bool is_compared = model_drives_with(model, table) &&
                           table_is_usable(model->tables[table]) && model_has_one_stage(model) &&
                           !model_is(model, TYPE_ECL);
        double current =
            is_compared
                ? fabs(curve_at(curve_of_table(check->scratch, model->tables[table]->table, TYP),
                                model_supply(model, TYP) / 2))
                : NAN;
        currents[table] = current > MIN_DRIVE ? current : NAN;
    }
    return currents;
}

/* Returns the driver table in which the two models differ in strength, or IV_TABLES if none
 * does. */
static IvTable unequal_table(Check *check, const Model *a, const Model *b) {
    for (IvTable table = PULLDOWN; table <= PULLUP; table++)
        if (factor_between(driver_currents(check, a)[table], driver_currents(check, b)[table]) >
            DRIVE_SETTING_STEP)
            return table;
    return IV_TABLES;
}

static bool offers_strength(Check *check, const Choice *choice, const Model *model) {
    FOR_EACH (Model *const, other, choice->models)
        if (unequal_table(check, *other, model) == IV_TABLES)
            return true;
    return false;
}

static void check_strengths(Check *check, const Pin *plus, const Pin *minus) {
    const Model *a = pin_model(plus);
    const Model *b = pin_model(minus);
    IvTable table = a == b ? IV_TABLES : unequal_table(check, a, b);
    if (table == IV_TABLES || offers_strength(check, minus->choice, a) ||
        offers_strength(check, plus->choice, b))
        return;
    double own = driver_currents(check, b)[table];
    double partner = driver_currents(check, a)[table];
    Finding *finding = report(
        check, &unequal, row_word(plus->pair, DIFF_INVERTING_PIN),
        "[%s] of pin %s carries %s at half the supply, but that of its partner %s carries %s",
        keyword_name(iv_keyword(table)), QUOTED(pin_name(minus)), SI(to_digits(own, 3), "A"),
        QUOTED(pin_name(plus)), SI(to_digits(partner, 3), "A"));
    add_related(check, finding, row_word(minus->row, PIN_MODEL_NAME), "the model of pin %s",
                QUOTED(pin_name(minus)));
    add_value(finding, "current_a", own);
    add_value(finding, "partner_a", partner);
    depends_on(finding, datum_at(row_word(plus->pair, DIFF_INVERTING_PIN)));
    depends_on_drivers(finding, a, TYP);
    depends_on_drivers(finding, b, TYP);
}

static const char *type_and_supply(Check *check, const Model *model) {
    double supply = model_supply(model, TYP);
    return is_known(supply)
               ? arena_format(check->scratch, "%s on %s", model->type->name, SI(supply, "V"))
               : model->type->name;
}

static void check_halves(Check *check, const Component *component, const Pin *plus) {
    const Row *row = plus->pair;
    const Pin *minus = str_equal(row_word(row, DIFF_PIN), pin_name(plus))
                           ? component_pair(component, row)->pins[DIFF_INVERTING_PIN]
                           : NULL;
    const Model *a = pin_model(plus);
    const Model *b = pin_model(minus);
    if (!minus || !a || !b || minus->pair != row || model_is(a, TYPE_SERIES) ||
        model_is(b, TYPE_SERIES))
        return;
    if (offers_match(minus->choice, a) || offers_match(plus->choice, b)) {
        check_strengths(check, plus, minus);
        return;
    }
    Finding *finding =
        report(check, &mismatched, row_word(row, DIFF_INVERTING_PIN),
               "pin %s is %s, but its partner %s is %s", QUOTED(pin_name(minus)),
               type_and_supply(check, b), QUOTED(pin_name(plus)), type_and_supply(check, a));
    add_related(check, finding, row_word(minus->row, PIN_MODEL_NAME), "the model of pin %s",
                QUOTED(pin_name(minus)));
    depends_on(finding, datum_at(row_word(row, DIFF_INVERTING_PIN)));
    /* In memory models, the half of a pair that is unused in some mode is often a Terminator. */
    bool has_terminator = model_is(a, TYPE_TERMINATOR) || model_is(b, TYPE_TERMINATOR);
    set_quality_hint(finding, has_terminator);
    set_severity(finding, has_terminator ? NOTE : WARNING);
}

static void check_coupling(Check *check, const Block *parent) {
    const Block *block = block_child(parent, KW_SERIES_CURRENT);
    if (!table_is_usable(block))
        return;
    FOR_EACH_CORNER (corner) {
        Curve curve = curve_of_table(check->scratch, block->table, corner);
        double current = curve_at(curve, 0);
        if (!(fabs(current) > NO_CURRENT &&
              fabs(current) > OFFSET_FRACTION * curve_peak(curve, -OFFSET_PROBE, OFFSET_PROBE)))
            continue;
        Finding *finding = report(check, &offset, cell_near(check, block, corner, 0),
                                  "this coupling element %s", describe_current(check, curve, 0));
        add_help(finding,
                 "subtract the common-mode current, which belongs in the two buffers' own tables");
        add_value(finding, "current_a", current);
        mark_point(finding, block, corner, 0);
        return;
    }
}

static void check_couplings(Check *check, const Component *component) {
    const Block *mapping = block_child(component->block, KW_SERIES_PIN_MAPPING);
    Map seen = {0};
    FOR_EACH_ROW (row, mapping) {
        const Pin *first = map_get(&component->pin_named, row_word(row, SERIES_PIN));
        const Pin *second = map_get(&component->pin_named, row_word(row, SERIES_PIN_2));
        const Choice *choice = map_get(&check->document->choice_named, row_word(row, SERIES_MODEL));
        if (!first || !second || !first->pair || first->pair != second->pair || !choice ||
            !set_add(check->scratch, &seen, row_word(row, SERIES_MODEL)))
            continue;
        FOR_EACH (Model *const, model, choice->models) {
            check_coupling(check, (*model)->block);
            check_coupling(check, block_child((*model)->block, KW_ON));
        }
    }
}

static void check_component(Check *check, const Component *component) {
    check_couplings(check, component);
    FOR_EACH (const Pin, pin, component->pins) {
        if (pin->pair)
            check_halves(check, component, pin);
        else if (pin->choice && pin->choice->all_traits & TYPE_DIFFERENTIAL &&
                 !component->block->cut_off)
            report(check, &unpaired_type, pin_name(pin),
                   "pin %s has a differential model, but is in no [Diff Pin] row",
                   QUOTED(pin_name(pin)));
    }
}

static void depends_on_ends(Finding *finding, const Waveform *waveform, Corner corner) {
    for (End end = START; end < END_COUNT; end++)
        depends_on(finding, datum_end(waveform, corner, end));
}

static void check_levels(Check *check, const Model *model, const Waveform *waveform,
                         const Endpoints at[CORNER_COUNT]) {
    double common = waveform->fixture.voltage.at[TYP];
    double middle = (at[TYP].written[START] + at[TYP].written[END]) / 2;
    double swing = fabs(at[TYP].written[END] - at[TYP].written[START]);
    if (fabs(middle - common) > UNEVEN_FRACTION * swing) {
        Finding *finding =
            report(check, &uneven, row_word(block_parameter(waveform->block, P_V_FIXTURE), 0),
                   "the levels %s and %s centre on %s, not on the fixture's %s",
                   SI(at[TYP].written[START], "V"), SI(at[TYP].written[END], "V"), SI(middle, "V"),
                   SI(common, "V"));
        add_help(finding, "extract the model with V_fixture at the driver's own common mode, and "
                          "with both outputs loaded");
        depends_on_ends(finding, waveform, TYP);
        add_value(finding, "middle_v", middle);
        add_value(finding, "v_fixture_v", common);
        mark_levels(finding, waveform, TYP, (Level){"V_fixture", common, START},
                    (Level){"middle of the swing", middle, START});
    }
    double declared = row_number(model->diff_pair, DIFF_VDIFF);
    double threshold = declared > 0 ? declared : LVDS_THRESHOLD;
    FOR_EACH_CORNER (corner) {
        swing = fabs(at[corner].written[END] - at[corner].written[START]);
        if (!(swing < threshold))
            continue;
        Finding *finding =
            report(check, &weak, waveform->block->heading,
                   "the pair's differential swing is %s, below a receiver's threshold of %s",
                   SI_APART(swing, threshold, "V"), SI_APART(threshold, swing, "V"));
        add_related(check, finding, model->diff_pair->text, "the pair");
        depends_on_ends(finding, waveform, corner);
        add_value(finding, "swing_v", swing);
        add_value(finding, "vdiff_v", threshold);
        mark_levels(finding, waveform, corner, (Level){"end", at[corner].written[END], END},
                    (Level){"start", at[corner].written[START], START});
        return;
    }
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    if (!model->diff_pair || !model_is(model, TYPE_PULLS_UP) || !model_is(model, TYPE_PULLS_DOWN))
        return;
    /* A driver with fixtures at several levels was not characterised at its common mode. */
    FOR_EACH (const Waveform, waveform, model->waveforms)
        if (!waveform_is_current_mode(model, waveform) ||
            !loads_match(waveform->fixture, model->waveforms.items[0].fixture, TYP))
            return;
    /* Use the first waveform that agrees with the I-V tables, since its levels are the most
     * reliable. */
    size_t best = 0;
    while (best < model->waveforms.count &&
           waveform_worst_mismatch(&circuit->endpoints[best]) > MISMATCH_WARNING)
        best++;
    best = best < model->waveforms.count ? best : 0;
    if (model->waveforms.count)
        check_levels(check, model, &model->waveforms.items[best], circuit->endpoints[best].at);
}

const RuleSet diff_rules = {RULES(&mismatched, &uneven, &weak, &offset, &unpaired_type, &unequal),
                            .component = check_component, .model = check_model};
