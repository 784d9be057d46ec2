/* --pin: the pins of one file that the user has named, and the models that can affect them. */
#pragma once

#include "checker/model/document.h"

typedef struct {
    Map pins;       /* by the address of their Pin */
    Map components; /* the names of those that have one of them */
    Map models;     /* the names of their selectors, models, stages and submodels */
    bool *is_found; /* for each pattern */
    Str *similar;   /* for each pattern, a name that is close to it; may be empty */
} ChosenPins;

/* A pattern is a glob on a pin's name or its signal's, in any letter case. The other pin of a pair
 * is chosen with it. */
ChosenPins *pins_choose(Arena *arena, const Document *document, const StrList *patterns);

bool pins_include(const ChosenPins *chosen, const Pin *pin);
