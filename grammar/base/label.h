/* Formats short pieces of a message. Each macro returns a string for one "%s". The string is valid
 * only until the call that it is passed to returns. */
#pragma once

#include "grammar/base/str.h"

typedef struct {
    char text[160];
} Label;

Label label_clipped(Str text, const char *quote);
Label label_quantity(double value, const char *unit);
Label label_quantity_apart(double value, double other, const char *unit);
Label label_percent(double fraction);
Label label_choices(const char *words);

#define PLAIN(str) (label_clipped(str, "").text)           /* io_buf */
#define QUOTED(str) (label_clipped(str, "'").text)         /* 'io_buf' */
#define SI(value, unit) (label_quantity(value, unit).text) /* 2.5 nH */
#define PERCENT(fraction) (label_percent(fraction).text)   /* 20% */
#define CHOICES(words) (label_choices(words).text)         /* Typ, Min or Max */

/* Like SI, but with as many digits as it takes to differ from `other`. */
#define SI_APART(value, other, unit) (label_quantity_apart(value, other, unit).text)

static inline const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}
