/* Tests whether a matrix is passive, which means that no combination of currents generates
 * energy. */
#include "checker/physics/passivity.h"

#include <math.h>

/* A relative tolerance, because extracted matrices are written with few digits. */
static const double ROUNDING = 1e-3;

/* One step of in-place Gauss-Jordan inversion. Without row exchanges, the pivots of a symmetric
 * matrix are all positive if and only if it is positive definite. */
static void eliminate(SquareMatrix matrix, size_t pivot) {
    size_t size = matrix.size;
    double *own = matrix.at + pivot * size;
    double scale = 1 / own[pivot];
    own[pivot] = 1;
    for (size_t column = 0; column < size; column++)
        own[column] *= scale;
    for (size_t row = 0; row < size; row++) {
        double *other = matrix.at + row * size;
        double factor = other[pivot];
        if (row == pivot || factor == 0)
            continue;
        other[pivot] = 0;
        for (size_t column = 0; column < size; column++)
            other[column] -= factor * own[column];
    }
}

Passivity passivity_of(Arena *arena, SquareMatrix matrix) {
    size_t size = matrix.size;
    double *diagonal = NEW_ARRAY(arena, double, size);
    for (size_t row = 0; row < size; row++)
        diagonal[row] = matrix.at[row * size + row];
    for (size_t row = 0; row < size; row++) {
        double pivot = matrix.at[row * size + row];
        if (pivot < -ROUNDING * diagonal[row])
            return (Passivity){row, size};
        if (!(pivot > ROUNDING * diagonal[row]))
            return (Passivity){size, size}; /* singular, which is allowed but has no inverse */
        eliminate(matrix, row);
    }
    for (size_t row = 0; row < size; row++) {
        double others = 0;
        for (size_t column = 0; column < size; column++)
            others += column == row ? 0 : fabs(matrix.at[row * size + column]);
        if (others > (1 + ROUNDING) * matrix.at[row * size + row])
            return (Passivity){size, row};
    }
    return (Passivity){size, size};
}
