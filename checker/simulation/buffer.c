/* Collects a model's currents, capacitance and switching coefficients for a simulation. */
#include "checker/simulation/buffer.h"

#include "grammar/base/label.h"

static const double AT_REST = 0.01; /* a coefficient this close to its last value has settled */

/* The min and max columns of a plain C_comp are ordered by size. The slow corner uses the larger
 * value. */
static double capacitance_in(const Model *model, Corner corner) {
    if (corner == TYP || block_child(model->block, KW_C_COMP_CORNER))
        return model_die_capacitance(model, corner);
    double min = model_die_capacitance(model, MIN);
    double max = model_die_capacitance(model, MAX);
    return corner == MIN ? fmax(min, max) : fmin(min, max);
}

static Curve with_resistor(Arena *arena, Curve current, double resistance, double rail) {
    static const double zero = 0;
    if (!(resistance > 0))
        return current;
    Curve line = {1, arena_copy(arena, &rail, 1, sizeof rail), &zero, 1 / resistance,
                  1 / resistance};
    return curve_sum(arena, current, line);
}

static const char *why_not_simulated(Arena *arena, const Circuit *circuit, bool is_driving) {
    const Model *model = circuit->model;
    if (block_child(model->block, KW_EXTERNAL_MODEL))
        return "has an [External Model]";
    if (block_child(model->block, KW_C_COMP_MODEL))
        return "has a [C Comp Model]";
    if (!circuit->solvable)
        return "lacks a supply voltage, or has an I-V table that cannot be read";
    if (model_is(model, TYPE_SERIES))
        return "is a series element";
    FOR_EACH (const Addition, addition, model->additions)
        if ((is_driving ? addition->when_driving : addition->when_not_driving) &&
            block_child(addition->submodel->block, KW_SUBMODEL_SPEC))
            return arena_format(arena, "adds the submodel %s, which has a trigger",
                                QUOTED(addition->name));
    return NULL;
}

static Buffer failed(Arena *arena, const Model *model, const char *reason) {
    return (Buffer){.failure = arena_format(arena, "the model %s %s", QUOTED(model->name), reason)};
}

static Buffer static_part(Arena *arena, const Circuit *circuit, Corner corner, bool is_driving) {
    const Model *model = circuit->model;
    const char *reason = why_not_simulated(arena, circuit, is_driving);
    if (reason || !(capacitance_in(model, corner) >= 0))
        return failed(arena, model, reason ? reason : "has no C_comp that can be used");
    Buffer buffer = {
        .clamps = is_driving ? circuit->driving_clamps[corner] : circuit->states[STATE_OFF][corner],
        .capacitance = capacitance_in(model, corner),
        .ac_resistance = fmax(0, range_of_keyword(model->block, KW_RAC).at[corner]),
        .ac_capacitance = fmax(0, range_of_keyword(model->block, KW_CAC).at[corner]),
        .mid_supply = (model_lowest_rail(model, corner) + model_highest_rail(model, corner)) / 2};
    buffer.clamps =
        with_resistor(arena, buffer.clamps, range_of_keyword(model->block, KW_RGND).at[corner],
                      model->rails[GND_CLAMP].at[corner]);
    buffer.clamps =
        with_resistor(arena, buffer.clamps, range_of_keyword(model->block, KW_RPOWER).at[corner],
                      model->rails[POWER_CLAMP].at[corner]);
    return buffer;
}

Buffer buffer_as_receiver(Arena *arena, const Model *model, Corner corner) {
    Circuit circuit;
    circuit_build(&circuit, arena, model);
    return static_part(arena, &circuit, corner, false);
}

/* Without a waveform, the coefficients are straight lines. dt covers 60% of the edge. */
static DriverTiming take_ramp(Arena *arena, Curve *coefficients, EdgeKind edge, double dt) {
    static const double turning_on[] = {0, 1};
    static const double turning_off[] = {1, 0};
    double *times = NEW_ARRAY(arena, double, 2);
    times[1] = dt / (EDGE_TO - EDGE_FROM);
    for (IvTable table = PULLDOWN; table <= PULLUP; table++)
        coefficients[table] = (Curve){
            2, times, (table == PULLUP) == (edge == RISING) ? turning_on : turning_off, 0, 0};
    return (DriverTiming){"only [Ramp] describes this edge", 0, dt, times[1] / 2, times[1]};
}

Buffer buffer_of_source(Arena *arena, double low, double high, double resistance, double duration) {
    Buffer buffer = {.mid_supply = (low + high) / 2};
    DriverStage *stage = LIST_ADD(arena, buffer.stages);
    *stage = (DriverStage){.delays = {{0, NAN}, {NAN, 0}}};
    stage->currents[PULLDOWN] = with_resistor(arena, (Curve){0}, resistance, low);
    stage->currents[PULLUP] = with_resistor(arena, (Curve){0}, resistance, high);
    for (EdgeKind edge = RISING; edge < EDGE_COUNT; edge++)
        buffer.timing[edge] =
            take_ramp(arena, stage->coefficients[edge], edge, (EDGE_TO - EDGE_FROM) * duration);
    return buffer;
}

static double time_at_rest(Curve coefficient) {
    size_t row = coefficient.count;
    while (row > 1 && fabs(coefficient.y[row - 2] - coefficient.y[coefficient.count - 1]) < AT_REST)
        row--;
    return row ? coefficient.x[row - 1] : 0;
}

/* The stimulus occurs at the time of the first row of an edge's waveforms (section 6.1). */
static DriverTiming take_waveforms(Arena *arena, Curve *coefficients, const Switching *switching) {
    const Model *model = switching->circuit->model;
    DriverTiming timing = {.fixture_impedance = INFINITY, .edge_time = INFINITY};
    double start = INFINITY;
    for (size_t i = 0; i < switching->count; i++)
        start = fmin(start, switching_edge(switching, i)->curve.x[0]);
    if (switching->count == 1 && model_drives_with(model, PULLUP) &&
        model_drives_with(model, PULLDOWN))
        timing.limit = "only one waveform describes this edge";
    for (size_t i = 0; i < switching->count; i++) {
        const Edge *edge = switching_edge(switching, i);
        const Waveform *waveform = &model->waveforms.items[switching->waveforms[i]];
        timing.edge_time = fmin(timing.edge_time, edge_time(edge));
        timing.middle = fmax(timing.middle, edge->middle - start);
        timing.fixture_impedance =
            fmin(timing.fixture_impedance, 1 / (1 / waveform->fixture.resistance +
                                                waveform_capacitance(waveform) / edge_time(edge)));
        if (waveform_has_series_parts(waveform))
            timing.limit = "the waveforms of this edge were measured through inductance or R_dut";
    }
    Coefficients fitted = switching_fit(arena, switching);
    for (IvTable table = PULLDOWN; table <= PULLUP; table++) {
        coefficients[table] = curve_moved(arena, fitted.of[table], -start, 1);
        timing.end = fmax(timing.end, time_at_rest(coefficients[table]));
    }
    return timing;
}

/* A stage uses the C_comp of the top-level model (section 6.1). */
static DriverTiming take_edge(Arena *arena, Curve *coefficients, const Model *top,
                              const Circuit *circuit, EdgeKind edge, Corner corner) {
    Switching switching;
    if (switching_set_up_any(&switching, circuit, edge == RISING, corner,
                             capacitance_in(top, corner)))
        return take_waveforms(arena, coefficients, &switching);
    if (!switching_set_up_any(&switching, circuit, edge == RISING, TYP, capacitance_in(top, TYP)))
        return take_ramp(arena, coefficients, edge,
                         model_ramp_time(circuit->model, edge == RISING, corner));
    DriverTiming timing = take_waveforms(arena, coefficients, &switching);
    timing.limit = "the waveforms of this edge lack this corner";
    return timing;
}

static void merge_timing(DriverTiming *whole, DriverTiming part, double delay) {
    whole->limit = whole->limit ? whole->limit : part.limit;
    whole->fixture_impedance = fmax(whole->fixture_impedance, part.fixture_impedance);
    whole->edge_time = fmin(whole->edge_time, part.edge_time);
    whole->middle = fmax(whole->middle, delay + part.middle);
    whole->end = fmax(whole->end, delay + part.end);
}

/* The caller sets the delays in `stage`. Returns the reason why the model cannot be a stage, or
 * null on success. */
static const char *add_stage(Arena *arena, Buffer *buffer, const Model *top, const Circuit *circuit,
                             Corner corner, DriverStage stage) {
    const Model *model = circuit->model;
    if (!model_drives_with(model, PULLUP) && !model_drives_with(model, PULLDOWN))
        return "has no [Pullup] or [Pulldown] to drive with";
    for (IvTable table = PULLDOWN; table <= PULLUP; table++)
        if (model_drives_with(model, table))
            stage.currents[table] = circuit->at_pin[table][corner];
    for (EdgeKind edge = RISING; edge < EDGE_COUNT; edge++) {
        DriverTiming timing =
            take_edge(arena, stage.coefficients[edge], top, circuit, edge, corner);
        if (!(timing.edge_time > 0))
            return arena_format(arena, "has no waveform or [Ramp] for the %s edge",
                                edge_name(edge));
        for (EdgeKind cause = RISING; cause < EDGE_COUNT; cause++)
            if (is_known(stage.delays[cause][edge]))
                merge_timing(&buffer->timing[cause], timing, stage.delays[cause][edge]);
    }
    *LIST_ADD(arena, buffer->stages) = stage;
    return NULL;
}

static const char *add_scheduled_stage(Arena *arena, Buffer *buffer, const Model *top,
                                       ScheduleRow scheduled, Corner corner) {
    const Model *model = scheduled.model;
    const Row *row = scheduled.row;
    DriverStage stage = {
        .delays = {[RISING] = {row_number(row, RISE_ON), row_number(row, RISE_OFF)},
                   [FALLING] = {row_number(row, FALL_OFF), row_number(row, FALL_ON)}}};
    bool is_valid = model && !row->damaged && !block_child(model->block, KW_DRIVER_SCHEDULE);
    for (size_t column = RISE_ON; column <= FALL_OFF; column++)
        is_valid &= !(row_number(row, column) < 0);
    if (!model || !is_valid)
        return "has a faulty row in [Driver Schedule]";
    Circuit circuit;
    circuit_build(&circuit, arena, model);
    const char *reason = why_not_simulated(arena, &circuit, true);
    reason = reason ? reason : add_stage(arena, buffer, top, &circuit, corner, stage);
    return reason ? arena_format(arena, "has the stage %s, which %s", QUOTED(model->name), reason)
                  : NULL;
}

Buffer buffer_as_driver(Arena *arena, const Circuit *circuit, Corner corner) {
    const Model *model = circuit->model;
    const Block *schedule = block_child(model->block, KW_DRIVER_SCHEDULE);
    Buffer buffer = static_part(arena, circuit, corner, true);
    if (buffer.failure)
        return buffer;
    buffer.timing[RISING].edge_time = buffer.timing[FALLING].edge_time = INFINITY;
    const char *reason = NULL;
    if (!schedule)
        reason = add_stage(arena, &buffer, model, circuit, corner,
                           (DriverStage){.delays = {{0, NAN}, {NAN, 0}}});
    if (block_row_count(schedule) > MAX_STAGES)
        reason = arena_format(arena, "has more than %d stages", MAX_STAGES);
    FOR_EACH (const ScheduleRow, row, model->stages)
        reason = reason ? reason : add_scheduled_stage(arena, &buffer, model, *row, corner);
    if (!reason && !isfinite(buffer.timing[RISING].edge_time + buffer.timing[FALLING].edge_time))
        reason = "has no stage that switches in one of the edges";
    return reason ? failed(arena, model, reason) : buffer;
}
