/* The one relation between findings. A finding follows from another if it read a datum that the
 * other condemns, and the other is at least as severe. Findings that both read and condemn one
 * datum are one mistake in several places, and the first stands for all of them. */
#pragma once

#include "checker/engine/item.h"

/* Passes the waiver or baseline entry of each finding that `covers` on to those that follow from
 * it. The same mistake in another place is not covered. */
void cover_consequences(Arena *arena, Items *items, bool (*covers)(const Item *item));

/* Moves each finding that stands into the `folded` list of the one that it follows from. */
void fold_items(Arena *arena, Items *items);
