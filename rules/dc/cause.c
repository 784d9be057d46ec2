/* Tries each likely cause of a DC mismatch, and keeps one that removes it. */
#include "rules/dc/cause.h"

#include "checker/engine/check.h"
#include "checker/model/witness.h"
#include "rules/shared/wording.h"

/* The values that a person gives to a fixture or a supply. */
static const double usual_ohms[] = {10,  20,  25,  30,  33,  40,  50,  60,    75,  100, 120, 150,
                                    200, 250, 300, 330, 470, 500, 1e3, 1.5e3, 2e3, 5e3, 10e3};
static const double usual_supplies[] = {0.6, 0.75, 0.8, 0.9, 1, 1.1, 1.2, 1.35,
                                        1.5, 1.8,  2.5, 2.8, 3, 3.3, 5,   12};
/* A value solved from the rows of two tables comes this near to the one that was used. */
static const double SOLVED_TOLERANCE = 0.03;
/* The nearest drive settings, such as 34 and 40 ohm, differ by this factor. */
static const double NEAREST_DRIVE_SETTING = 1.15;

/* By a set of bits: 1 for [Pulldown], 2 for [Pullup]. */
static const char *const driver_tables[] = {NULL, "[Pulldown]", "[Pullup]",
                                            "[Pulldown] and [Pullup]"};

/* The one of `values` that is nearest to `solved`; NaN if none is within the tolerance. */
static double usual_value(double solved, const double *values, size_t count, double tolerance) {
    double nearest = NAN;
    for (size_t i = 0; i < count; i++)
        if (fabs(solved - values[i]) <= tolerance &&
            !(fabs(solved - nearest) <= fabs(solved - values[i])))
            nearest = values[i];
    return nearest;
}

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

/* Whether a waveform fits in every corner, if it is taken to be `as`. */
static bool fits_as(const Circuit *circuit, size_t index, Waveform as, const Corner *columns) {
    FOR_EACH_CORNER (corner) {
        Endpoints endpoints = circuit->endpoints[index].at[columns ? columns[corner] : corner];
        if (endpoints.present && !fits(unchanged(circuit, corner), &as, endpoints,
                                       as.fixture.resistance, as.fixture.voltage.at[corner]))
            return false;
    }
    return true;
}

/* A change to the driver tables. */
typedef struct {
    double factor[2]; /* for [Pulldown] and [Pullup] */
    bool pullup_from_ground;
    bool swap_corners[2];
    double supply_shift;
    double axis_shift[2]; /* added to the voltages of [Pulldown] and [Pullup] */
    bool without_clamps;
    bool mirrors_clamp[2]; /* the voltages of [GND Clamp] or [POWER Clamp] change their sign */
    bool mirrors[2];       /* likewise of [Pulldown] or [Pullup] */
} Change;

static const Change NO_CHANGE = {.factor = {1, 1}};

static Trial apply(Arena *arena, const Circuit *circuit, Change change, Corner corner) {
    static const Corner swapped[CORNER_COUNT] = {TYP, MAX, MIN};
    Curve clamps = change.without_clamps ? (Curve){0} : circuit->driving_clamps[corner];
    if (change.supply_shift != 0)
        clamps = curve_sum(
            arena, circuit->at_pin[GND_CLAMP][corner],
            curve_moved(arena, circuit->at_pin[POWER_CLAMP][corner], change.supply_shift, 1));
    for (IvTable table = GND_CLAMP; table <= POWER_CLAMP; table++) {
        if (!change.mirrors_clamp[table - GND_CLAMP])
            continue;
        Curve mirrored = curve_moved(arena, circuit->written[table][corner], 0, -1);
        clamps = curve_sum(arena, clamps, curve_scaled(arena, circuit->at_pin[table][corner], -1));
        clamps =
            curve_sum(arena, clamps, circuit_place(arena, circuit->model, table, corner, mirrored));
    }
    Trial trial;
    for (IvTable table = PULLDOWN; table <= PULLUP; table++) {
        Curve curve =
            circuit->written[table][change.swap_corners[table] ? swapped[corner] : corner];
        curve = curve_moved(arena, curve, change.axis_shift[table], change.mirrors[table] ? -1 : 1);
        if (table == PULLDOWN || !change.pullup_from_ground)
            curve = curve_moved(arena, circuit_place(arena, circuit->model, table, corner, curve),
                                table == PULLUP ? change.supply_shift : 0, 1);
        trial.states[table == PULLDOWN ? STATE_LOW : STATE_HIGH] =
            curve_sum(arena, clamps, curve_scaled(arena, curve, change.factor[table]));
    }
    return trial;
}

static bool mends_corner(Arena *arena, const Circuit *circuit, Change change, Corner corner) {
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

static void add_cause(Arena *arena, Cause *cause, const char *text) {
    cause->text = cause->text ? arena_format(arena, "%s; or %s", cause->text, text) : text;
    cause->is_tested = true;
}

/* `changes` has one for each corner. */
static bool try_changes(Arena *arena, const Circuit *circuit, const Change *changes, Cause *cause,
                        const char *text) {
    FOR_EACH_CORNER (corner)
        if (!mends_corner(arena, circuit, changes[corner], corner))
            return false;
    add_cause(arena, cause, text);
    return true;
}

static bool try_change(Arena *arena, const Circuit *circuit, Change change, Cause *cause,
                       const char *text) {
    return try_changes(arena, circuit, (Change[]){change, change, change}, cause, text);
}

static void try_swapped_corners(Arena *arena, const Circuit *circuit, Cause *cause) {
    for (size_t which = 1; which < COUNT_OF(driver_tables); which++) {
        Change change = NO_CHANGE;
        change.swap_corners[PULLDOWN] = which & 1U;
        change.swap_corners[PULLUP] = which & 2U;
        if (try_change(arena, circuit, change, cause,
                       arena_format(arena, "the min and max columns of %s look swapped",
                                    driver_tables[which])))
            return;
    }
}

/* The current that a driver table must carry for a waveform to settle where it does, at the end
 * where that is largest; and the pin voltage there. */
typedef struct {
    double current, voltage;
} Demand;

static Demand demand_on(const Circuit *circuit, IvTable table, Corner corner) {
    Demand largest = {0, NAN};
    for (size_t i = 0; i < circuit->model->waveforms.count; i++) {
        const Waveform *waveform = &circuit->model->waveforms.items[i];
        End end = (state_at(waveform, START) == STATE_LOW) == (table == PULLDOWN) ? START : END;
        double voltage = circuit->endpoints[i].at[corner].written[end];
        double current =
            (waveform->fixture.voltage.at[corner] - voltage) / waveform->fixture.resistance -
            curve_at(circuit->driving_clamps[corner], voltage);
        if (fabs(current) > fabs(largest.current))
            largest = (Demand){current, voltage};
    }
    return largest;
}

static bool try_slips(Arena *arena, const Circuit *circuit, Cause *cause) {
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
            bool is_confirmed = ((which & 1U) && ramp_confirms_table(circuit, PULLDOWN)) ||
                                ((which & 2U) && ramp_confirms_table(circuit, PULLUP));
            if (!is_confirmed && try_change(arena, circuit, change, cause,
                                            arena_format(arena, "the currents of %s %s",
                                                         driver_tables[which], slips[slip].cause)))
                return true;
        }
    }
    return false;
}

static void try_mirrored_axes(Arena *arena, const Circuit *circuit, Cause *cause) {
    for (IvTable table = 0; table < IV_TABLES; table++) {
        Change change = NO_CHANGE;
        *(table <= PULLUP ? &change.mirrors[table] : &change.mirrors_clamp[table - GND_CLAMP]) =
            true;
        if (circuit_has_wrong_sign(circuit, table))
            try_change(arena, circuit, change, cause,
                       arena_format(arena, "the voltages of [%s] have the wrong sign",
                                    keyword_name(iv_keyword(table))));
    }
}

/* What the tables lack is the cause if every miss is in that state and corner. */
static void try_missing_data(Arena *arena, const Circuit *circuit, IvTable table, Cause *cause) {
    const Model *model = circuit->model;
    const Block *block = model->tables[table];
    for (size_t i = 0; i < model->waveforms.count; i++)
        FOR_EACH_CORNER (corner)
            for (End end = START; end < END_COUNT; end++)
                if (endpoints_mismatch(&circuit->endpoints[i].at[corner], end) > MISMATCH_WARNING &&
                    ((state_at(&model->waveforms.items[i], end) == STATE_LOW) !=
                         (table == PULLDOWN) ||
                     (block && table_has_corner(block->table, corner))))
                    return;
    if (block)
        add_cause(arena, cause,
                  arena_format(
                      arena, "%s has only NA in this corner, so typ stands for it; add that column",
                      driver_tables[1 + table]));
    else if (model_is(model, table == PULLDOWN ? TYPE_PULLS_DOWN : TYPE_PULLS_UP))
        add_cause(arena, cause,
                  arena_format(arena, "the model has no %s; add it", driver_tables[1 + table]));
}

/* The shift is no free number: it puts the table's own zero at 0 V. */
static bool try_axis_shift(Arena *arena, const Circuit *circuit, Cause *cause) {
    for (IvTable table = PULLDOWN; table <= PULLUP; table++) {
        Change changes[CORNER_COUNT] = {NO_CHANGE, NO_CHANGE, NO_CHANGE};
        double largest = 0;
        FOR_EACH_CORNER (corner) {
            double zero_at = curve_crossing(circuit->written[table][corner], 0, table == PULLDOWN);
            changes[corner].axis_shift[table] = is_known(zero_at) ? -zero_at : 0;
            largest = fabs(zero_at) > fabs(largest) ? zero_at : largest;
        }
        if (fabs(largest) > MISMATCH_WARNING * model_supply(circuit->model, TYP) &&
            try_changes(arena, circuit, changes, cause,
                        arena_format(arena,
                                     "%s looks shifted along its voltage axis: its current is zero "
                                     "at %s, and should be so at 0 V",
                                     driver_tables[1 + table], SI(to_digits(largest, 2), "V"))))
            return true;
    }
    return false;
}

static void try_supply(Arena *arena, const Circuit *circuit, Cause *cause) {
    Change changes[CORNER_COUNT] = {NO_CHANGE, NO_CHANGE, NO_CHANGE};
    const double *declared = circuit->model->rails[PULLUP].at;
    FOR_EACH_CORNER (corner) {
        Demand demand = demand_on(circuit, PULLUP, corner);
        double supply = demand.voltage +
                        curve_crossing(circuit->written[PULLUP][corner], demand.current, false);
        changes[corner].supply_shift = isfinite(supply) ? supply - declared[corner] : 0;
    }
    double solved = declared[TYP] + changes[TYP].supply_shift;
    double supply =
        usual_value(solved, usual_supplies, COUNT_OF(usual_supplies), SOLVED_TOLERANCE * solved);
    changes[TYP].supply_shift = supply - declared[TYP];
    if (fabs(changes[TYP].supply_shift) > 0)
        try_changes(arena, circuit, changes, cause,
                    arena_format(arena,
                                 "the waveforms fit a supply of %s, but the model declares %s",
                                 SI(supply, "V"), SI(declared[TYP], "V")));
}

static void try_strength(Arena *arena, const Circuit *circuit, Cause *cause) {
    for (size_t which = 1; which < COUNT_OF(driver_tables); which++) {
        IvTable table = which == 2 ? PULLUP : PULLDOWN;
        Demand demand = demand_on(circuit, table, TYP);
        double factor = demand.current / curve_at(circuit->at_pin[table][TYP], demand.voltage);
        Change change = {.factor = {which & 1U ? factor : 1, which & 2U ? factor : 1}};
        if (isfinite(factor) && factor > 0 && fmax(factor, 1 / factor) > NEAREST_DRIVE_SETTING &&
            try_change(arena, circuit, change, cause,
                       arena_format(arena,
                                    "the waveforms fit %.3g times the current of %s; are they "
                                    "from another drive setting?",
                                    factor, driver_tables[which])))
            return;
    }
}

static bool is_gross(const WaveformEndpoints *endpoints) {
    return waveform_worst_mismatch(endpoints) > MISMATCH_ERROR;
}

static bool try_no_load(Arena *arena, const Circuit *circuit, Cause *cause) {
    const double open = 1e6; /* ohms: what people write for no load */
    for (size_t i = 0; i < circuit->model->waveforms.count && i < MOST_WAVEFORMS; i++) {
        Waveform as = circuit->model->waveforms.items[i];
        as.fixture.resistance = open;
        if (!fits_as(circuit, i, as, NULL))
            return false;
    }
    add_cause(arena, cause,
              "the waveforms look taken with no load; simulate them again into their fixtures");
    return true;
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

Cause cause_in_model(Arena *arena, const Circuit *circuit) {
    Cause cause = {0};
    size_t mismatched = mismatched_in_typ(circuit);
    try_missing_data(arena, circuit, PULLDOWN, &cause);
    try_missing_data(arena, circuit, PULLUP, &cause);
    if (cause.text)
        return cause;
    try_mirrored_axes(arena, circuit, &cause);
    try_swapped_corners(arena, circuit, &cause);
    Change change = NO_CHANGE;
    change.pullup_from_ground = true;
    try_change(arena, circuit, change, &cause,
               "[Pullup] looks measured from ground; its voltage must be the supply minus the pin "
               "voltage");
    bool is_shifted = try_axis_shift(arena, circuit, &cause);
    /* Many causes fit a small mismatch, and a free number fits any one waveform. */
    bool has_gross = false;
    for (size_t i = 0; i < circuit->model->waveforms.count; i++)
        has_gross |= is_gross(&circuit->endpoints[i]);
    if (!has_gross)
        return cause;
    change = NO_CHANGE;
    change.without_clamps = true;
    try_change(arena, circuit, change, &cause,
               "the waveforms fit the driver tables without the clamps, whose current looks "
               "counted twice");
    /* An open-drain driver has no swing without a load. */
    bool is_unloaded = model_is_push_pull(circuit->model) && try_no_load(arena, circuit, &cause);
    if (!try_slips(arena, circuit, &cause) && !is_unloaded && mismatched > 1)
        try_strength(arena, circuit, &cause);
    if (!is_shifted && mismatched > 2)
        try_supply(arena, circuit, &cause);
    return cause;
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

static void try_exchanges(Arena *arena, const Circuit *circuit, size_t index, Cause *cause) {
    static const Corner swapped[CORNER_COUNT] = {TYP, MAX, MIN};
    const Waveform *waveform = &circuit->model->waveforms.items[index];
    Waveform as = *waveform;
    as.rising = !waveform->rising;
    if (fits_as(circuit, index, as, NULL))
        add_cause(arena, cause,
                  waveform->rising ? "this table falls; it fits as a [Falling Waveform]"
                                   : "this table rises; it fits as a [Rising Waveform]");
    if (fits_as(circuit, index, *waveform, swapped))
        add_cause(arena, cause, "its min and max columns look swapped");
    as = *waveform;
    FOR_EACH_CORNER (corner)
        as.fixture.voltage.at[corner] = waveform->fixture.voltage.at[swapped[corner]];
    if (fits_as(circuit, index, as, NULL))
        add_cause(arena, cause, "V_fixture_min and V_fixture_max look swapped");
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

/* The current into the pin, and its voltage, at the end of a waveform where more flows. */
static Demand loaded_end(const Circuit *circuit, size_t index, Corner corner) {
    const Waveform *waveform = &circuit->model->waveforms.items[index];
    Demand ends[END_COUNT];
    for (End end = START; end < END_COUNT; end++) {
        double voltage = circuit->endpoints[index].at[corner].written[end];
        ends[end] =
            (Demand){curve_at(circuit->states[state_at(waveform, end)][corner], voltage), voltage};
    }
    return ends[fabs(ends[START].current) > fabs(ends[END].current) ? START : END];
}

/* A rail of some corner, half the supply, or a whole number of 50 mV. NaN for any other. */
static double usual_fixture_voltage(const Model *model, Corner corner, double solved) {
    const double grid = 0.05;
    double low = model_lowest_rail(model, corner);
    double supply = model_supply(model, corner);
    const double levels[] = {low, low + supply, low + supply / 2, model_highest_rail(model, TYP)};
    double level = usual_value(solved, levels, COUNT_OF(levels), SOLVED_TOLERANCE * supply);
    double round_value = grid * round(solved / grid);
    return is_known(level) ? level : usual_value(solved, &round_value, 1, grid / 10);
}

static void try_fixture_voltage(Arena *arena, const Circuit *circuit, size_t index, Corner worst,
                                Cause *cause) {
    Waveform as = circuit->model->waveforms.items[index];
    const Endpoints *at = circuit->endpoints[index].at;
    if (confirms_fixture_voltage(&at[worst], as.fixture.voltage.at[worst]))
        return;
    double typ = as.fixture.voltage.at[TYP];
    FOR_EACH_CORNER (corner) {
        Demand loaded = loaded_end(circuit, index, corner);
        if (fmax(endpoints_mismatch(&at[corner], START), endpoints_mismatch(&at[corner], END)) >
            MISMATCH_WARNING)
            as.fixture.voltage.at[corner] = usual_fixture_voltage(
                circuit->model, corner, loaded.voltage + loaded.current * as.fixture.resistance);
    }
    if (!fits_as(circuit, index, as, NULL))
        return;
    /* Without a voltage of its own a corner has V_fixture, which may be wrong for all. */
    Corner named = as.fixture.voltage.at[TYP] != typ ? TYP : worst;
    const ParameterId names[CORNER_COUNT] = {P_V_FIXTURE, P_V_FIXTURE_MIN, P_V_FIXTURE_MAX};
    add_cause(arena, cause,
              arena_format(arena, "it fits %s = %.3g V%s", parameter_name(names[named]),
                           to_millivolt(as.fixture.voltage.at[named]),
                           block_parameter(as.block, names[named])
                               ? ""
                               : ", which is not given and so defaults to V_fixture"));
}

static void try_fixture_resistance(Arena *arena, const Circuit *circuit, size_t index, Corner worst,
                                   Cause *cause) {
    Waveform as = circuit->model->waveforms.items[index];
    Demand loaded = loaded_end(circuit, index, worst);
    double solved = (as.fixture.voltage.at[worst] - loaded.voltage) / loaded.current;
    as.fixture.resistance =
        usual_value(solved, usual_ohms, COUNT_OF(usual_ohms), SOLVED_TOLERANCE * solved);
    if (is_known(as.fixture.resistance) && fits_as(circuit, index, as, NULL))
        add_cause(arena, cause,
                  arena_format(arena, "it fits R_fixture = %g ohm", as.fixture.resistance));
}

/* Whether the last tenth of the table still moves toward the I-V level, fast enough to matter. */
static bool is_unsettled(Arena *arena, const Waveform *waveform, const Endpoints *endpoints,
                         Corner corner) {
    const double least_share_of_gap = 0.1;
    Curve curve = curve_of_table(arena, waveform->block->table, corner);
    return curve_final_drift(curve) / (endpoints->settled[END] - endpoints->written[END]) >
           least_share_of_gap;
}

Cause cause_in_waveform(Arena *arena, const Circuit *circuit, size_t index, Corner corner,
                        End end) {
    const Model *model = circuit->model;
    const Waveform *waveform = &model->waveforms.items[index];
    const Endpoints *endpoints = &circuit->endpoints[index].at[corner];
    Cause cause = {0};
    try_exchanges(arena, circuit, index, &cause);
    if (cause.text)
        return cause;
    if (end == END && endpoints_mismatch(endpoints, START) <= MISMATCH_WARNING &&
        is_unsettled(arena, waveform, endpoints, corner))
        return (Cause){
            .text = arena_format(
                arena, "the waveform is still %s at its last row; simulate for longer",
                endpoints->settled[END] > endpoints->written[END] ? "rising" : "falling")};
    /* A corner's fixture voltage that was left out is a likely slip, even where it matters little.
     */
    const ParameterId own_voltage = corner == MIN ? P_V_FIXTURE_MIN : P_V_FIXTURE_MAX;
    if (is_gross(&circuit->endpoints[index]) ||
        (corner != TYP && !block_parameter(waveform->block, own_voltage)))
        try_fixture_voltage(arena, circuit, index, corner, &cause);
    if (is_gross(&circuit->endpoints[index]))
        try_fixture_resistance(arena, circuit, index, corner, &cause);
    size_t opposite = opposite_waveform(model, index);
    if (cause.text || opposite == model->waveforms.count)
        return cause;
    const Endpoints *other = &circuit->endpoints[opposite].at[corner];
    if (end == START && endpoints_mismatch(endpoints, END) <= MISMATCH_WARNING &&
        endpoints_mismatch(other, END) <= MISMATCH_WARNING)
        cause.text =
            arena_format(arena,
                         "the other edge into this fixture ends at %s, as it should; record "
                         "an edge that starts from a settled level, not the first one",
                         SI(to_millivolt(other->written[END]), "V"));
    return cause;
}
