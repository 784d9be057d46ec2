/* Looks in the I-V tables and the supply for the cause of a mismatch between waveforms and I-V
 * tables. Such a cause must explain every mismatch of the model. */
#include "rules/cause/levels.h"

#include "checker/engine/finding_record.h"
#include "checker/physics/consistency.h"
#include "rules/shared/wording.h"

static const double usual_supplies[] = {0.6, 0.75, 0.8, 0.9, 1, 1.1, 1.2, 1.35,
                                        1.5, 1.8,  2.5, 2.8, 3, 3.3, 5,   12};
/* The closest drive settings, such as 34 and 40 ohm, differ by at least this factor. */
static const double NEAREST_DRIVE_SETTING = 1.15;

/* The index is a bit mask: 1 for [Pulldown], 2 for [Pullup]. */
static const char *const driver_tables[] = {NULL, "[Pulldown]", "[Pullup]",
                                            "[Pulldown] and [Pullup]"};

double usual_value(double solved, const double *values, size_t count, double tolerance) {
    double nearest = NAN;
    for (size_t i = 0; i < count; i++)
        if (fabs(solved - values[i]) <= tolerance &&
            !(fabs(solved - nearest) <= fabs(solved - values[i])))
            nearest = values[i];
    return nearest;
}

void add_cause(Causes *causes, const char *text) {
    text_join(&causes->text, "; or ", str_of(text));
}

bool add_cause_if_it_helps(Causes *causes, ModelChange *change, const char *text) {
    if (!change_helps(causes->diagnosis, change, causes->targets))
        return false;
    add_cause(causes, text);
    causes->change = causes->change ? causes->change : change;
    return true;
}

/* For a cause that describes how the waveforms were taken. Its change is not a recommended fix. */
static bool add_cause_if_it_explains(Causes *causes, ModelChange *change, const char *text) {
    if (!change_explains(causes->diagnosis, change, causes->targets))
        return false;
    add_cause(causes, text);
    return true;
}

void exchange_min_and_max(ModelChange *change, const Block *block) {
    for (Corner corner = MIN; block && corner <= MAX; corner++)
        memcpy(change_column(change, block, 1 + corner), block->table->y[MIN + MAX - corner],
               block->table->count * sizeof(double));
}

/* `which` is an index of driver_tables. */
static ModelChange *with_currents_times(const Diagnosis *diagnosis, size_t which, double factor) {
    ModelChange *change = new_change(diagnosis);
    for (IvTable table = PULLDOWN; table <= PULLUP; table++)
        FOR_EACH_CORNER (corner)
            if (which & (1U << table) && diagnosis->model->tables[table])
                change_scale(change, diagnosis->model->tables[table], 1 + corner, factor);
    return change;
}

static void try_exchanged_corners(Causes *causes) {
    const Model *model = causes->diagnosis->model;
    for (size_t which = 1; which < COUNT_OF(driver_tables); which++) {
        ModelChange *change = new_change(causes->diagnosis);
        for (IvTable table = PULLDOWN; table <= PULLUP; table++)
            exchange_min_and_max(change, which & (1U << table) ? model->tables[table] : NULL);
        if (add_cause_if_it_helps(causes, change,
                                  arena_format(change->arena,
                                               "the min and max columns of %s look swapped",
                                               driver_tables[which])))
            return;
    }
}

/* Returns the current that a driver table must carry for the waveforms to settle at their levels.
 * Of all waveforms, it takes the one that needs the largest current. */
static OperatingPoint required_current(const Circuit *circuit, IvTable table, Corner corner) {
    OperatingPoint largest = {0, NAN};
    for (size_t i = 0; i < circuit->model->waveforms.count; i++) {
        const Waveform *waveform = &circuit->model->waveforms.items[i];
        End end = (state_at(waveform, START) == STATE_LOW) == (table == PULLDOWN) ? START : END;
        double voltage = circuit->endpoints[i].at[corner].written[end];
        double current =
            (waveform->fixture.voltage.at[corner] - voltage) / waveform->fixture.resistance -
            curve_at(circuit->driving_clamps[corner], voltage);
        if (fabs(current) > fabs(largest.current))
            largest = (OperatingPoint){current, voltage};
    }
    return largest;
}

static bool try_wrong_sign_or_scale(Causes *causes) {
    static const struct {
        double factor;
        const char *cause;
    } mistakes[] = {
        {-1, "have the wrong sign; current into the pin is positive"},
        {1e3, "are 1000 times too small; check their scale letters"},
        {1e-3, "are 1000 times too large; check their scale letters"},
    };
    const Circuit *circuit = causes->diagnosis->circuit;
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        for (size_t which = 1; which < COUNT_OF(driver_tables); which++) {
            ModelChange *change = with_currents_times(causes->diagnosis, which, mistakes[i].factor);
            bool is_confirmed = ((which & 1U) && ramp_confirms_table(circuit, PULLDOWN)) ||
                                ((which & 2U) && ramp_confirms_table(circuit, PULLUP));
            if (!is_confirmed &&
                add_cause_if_it_helps(causes, change,
                                      arena_format(change->arena, "the currents of %s %s",
                                                   driver_tables[which], mistakes[i].cause)))
                return true;
        }
    }
    return false;
}

static void try_other_axes(Causes *causes) {
    const Circuit *circuit = causes->diagnosis->circuit;
    const Model *model = circuit->model;
    for (IvTable table = 0; table < IV_TABLES; table++) {
        if (!circuit_has_wrong_sign(circuit, table))
            continue;
        ModelChange *change = new_change(causes->diagnosis);
        change_scale(change, model->tables[table], 0, -1);
        add_cause_if_it_helps(causes, change,
                              arena_format(change->arena,
                                           "the voltages of [%s] have the wrong sign",
                                           keyword_name(iv_keyword(table))));
    }
    const Block *pullup = model->tables[PULLUP];
    if (!circuit_has_wrong_sign(circuit, PULLUP))
        return;
    ModelChange *change = new_change(causes->diagnosis);
    double *x = change_column(change, pullup, 0);
    for (size_t row = 0; row < pullup->table->count; row++)
        x[row] = model->rails[PULLUP].at[TYP] - x[row];
    FOR_EACH_CORNER (corner) {
        double *y = change_column(change, pullup, 1 + corner);
        for (size_t row = 0; row < pullup->table->count; row++)
            y[row] = is_known(y[row]) ? curve_at(circuit->written[PULLUP][corner],
                                                 model->rails[PULLUP].at[corner] - x[row])
                                      : NAN;
    }
    add_cause_if_it_helps(causes, change,
                          "[Pullup] seems to be measured from ground; its voltage must be the "
                          "supply minus the pin voltage");
}

/* A missing table or column is the cause if every mismatch is in its state and corner. */
static void try_missing_data(Causes *causes, IvTable table) {
    const Circuit *circuit = causes->diagnosis->circuit;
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
    if (block || model_is(model, table == PULLDOWN ? TYPE_PULLS_DOWN : TYPE_PULLS_UP))
        add_cause(causes,
                  arena_format(
                      causes->text.arena,
                      block
                          ? "%s has only NA in this corner, so typ is used instead; add that column"
                          : "the model has no %s; add it",
                      driver_tables[1 + table]));
}

/* The shift is computed, not fitted: it moves the table's zero crossing to 0 V. */
static bool try_axis_shift(Causes *causes) {
    for (IvTable table = PULLDOWN; table <= PULLUP; table++) {
        double shift = 0;
        ModelChange *change = with_zero_at_origin(causes->diagnosis, table, CORNER_COUNT, &shift);
        if (fabs(shift) > MISMATCH_WARNING * model_supply(&change->model, TYP) &&
            add_cause_if_it_helps(
                causes, change,
                arena_format(change->arena,
                             "%s looks shifted along its voltage axis: its current is zero at "
                             "%s, and should be so at 0 V",
                             driver_tables[1 + table], SI(to_digits(shift, 2), "V"))))
            return true;
    }
    return false;
}

static void try_supply(Causes *causes) {
    const Circuit *circuit = causes->diagnosis->circuit;
    const double *declared = circuit->model->rails[PULLUP].at;
    ModelChange *change = new_change(causes->diagnosis);
    double *supplies = change->model.rails[PULLUP].at;
    FOR_EACH_CORNER (corner) {
        OperatingPoint required = required_current(circuit, PULLUP, corner);
        double supply = required.voltage +
                        curve_crossing(circuit->written[PULLUP][corner], required.current, false);
        supplies[corner] = isfinite(supply) ? supply : declared[corner];
    }
    supplies[TYP] = usual_value(supplies[TYP], usual_supplies, COUNT_OF(usual_supplies),
                                SOLVED_TOLERANCE * supplies[TYP]);
    FOR_EACH_CORNER (corner)
        change->model.rails[POWER_CLAMP].at[corner] += supplies[corner] - declared[corner];
    if (fabs(supplies[TYP] - declared[TYP]) > 0)
        add_cause_if_it_explains(
            causes, change,
            arena_format(change->arena,
                         "the waveforms fit a supply of %s, but the model declares %s",
                         SI(supplies[TYP], "V"), SI(declared[TYP], "V")));
}

static void try_strength(Causes *causes) {
    const Circuit *circuit = causes->diagnosis->circuit;
    for (size_t which = 1; which < COUNT_OF(driver_tables); which++) {
        IvTable table = which == 2 ? PULLUP : PULLDOWN;
        OperatingPoint required = required_current(circuit, table, TYP);
        double factor = required.current / curve_at(circuit->at_pin[table][TYP], required.voltage);
        if (isfinite(factor) && factor > 0 && fmax(factor, 1 / factor) > NEAREST_DRIVE_SETTING &&
            add_cause_if_it_explains(
                causes, with_currents_times(causes->diagnosis, which, factor),
                arena_format(causes->text.arena,
                             "the waveforms fit %.3g times the current of %s; are they "
                             "from another drive setting?",
                             factor, driver_tables[which])))
            return;
    }
}

static void try_without_clamps(Causes *causes) {
    ModelChange *change = new_change(causes->diagnosis);
    change->model.tables[GND_CLAMP] = change->model.tables[POWER_CLAMP] = NULL;
    change->model.additions.count = 0;
    add_cause_if_it_explains(causes, change,
                             "the waveforms fit the driver tables without the clamps, whose "
                             "current seems to be counted twice");
}

/* An open-drain driver has no swing without a load. */
static bool try_no_load(Causes *causes) {
    const double open = 1e6; /* ohms: the usual way to write "no load" */
    ModelChange *change = new_change(causes->diagnosis);
    FOR_EACH (Waveform, waveform, change->model.waveforms)
        waveform->fixture.resistance = open;
    return model_is_push_pull(&change->model) &&
           add_cause_if_it_explains(causes, change,
                                    "the waveforms seem to have been taken with no load; simulate "
                                    "them again into their fixtures");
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

void find_causes_in_model(Causes *causes) {
    size_t mismatched = mismatched_in_typ(causes->diagnosis->circuit);
    try_missing_data(causes, PULLDOWN);
    try_missing_data(causes, PULLUP);
    if (causes->text.length)
        return;
    try_other_axes(causes);
    try_exchanged_corners(causes);
    bool is_shifted = try_axis_shift(causes);
    /* Many causes fit a small mismatch, so the others are tried only for an error. A fitted number
     * can match any single waveform, so it needs several mismatched waveforms. */
    if (causes->diagnosis->finding->severity < ERROR)
        return;
    try_without_clamps(causes);
    bool is_unloaded = try_no_load(causes);
    if (!try_wrong_sign_or_scale(causes) && !is_unloaded && mismatched > 1)
        try_strength(causes);
    if (!is_shifted && mismatched > 2)
        try_supply(causes);
}
