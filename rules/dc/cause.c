/* Tries each likely cause of a DC mismatch, and keeps one that removes it. */
#include "rules/dc/cause.h"

#include "checker/engine/check.h"

/* By a set of bits: 1 for [Pulldown], 2 for [Pullup]. */
static const char *const driver_tables[] = {NULL, "[Pulldown]", "[Pullup]",
                                            "[Pulldown] and [Pullup]"};

/* The low and high curves of one corner after some change. */
typedef struct {
    Curve states[2];
} Trial;

static Trial unchanged(const Circuit *circuit, Corner corner) {
    return (Trial){{circuit->states[STATE_LOW][corner], circuit->states[STATE_HIGH][corner]}};
}

static bool fits(Trial trial, const Waveform *waveform, Endpoints endpoints, double resistance,
                 double voltage) {
    for (End end = START; end < END_COUNT; end++)
        endpoints.settled[end] = curve_meet_load(trial.states[state_at(waveform, end)], resistance,
                                                 voltage, endpoints.written[end]);
    return endpoints_mismatch(&endpoints, START) <= MISMATCH_WARNING &&
           endpoints_mismatch(&endpoints, END) <= MISMATCH_WARNING;
}

/* A change to the driver tables. */
typedef struct {
    double factor[2]; /* for [Pulldown] and [Pullup] */
    bool pullup_from_ground;
    bool swap_corners[2];
    double supply_shift;
    bool without_clamps;
} Change;

static const Change NO_CHANGE = {.factor = {1, 1}};

static Trial apply(Arena *arena, const Circuit *circuit, Change change, Corner corner) {
    static const Corner swapped[CORNER_COUNT] = {TYP, MAX, MIN};
    Curve clamps = change.without_clamps ? (Curve){0} : circuit->driving_clamps[corner];
    if (change.supply_shift != 0)
        clamps = curve_sum(
            arena, circuit->at_pin[GND_CLAMP][corner],
            curve_moved(arena, circuit->at_pin[POWER_CLAMP][corner], change.supply_shift, 1));
    Trial trial;
    for (IvTable table = PULLDOWN; table <= PULLUP; table++) {
        Curve curve =
            circuit->written[table][change.swap_corners[table] ? swapped[corner] : corner];
        if (table == PULLDOWN || !change.pullup_from_ground)
            curve = curve_moved(arena, circuit_place(arena, circuit->model, table, corner, curve),
                                table == PULLUP ? change.supply_shift : 0, 1);
        trial.states[table == PULLDOWN ? STATE_LOW : STATE_HIGH] =
            curve_sum(arena, clamps, curve_scaled(arena, curve, change.factor[table]));
    }
    return trial;
}

static bool mends(Arena *arena, const Circuit *circuit, Change change, Corner corner) {
    Trial trial = apply(arena, circuit, change, corner);
    for (size_t i = 0; i < circuit->model->waveforms.count && i < MOST_WAVEFORMS; i++) {
        const Waveform *waveform = &circuit->model->waveforms.items[i];
        Endpoints endpoints = circuit->endpoints[i].at[corner];
        if (endpoints.present && !fits(trial, waveform, endpoints, waveform->fixture.resistance,
                                       waveform->fixture.voltage.at[corner]))
            return false;
    }
    return true;
}

static const char *cause_in_corners(Arena *arena, const Circuit *circuit) {
    for (size_t which = 1; which < COUNT_OF(driver_tables); which++) {
        Change change = NO_CHANGE;
        change.swap_corners[PULLDOWN] = which & 1U;
        change.swap_corners[PULLUP] = which & 2U;
        if (mends(arena, circuit, change, MIN) && mends(arena, circuit, change, MAX))
            return arena_format(arena, "the min and max columns of %s look swapped",
                                driver_tables[which]);
    }
    return NULL;
}

/* The current that a driver table must carry for a waveform to settle where it does, at the end
 * where that is largest; and the pin voltage there. */
typedef struct {
    double current, voltage;
} Demand;

static Demand demand_on(const Circuit *circuit, IvTable table) {
    Demand largest = {0, NAN};
    for (size_t i = 0; i < circuit->model->waveforms.count; i++) {
        const Waveform *waveform = &circuit->model->waveforms.items[i];
        End end = (state_at(waveform, START) == STATE_LOW) == (table == PULLDOWN) ? START : END;
        double voltage = circuit->endpoints[i].at[TYP].written[end];
        double current =
            (waveform->fixture.voltage.at[TYP] - voltage) / waveform->fixture.resistance -
            curve_at(circuit->driving_clamps[TYP], voltage);
        if (fabs(current) > fabs(largest.current))
            largest = (Demand){current, voltage};
    }
    return largest;
}

static const char *cause_in_scale(Arena *arena, const Circuit *circuit) {
    static const struct {
        double factor;
        const char *cause;
    } slips[] = {
        {-1, "have the wrong sign; current into the pin is positive"},
        {1e3, "are 1000 times too small; check their scale letters"},
        {1e-3, "are 1000 times too large; check their scale letters"},
    };
    for (size_t slip = 0; slip < COUNT_OF(slips); slip++) {
        for (size_t which = 1; which < COUNT_OF(driver_tables); which++) {
            Change change = NO_CHANGE;
            change.factor[PULLDOWN] = which & 1U ? slips[slip].factor : 1;
            change.factor[PULLUP] = which & 2U ? slips[slip].factor : 1;
            if (mends(arena, circuit, change, TYP))
                return arena_format(arena, "the currents of %s %s", driver_tables[which],
                                    slips[slip].cause);
        }
    }
    return NULL;
}

static const char *cause_in_supply(Arena *arena, const Circuit *circuit) {
    Demand demand = demand_on(circuit, PULLUP);
    double declared = circuit->model->rails[PULLUP].at[TYP];
    double supply =
        demand.voltage + curve_crossing(circuit->written[PULLUP][TYP], demand.current, false);
    Change change = NO_CHANGE;
    change.supply_shift = supply - declared;
    if (!isfinite(supply) || !mends(arena, circuit, change, TYP))
        return NULL;
    return arena_format(arena, "the waveforms fit a supply of %.3g V, but the model declares %s",
                        supply, SI(declared, "V"));
}

static const char *cause_in_strength(Arena *arena, const Circuit *circuit) {
    for (size_t which = 1; which < COUNT_OF(driver_tables); which++) {
        IvTable table = which == 2 ? PULLUP : PULLDOWN;
        Demand demand = demand_on(circuit, table);
        double factor = demand.current / curve_at(circuit->at_pin[table][TYP], demand.voltage);
        Change change = {.factor = {which & 1U ? factor : 1, which & 2U ? factor : 1}};
        if (isfinite(factor) && factor > 0 && mends(arena, circuit, change, TYP))
            return arena_format(arena,
                                "the waveforms fit %.3g times the current of %s; are they from "
                                "another drive setting?",
                                factor, driver_tables[which]);
    }
    return NULL;
}

static size_t mismatched_in_typ(const Circuit *circuit) {
    size_t count = 0;
    for (size_t i = 0; i < circuit->model->waveforms.count; i++) {
        const Endpoints *endpoints = &circuit->endpoints[i].at[TYP];
        count += endpoints->present && !(endpoints_mismatch(endpoints, START) <= MISMATCH_WARNING &&
                                         endpoints_mismatch(endpoints, END) <= MISMATCH_WARNING);
    }
    return count;
}

const char *cause_in_model(Arena *arena, const Circuit *circuit) {
    size_t mismatched = mismatched_in_typ(circuit);
    if (!mismatched)
        return cause_in_corners(arena, circuit);
    Change change = NO_CHANGE;
    change.pullup_from_ground = true;
    if (mends(arena, circuit, change, TYP))
        return "[Pullup] looks measured from ground; its voltage must be the supply minus the pin "
               "voltage";
    change = NO_CHANGE;
    change.without_clamps = true;
    if (mends(arena, circuit, change, TYP))
        return "the waveforms fit the driver tables without the clamps, whose current looks "
               "counted twice";
    const char *cause = cause_in_scale(arena, circuit);
    /* A free number fits any one waveform, so it is evidence only if it mends several. */
    if (!cause && mismatched > 2)
        cause = cause_in_supply(arena, circuit);
    return cause || mismatched < 2 ? cause : cause_in_strength(arena, circuit);
}

size_t opposite_waveform(const Model *model, size_t index) {
    const Waveform *waveform = &model->waveforms.items[index];
    for (size_t i = 0; i < model->waveforms.count && i < MOST_WAVEFORMS; i++) {
        const Waveform *other = &model->waveforms.items[i];
        if (other->usable && other->rising != waveform->rising &&
            loads_match(waveform->fixture, other->fixture, TYP))
            return i;
    }
    return model->waveforms.count;
}

static const char *cause_in_columns(const Circuit *circuit, size_t index) {
    const Waveform *waveform = &circuit->model->waveforms.items[index];
    const Endpoints *at = circuit->endpoints[index].at;
    double resistance = waveform->fixture.resistance;
    const double *voltage = waveform->fixture.voltage.at;
    if (fits(unchanged(circuit, MIN), waveform, at[MAX], resistance, voltage[MIN]) &&
        fits(unchanged(circuit, MAX), waveform, at[MIN], resistance, voltage[MAX]))
        return "its min and max columns look swapped";
    if (fits(unchanged(circuit, MIN), waveform, at[MIN], resistance, voltage[MAX]) &&
        fits(unchanged(circuit, MAX), waveform, at[MAX], resistance, voltage[MIN]))
        return "V_fixture_min and V_fixture_max look swapped";
    return NULL;
}

/* An end at which the buffer is idle shows the fixture's voltage directly. */
static bool confirms_fixture_voltage(const Endpoints *endpoints, double voltage) {
    const double same_level = 2e-3;
    for (End end = START; end < END_COUNT; end++)
        if (fabs(endpoints->written[end] - voltage) < same_level &&
            fabs(endpoints->settled[end] - voltage) < same_level)
            return true;
    return false;
}

static const char *cause_in_fixture(Arena *arena, const Circuit *circuit, size_t index,
                                    Corner corner) {
    const Waveform *waveform = &circuit->model->waveforms.items[index];
    Endpoints endpoints = circuit->endpoints[index].at[corner];
    Trial trial = unchanged(circuit, corner);
    double resistance = waveform->fixture.resistance;
    double voltage = waveform->fixture.voltage.at[corner];
    double current[END_COUNT];
    for (End end = START; end < END_COUNT; end++)
        current[end] = curve_at(trial.states[state_at(waveform, end)], endpoints.written[end]);
    End loaded = fabs(current[START]) > fabs(current[END]) ? START : END;

    double other_voltage = endpoints.written[loaded] + current[loaded] * resistance;
    if (!confirms_fixture_voltage(&endpoints, voltage) &&
        fits(trial, waveform, endpoints, resistance, other_voltage)) {
        ParameterId own = corner == MIN ? P_V_FIXTURE_MIN : P_V_FIXTURE_MAX;
        bool is_absent = corner != TYP && !block_parameter(waveform->block, own);
        /* Without a voltage of its own the corner has V_fixture, which may be wrong for all. */
        if (is_absent && fits(unchanged(circuit, TYP), waveform, circuit->endpoints[index].at[TYP],
                              resistance, other_voltage))
            return arena_format(arena, "it fits V_fixture = %.3g V", to_millivolt(other_voltage));
        return arena_format(arena, "it fits %s = %.3g V%s",
                            parameter_name(corner == TYP ? P_V_FIXTURE : own),
                            to_millivolt(other_voltage),
                            is_absent ? ", which is not given and so defaults to V_fixture" : "");
    }
    /* One end fits some resistor whatever it is, so the other corners must agree. */
    double other_resistance = (voltage - endpoints.written[loaded]) / current[loaded];
    bool agrees = other_resistance > 0 && isfinite(other_resistance);
    FOR_EACH_CORNER (each) {
        Endpoints other = circuit->endpoints[index].at[each];
        agrees = agrees &&
                 (!other.present || fits(unchanged(circuit, each), waveform, other,
                                         other_resistance, waveform->fixture.voltage.at[each]));
    }
    return agrees ? arena_format(arena, "it fits R_fixture = %.3g ohm", other_resistance) : NULL;
}

/* Whether the last tenth of the table still moves toward the I-V level, fast enough to matter. */
static bool is_unsettled(Arena *arena, const Waveform *waveform, const Endpoints *endpoints,
                         Corner corner) {
    const double least_share_of_gap = 0.1;
    Curve curve = curve_of_table(arena, waveform->block->table, corner);
    return curve_final_drift(curve) / (endpoints->settled[END] - endpoints->written[END]) >
           least_share_of_gap;
}

const char *cause_in_waveform(Arena *arena, const Circuit *circuit, size_t index, Corner corner,
                              End end) {
    const Model *model = circuit->model;
    const Waveform *waveform = &model->waveforms.items[index];
    const Endpoints *endpoints = &circuit->endpoints[index].at[corner];
    Waveform reversed = *waveform;
    reversed.rising = !waveform->rising;
    if (fits(unchanged(circuit, corner), &reversed, *endpoints, waveform->fixture.resistance,
             waveform->fixture.voltage.at[corner]))
        return waveform->rising ? "this table falls; it fits as a [Falling Waveform]"
                                : "this table rises; it fits as a [Rising Waveform]";
    const char *cause = corner == TYP ? NULL : cause_in_columns(circuit, index);
    if (cause)
        return cause;
    if (end == END && endpoints_mismatch(endpoints, START) <= MISMATCH_WARNING &&
        is_unsettled(arena, waveform, endpoints, corner))
        return arena_format(arena, "the waveform is still %s at its last row; simulate for longer",
                            endpoints->settled[END] > endpoints->written[END] ? "rising"
                                                                              : "falling");
    cause = cause_in_fixture(arena, circuit, index, corner);
    size_t opposite = opposite_waveform(model, index);
    if (cause || opposite == model->waveforms.count)
        return cause;
    const Endpoints *other = &circuit->endpoints[opposite].at[corner];
    if (end == START && endpoints_mismatch(endpoints, END) <= MISMATCH_WARNING &&
        endpoints_mismatch(other, END) <= MISMATCH_WARNING)
        return arena_format(arena,
                            "the other edge into this fixture ends at %s, as it should; record an "
                            "edge that starts from a settled level, not the first one",
                            SI(to_millivolt(other->written[END]), "V"));
    return NULL;
}
