/* A model's currents over pin voltage, and where they settle into each waveform's fixture. */
#pragma once

#include "checker/model/model.h"
#include "checker/physics/edge.h"

typedef enum { STATE_LOW, STATE_HIGH, STATE_OFF, STATE_COUNT } State;
typedef enum { START, END, END_COUNT } End;

/* One waveform in one corner. */
typedef struct {
    bool present;
    double written[END_COUNT]; /* its first and last value */
    double settled[END_COUNT]; /* the same by the I-V tables; NaN if they give none */
} Endpoints;

typedef struct {
    Endpoints at[CORNER_COUNT];
} WaveformEndpoints;

typedef struct {
    Edge at[CORNER_COUNT];
} WaveformEdges;

typedef struct {
    const Model *model;
    bool solvable;          /* the rails are known and every I-V table was read whole */
    bool lacks_only_supply; /* then just the low levels are solved, which do not depend on it */
    Curve written[IV_TABLES][CORNER_COUNT]; /* over table voltage */
    Curve at_pin[IV_TABLES][CORNER_COUNT];
    Curve driving_clamps[CORNER_COUNT]; /* all that flows beside the driver tables */
    Curve states[STATE_COUNT][CORNER_COUNT];
    WaveformEndpoints *endpoints; /* one for each waveform */
    WaveformEdges *edges;         /* likewise */
} Circuit;

void circuit_build(Circuit *circuit, Arena *arena, const Model *model);

/* A table's curve moved from table voltage to pin voltage. */
Curve circuit_place(Arena *arena, const Model *model, IvTable table, Corner corner, Curve written);

/* A submodel's clamps over pin voltage. They flow all the time; its driver tables do only after a
 * trigger. */
Curve circuit_added_clamps(Arena *arena, const Model *model, const Model *submodel, Corner corner);

const char *state_name(State state);
/* Whether the buffer is ever in a state that has a curve of its own. */
bool state_occurs(const Model *model, State state);

/* Whether the driver tables have a column of their own for this corner. */
bool circuit_has_corner(const Circuit *circuit, Corner corner);

/* Whether the model has driver tables, and they are what a simulator uses. */
bool circuit_gives_levels(const Circuit *circuit);

/* Whether the model is a driver whose tables are whole and in use. */
bool circuit_drives(const Circuit *circuit);

/* Whether they also have the right sign, so that an impedance or a swing means something. */
bool circuit_has_driver_figures(const Circuit *circuit);

State state_at(const Waveform *waveform, End end);
double circuit_level(const Circuit *circuit, State state, Load load, Corner corner);

/* Whether a table's typ current runs the wrong way from its first voltage to its last. */
bool circuit_has_wrong_sign(const Circuit *circuit, IvTable table);

/* How far an end of a waveform is from its I-V level. ibischk prints this as a fraction of the I-V
 * swing, but its verdicts follow the fraction of the waveform's own swing; so do ours. */
double endpoints_mismatch(const Endpoints *endpoints, End end);
double endpoints_mismatch_by_tables(const Endpoints *endpoints, End end); /* NaN without a swing */

/* The thresholds for that fraction (BUG47). */
#define MISMATCH_WARNING 0.02
#define MISMATCH_ERROR 0.10

/* The largest mismatch of a waveform over its corners and ends; NaN is skipped. */
double waveform_worst_mismatch(const WaveformEndpoints *endpoints);

/* A level for a message: a solver's 1e-17 V is 0 V. */
double to_millivolt(double voltage);
