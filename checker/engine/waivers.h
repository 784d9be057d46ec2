/* Finds the waivers that cover a finding, without looking at all the others. */
#pragma once

#include "checker/engine/finding_record.h"

void waivers_index(Arena *arena, FileResult *result);

/* Records each waiver that covers the finding as used. Gives the narrowest of them, or null. */
Waiver *waivers_use(const FileResult *result, const Finding *finding);
