/* "Did you mean": finds the candidate that differs from a word by the fewest typos. */
#pragma once

#include "grammar/base/str.h"

typedef struct {
    Str word;
    Str best; /* empty while no candidate is close */
    size_t distance;
} Suggestion;

Suggestion suggestion_for(Str word);

/* Returns whether `candidate` is the new best. Case is ignored, and ' ', '_' and '-' are equal. */
bool suggestion_offer(Suggestion *suggestion, Str candidate);

/* Returns the closest word of a space-separated list, or an empty string if none is close. */
Str suggest_among(Str word, const char *words);
