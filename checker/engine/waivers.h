/* Finds the waivers that cover a finding, through an index by line. */
#pragma once

#include "checker/engine/finding_record.h"

void waivers_index(Arena *arena, FileResult *result);

/* Marks each waiver that covers the finding as used. Returns the narrowest of them, or null. */
Waiver *waivers_use(const FileResult *result, const Finding *finding);
