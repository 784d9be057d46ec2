/* Writes IBIS models that are computed from device equations. It shares no code with the checker,
 * so its output is an independent reference for testing the checker. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

/* A marker for tests/unit/corpus_test.c, put on the first line that starts with `line`; or, if
 * `in_row` is set, on the row of that table whose first column is nearest to `x`. */
typedef struct {
    const char *line;
    const char *text;
    bool in_row;
    double x;
} Marker;

enum { MAX_MARKERS = 6 };

typedef struct {
    const char *name, *type;
    double supply;

    /* A voltage-mode side is a transistor of this on-resistance; 0 for none. */
    double up_ohm, down_ohm;
    /* A current-mode driver steers this current, and holds its common mode through 2 kohm. */
    double steered, common_mode;
    double tail;            /* a CML output sinks this current when low */
    double termination_ohm; /* to the supply, always on; 0 for none */
    bool merges_clamps;     /* it is never off, so the driver tables have all current */

    double fixture_voltage; /* if not 0, the one fixture, instead of those that suit the driver */
    double c_comp, delay, edge_time;
    double boost, boost_time; /* pre-emphasis: this much more drive, for this long */
    double duration;
    int waveform_rows;
    bool receives, is_power_aware;
    const char *extra; /* further keywords of the model */

    /* Faults. */
    double imbalance;    /* a current-mode driver sources this much more than it sinks */
    double end_shift;    /* moves the end of the first waveform by this part of its swing */
    double start_shift;  /* and likewise its start */
    double cut_time;     /* stops the first waveform this early */
    double dip_voltage;  /* halves the pulldown's current around this voltage */
    double ramp_factor;  /* multiplies the rising dV */
    bool repeats_clamps; /* leaves the clamps' current in the driver tables too */
    Marker markers[MAX_MARKERS];
} Buffer;

/* A full-swing output of 3.3 V, to be adjusted. */
Buffer buffer_cmos(const char *name, double ohm);

void buffer_write(FILE *out, const Buffer *buffer);
