/* A finding's site is its position inside its scope: which of two tables with the same fixture,
 * which row of a table, which column of a list. A baseline entry names rule, scope and site, so the
 * site of a place must not change between releases. */
#pragma once

#include "checker/engine/check.h"

/* Completes the sites of a file's findings, which must be sorted by place. Findings with the same
 * rule and scope always get different sites. */
void take_sites(Check *check);
