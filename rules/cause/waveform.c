/* Explains the mismatches of a model: first by one cause for all, and then waveform by waveform. */
#include "checker/engine/finding_record.h"
#include "rules/cause/levels.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/wording.h"

static const double usual_ohms[] = {10,  20,  25,  30,  33,  40,  50,  60,    75,  100, 120, 150,
                                    200, 250, 300, 330, 470, 500, 1e3, 1.5e3, 2e3, 5e3, 10e3};

/* Returns the index of a finding's waveform in its model. */
static size_t index_of(const Diagnosis *diagnosis, const Finding *finding) {
    size_t index = 0;
    while (diagnosis->model->waveforms.items[index].block != finding->mark.block)
        index++;
    return index;
}

static bool try_row_order(Causes *causes, const Block *block) {
    const Table *table = block->table;
    if (table->x[0] < table->x[table->count - 1])
        return false;
    ModelChange *change = new_change(causes->diagnosis);
    for (size_t column = 0; column <= CORNER_COUNT; column++) {
        const double *written = column ? table->y[column - 1] : table->x;
        double *reversed = change_column(change, block, column);
        for (size_t row = 0; row < table->count; row++)
            reversed[row] = written[table->count - 1 - row];
    }
    return add_cause_if_it_helps(causes, change,
                                 "the rows are in reverse order; put the earliest time first");
}

static void try_exchanges(Causes *causes, size_t index) {
    ModelChange *change = new_change(causes->diagnosis);
    Waveform *waveform = &change->model.waveforms.items[index];
    waveform->rising = !waveform->rising;
    if (change_explains(causes->diagnosis, change, causes->targets))
        add_cause(causes, waveform->rising ? "this table rises; it fits as a [Rising Waveform]"
                                           : "this table falls; it fits as a [Falling Waveform]");
    change = new_change(causes->diagnosis);
    exchange_min_and_max(change, waveform->block);
    add_cause_if_it_helps(causes, change, "its min and max columns look swapped");
    change = new_change(causes->diagnosis);
    for (Corner corner = MIN; corner <= MAX; corner++)
        change->model.waveforms.items[index].fixture.voltage.at[corner] =
            waveform->fixture.voltage.at[MIN + MAX - corner];
    add_cause_if_it_helps(causes, change, "V_fixture_min and V_fixture_max look swapped");
}

/* At an end where the buffer carries no current, the waveform equals the fixture's voltage. */
static bool confirms_fixture_voltage(const Endpoints *endpoints, double voltage) {
    const double same_level = 2e-3;
    for (End end = START; end < END_COUNT; end++)
        if (fabs(endpoints->written[end] - voltage) < same_level &&
            fabs(endpoints->settled[end] - voltage) < same_level)
            return true;
    return false;
}

/* Returns the end of a waveform at which more current flows. */
static OperatingPoint loaded_end(const Circuit *circuit, size_t index, Corner corner) {
    const Waveform *waveform = &circuit->model->waveforms.items[index];
    OperatingPoint ends[END_COUNT];
    for (End end = START; end < END_COUNT; end++) {
        double voltage = circuit->endpoints[index].at[corner].written[end];
        ends[end] = (OperatingPoint){
            curve_at(circuit->states[state_at(waveform, end)][corner], voltage), voltage};
    }
    return ends[fabs(ends[START].current) > fabs(ends[END].current) ? START : END];
}

/* Rounds a calculated voltage to a rail, to half the supply, or to a multiple of 50 mV. Returns NaN
 * if none of them is close. */
static double usual_fixture_voltage(const Model *model, Corner corner, double solved) {
    const double grid = 0.05;
    double low = model_lowest_rail(model, corner);
    double supply = model_supply(model, corner);
    const double levels[] = {low, low + supply, low + supply / 2, model_highest_rail(model, TYP)};
    double level = usual_value(solved, levels, COUNT_OF(levels), SOLVED_TOLERANCE * supply);
    double round_value = grid * round(solved / grid);
    return is_known(level) ? level : usual_value(solved, &round_value, 1, grid / 10);
}

static void try_fixture_voltage(Causes *causes, size_t index, Corner worst) {
    static const ParameterId names[CORNER_COUNT] = {P_V_FIXTURE, P_V_FIXTURE_MIN, P_V_FIXTURE_MAX};
    const Circuit *circuit = causes->diagnosis->circuit;
    const Endpoints *at = circuit->endpoints[index].at;
    ModelChange *change = new_change(causes->diagnosis);
    Waveform *waveform = &change->model.waveforms.items[index];
    double *voltages = waveform->fixture.voltage.at;
    double typ = voltages[TYP];
    if (confirms_fixture_voltage(&at[worst], voltages[worst]))
        return;
    FOR_EACH_CORNER (corner) {
        OperatingPoint loaded = loaded_end(circuit, index, corner);
        if (fmax(endpoints_mismatch(&at[corner], START), endpoints_mismatch(&at[corner], END)) >
            MISMATCH_WARNING)
            voltages[corner] = usual_fixture_voltage(
                circuit->model, corner,
                loaded.voltage + loaded.current * waveform->fixture.resistance);
        if (!is_known(voltages[corner]))
            return;
    }
    /* A corner without its own voltage uses V_fixture, which may be wrong for all corners. */
    Corner named = voltages[TYP] != typ ? TYP : worst;
    add_cause_if_it_helps(causes, change,
                          arena_format(change->arena, "it fits %s = %.3g V%s",
                                       parameter_name(names[named]), to_millivolt(voltages[named]),
                                       block_parameter(waveform->block, names[named])
                                           ? ""
                                           : ", which is not given and so defaults to V_fixture"));
}

static void try_fixture_resistance(Causes *causes, size_t index, Corner worst) {
    ModelChange *change = new_change(causes->diagnosis);
    Load *fixture = &change->model.waveforms.items[index].fixture;
    OperatingPoint loaded = loaded_end(causes->diagnosis->circuit, index, worst);
    double solved = (fixture->voltage.at[worst] - loaded.voltage) / loaded.current;
    fixture->resistance =
        usual_value(solved, usual_ohms, COUNT_OF(usual_ohms), SOLVED_TOLERANCE * solved);
    if (is_known(fixture->resistance))
        add_cause_if_it_helps(
            causes, change,
            arena_format(change->arena, "it fits R_fixture = %g ohm", fixture->resistance));
}

static void find_causes_in_waveform(Causes *causes, const Finding *worst) {
    size_t index = index_of(causes->diagnosis, worst);
    Corner corner = worst->mark.corner;
    size_t known = causes->text.length;
    if (!try_row_order(causes, worst->mark.block))
        try_exchanges(causes, index);
    if (causes->text.length > known)
        return;
    /* V_fixture_min or V_fixture_max is often forgotten, so try that even for a small mismatch. */
    if (worst->severity == ERROR ||
        (corner != TYP &&
         !block_parameter(worst->mark.block, corner == MIN ? P_V_FIXTURE_MIN : P_V_FIXTURE_MAX)))
        try_fixture_voltage(causes, index, corner);
    if (worst->severity == ERROR)
        try_fixture_resistance(causes, index, corner);
}

/* Whether the last tenth of the table still moves toward the I-V level, fast enough to matter. */
static bool is_unsettled(const Diagnosis *diagnosis, const Finding *finding) {
    const double least_share_of_gap = 0.1;
    const Mark *mark = &finding->mark;
    Curve curve = diagnosis->circuit->edges[index_of(diagnosis, finding)].at[mark->corner].curve;
    return mark->faulty.end == END &&
           curve_final_drift(curve) / (mark->compared.voltage - mark->faulty.voltage) >
               least_share_of_gap;
}

/* Adds help for faults that are visible in the table, and that no change of a number can fix. */
static void explain_unsettled_ends(const Diagnosis *diagnosis, Finding *finding) {
    const Circuit *circuit = diagnosis->circuit;
    const Mark *mark = &finding->mark;
    size_t index = index_of(diagnosis, finding);
    size_t opposite = opposite_waveform(diagnosis->model, index);
    if (is_unsettled(diagnosis, finding))
        add_help(finding, "the waveform is still %s at its last row; simulate for longer",
                 mark->compared.voltage > mark->faulty.voltage ? "rising" : "falling");
    if (mark->faulty.end != START || opposite == diagnosis->model->waveforms.count)
        return;
    const Endpoints *other = &circuit->endpoints[opposite].at[mark->corner];
    if (endpoints_mismatch(&circuit->endpoints[index].at[mark->corner], END) <= MISMATCH_WARNING &&
        endpoints_mismatch(other, END) <= MISMATCH_WARNING)
        add_help(finding,
                 "the other edge into this fixture ends at %s, as it should; record an edge that "
                 "starts from a settled level, not the first one",
                 SI(to_millivolt(other->written[END]), "V"));
}

/* If two are nearly equal, the earlier is chosen, so that rounding errors do not decide. */
static Finding *worst_of(FindingList findings) {
    static const char size[] = "mismatch_of_waveform_swing";
    const double clearly = 1.001;
    Finding *worst = NULL;
    FOR_EACH (Finding *const, each, findings)
        if (!worst || (*each)->severity > worst->severity ||
            finding_value(*each, size) > clearly * finding_value(worst, size))
            worst = *each;
    return worst;
}

/* Gives all targets the same help, and folds them under the worst one. */
static void give_help(Causes *causes) {
    Finding *worst = causes->diagnosis->finding;
    Datum cause = {worst, DATUM_CAUSE, NO_STR};
    FOR_EACH (Finding *const, each, causes->targets) {
        add_help(*each, "%s", text_string(&causes->text));
        (*each == worst ? invalidates : depends_on)(*each, cause);
    }
    if (causes->change)
        add_impact(causes->diagnosis, causes->change);
}

static FindingList in_block(Arena *arena, FindingList findings, const Block *block) {
    FindingList some = {0};
    FOR_EACH (Finding *const, each, findings)
        if ((*each)->mark.block == block)
            *LIST_ADD(arena, some) = *each;
    return some;
}

/* Returns whether a cause in the I-V tables or the supply explains all the targets. */
static bool find_common_cause(Diagnosis *diagnosis, FindingList targets) {
    Arena *arena = diagnosis->check->scratch;
    Causes causes = {diagnosis, targets, .text = {.arena = arena}};
    Finding *worst = diagnosis->finding = worst_of(targets);
    if (!worst)
        return false;
    if (in_block(arena, targets, worst->mark.block).count == targets.count)
        find_causes_in_waveform(&causes, worst);
    size_t of_waveform = causes.text.length;
    find_causes_in_model(&causes);
    if (causes.text.length == of_waveform)
        return false;
    give_help(&causes);
    invalidates(worst, datum_operating_point(diagnosis->model));
    return true;
}

void explain_levels(Diagnosis *diagnosis) {
    Arena *arena = diagnosis->check->scratch;
    FindingList all = {0};
    FindingList settled = {0};
    FOR_EACH (Finding *const, each, diagnosis->findings)
        if ((*each)->rule == diagnosis->finding->rule)
            *LIST_ADD(arena, all) = *each;
    if (!all.items || all.items[0] != diagnosis->finding || !diagnosis->circuit->solvable ||
        find_common_cause(diagnosis, all))
        return;
    /* A waveform that was cut off early is a separate mistake. Another cause may still explain the
     * remaining mismatches. */
    FOR_EACH (Finding *const, each, all) {
        explain_unsettled_ends(diagnosis, *each);
        if (!is_unsettled(diagnosis, *each))
            *LIST_ADD(arena, settled) = *each;
    }
    if (settled.count < all.count && find_common_cause(diagnosis, settled))
        return;
    FOR_EACH (const Waveform, waveform, diagnosis->model->waveforms) {
        Causes causes = {diagnosis, in_block(arena, all, waveform->block),
                         .text = {.arena = arena}};
        Finding *worst = diagnosis->finding = worst_of(causes.targets);
        if (worst && !(causes.targets.count == 1 && is_unsettled(diagnosis, worst)))
            find_causes_in_waveform(&causes, worst);
        if (causes.text.length)
            give_help(&causes);
    }
}
