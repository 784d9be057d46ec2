/* A finding's site is where it is inside its scope: which of two tables with one fixture, which row
 * of a table, which column of a list. A baseline entry names rule, scope and site, so what this
 * gives for a place must not change between releases. */
#pragma once

#include "checker/engine/check.h"

/* Completes the sites of a file's findings, which are in order. No two stay the same. */
void take_sites(Check *check);
