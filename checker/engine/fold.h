/* The only relation between findings. A finding follows from another if it depends on a datum that
 * the other invalidates, and the other is at least as severe. Findings that both depend on and
 * invalidate the same datum are one mistake in several places, and are listed under the first. */
#pragma once

#include "checker/engine/item.h"

/* For each finding for which `covers` returns true, applies its waiver or baseline entry to the
 * findings that follow from it. The same mistake in another place is not covered. */
void cover_consequences(Arena *arena, Items *items, bool (*covers)(const Item *item));

/* Moves each active finding that follows from another into the `folded` list of its root cause. */
void fold_items(Arena *arena, Items *items);
