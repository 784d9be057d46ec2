/* What the parser found, for rules that read a word themselves. */
#pragma once

#include "checker/engine/check.h"

/* Reports a word that is one of `words` in other letter case. */
void check_spelling(Check *check, Str written, const char *words);
