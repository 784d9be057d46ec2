/* A number as a data sheet writes it: "-4 mA", "±10 µA", "0.7 x VDD" or "VCC - 0.4". */
#pragma once

#include "grammar/base/text.h"

typedef struct {
    double fixed;     /* in SI units; NaN for an empty cell */
    double of_supply; /* this many times the highest rail of the corner is added */
    bool is_plus_minus;
    const char *problem; /* null if it could be read */
} Amount;

/* Reads a cell. `unit` is the SI unit that the value must have. `default_unit` applies to a number
 * without a unit, and may be empty. */
Amount amount_read(Arena *arena, Str cell, const char *unit, Str default_unit);

/* Pass this as `default_unit` to make a number without a unit an error. */
#define UNIT_IS_MISSING "?"

static inline double amount_at(Amount amount, double supply) {
    return amount.fixed + (amount.of_supply != 0 ? amount.of_supply * supply : 0);
}
