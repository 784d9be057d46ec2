/* Whether a symmetric matrix of inductances or resistances can be that of real conductors. */
#pragma once

#include "grammar/base/arena.h"

typedef struct {
    size_t size;
    double *at; /* by rows, both triangles */
} SquareMatrix;

typedef struct {
    size_t generating_row;  /* the first with which some currents store negative energy; else the
                               size */
    size_t undominated_row; /* the first whose diagonal does not dominate in the inverse; else the
                               size */
} Passivity;

/* Takes a time of the cube of the size, and overwrites the matrix. */
Passivity passivity_of(Arena *arena, SquareMatrix matrix);
