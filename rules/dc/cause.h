/* Likely causes of a mismatch between waveforms and I-V tables. Each is tested by making the
 * change and solving again, and is named only if the mismatch then goes away in every corner. */
#pragma once

#include "checker/model/circuit.h"

typedef struct {
    const char *text; /* all the causes that fit; null if none does */
    bool is_tested;   /* the change mends both ends of each waveform that it concerns */
} Cause;

/* One change to the I-V tables or the supply that makes every waveform fit. */
Cause cause_in_model(Arena *arena, const Circuit *circuit);

/* The cause for one waveform, whose worst end and corner are given. */
Cause cause_in_waveform(Arena *arena, const Circuit *circuit, size_t index, Corner corner, End end);

/* The waveform of the other edge with the same fixture, or the number of waveforms if none has. */
size_t opposite_waveform(const Model *model, size_t index);
