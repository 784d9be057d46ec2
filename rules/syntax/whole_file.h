/* Checks the characters of a file name. */
#pragma once

#include "checker/engine/check.h"

/* Returns a phrase that names the first forbidden character in a file name, or null if none. */
const char *why_no_file_name(Check *check, Str name);
