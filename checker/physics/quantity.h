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
QuantityId quantity_of_keyword(KeywordId keyword); /* of its typ, min and max */
QuantityId quantity_of_column(KeywordId keyword, size_t column);

/* True for NaN, which is no value to judge. */
bool is_plausible(QuantityId quantity, double value);

/* The digits of `written` with the letter that the quantity nearly always has. NaN if it has that
 * letter already, or if the result is no usual value either. */
double quantity_meant(QuantityId id, Str written);

/* The value with the decimal point or scale letter that brings it close to `sibling`, or NaN. */
double scaled_toward(double value, double sibling);

/* The larger magnitude over the smaller; NaN if either is zero or unknown. */
double factor_between(double a, double b);
