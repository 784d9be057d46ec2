/* Up to release 0.2, one entry of a baseline could stand for several findings: for a run of rows,
 * whose number is its size, or for what follows from a misread number or a waveform's mismatch. */
#pragma once

#include "checker/engine/item.h"

/* Accepts the other findings that such an entry stands for. */
void accept_by_older_entries(Arena *arena, Items *items);
