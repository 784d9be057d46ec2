/* The letter-case check of the parser, for rules that read a word themselves. */
#pragma once

#include "checker/engine/check.h"

/* Reports a word that differs from one of `words` only in letter case. */
void check_spelling(Check *check, Str written, const char *words);
