/* Solves the node voltages by Newton's method. The curves are linear between their rows, so one
 * step is usually exact. */
#include "checker/simulation/nodes.h"

enum { MAX_ITERATIONS = 100, MAX_HALVINGS = 40 };
static const double CURRENT_TOLERANCE = 1e-9; /* A */
/* In volts. This second test is needed because rounding can keep the currents above
 * CURRENT_TOLERANCE. */
static const double VOLTAGE_TOLERANCE = 1e-9;
/* The largest Newton step, in volts. On a flat curve, the step would otherwise be huge. */
static const double MAX_MOVE = 2;
static const double MIN_SLOPE = 1e-9; /* S; keeps a node without any load solvable */

typedef struct {
    double excess[MAX_NODES]; /* the residual current at each node */
    double slopes[MAX_NODES]; /* dI/dV of the buffer at each node */
} Balance;

static void sum_currents(const Nodes *nodes, const double *voltages, Balance *balance) {
    for (size_t i = 0; i < nodes->count; i++) {
        double excess = -nodes->sources[i];
        for (size_t k = 0; k < nodes->count; k++)
            excess += nodes->conductances[i][k] * voltages[k];
        balance->slopes[i] = 0;
        if (nodes->pins[i])
            excess += pin_current(nodes->pins[i], voltages[i], &balance->slopes[i]);
        balance->excess[i] = excess;
    }
}

/* A negative slope is replaced by MIN_SLOPE. The matrix then needs no pivoting, and each step leads
 * towards a stable solution. */
static void find_step(const Nodes *nodes, const Balance *balance, double *step) {
    size_t count = nodes->count;
    double matrix[MAX_NODES][MAX_NODES];
    for (size_t i = 0; i < count; i++) {
        memcpy(matrix[i], nodes->conductances[i], sizeof matrix[i]);
        matrix[i][i] += balance->slopes[i] > MIN_SLOPE ? balance->slopes[i] : MIN_SLOPE;
        step[i] = -balance->excess[i];
    }
    for (size_t i = 0; i < count; i++) {
        matrix[i][i] = 1 / matrix[i][i];
        for (size_t row = i + 1; row < count; row++) {
            if (matrix[row][i] == 0)
                continue;
            double factor = matrix[row][i] * matrix[i][i];
            for (size_t k = i + 1; k < count; k++)
                matrix[row][k] -= factor * matrix[i][k];
            step[row] -= factor * step[i];
        }
    }
    for (size_t i = count; i-- > 0;) {
        for (size_t k = i + 1; k < count; k++)
            step[i] -= matrix[i][k] * step[k];
        step[i] *= matrix[i][i];
    }
}

/* Returns the largest magnitude, or NaN if any value is NaN. */
static double largest(const double *values, size_t count) {
    double most = 0;
    for (size_t i = 0; i < count; i++)
        most = fabs(values[i]) > most || isnan(values[i]) ? fabs(values[i]) : most;
    return most;
}

static double dot(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

bool nodes_solve(const Nodes *nodes, double *voltages, size_t *work) {
    size_t count = nodes->count;
    Balance balance;
    sum_currents(nodes, voltages, &balance);
    ++*work;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        if (largest(balance.excess, count) < CURRENT_TOLERANCE)
            return true;
        double step[MAX_NODES];
        find_step(nodes, &balance, step);
        double move = largest(step, count);
        if (!isfinite(move) || move < VOLTAGE_TOLERANCE)
            return isfinite(move);
        /* A step that lands far beyond the solution, as on the knee of a diode, is halved. */
        double allowed = -dot(balance.excess, step, count) / 2;
        double share = move > MAX_MOVE ? MAX_MOVE / move : 1;
        double start[MAX_NODES];
        memcpy(start, voltages, count * sizeof *start);
        for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
            for (size_t i = 0; i < count; i++)
                voltages[i] = start[i] + share * step[i];
            sum_currents(nodes, voltages, &balance);
            ++*work;
            if (dot(balance.excess, step, count) <= allowed)
                break;
            share /= 2;
        }
    }
    return false;
}
