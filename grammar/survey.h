/* Counts a text's lines, and finds out whether it is plain ASCII. */
#pragma once

#include "grammar/base/str.h"

enum { MAX_STRETCH = 2048 };

typedef struct {
    size_t line_feeds;
    bool tabs, returns;
    bool oddities; /* a byte that is not visible ASCII, a blank, a tab, LF or the CR of CR LF */
} Survey;

/* Adds the next part of a text to the survey. The byte after that part is also read. */
void survey_stretch(Survey *survey, Str stretch);
