/* A number as a data sheet writes it: "-4 mA", "±10 µA", "0.7 x VDD" or "VCC - 0.4". */
#pragma once

#include "grammar/base/text.h"

typedef struct {
    double fixed;     /* in SI units; NaN for an empty cell */
    double of_supply; /* this many times the highest rail of the corner is added */
    bool is_plus_minus;
    const char *problem; /* null if it could be read */
} Amount;

/* `unit` is the SI unit that it must have. `default_unit` is for a number without one; it may be
 * empty. */
Amount amount_read(Arena *arena, Str cell, const char *unit, Str default_unit);

/* As `default_unit`, it makes a number without a unit a mistake. */
#define UNIT_IS_MISSING "?"

static inline double amount_at(Amount amount, double supply) {
    return amount.fixed + (amount.of_supply != 0 ? amount.of_supply * supply : 0);
}
