/* Simulates a model with and without a change, as a driver and as a receiver on a 50 ohm line. */
#include "checker/simulation/impact.h"

static const double FAR_CAPACITANCE = 2e-12; /* of an ordinary receiver */
/* A receiver under test is driven by a strong source, which gives an overshoot of half the
 * swing. */
static const double SOURCE_OHM = 17;
static const double SOURCE_EDGE = 0.5e-9;
/* The line is long enough to show reflections. The simulation continues for DELAYS_SIMULATED line
 * delays after the driver has switched. */
static const double DELAY_IN_EDGE_TIMES = 1.5;
enum { DELAYS_SIMULATED = 6, MIN_STEPS_PER_EDGE = 6, MAX_STEPS_PER_EDGE = 400 };

typedef enum { INTO_MATCHED_LINE, INTO_OPEN_LINE, AS_RECEIVER, ROLE_COUNT } Role;

static bool has_role(const Model *model, Role role) {
    bool needs_termination = model_is(model, TYPE_ECL) || model_is_current_mode(model);
    if (role == AS_RECEIVER)
        return !model_is(model, TYPE_DRIVES) || model_is(model, TYPE_HAS_ENABLE);
    return model_is(model, TYPE_DRIVES) && (role == INTO_MATCHED_LINE || !needs_termination);
}

/* Returns the source that drives a receiver under test. It swings between the rails, except that
 * ECL uses the standard ECL levels, and a current-mode model uses the levels of its own driver. */
static Buffer source_for(Arena *arena, const Circuit *circuit, Corner corner) {
    const double ecl_levels[] = {-1.7, -0.9}; /* from the upper rail */
    const Model *model = circuit->model;
    double low = model_lowest_rail(model, corner);
    double high = model_highest_rail(model, corner);
    if (model_is(model, TYPE_ECL))
        return buffer_of_source(arena, high + ecl_levels[0], high + ecl_levels[1], SOURCE_OHM,
                                SOURCE_EDGE);
    if (model_is_current_mode(model) && circuit->endpoints[0].at[corner].present) {
        const double *ends = circuit->endpoints[0].at[corner].written;
        low = fmin(ends[START], ends[END]);
        high = fmax(ends[START], ends[END]);
    }
    return buffer_of_source(arena, low, high, SOURCE_OHM, SOURCE_EDGE);
}

/* For an open-drain or open-source driver, its own test load shows how large a pull resistor it is
 * designed for. */
static TestLoad load_of_weak_pull(const Model *model) {
    const double usual_ohm = 1e3;
    TestLoad load = load_of_matched_line(model, 0);
    double ohm = fmax(model_specified(model, P_SPEC_RREF, P_RREF).at[TYP],
                      model_ramp_load(model, true).resistance);
    load_set_part(&load, P_RP1_FAR, fmax(ohm, usual_ohm));
    return load;
}

/* Both versions of the model get the same line, so its delay is set later. */
static Net net_for(Arena *arena, const Circuit *circuit, const Buffer *driver, Role role,
                   Corner corner) {
    Net net = {load_without_parts(), corner, .steps_per_edge = MIN_STEPS_PER_EDGE};
    if (role == AS_RECEIVER) {
        net.drivers[0] = source_for(arena, circuit, corner);
        net.receivers[0] = buffer_as_receiver(arena, circuit->model, corner);
    } else {
        net.drivers[0] = *driver;
        net.load = role == INTO_MATCHED_LINE ? load_of_matched_line(circuit->model, 0) : net.load;
        if (role == INTO_OPEN_LINE && model_is_open(circuit->model))
            net.load = load_of_weak_pull(circuit->model);
        load_set_part(&net.load, P_C1_FAR, FAR_CAPACITANCE);
    }
    load_set_part(&net.load, P_ZO, LINE_OHM);
    net.failure = net.drivers[0].failure ? net.drivers[0].failure : net.receivers[0].failure;
    return net;
}

static void compare_edges(Impact *impact, const Transient *original, const Transient *changed) {
    const double min_swing = 0.01; /* V */
    Curve old = original->at[PROBE_FAR];
    Curve new = changed->at[PROBE_FAR];
    double swing = fmax(min_swing, fmax(fabs(old.y[old.count - 1] - old.y[0]),
                                        fabs(new.y[new.count - 1] - new.y[0])));
    double gap = 0;
    size_t near = 0;
    for (size_t i = 0; i < old.count; i++)
        gap = fmax(gap, fabs(old.y[i] - curve_walk(&new, old.x[i], &near)));
    impact->volts = fmax(impact->volts, gap);
    impact->share = fmax(impact->share, gap / swing);
    double middle = (new.y[0] + new.y[new.count - 1]) / 2;
    bool rises = middle > new.y[0];
    impact->seconds = fmax(impact->seconds, fabs(curve_crossing(old, middle, rises) -
                                                 curve_crossing(new, middle, rises)));
    Curve own = changed->at[PROBE_NEAR];
    impact->low = fmin(impact->low, own.y[0]);
    impact->high = fmax(impact->high, own.y[0]);
}

static bool is_same_receiver(const Buffer *a, const Buffer *b) {
    return a->capacitance == b->capacitance && a->clamps.count == b->clamps.count &&
           (!a->clamps.count ||
            (memcmp(a->clamps.x, b->clamps.x, a->clamps.count * sizeof(double)) == 0 &&
             memcmp(a->clamps.y, b->clamps.y, a->clamps.count * sizeof(double)) == 0));
}

/* Returns the shortest time between rows next to a changed waveform value, or infinity if no such
 * value changes. */
static double finest_detail(const ModelChange *change) {
    double finest = INFINITY;
    FOR_EACH (const TableChange, each, change->tables) {
        const Table *old = each->block->table;
        if (keywords[each->block->keyword].axis_unit[0] != 's' || old->count != each->table->count)
            continue;
        FOR_EACH_CORNER (corner)
            for (size_t row = 1; row + 1 < old->count; row++)
                if (fabs(old->y[corner][row] - each->table->y[corner][row]) > 0)
                    finest = fmin(
                        finest, fmin(old->x[row] - old->x[row - 1], old->x[row + 1] - old->x[row]));
    }
    return finest;
}

/* Returns false if either net cannot be simulated. */
static bool compare_nets(Arena *arena, Impact *impact, Net *nets, double detail,
                         size_t *work_left) {
    if (nets[0].failure || nets[1].failure)
        return false;
    const DriverTiming *timing = nets[1].drivers[0].timing;
    double edge_time = fmin(timing[RISING].edge_time, timing[FALLING].edge_time);
    double delay = DELAY_IN_EDGE_TIMES * edge_time;
    /* A longer time step could skip a single changed row. */
    nets[0].steps_per_edge = nets[1].steps_per_edge =
        (size_t)fmax(MIN_STEPS_PER_EDGE, fmin(2 * edge_time / detail, MAX_STEPS_PER_EDGE));
    for (EdgeKind edge = RISING; edge < EDGE_COUNT; edge++) {
        Transient results[2];
        double end = fmax(nets[0].drivers[0].timing[edge].end, timing[edge].end);
        for (size_t i = 0; i < COUNT_OF(results); i++) {
            load_set_part(&nets[i].load, P_TD, delay);
            results[i] = simulate_edge(arena, &nets[i], edge, end + DELAYS_SIMULATED * delay, NAN,
                                       work_left);
            if (results[i].failure)
                return false;
        }
        compare_edges(impact, &results[0], &results[1]);
    }
    return true;
}

static void build_nets(Arena *arena, const Model *model, const bool is_needed[CORNER_COUNT],
                       Net nets[CORNER_COUNT][ROLE_COUNT][2], size_t version) {
    Circuit circuit;
    circuit_build(&circuit, arena, model);
    FOR_EACH_CORNER (corner) {
        if (!is_needed[corner])
            continue;
        Buffer driver =
            model_is(model, TYPE_DRIVES) ? buffer_as_driver(arena, &circuit, corner) : (Buffer){0};
        for (Role role = 0; role < ROLE_COUNT; role++)
            if (has_role(model, role))
                nets[corner][role][version] = net_for(arena, &circuit, &driver, role, corner);
    }
}

Impact impact_of(Arena *arena, const Model *model, ModelChange *change, size_t *work_left) {
    static const Impact unknown = {NAN, NAN, NAN, NAN, NAN};
    Net(*nets)[ROLE_COUNT][2] = arena_zeroed(arena, CORNER_COUNT, sizeof *nets);
    if (!*work_left)
        return unknown;
    bool is_needed[CORNER_COUNT];
    FOR_EACH_CORNER (corner)
        is_needed[corner] = change_affects(change, corner);
    build_nets(arena, model, is_needed, nets, 0);
    const Model *changed = change_apply(change);
    build_nets(arena, changed->block == model->block ? changed : model, is_needed, nets, 1);
    change_undo(change);
    Impact impact = unknown;
    FOR_EACH_CORNER (corner) {
        for (Role role = 0; role < ROLE_COUNT; role++) {
            Net *pair = nets[corner][role];
            bool has_both = pair[0].steps_per_edge && pair[1].steps_per_edge;
            if (role == AS_RECEIVER && is_same_receiver(pair[0].receivers, pair[1].receivers))
                continue;
            if (has_both && !compare_nets(arena, &impact, pair, finest_detail(change), work_left))
                return unknown;
        }
    }
    /* Extreme coefficients make a simulation diverge. The size of that error is meaningless, so it
     * is limited to the supply. */
    double supply = fmax(model_supply(model, TYP), model_supply(model, MAX));
    impact.volts = impact.volts > supply ? supply : impact.volts;
    impact.seconds = is_known(impact.volts) ? fmax(impact.seconds, 0) : NAN;
    return impact;
}
