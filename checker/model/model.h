/* A [Model] or [Submodel], with IBIS's defaults applied. */
#pragma once

#include "checker/model/range.h"
#include "grammar/model_type.h"

typedef enum { PULLDOWN, PULLUP, GND_CLAMP, POWER_CLAMP, IV_TABLES } IvTable;

KeywordId iv_keyword(IvTable table);
KeywordId iv_reference_keyword(IvTable table);

/* A resistor to a voltage. */
typedef struct {
    double resistance;
    Range voltage;
} Load;

/* IBIS allows at most this many waveforms in a model. The limit also bounds the work for a model
 * that has more. */
enum { MAX_WAVEFORMS = 100 };

typedef struct {
    const Block *block;
    bool rising;
    bool usable;  /* its rows and its fixture were all read without errors */
    Load fixture; /* as seen from the die, so it includes R_dut */
    /* R_dut as a fraction of the fixture's resistance. The table has the voltage after R_dut
     * (section 6.1). */
    double share_in_dut;
} Waveform;

static inline const char *waveform_edge_name(const Waveform *waveform) {
    return waveform->rising ? "rising" : "falling";
}

typedef struct Model Model;

typedef struct {
    const Model *submodel;
    Str name; /* as written in [Add Submodel] */
    bool when_driving, when_not_driving;
} Addition;

/* The most stages that are summed or simulated. Real schedules have only a few. */
enum { MAX_STAGES = 64 };

/* A row of [Driver Schedule]. */
typedef struct {
    const Model *model; /* null if it is not defined */
    const Row *row;
} ScheduleRow;

struct Model {
    const Block *block;
    Str name;
    bool is_submodel;
    const ModelType *type; /* null if unknown, and for a submodel */
    unsigned traits;
    const Block *tables[IV_TABLES];
    Range rails[IV_TABLES]; /* the voltage that each table is measured from */
    LIST(Waveform) waveforms;
    LIST(Addition) additions;
    LIST(ScheduleRow) stages;
    const Model *host; /* for a submodel: the first model that adds it, whose rails it uses */
    bool used;
    bool scheduled;       /* it is a stage of some [Driver Schedule] */
    const Row *diff_pair; /* the first [Diff Pin] row that uses it */
};

void model_read(Model *model, Arena *arena, const Block *block);

static inline bool model_is(const Model *model, unsigned traits) {
    return (model->traits & traits) != 0;
}

static inline bool model_is_push_pull(const Model *model) {
    return (model->traits & TYPE_DRIVES) == TYPE_DRIVES;
}

/* An open-drain or open-source driver. */
static inline bool model_is_open(const Model *model) {
    return model_is(model, TYPE_DRIVES) && !model_is_push_pull(model);
}

/* Returns true if the model has this driver table, and its Model_type uses the table. */
static inline bool model_drives_with(const Model *model, IvTable table) {
    return model->tables[table] &&
           model_is(model, table == PULLUP ? TYPE_PULLS_UP : TYPE_PULLS_DOWN);
}

/* Returns true if a simulator uses only the model's own tables and waveforms for an edge. */
bool model_has_one_stage(const Model *model);

/* Returns true if the table's voltage is the rail voltage minus the pin voltage. */
bool model_axis_is_reversed(const Model *model, IvTable table);

/* These return the limits of the buffer's operating range, as pin voltages. */
double model_lowest_rail(const Model *model, Corner corner);
double model_highest_rail(const Model *model, Corner corner);

static inline double model_supply(const Model *model, Corner corner) {
    return model_highest_rail(model, corner) - model_lowest_rail(model, corner);
}

/* Returns a [Model Spec] value. If that is absent, returns the [Model] subparameter that it would
 * override. */
Range model_specified(const Model *model, ParameterId in_spec, ParameterId in_model);

/* Returns one column of C_comp, or the sum of its parts. Returns NaN if there is none.
 * [C Comp Corner] overrides the values of [Model]. */
double model_die_capacitance(const Model *model, Corner corner);

/* Selects dV or dt of [Ramp]. The values are as written, so NA is NaN. */
enum { RAMP_DV, RAMP_DT };
enum { RISE_ON = 1, RISE_OFF, FALL_ON, FALL_OFF }; /* the columns of [Driver Schedule] */
const Row *model_ramp_row(const Model *model, bool rising);

static inline double ramp_number(const Row *row, Corner corner, size_t half) {
    return row_number(row, 2 * (size_t)corner + half);
}

static inline Str ramp_text(const Row *row, Corner corner, size_t half) {
    return row_word(row, 2 * (size_t)corner + half);
}

/* Returns dt of [Ramp]. If the corner has NA, returns dt of typ. */
static inline double model_ramp_time(const Model *model, bool rising, Corner corner) {
    double dt = ramp_number(model_ramp_row(model, rising), corner, RAMP_DT);
    return isnan(dt) ? ramp_number(model_ramp_row(model, rising), TYP, RAMP_DT) : dt;
}

/* Returns true if a table has at least two rows, was read without errors, and has numbers at both
 * ends of each column in use. */
bool table_is_usable(const Block *block);

/* Returns a subparameter of a waveform's fixture, or 0 if it is absent. */
double waveform_part(const Waveform *waveform, ParameterId parameter);

/* Returns C_fixture plus C_dut. */
double waveform_capacitance(const Waveform *waveform);

/* Returns true if the fixture has inductance or R_dut. The table's voltage then differs from the
 * voltage at the die. */
bool waveform_has_series_parts(const Waveform *waveform);

/* Returns true if a waveform's fixture is tied to a level between the rails, as for LVDS. */
bool waveform_has_common_mode_fixture(const Model *model, const Waveform *waveform);

/* Returns true if the waveform has a common-mode fixture and the small swing of a current-mode
 * driver. */
bool waveform_is_current_mode(const Model *model, const Waveform *waveform);

/* Returns the load that IBIS prescribes for an edge of [Ramp]. */
Load model_ramp_load(const Model *model, bool rising);

bool loads_match(Load a, Load b, Corner corner);

/* Returns the first usable waveform of an edge whose fixture matches `load` in typ, or null. */
const Waveform *model_waveform_into(const Model *model, Load load, bool rising);

/* Returns the index of the waveform with the opposite edge and the same fixture. Returns the number
 * of waveforms if there is none. */
size_t opposite_waveform(const Model *model, size_t index);

/* Returns true if waveform_is_current_mode() is true for any waveform of the model. */
bool model_is_current_mode(const Model *model);

/* Converts a pin voltage to a voltage on the table's axis. */
double model_table_voltage(const Model *model, IvTable table, Corner corner, double pin_voltage);
