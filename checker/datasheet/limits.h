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
    const char *name, *unit; /* of the quantity, whichever of its names the row has */
    Amount at, min, max;     /* currents are magnitudes */
} Limit;

typedef struct {
    const char *shown;
    LIST(Limit) rows;
} Limits;

Limits *limits_read(const TableFile *file);
RowScore limits_headings;

bool limit_is_for(Arena *arena, const Limit *limit, Str model);

/* limit_value.c: NaN if the model has no such value. A driver that cannot give the current at any
 * voltage has an infinite level. `circuit` is that of the model's stages, if it has any. */
double limit_value(const Limit *limit, const Circuit *circuit, const ModelDescription *figures,
                   Corner corner);
