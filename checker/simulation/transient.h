/* Simulates drivers into a test load. */
#pragma once

#include "checker/simulation/load.h"
#include "checker/simulation/pin.h"

/* A single-ended probe is on the non-inverting line. */
typedef enum { PROBE_NEAR, PROBE_FAR, PROBE_DIFF_NEAR, PROBE_DIFF_FAR, PROBE_COUNT } Probe;

/* For a differential load, the second driver and the second receiver are on the inverting line. */
typedef struct {
    TestLoad load;
    Corner corner;
    Buffer drivers[2], receivers[2];
    size_t steps_per_edge; /* 0 for the default, which is fine enough for golden waveforms */
    const char *failure;   /* why the load or one of the buffers cannot be simulated */
} Net;

/* `inverting` may be null; a differential load then has `driver` on both lines. */
Net net_build(Arena *arena, const Circuit *driver, const Circuit *inverting, TestLoad load,
              Corner corner);

typedef struct {
    /* Voltage over time. Each curve starts at the DC solution, and is constant beyond its ends. */
    Curve at[PROBE_COUNT];
    const char *failure;
} Transient;

/* One unit of work is one evaluation of the net's currents. A time step usually takes two units, or
 * 0.1 microseconds of processor time. */
enum { MAX_TIME_STEPS = 200000 };

extern const char out_of_work[]; /* the failure message when `*work_left` is used up */

/* Simulates the net. A net that floats at DC starts at `rest_voltage`, which may be NaN. The work
 * done is subtracted from `*work_left`, and the simulation fails if that runs out. */
Transient simulate(Arena *arena, const Net *net, Stimulus stimulus, double duration,
                   double rest_voltage, size_t *work_left);

/* Like simulate(), with a stimulus of one edge. */
Transient simulate_edge(Arena *arena, const Net *net, EdgeKind edge, double duration,
                        double rest_voltage, size_t *work_left);
