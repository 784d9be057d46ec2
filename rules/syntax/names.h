/* Names that may stand only once. */
#pragma once

#include "checker/engine/check.h"

/* Whether `name` is new to `seen`; a repeat is reported. */
bool check_unique(Check *check, Map *seen, Str name, const char *what);
