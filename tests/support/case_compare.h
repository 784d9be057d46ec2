/* Whether the cases of a table have their outcomes. */
#pragma once

#include "grammar/base/str.h"

/* Reads a table, and runs it in the working folder. Gives a line "PATH:LINE: message" for each
 * refusal and each wrong outcome, or an empty text if all is well. */
const char *problems_of_case_table(const char *path, Str text);
