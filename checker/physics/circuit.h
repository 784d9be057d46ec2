/* A model's currents as functions of pin voltage, and its DC levels into each waveform's
 * fixture. */
#pragma once

#include "checker/model/model.h"
#include "checker/physics/edge.h"

typedef enum { STATE_LOW, STATE_HIGH, STATE_OFF, STATE_COUNT } State;
typedef enum { START, END, END_COUNT } End;

/* One waveform in one corner. */
typedef struct {
    bool present;
    double written[END_COUNT]; /* the waveform's first and last value */
    double settled[END_COUNT]; /* the DC levels from the I-V tables; NaN if there is no solution */
} Endpoints;

typedef struct {
    Endpoints at[CORNER_COUNT];
} WaveformEndpoints;

typedef struct {
    Edge at[CORNER_COUNT];
} WaveformEdges;

typedef struct {
    const Model *model;
    bool solvable;          /* the rails are known, and every I-V table was read without errors */
    bool lacks_only_supply; /* then only the low levels are solved; they need no supply voltage */
    Curve written[IV_TABLES][CORNER_COUNT]; /* over table voltage */
    Curve at_pin[IV_TABLES][CORNER_COUNT];
    Curve driving_clamps[CORNER_COUNT]; /* all current except that of the driver tables */
    Curve states[STATE_COUNT][CORNER_COUNT];
    WaveformEndpoints *endpoints; /* one for each waveform */
    WaveformEdges *edges;         /* one for each waveform */
} Circuit;

void circuit_build(Circuit *circuit, Arena *arena, const Model *model);

/* Converts a table's curve from table voltage to pin voltage. */
Curve circuit_place(Arena *arena, const Model *model, IvTable table, Corner corner, Curve written);

/* Returns the sum of a submodel's clamps over pin voltage. The clamps always conduct, but the
 * submodel's driver tables conduct only after a trigger. */
Curve circuit_added_clamps(Arena *arena, const Model *model, const Model *submodel, Corner corner);

const char *state_name(State state);
/* Returns true if the model can be in this state. The low and high states need their driver
 * table. */
bool state_occurs(const Model *model, State state);

/* Returns true if the driver tables have numbers, not only NA, in this corner's column. */
bool circuit_has_corner(const Circuit *circuit, Corner corner);

/* Returns true if the model has driver tables, and a simulator uses them. */
bool circuit_gives_levels(const Circuit *circuit);

/* Returns true if the model is a driver, and its tables are complete and used by a simulator. */
bool circuit_drives(const Circuit *circuit);

/* Like circuit_drives(), but the driver tables must also have the right sign, so that an impedance
 * or a swing is meaningful. */
bool circuit_has_driver_figures(const Circuit *circuit);

State state_at(const Waveform *waveform, End end);
double circuit_level(const Circuit *circuit, State state, Load load, Corner corner);

/* Returns true if a table's typ current changes in the wrong direction from its first voltage to
 * its last. */
bool circuit_has_wrong_sign(const Circuit *circuit, IvTable table);

/* Returns how far one end of a waveform is from its I-V level, as a fraction of the waveform's own
 * swing. ibischk prints a fraction of the I-V swing, but it decides on warnings and errors by the
 * waveform's swing, so ibislint does the same. */
double endpoints_mismatch(const Endpoints *endpoints, End end);
/* Returns the same distance as a fraction of the I-V swing, or NaN if the tables give no swing. */
double endpoints_mismatch_by_tables(const Endpoints *endpoints, End end);

/* The thresholds for endpoints_mismatch() (BUG47). */
#define MISMATCH_WARNING 0.02
#define MISMATCH_ERROR 0.10

/* Returns the largest mismatch of a waveform over its corners and ends. NaN is skipped. */
double waveform_worst_mismatch(const WaveformEndpoints *endpoints);

/* Rounds a level for a message, so that a solver result such as 1e-17 V prints as 0 V. */
double to_millivolt(double voltage);
