/* Checks of names that other rules use too. */
#pragma once

#include "checker/engine/check.h"

/* Adds `name` to `seen`, and returns whether it was new. Reports a duplicate. */
bool check_unique(Check *check, Map *seen, Str name, const char *what);

/* Warns of POWER, GND, NC, NA or CIRCUITCALL as the name of `what`, such as "a part". */
void check_not_reserved(Check *check, Str name, const char *what);

void check_pin_characters(Check *check, Str name);

/* Returns whether the name is POWER, GND, NC, NA or CIRCUITCALL, in any letter case. */
bool is_reserved_word(Str name);
