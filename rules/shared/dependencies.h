/* The data of a model that findings depend on or invalidate. checker/engine/fold.h explains how
 * findings are folded with this information. */
#pragma once

#include "checker/engine/check.h"

static inline Datum datum_axis(const Block *table) {
    return (Datum){table, DATUM_AXIS, NO_STR};
}

/* Returns the column of a corner, or the typ column if that corner has only NA. */
Datum datum_column(const Block *table, Corner corner);

/* The first or the last value of a waveform in one corner. */
Datum datum_end(const Waveform *waveform, Corner corner, End end);

static inline Datum datum_row(const Block *table, size_t row) {
    return (Datum){&table->table->offsets[row], DATUM_ROW, NO_STR};
}

/* The Model_type of a model, or the Submodel_type of a submodel. */
static inline Datum datum_type(const Block *model) {
    return (Datum){model, DATUM_MODEL_TYPE, NO_STR};
}

/* The points where the load lines of the fixtures meet the I-V curves of a model. */
static inline Datum datum_operating_point(const Model *model) {
    return (Datum){model->block, DATUM_OPERATING_POINT, NO_STR};
}

/* The place of a keyword under `parent`. */
static inline Datum datum_keyword(const Block *parent, KeywordId keyword) {
    return (Datum){parent, DATUM_KEYWORD, keywords[keyword].spelling};
}

/* The missing definition of a name in the list `owner`. All uses of the name count as one
 * mistake. */
static inline Datum datum_definition(const void *owner, Str name) {
    return (Datum){owner, DATUM_DEFINITION, name};
}

/* Whether a pin is POWER, GND, NC or a signal. */
static inline Datum datum_kind(const Pin *pin) {
    return (Datum){pin, DATUM_PIN_KIND, NO_STR};
}

/* These functions do nothing if the row, range or table is absent. */
void depends_on_fields(Finding *finding, const Row *row);
void depends_on_range(Finding *finding, Range range, Corner corner);
void depends_on_table(Finding *finding, const Block *table, Corner corner);
void invalidates_columns(Finding *finding, const Block *table);

/* Adds a dependency on the row nearest to `x` and its two neighbours, because the value at `x` is
 * interpolated from them. */
void depends_on_rows_near(Finding *finding, const Block *table, Corner corner, double x);

void depends_on_supply(Finding *finding, const Model *model, Corner corner);

/* Adds a dependency on the supply and the I-V tables, which determine the levels of an output. */
void depends_on_drivers(Finding *finding, const Model *model, Corner corner);

/* Whether a wrong scale factor (10 or more) or a wrong sign could explain the difference. */
bool is_far_apart(double a, double b);
