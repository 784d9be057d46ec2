/* Solves Kirchhoff's current law at the nodes of the net, at one point in time. */
#pragma once

#include "checker/simulation/pin.h"

enum { MAX_NODES = 8 };

/* At each node: conductances * voltages + the current into its buffer = sources. */
typedef struct {
    size_t count;
    double conductances[MAX_NODES][MAX_NODES];
    double sources[MAX_NODES];
    BufferPin *pins[MAX_NODES]; /* null at a node without a buffer */
} Nodes;

/* Solves for `voltages`, which holds the initial guess. Returns false if no solution is found. Adds
 * one to `*work` each time the currents are summed. */
bool nodes_solve(const Nodes *nodes, double *voltages, size_t *work);
