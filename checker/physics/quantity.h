/* How large each physical quantity of a model or a package can be. */
#pragma once

#include "grammar/keyword.h"

typedef enum {
    Q_NONE,
#define QUANTITY(id, ...) Q_##id,
#include "checker/physics/quantities.def"
#undef QUANTITY
    QUANTITY_COUNT,
} QuantityId;

typedef struct {
    const char *name; /* "a test load" */
    const char *unit;
    double least, usual, most; /* magnitudes; zero itself is always allowed */
    double letter;             /* the scale that it is nearly always written with; 0 for none */
    double spread;             /* the largest factor between typ, min and max; 0 for any */
    const char *source;
} Quantity;

extern const Quantity quantities[QUANTITY_COUNT];

QuantityId quantity_of_parameter(ParameterId parameter);
QuantityId quantity_of_keyword(KeywordId keyword); /* for the keyword's typ, min and max */
QuantityId quantity_of_column(KeywordId keyword, size_t column);

/* Returns true if the value is in the plausible range. Also returns true for NaN, because an absent
 * value cannot be checked. */
bool is_plausible(QuantityId quantity, double value);

/* Guesses the intended value: the digits of `written` with the quantity's usual scale letter.
 * Returns NaN if `written` already has that letter, or if the result is not a usual value
 * either. */
double quantity_intended_value(QuantityId id, Str written);

/* Returns the value multiplied by the power of ten that brings it close to `sibling`. Returns NaN
 * if no such change does. */
double scaled_toward(double value, double sibling);

/* Returns the larger magnitude divided by the smaller, or NaN if either is zero or NaN. */
double factor_between(double a, double b);
