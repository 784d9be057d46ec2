/* What ibischk refuses although IBIS allows it, for the rules that meet it. */
#pragma once

#include "checker/engine/check.h"

/* What ibischk takes for no current at all, in amperes (BUG56). */
#define NO_CURRENT 1e-6

Finding *report_ibischk_order(Check *check, Str at, const char *first, const char *second);
Finding *report_ibischk_refusal(Check *check, Str at, const char *what, const char *ibischk);
Finding *report_ibischk_label(Check *check, Str at, bool is_ground);
Finding *report_ibischk_port(Check *check, const Block *call, Str port);
