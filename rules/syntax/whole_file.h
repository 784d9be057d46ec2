/* What a file may be called. */
#pragma once

#include "checker/engine/check.h"

/* The character that IBIS forbids in this file name, in words; null if none. */
const char *why_no_file_name(Check *check, Str name);
