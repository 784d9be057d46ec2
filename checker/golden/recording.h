/* The waveforms in a file that a simulator or an oscilloscope wrote. */
#pragma once

#include "checker/physics/curve.h"

enum { RECORDED_ENDS = 2 }; /* near and far */

typedef struct {
    const char *problem; /* the rest of a sentence that starts with the file's name; or null */
    const char *help;
    Curve at[RECORDED_ENDS]; /* empty for an end that is not wanted */
} Recording;

/* Reads a recording. Each entry of `wanted` is empty, a column's name or number, or two columns
 * with '-' between them for their difference. A NUL must follow the bytes. */
Recording recording_read(Arena *arena, Str bytes, const Str wanted[RECORDED_ENDS]);
