/* Names that may stand only once. */
#pragma once

#include "checker/engine/check.h"

/* Whether `name` is new to `seen`; a repeat is reported. */
bool check_unique(Check *check, Map *seen, Str name, const char *what);

/* Warns of POWER, GND, NC, NA or CIRCUITCALL as the name of `what`, such as "a part". */
void check_not_reserved(Check *check, Str name, const char *what);

void check_pin_characters(Check *check, Str name);

/* POWER, GND, NC, NA or CIRCUITCALL, in any letter case. */
bool is_reserved_word(Str name);
