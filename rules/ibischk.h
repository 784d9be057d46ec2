/* Lets other rules report a form that IBIS allows but ibischk refuses. */
#pragma once

#include "checker/engine/check.h"

/* ibischk treats a current below this value, in amperes, as zero (BUG56). */
#define NO_CURRENT 1e-6

typedef enum {
    REFUSED_DIFF_WAVEFORM,
    REFUSED_FIRST_SERIES_PIN,
    REFUSED_SECOND_SERIES_PIN,
    REFUSED_ROW_ORDER,
    REFUSED_ABSENT_CORNER,
    REFUSED_LONG_STEM,
    REFUSED_TWO_LABELS,
    REFUSED_BLANK_IN_PART,
    REFUSED_VOLTAGE_WITHOUT_CORNERS,
    REFUSED_DOT_IN_RAIL,
    REFUSED_TRAINING_WITHOUT_INTERVALS,
    REFUSED_INDENTED_SUBCIRCUIT,
    REFUSED_PARAMS_WORD,
    REFUSED_COMMAS,
    REFUSED_CARRIAGE_RETURNS,
} Refusal;

Finding *report_ibischk_order(Check *check, Str at, const char *first, const char *second);
Finding *report_ibischk_refusal(Check *check, Str at, Refusal refusal);
Finding *report_ibischk_label(Check *check, Str at, bool is_ground);
Finding *report_ibischk_port(Check *check, const Block *call, Str port);
