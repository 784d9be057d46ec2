/* Tests whether a symmetric inductance or resistance matrix is physically possible. */
#pragma once

#include "grammar/base/arena.h"

typedef struct {
    size_t size;
    double *at; /* row-major, with both triangles */
} SquareMatrix;

typedef struct {
    /* The first row with which some currents would store negative energy, or the matrix size if
     * there is none. */
    size_t non_passive_row;
    /* The first row of the inverse that is not diagonally dominant, or the matrix size if there is
     * none. */
    size_t non_dominant_row;
} Passivity;

/* Takes O(size^3) time, and overwrites the matrix. */
Passivity passivity_of(Arena *arena, SquareMatrix matrix);
