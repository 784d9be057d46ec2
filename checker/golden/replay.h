/* Simulates the circuit from which golden waveforms were taken, and grades the differences. */
#pragma once

#include "checker/golden/agreement.h"

/* The golden waveforms of one corner, and the circuit that they are declared to come from. */
typedef struct {
    const Model *drivers[2]; /* the second may be null */
    TestLoad load;
    Corner corner;
    Curve tables[EDGE_COUNT][PROBE_COUNT]; /* each has one edge, and starts at rest */
    Curve recorded[PROBE_COUNT];           /* used instead of `tables`; each has many edges */
    bool ignores_level;
    const char *doubt; /* if not null, the reason why every difference is at most doubtful */
} Golden;

typedef struct {
    const char *failure;
    const char *missed; /* why a part of a recording was not compared; may be null */
    /* For a recording, the worst edge in each direction. An entry with a swing of 0 is absent. */
    Agreement of[EDGE_COUNT][PROBE_COUNT];
    const char *limits[EDGE_COUNT]; /* why IBIS cannot give the shape of this edge; may be null */
    size_t edges_found, edges_compared; /* in a recording */
} Replay;

#define FOR_EACH_AGREEMENT(Type, each, replay)                                                     \
    for (size_t slot = 0; slot < (size_t)EDGE_COUNT * PROBE_COUNT; slot++)                         \
        for (Type *each = &(replay)->of[slot / PROBE_COUNT][slot % PROBE_COUNT];                   \
             (each) && (each)->swing > 0; (each) = NULL)

typedef struct {
    Arena *arena;      /* for the results */
    size_t *work_left; /* see simulate() */
    bool keeps_curves;
} ReplayContext;

Replay replay_golden(const ReplayContext *context, const Golden *golden);

Grade replay_grade(const Replay *replay); /* the worst of all its tables */

/* Compares a recording, and sets `of`, the edge counts and `failure`. The simulations are allocated
 * in `scratch`. Defined in recorded.c. */
void replay_recording(Replay *replay, const ReplayContext *context, Arena *scratch, const Net *net,
                      const Golden *golden);

/* Returns Td if the line is long enough to separate the reflections from an edge, and otherwise
 * 0. */
double long_line_delay(const Net *net, EdgeKind edge);

/* The limits are wider by this factor in min and max. For those corners, IBIS defines neither which
 * C_comp to use nor the delays of a [Driver Schedule]. */
#define CORNER_FACTOR 2.0

/* The rest is defined in grades.c. */
extern const double aspect_limits[ASPECT_COUNT];
/* These return the largest error as a multiple of its limit. */
double agreement_excess(const Agreement *agreement);
double replay_excess(const Replay *replay);
void replay_set_grades(Replay *replay, const Golden *golden);
