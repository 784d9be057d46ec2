/* Simulates drivers into a test load. */
#pragma once

#include "checker/simulation/load.h"
#include "checker/simulation/pin.h"

/* A single-ended probe is on the non-inverting line. */
typedef enum { PROBE_NEAR, PROBE_FAR, PROBE_DIFF_NEAR, PROBE_DIFF_FAR, PROBE_COUNT } Probe;

/* Of a differential load, the second of each is on the inverting line. */
typedef struct {
    TestLoad load;
    Corner corner;
    Buffer drivers[2], receivers[2];
    size_t steps_per_edge; /* 0 for as many as a comparison with golden waveforms needs */
    const char *failure;   /* of the load, or of one of the buffers */
} Net;

/* `inverting` may be null; a differential load then has `driver` on both lines. */
Net net_build(Arena *arena, const Circuit *driver, const Circuit *inverting, TestLoad load,
              Corner corner);

typedef struct {
    Curve at[PROBE_COUNT]; /* over time; each starts at the DC solution, and is level beyond its
                              ends */
    const char *failure;
} Transient;

/* Work is counted in sums of the net's currents. A time step mostly takes two, or 0.1 microseconds.
 */
enum { MAX_TIME_STEPS = 200000 };

extern const char out_of_work[]; /* the failure when there is none left */

/* A net that no current holds at DC starts at `rest_voltage`, which may be NaN. The simulation
 * takes its work from `*work_left`, and fails if that runs out. */
Transient simulate(Arena *arena, const Net *net, Stimulus stimulus, double duration,
                   double rest_voltage, size_t *work_left);

/* The same for one edge. */
Transient simulate_edge(Arena *arena, const Net *net, EdgeKind edge, double duration,
                        double rest_voltage, size_t *work_left);
