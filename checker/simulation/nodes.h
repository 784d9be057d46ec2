/* The balance of currents at the nodes of the net, at one moment. */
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

/* `voltages` starts as a guess. Returns false if no solution is found. Each time that the currents
 * are summed, `work` goes up by one. */
bool nodes_solve(const Nodes *nodes, double *voltages, size_t *work);
