/* --pin: narrows a run to what the chosen pins reach. */
#pragma once

#include "checker/engine/outcome.h"

/* Connects the files' pin graphs, follows them from the pins that the outcome's patterns match, and
 * narrows the descriptions. A pattern that matches nothing raises the arena's escape. */
void narrow_to_pins(Outcome *outcome, Arena *arena);

/* Returns the finding's node in the pin graph. The finding concerns the pins that reach it. */
const GraphNode *finding_node(const Finding *finding);

/* Returns whether the chosen pins or models reach a model, submodel or selector. Always returns
 * true without --pin and --model. */
bool model_is_reached(const Outcome *outcome, const CheckedFile *checked, const char *name);
