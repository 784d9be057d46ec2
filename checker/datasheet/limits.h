/* The limits of a data sheet, and the values of a model that they apply to. */
#pragma once

#include "checker/datasheet/amount.h"
#include "checker/datasheet/table.h"
#include "checker/figures/description.h"

typedef enum {
    LIMITED_VOH,
    LIMITED_VOL,
    LIMITED_IOH,
    LIMITED_IOL,
    LIMITED_LEAKAGE,
    LIMITED_VINL,
    LIMITED_VINH,
    LIMITED_FIGURE, /* of --describe */
} LimitedKind;

typedef struct {
    const char *where; /* "limits.csv:2" */
    Str model;         /* a name or a glob */
    LimitedKind kind;
    FigureId figure;
    const char *name,
        *unit;           /* the quantity's standard name and unit, even if the row has an alias */
    Amount at, min, max; /* currents are magnitudes */
} Limit;

typedef struct {
    const char *shown;
    LIST(Limit) rows;
} Limits;

Limits *limits_read(const TableFile *file);
RowScore limits_headings;

bool limit_is_for(Arena *arena, const Limit *limit, Str model);

/* Returns the model's value for a limit, or NaN if it has none. If a driver cannot supply the
 * current at any voltage, its level is infinite. `circuit` must come from circuit_of_stages().
 * Defined in limit_value.c. */
double limit_value(const Limit *limit, const Circuit *circuit, const ModelDescription *figures,
                   Corner corner);
