/* The data of a model that findings read or condemn. checker/engine/fold.h says what follows. */
#pragma once

#include "checker/engine/check.h"

static inline Datum datum_axis(const Block *table) {
    return (Datum){table, DATUM_AXIS, NO_STR};
}

/* That of typ, if the corner has no column of its own. */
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

/* Where the fixtures meet the I-V curves of a model. */
static inline Datum datum_operating_point(const Model *model) {
    return (Datum){model->block, DATUM_OPERATING_POINT, NO_STR};
}

/* The place of a keyword under `parent`. */
static inline Datum datum_keyword(const Block *parent, KeywordId keyword) {
    return (Datum){parent, DATUM_KEYWORD, keywords[keyword].spelling};
}

/* The definition that a name lacks in the list `owner`. All its uses are one mistake. */
static inline Datum datum_definition(const void *owner, Str name) {
    return (Datum){owner, DATUM_DEFINITION, name};
}

/* Whether a pin is POWER, GND, NC or a signal. */
static inline Datum datum_kind(const Pin *pin) {
    return (Datum){pin, DATUM_PIN_KIND, NO_STR};
}

/* Each accepts a row, range or table that is absent. */
void depends_on_fields(Finding *finding, const Row *row);
void depends_on_range(Finding *finding, Range range, Corner corner);
void depends_on_table(Finding *finding, const Block *table, Corner corner);
void invalidates_columns(Finding *finding, const Block *table);

/* The row nearest to `x` and its two neighbours, from which a value there is taken. */
void depends_on_rows_near(Finding *finding, const Block *table, Corner corner, double x);

void depends_on_supply(Finding *finding, const Model *model, Corner corner);

/* The supply and the I-V tables, which give the levels of an output. */
void depends_on_drivers(Finding *finding, const Model *model, Corner corner);

/* Whether a slip of scale, which is a factor of 10 at least, could explain a difference. */
bool is_far_apart(double a, double b);
