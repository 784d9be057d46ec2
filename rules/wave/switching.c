/* Checks that a simulator can solve Ku(t) and Kd(t) for each edge, and finds the cause if not. */
#include "checker/physics/switching.h"
#include "checker/engine/mark.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/wording.h"

RULE(misaligned, 9451, "wave/misaligned", WARNING,
     "The waveforms of one edge do not share a time axis",
     "All tables of an edge count time from the same input transition (section 6.1, page 85). If "
     "one was trimmed or delayed on its own, a simulator solves Ku(t) and Kd(t) from moments that "
     "do not belong together. It is reported when Ku or Kd goes below -1 or above 2, and shifting "
     "one table corrects that. It is also reported when one table starts to change long after the "
     "other has settled.",
     .effect = EFFECT_RESULTS);
RULE(c_comp, 9452, "wave/c-comp-too-large", WARNING,
     "The driver cannot charge C_comp as fast as its edge",
     "The waveforms and [Ramp] include the effect of C_comp (section 6.1), so a simulator adds "
     "C_comp dv/dt to what the driver must deliver. It is reported when Ku(t) or Kd(t) then goes "
     "below -1 or above 2 (-1.5 and 2.5 in min and max), but stays near the range from 0 to 1 "
     "without C_comp. Without waveforms, "
     "it is reported when the slope of [Ramp] needs twice the driver's largest current. The "
     "simulated edge overshoots into any other load.",
     .size = "c_comp_f/largest_f", .effect = EFFECT_RESULTS);
RULE(same_fixture, 9453, "wave/same-fixture", WARNING,
     "Two waveforms of one edge have the same fixture",
     "Ku(t) and Kd(t) are two unknowns, and need two different loads. A simulator that takes the "
     "first two tables of the edge gets a singular system.",
     .effect = EFFECT_RESULTS);
RULE(wild, 9454, "wave/wild-coefficients", WARNING, "Ku(t) or Kd(t) goes far outside 0 to 1",
     "A simulator scales [Pullup] and [Pulldown] by these coefficients to reproduce the waveforms. "
     "Here one of them goes below -1.5 or above 2.5, and neither C_comp nor a shift in time "
     "explains it. The model may reproduce its waveforms with its own fixtures, but with another "
     "load it glitches or does not converge. The pins of a differential pair are not checked, and "
     "neither is a driver that acts as a voltage source.",
     .size = "excess", .effect = EFFECT_RESULTS);

/* The excess is how far Ku or Kd goes outside 0 to 1. Of 379 public push-pull models, half have an
 * excess under 0.08, and 9 are above 1. */
static const double MAX_EXCESS = 1;
/* Large time steps, and a C_comp from another corner, add up to this much in a correct model. */
static const double ALLOWANCE = 0.5;
static const double ACCEPTABLE_EXCESS = 0.5;
static const double SOLVING_STEP = 0.1; /* of the swing */
/* The largest time between the 50% points of two tables, in edge times. The median in public files
 * is 0.5. */
static const double WIDEST_SKEW = 2;
/* If two tables differ in length by between these multiples of their skew, trimming is taken to be
 * the cause of both. */
static const double MIN_LENGTH_FOR_SKEW = 0.5;
static const double MAX_LENGTH_FOR_SKEW = 2.2;
/* [Ramp] is reported if its slope needs this many times the current of the fully-on driver. */
static const double RAMP_EXCESS = 2;

/* A driver with boost (pre-emphasis) adds up to three times its normal strength. */
static const double MAX_BOOST = 4;
static const double BOOST_SLACK = 0.3; /* what large time steps add to a correct coefficient */
/* A bond pad alone has this capacitance. If an edge allows less, the edge itself is too fast. */
static const double MIN_DIE_CAPACITANCE = 0.1e-12;

typedef struct {
    Switching switching;
    Coefficients solved;
    double excess; /* minus ALLOWANCE in the min and max corners */
} Trial;

static double excess_of(const Switching *switching) {
    return switching_excess(switching, SOLVING_STEP).excess;
}

static const Waveform *waveform_of(const Switching *switching, size_t which) {
    return &switching->circuit->model->waveforms.items[switching->waveforms[which]];
}

static void keep_worse(Trial *worst, Switching switching) {
    Coefficients solved = switching_excess(&switching, SOLVING_STEP);
    double excess = solved.excess - (switching.corner == TYP ? 0 : ALLOWANCE);
    if (excess > worst->excess)
        *worst = (Trial){switching, solved, excess};
}

static bool has_level_mismatch(const Switching *switching, size_t which, End end) {
    const WaveformEndpoints *all = &switching->circuit->endpoints[switching->waveforms[which]];
    return endpoints_mismatch(&all->at[switching->corner], end) > MISMATCH_ERROR;
}

static bool dc_levels_agree(const Switching *switching) {
    for (size_t i = 0; i < switching->count; i++)
        if (has_level_mismatch(switching, i, START) || has_level_mismatch(switching, i, END))
            return false;
    return true;
}

/* Prefers a corner whose DC levels match the I-V tables, because then only the edge itself can
 * cause the excess. */
static Trial worst_corner(const Circuit *circuit, bool rising) {
    Trial agreeing = {.switching.circuit = circuit};
    Trial other = agreeing;
    FOR_EACH_CORNER (corner) {
        Switching switching;
        if (switching_set_up(&switching, circuit, rising, corner))
            keep_worse(dc_levels_agree(&switching) ? &agreeing : &other, switching);
    }
    return agreeing.excess > MAX_EXCESS ? agreeing : other;
}

/* The moment from which a waveform counts its time. */
static Datum datum_start(const Waveform *waveform) {
    return (Datum){waveform->block, DATUM_TIME_ZERO, NO_STR};
}

static void depends_on_c_comp(Finding *finding, const Model *model) {
    const Block *by_corner = block_child(model->block, KW_C_COMP_CORNER);
    FOR_EACH_ROW (row, by_corner ? by_corner : model->block)
        if (parameter_belongs_in(row->parameter, KW_C_COMP_CORNER))
            depends_on_fields(finding, row);
}

/* Adds a dependency on all data that was used in the equations at the worst time. */
static void depends_on_trial(Finding *finding, const Trial *trial) {
    const Switching *switching = &trial->switching;
    const Model *model = switching->circuit->model;
    /* A C_comp that is too small carries no current, so it is not the cause. */
    if (switching->c_comp >= MIN_DIE_CAPACITANCE)
        depends_on_c_comp(finding, model);
    depends_on_drivers(finding, model, switching->corner);
    for (size_t i = 0; i < switching->count; i++) {
        const Block *table = waveform_of(switching, i)->block;
        double voltage = curve_at(switching_edge(switching, i)->curve, trial->solved.worst_time);
        depends_on(finding, (Datum){table, DATUM_FIXTURE, NO_STR});
        depends_on_table(depends_on(finding, datum_start(waveform_of(switching, i))), table,
                         switching->corner);
        depends_on_rows_near(finding, table, switching->corner, trial->solved.worst_time);
        depends_on_fields(finding, block_parameter(table, P_C_FIXTURE));
        for (End end = START; end < END_COUNT; end++)
            if (has_level_mismatch(switching, i, end))
                depends_on(finding, datum_end(waveform_of(switching, i), switching->corner, end));
        for (IvTable driver = PULLDOWN; driver <= PULLUP; driver++)
            if (model->tables[driver])
                depends_on_rows_near(
                    finding, model->tables[driver], switching->corner,
                    model_table_voltage(model, driver, switching->corner, voltage));
    }
}

static void describe_excess(Finding *finding, const Trial *trial) {
    const Coefficients *solved = &trial->solved;
    depends_on_trial(finding, trial);
    const char *name = coefficient_name(solved->worst_table);
    if (fabs(solved->worst_value) < 1000)
        add_detail(finding, "%s reaches %.2g at %s, but should stay near 0 to 1", name,
                   solved->worst_value, SI(solved->worst_time, "s"));
    else
        add_detail(finding, "%s is unbounded at %s", name, SI(solved->worst_time, "s"));
    add_value(finding, "excess", solved->excess);
    add_value(finding, "time_s", solved->worst_time);
    set_mark(finding, (Mark){.kind = MARK_POINT,
                             .block = waveform_of(&trial->switching, 0)->block,
                             .on_coefficients = true,
                             .table = solved->worst_table,
                             .coefficient = solved->worst_value,
                             .from = solved->worst_time});
    set_corner(finding, trial->switching.corner);
}

static double last_time(const Edge *edge) {
    return edge->curve.x[edge->curve.count - 1];
}

static bool is_longer_by_skew(const Edge *a, const Edge *b) {
    double ratio = (last_time(a) - last_time(b)) / (a->middle - b->middle);
    return ratio > MIN_LENGTH_FOR_SKEW && ratio < MAX_LENGTH_FOR_SKEW;
}

/* Returns how much later the table of `a` is than the table of `b`. Trimming changes a table's
 * length by exactly that time, so the length is preferred. The 50% points differ a little even in a
 * correct model. */
static double lateness(const Edge *a, const Edge *b) {
    return is_longer_by_skew(a, b) ? last_time(a) - last_time(b) : a->middle - b->middle;
}

static Finding *report_misaligned(Check *check, const Waveform *one, const Waveform *other,
                                  double shift) {
    const Waveform *late = shift > 0 ? one : other;
    const Waveform *early = shift > 0 ? other : one;
    Finding *finding =
        report(check, &misaligned, late->block->heading,
               "this %s waveform is about %s later than the one into %s to %s",
               waveform_edge_name(late), SI(to_digits(fabs(shift), 2), "s"),
               SI(early->fixture.resistance, "ohm"), SI(early->fixture.voltage.at[TYP], "V"));
    add_related(check, finding, early->block->heading, "the earlier waveform");
    set_site(finding, "later than %.4g ohm %.4g V", early->fixture.resistance,
             early->fixture.voltage.at[TYP] + 0.0);
    add_help(finding, "the tables seem to have been trimmed by different times; remove the same "
                      "time from the start of all of them");
    add_value(finding, "shift_s", fabs(shift));
    depends_on(depends_on(finding, datum_axis(early->block)), datum_axis(late->block));
    return shares(finding, datum_start(late));
}

static bool attribute_to_shift(Check *check, const Trial *trial) {
    Switching shifted = trial->switching;
    if (shifted.count < 2)
        return false;
    const Edge *first = switching_edge(&shifted, 0);
    const Edge *second = switching_edge(&shifted, 1);
    const double shifts[] = {lateness(first, second), first->middle - second->middle,
                             first->begins - second->begins};
    for (size_t i = 0; i < COUNT_OF(shifts); i++) {
        shifted.delays[1] = shifts[i];
        double excess = excess_of(&shifted);
        bool is_clear = is_longer_by_skew(first, second) ||
                        fabs(shifts[i]) > fmin(edge_time(first), edge_time(second));
        if (is_clear &&
            excess < fmax(ACCEPTABLE_EXCESS, fmin(MAX_EXCESS, trial->solved.excess / 4))) {
            describe_excess(
                report_misaligned(check, waveform_of(&shifted, 0), waveform_of(&shifted, 1),
                                  is_longer_by_skew(first, second) ? shifts[0] : shifts[i]),
                trial);
            return true;
        }
    }
    return false;
}

/* `message` replaces the usual one, unless it is null. */
static Finding *report_c_comp(Check *check, const Model *model, double value, bool rising,
                              double most, const char *message) {
    const Block *by_corner = block_child(model->block, KW_C_COMP_CORNER);
    const Row *row = NULL;
    FOR_EACH_ROW (each, by_corner ? by_corner : model->block)
        if (parameter_belongs_in(each->parameter, KW_C_COMP_CORNER) &&
            !(row_number(each, TYP) <= row_number(row, TYP)))
            row = each;
    if (!message)
        message = arena_format(
            check->scratch, "C_comp of %s is too large for the %s edge, which allows about %s",
            SI(value, "F"), rising ? "rising" : "falling", SI(to_digits(most, 2), "F"));
    Finding *finding =
        report(check, &c_comp, row ? row_word(row, TYP) : model->block->heading, "%s", message);
    add_help(finding,
             "C_comp is that of the die alone, without package or test load; the edge must "
             "be taken with it in place");
    set_site(finding, "%s edge", rising ? "rising" : "falling");
    add_value(finding, "c_comp_f", value);
    add_value(finding, "largest_f", most);
    depends_on_c_comp(finding, model);
    return shares(finding, (Datum){model->block, DATUM_C_COMP, NO_STR});
}

static bool attribute_to_c_comp(Check *check, const Trial *trial) {
    enum { HALVINGS = 12 };
    Switching changed = trial->switching;
    changed.c_comp = 0;
    double without = excess_of(&changed);
    if (!(without < ACCEPTABLE_EXCESS))
        return false;
    double fits = 0;
    double too_large = trial->switching.c_comp;
    for (int i = 0; i < HALVINGS; i++) {
        changed.c_comp = (fits + too_large) / 2;
        *(excess_of(&changed) < ACCEPTABLE_EXCESS ? &fits : &too_large) = changed.c_comp;
    }
    if (fits == 0)
        return false;
    describe_excess(report_c_comp(check, changed.circuit->model, trial->switching.c_comp,
                                  waveform_of(&changed, 0)->rising, fits, NULL),
                    trial);
    return true;
}

/* The single-ended solution is not valid if the current returns through the other half of a
 * pair. */
static bool is_half_of_pair(const Switching *switching) {
    const Model *model = switching->circuit->model;
    return waveform_is_current_mode(model, waveform_of(switching, 0)) ||
           (switching->count == 2 && waveform_is_current_mode(model, waveform_of(switching, 1)));
}

/* A follower, or a driver with feedback, gives nearly the same voltage into both fixtures. The two
 * equations are then nearly identical, and the solution is large even in a correct model. */
static bool acts_as_voltage_source(const Trial *trial) {
    /* A fraction of the difference between the fixture voltages. A 10 ohm driver gives 0.17. */
    const double alike = 0.2;
    const Switching *switching = &trial->switching;
    if (switching->count < 2)
        return false;
    double fixtures = fabs(waveform_of(switching, 0)->fixture.voltage.at[switching->corner] -
                           waveform_of(switching, 1)->fixture.voltage.at[switching->corner]);
    double pins = fabs(curve_at(switching_edge(switching, 0)->curve, trial->solved.worst_time) -
                       curve_at(switching_edge(switching, 1)->curve, trial->solved.worst_time));
    return pins < alike * fixtures;
}

/* A driver that turns on extra transistors briefly after each edge needs a large coefficient on
 * that side. Its other side still turns off normally, which would not happen with faulty tables. */
static bool is_boosted(const Trial *trial) {
    const Coefficients *solved = &trial->solved;
    IvTable on = waveform_of(&trial->switching, 0)->rising ? PULLUP : PULLDOWN;
    IvTable off = on == PULLUP ? PULLDOWN : PULLUP;
    return trial->switching.count == 2 && solved->highest[on] < MAX_BOOST &&
           fmin(solved->lowest[on], solved->lowest[off]) > -BOOST_SLACK &&
           solved->highest[off] < 1 + BOOST_SLACK;
}

static void report_out_of_range(Check *check, const Trial *trial) {
    const Waveform *first = waveform_of(&trial->switching, 0);
    Finding *finding = report(check, &wild, first->block->heading,
                              "the I-V tables cannot give this %s edge with sensible coefficients",
                              waveform_edge_name(first));
    if (trial->switching.count == 2)
        add_related(check, finding, waveform_of(&trial->switching, 1)->block->heading,
                    "solved together with this waveform");
    const Load *other = &waveform_of(&trial->switching, trial->switching.count - 1)->fixture;
    if (trial->switching.count == 2 && other->voltage.at[TYP] == first->fixture.voltage.at[TYP])
        add_help(finding,
                 "both fixtures are at %s, so the tables hardly differ; take one into each rail",
                 SI(other->voltage.at[TYP], "V"));
    else
        add_help(finding,
                 "take all tables from one netlist and input edge, without the package, into "
                 "fixtures at the two rails");
    describe_excess(finding, trial);
}

/* Whether `late` starts to move only long after `early` has passed its edge, in every corner. */
static bool is_far_later(const WaveformEdges *late, const WaveformEdges *early) {
    FOR_EACH_CORNER (corner) {
        const Edge *a = &late->at[corner];
        const Edge *b = &early->at[corner];
        if ((corner == TYP || is_known(a->middle + b->middle)) &&
            !(a->middle - b->middle >
              (corner == TYP ? WIDEST_SKEW : 1) * fmax(edge_time(a), edge_time(b))))
            return false;
    }
    return true;
}

/* Finds shifted tables that Ku and Kd do not reveal. The coefficients stay in range if the shift
 * only leaves both transistors off for a while, or if the table is not used to solve them. */
static void check_skews(Check *check, const Circuit *circuit, size_t first, size_t solved_with) {
    const Model *model = circuit->model;
    const Waveform *all = model->waveforms.items;
    for (size_t i = first + 1; i < model->waveforms.count && i < MAX_WAVEFORMS; i++) {
        const WaveformEdges *a = &circuit->edges[first];
        const WaveformEdges *b = &circuit->edges[i];
        if (all[i].rising != all[first].rising || i == solved_with ||
            !(is_far_later(a, b) || is_far_later(b, a)))
            continue;
        double shift = lateness(&a->at[TYP], &b->at[TYP]);
        /* One transistor may turn off long before the other turns on. The delay is a mistake only
         * if the later table is also longer by about the same time. */
        Load alike = {all[first].fixture.resistance, all[i].fixture.voltage};
        if (model_is_push_pull(model) && !loads_match(alike, all[first].fixture, TYP) &&
            !is_longer_by_skew(&a->at[TYP], &b->at[TYP]))
            continue;
        Finding *finding = report_misaligned(check, &all[first], &all[i], shift);
        const Edge *late = &(shift > 0 ? a : b)->at[TYP];
        add_detail(finding, "the edges themselves take %s",
                   SI(fmax(edge_time(&a->at[TYP]), edge_time(&b->at[TYP])), "s"));
        set_mark(finding, (Mark){.kind = MARK_INTERVAL,
                                 .block = all[shift > 0 ? first : i].block,
                                 .from = late->middle - fabs(shift),
                                 .to = late->middle});
    }
}

static size_t next_of_edge(const Model *model, size_t from, bool rising) {
    while (from < model->waveforms.count && model->waveforms.items[from].rising != rising)
        from++;
    return from;
}

static void check_fixtures(Check *check, const Model *model, size_t first) {
    const Waveform *all = model->waveforms.items;
    size_t second = next_of_edge(model, first + 1, all[first].rising);
    if (second == model->waveforms.count || !model_is_push_pull(model) ||
        waveform_is_current_mode(model, &all[first]) || !all[first].usable || !all[second].usable ||
        !waveforms_share_fixture(&all[first], &all[second]))
        return;
    Finding *finding =
        report(check, &same_fixture, all[second].block->heading,
               "a second %s waveform is into %s to %s, so Ku and Kd cannot be solved",
               waveform_edge_name(&all[second]), SI(all[second].fixture.resistance, "ohm"),
               SI(all[second].fixture.voltage.at[TYP], "V"));
    add_related(check, finding, all[first].block->heading, "the first");
    invalidates(finding, (Datum){all[first].block, DATUM_FIXTURE, NO_STR});
    add_help(finding,
             "take one into a resistor to ground and one into a resistor to the supply, or "
             "remove the copy");
}

static void check_edge(Check *check, const Circuit *circuit, size_t first) {
    const Model *model = circuit->model;
    check_fixtures(check, model, first);
    Trial trial = worst_corner(circuit, model->waveforms.items[first].rising);
    size_t shifted = first;
    if (trial.excess > MAX_EXCESS && !is_half_of_pair(&trial.switching) && !is_boosted(&trial) &&
        (acts_as_voltage_source(&trial) || !attribute_to_c_comp(check, &trial))) {
        if (attribute_to_shift(check, &trial))
            shifted = trial.switching.waveforms[1];
        else if (!model->diff_pair && !acts_as_voltage_source(&trial) &&
                 trial.solved.excess > MAX_EXCESS + ALLOWANCE)
            report_out_of_range(check, &trial);
    }
    if (!block_child(model->block, KW_DRIVER_SCHEDULE))
        check_skews(check, circuit, first, shifted);
}

/* Without waveforms, the slope of [Ramp] is compared with the driver's largest current. */
static void check_ramp(Check *check, const Circuit *circuit, bool rising) {
    const Model *model = circuit->model;
    const Row *row = model_ramp_row(model, rising);
    IvTable table = rising ? PULLUP : PULLDOWN;
    double slope = ramp_number(row, TYP, RAMP_DV) / ramp_number(row, TYP, RAMP_DT);
    double supply = model_supply(model, TYP);
    /* A termination in a clamp table drives the edge too, as in CML. */
    double most = fmax(curve_peak(circuit->written[table][TYP], 0, supply),
                       curve_peak(circuit->states[rising ? STATE_HIGH : STATE_LOW][TYP],
                                  model_lowest_rail(model, TYP), model_highest_rail(model, TYP))) /
                  slope;
    if (!model_is(model, rising ? TYPE_PULLS_UP : TYPE_PULLS_DOWN) || !(most > 0) ||
        !(model_die_capacitance(model, TYP) > RAMP_EXCESS * most))
        return;
    const char *too_fast =
        most < MIN_DIE_CAPACITANCE
            ? arena_format(check->scratch,
                           "the %s edge of [Ramp] takes %s, which is too fast for any C_comp",
                           rising ? "rising" : "falling", SI(ramp_number(row, TYP, RAMP_DT), "s"))
            : NULL;
    Finding *finding =
        report_c_comp(check, model, model_die_capacitance(model, TYP), rising, most, too_fast);
    if (too_fast)
        add_help(finding, "check the time of this edge in [Ramp], and its scale letter");
    add_related(check, finding, row->text, "this slope needs %s, and the buffer has %s",
                SI(slope * model_die_capacitance(model, TYP), "A"), SI(most * slope, "A"));
    depends_on_fields(finding, row);
    depends_on_drivers(finding, model, TYP);
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    if (!circuit_drives(circuit))
        return;
    for (int rising = 1; rising >= 0; rising--) {
        size_t first = next_of_edge(model, 0, rising);
        if (first < model->waveforms.count)
            check_edge(check, circuit, first);
        else if (!model->waveforms.count && model_has_one_stage(model))
            check_ramp(check, circuit, rising);
    }
}

const RuleSet wave_switching_rules = {RULES(&misaligned, &c_comp, &same_fixture, &wild),
                                      .model = check_model, .is_electrical = true};
