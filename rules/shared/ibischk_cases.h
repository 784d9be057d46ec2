/* ibischk often has several numbers where we have one rule. A check names the case that it found,
 * and a table gives the number. */
#pragma once

#include "checker/engine/check.h"

typedef struct {
    const char *rule, *name, *number;
} IbischkCase;

extern const IbischkCase ibischk_cases[]; /* ends with a null rule */

/* Gives a finding the number of this case of its rule, or no number if the table has no such row.
 */
PRINTF_LIKE(2) Finding *set_case(Finding *finding, const char *format, ...);

/* Whether a field is the first of its row. ibischk often numbers that one apart. */
bool starts_its_line(Str field);
