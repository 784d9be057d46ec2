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

/* IBIS allows a model no more, and this bounds the work on one that has more. */
enum { MAX_WAVEFORMS = 100 };

typedef struct {
    const Block *block;
    bool rising;
    bool usable;  /* its rows and its fixture were all read */
    Load fixture; /* as the die sees it, with R_dut */
    double
        share_in_dut; /* of that resistance; the table has the voltage after R_dut (section 6.1) */
} Waveform;

static inline const char *waveform_edge_name(const Waveform *waveform) {
    return waveform->rising ? "rising" : "falling";
}

typedef struct Model Model;

typedef struct {
    const Model *submodel;
    Str name; /* as [Add Submodel] has it */
    bool when_driving, when_not_driving;
} Addition;

enum { MAX_STAGES = 64 }; /* that are summed or simulated; real schedules have a handful */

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
    const Model *host; /* of a submodel: the first model that adds it, whose rails it uses */
    bool used;
    bool scheduled;       /* as a stage of some [Driver Schedule] */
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

/* Whether the model has this driver table, and its type uses it. */
static inline bool model_drives_with(const Model *model, IvTable table) {
    return model->tables[table] &&
           model_is(model, table == PULLUP ? TYPE_PULLS_UP : TYPE_PULLS_DOWN);
}

/* Whether its own tables and waveforms are all that a simulator uses for an edge. */
bool model_has_one_stage(const Model *model);

/* Whether the table's voltage axis runs from its rail downward. */
bool model_axis_is_reversed(const Model *model, IvTable table);

/* The pin voltages between which the buffer works. */
double model_lowest_rail(const Model *model, Corner corner);
double model_highest_rail(const Model *model, Corner corner);

static inline double model_supply(const Model *model, Corner corner) {
    return model_highest_rail(model, corner) - model_lowest_rail(model, corner);
}

/* A [Model Spec] value, or failing that the [Model] subparameter that it overrides. */
Range model_specified(const Model *model, ParameterId in_spec, ParameterId in_model);

/* A column of C_comp, or the sum of its parts; NaN if there is none. [C Comp Corner] overrides
 * the [Model]'s. */
double model_die_capacitance(const Model *model, Corner corner);

/* dV and dt of [Ramp], as written: NaN for NA. */
enum { RAMP_DV, RAMP_DT };
enum { RISE_ON = 1, RISE_OFF, FALL_ON, FALL_OFF }; /* the columns of [Driver Schedule] */
const Row *model_ramp_row(const Model *model, bool rising);

static inline double ramp_number(const Row *row, Corner corner, size_t half) {
    return row_number(row, 2 * (size_t)corner + half);
}

static inline Str ramp_text(const Row *row, Corner corner, size_t half) {
    return row_word(row, 2 * (size_t)corner + half);
}

/* dt of [Ramp]; that of typ for NA. */
static inline double model_ramp_time(const Model *model, bool rising, Corner corner) {
    double dt = ramp_number(model_ramp_row(model, rising), corner, RAMP_DT);
    return isnan(dt) ? ramp_number(model_ramp_row(model, rising), TYP, RAMP_DT) : dt;
}

/* Whether a table has enough rows, all read, with numbers at both ends of each column in use. */
bool table_is_usable(const Block *block);

/* A subparameter of a waveform's fixture; 0 if it is left out. */
double waveform_part(const Waveform *waveform, ParameterId parameter);

/* C_fixture plus C_dut. */
double waveform_capacitance(const Waveform *waveform);

/* Whether the fixture has inductance or R_dut. Then the table's voltage is not that of the die. */
bool waveform_has_series_parts(const Waveform *waveform);

/* Whether a waveform's fixture is tied to a level between the rails, as for LVDS. */
bool waveform_has_common_mode_fixture(const Model *model, const Waveform *waveform);

/* Whether the waveform has such a fixture, and the small swing of a current-mode driver. */
bool waveform_is_of_current_mode(const Model *model, const Waveform *waveform);

/* The load that IBIS prescribes for an edge of [Ramp]. */
Load model_ramp_load(const Model *model, bool rising);

bool loads_match(Load a, Load b, Corner corner);

/* The first usable waveform of an edge whose fixture is `load` in typ, or null. */
const Waveform *model_waveform_into(const Model *model, Load load, bool rising);

/* The waveform of the other edge with the same fixture, or the number of waveforms if none has. */
size_t opposite_waveform(const Model *model, size_t index);

/* Whether some waveform is that of a current-mode driver. */
bool model_is_current_mode(const Model *model);

/* Where a pin voltage lies on a table's own axis. */
double model_table_voltage(const Model *model, IvTable table, Corner corner, double pin_voltage);
