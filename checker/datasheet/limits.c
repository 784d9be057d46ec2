/* Reads a table of limits. */
#include "checker/datasheet/limits.h"

#include "checker/os/glob.h"
#include "grammar/base/suggest.h"

typedef enum { MODEL, QUANTITY, AT, LOWER, UPPER, UNIT, HEADING_COUNT } Heading;

static const char *const headings[HEADING_COUNT] = {
    "model models",
    "quantity parameter symbol",
    "at condition conditions testcondition testconditions",
    "min minimum",
    "max maximum",
    "unit units"};

static const struct {
    const char *name, *other_names, *unit;
    const char *at_unit; /* null if it takes no condition */
} quantities[LIMITED_FIGURE] = {
    [LIMITED_VOH] = {"VOH", "", "V", "A"},
    [LIMITED_VOL] = {"VOL", "", "V", "A"},
    [LIMITED_IOH] = {"IOH", "", "A", "V"},
    [LIMITED_IOL] = {"IOL", "", "A", "V"},
    [LIMITED_LEAKAGE] = {"leakage", "ileak ii ioz ili ilo", "A", "V"},
    [LIMITED_VINL] = {"Vinl", "vil", "V", NULL},
    [LIMITED_VINH] = {"Vinh", "vih", "V", NULL},
};

size_t limits_headings(const Sheet *sheet, const void *context) {
    (void)context;
    size_t count = 0;
    for (Heading heading = 0; heading < HEADING_COUNT; heading++)
        count += table_column(sheet, headings[heading]) != SIZE_MAX;
    return count > 2 && table_column(sheet, headings[QUANTITY]) != SIZE_MAX ? count : 0;
}

/* A figure can be named by its column heading or by its JSON key, with or without the unit. */
static bool names_figure(Arena *arena, FigureId figure, Str plain) {
    const FigureKind *kind = &figure_kinds[figure];
    Str stem = str_between(kind->key, strrchr(kind->key, '_'));
    return (kind->heading && str_equal(plain, plain_heading(arena, str_of(kind->heading)))) ||
           str_equal(plain, plain_heading(arena, str_of(kind->key))) ||
           str_equal(plain, plain_heading(arena, stem)) ||
           (figure == FIGURE_SUPPLY && str_is(plain, "vdd"));
}

static void read_quantity(Arena *arena, Limit *limit, Str written) {
    Str plain = plain_heading(arena, written);
    Suggestion suggestion = suggestion_for(written);
    for (limit->kind = 0; limit->kind < LIMITED_FIGURE; limit->kind++) {
        limit->name = quantities[limit->kind].name;
        limit->unit = quantities[limit->kind].unit;
        if (str_is(plain, limit->name) ||
            word_index(quantities[limit->kind].other_names, plain) >= 0)
            return;
        suggestion_offer(&suggestion, str_of(limit->name));
    }
    for (limit->figure = 0; limit->figure < FIGURE_COUNT; limit->figure++) {
        const FigureKind *kind = &figure_kinds[limit->figure];
        limit->name = kind->heading && limit->figure != FIGURE_TERMINATION_VOLTAGE ? kind->heading
                                                                                   : kind->key;
        limit->unit = kind->unit;
        if (names_figure(arena, limit->figure, plain))
            return;
        suggestion_offer(&suggestion, str_of(limit->name));
    }
    escape_raise(
        arena->escape, "%s: %s is not a quantity that can be checked; %s", limit->where,
        QUOTED(written),
        suggestion.best.length
            ? arena_format(arena, "did you mean %s?", QUOTED(suggestion.best))
            : "use VOH, VOL, IOH, IOL, leakage, Vinl, Vinh, supply, or a column of --describe");
}

static Amount read_cell(Arena *arena, const Limit *limit, Str cell, const char *unit,
                        Str default_unit) {
    Amount amount = amount_read(arena, cell, unit, default_unit);
    if (amount.problem)
        escape_raise(arena->escape, "%s: %s %s", limit->where, QUOTED(cell), amount.problem);
    return amount;
}

/* The unit of a column may be in its heading, as in "max (mA)". */
static Str unit_in(Str heading) {
    str_next_part(&heading, str_has(heading, '[') ? '[' : '(');
    return str_next_part(&heading, str_has(heading, ']') ? ']' : ')');
}

static void read_condition(Arena *arena, Limit *limit, Str cell, Str default_unit) {
    const char *unit = limit->kind < LIMITED_FIGURE ? quantities[limit->kind].at_unit : NULL;
    if (!unit && !is_blank_cell(cell))
        escape_raise(arena->escape, "%s: %s takes no condition, so leave 'at' empty", limit->where,
                     limit->name);
    if (str_count(cell, '=') == 1) /* IOH = -4 mA */
        str_next_part(&cell, '=');
    limit->at = read_cell(arena, limit, str_trim(cell), unit ? unit : "V", default_unit);
    if (unit && limit->kind != LIMITED_LEAKAGE && !is_known(limit->at.fixed))
        escape_raise(arena->escape, "%s: %s needs %s under 'at'", limit->where, limit->name,
                     unit[0] == 'A' ? "a current" : "a voltage");
    if (unit && unit[0] == 'A')
        limit->at.fixed = fabs(limit->at.fixed);
}

/* Data sheets differ in their sign convention for currents, so only magnitudes are compared. */
static void take_magnitudes(Arena *arena, Limit *limit) {
    double *min = &limit->min.fixed;
    double *max = &limit->max.fixed;
    if (limit->min.is_plus_minus || (*min < 0 && *min == -*max)) {
        *max = fmax(fabs(*min), fabs(*max));
        *min = NAN;
    } else if (*min < 0 && *max >= 0) {
        escape_raise(arena->escape,
                     "%s: currents are compared by their size, so give each direction a row "
                     "of its own, with its voltage under 'at'",
                     limit->where);
    } else if (*max < 0 && !is_known(*min)) {
        escape_raise(arena->escape,
                     "%s: a negative max can mean 'at least' or 'at most' this much current; "
                     "give its size without a sign, under min or max",
                     limit->where);
    } else {
        double sizes[] = {fabs(*min), fabs(*max)};
        bool is_reversed = *min < 0 && sizes[0] > sizes[1];
        *min = sizes[is_reversed];
        *max = sizes[!is_reversed];
    }
}

static Limit read_row(const TableFile *file, const Sheet *sheet, const size_t *columns,
                      const Str *units) {
    Arena *arena = file->arena;
    Str cells[HEADING_COUNT];
    for (Heading heading = 0; heading < HEADING_COUNT; heading++)
        cells[heading] = sheet_cell(sheet, columns[heading]);
    Limit limit = {table_place(file, sheet), .model = str_of(arena_string(arena, cells[MODEL]))};
    if (!cells[MODEL].length)
        escape_raise(arena->escape, "%s: this row has no model; use * for all models", limit.where);
    read_quantity(arena, &limit, cells[QUANTITY]);
    read_condition(arena, &limit, cells[AT], units[AT]);
    /* Excel leaves all but the first of merged cells empty. */
    Str unit =
        cells[UNIT].length || columns[UNIT] == SIZE_MAX ? cells[UNIT] : str_of(UNIT_IS_MISSING);
    limit.min = read_cell(arena, &limit, cells[LOWER], limit.unit,
                          units[LOWER].length ? units[LOWER] : unit);
    limit.max = read_cell(arena, &limit, cells[UPPER], limit.unit,
                          units[UPPER].length ? units[UPPER] : unit);
    if (limit.unit[0] == 'A')
        take_magnitudes(arena, &limit);
    else if (limit.min.is_plus_minus || limit.max.is_plus_minus)
        escape_raise(arena->escape,
                     "%s: give the lower limit under min, and the upper one under max",
                     limit.where);
    if (!is_known(limit.min.fixed) && !is_known(limit.max.fixed))
        escape_raise(arena->escape, "%s: this row has neither a min nor a max", limit.where);
    if (limit.min.of_supply == limit.max.of_supply && limit.min.fixed > limit.max.fixed)
        escape_raise(arena->escape, "%s: min is above max", limit.where);
    return limit;
}

Limits *limits_read(const TableFile *file) {
    Arena *arena = file->arena;
    Sheet sheet = table_open(file, "table of limits", limits_headings, NULL);
    size_t columns[HEADING_COUNT];
    Str units[HEADING_COUNT];
    size_t width = sheet.cells.count;
    for (Heading heading = 0; heading < HEADING_COUNT; heading++) {
        columns[heading] = table_column(&sheet, headings[heading]);
        units[heading] = unit_in(sheet_cell(&sheet, columns[heading]));
    }
    for (size_t column = 0; column < width; column++)
        for (Heading heading = LOWER; heading <= UPPER; heading++)
            if (column != columns[heading] &&
                word_index(headings[heading], plain_heading(arena, sheet_cell(&sheet, column))) >=
                    0)
                escape_raise(arena->escape,
                             "%s: there is a second column %s; keep the one that applies",
                             table_place(file, &sheet), QUOTED(sheet_cell(&sheet, column)));
    /* A data sheet often has both Symbol and Parameter columns. Parameter is then only a
     * description, so Symbol is used. */
    size_t symbol = table_column(&sheet, "quantity symbol");
    columns[QUANTITY] = symbol == SIZE_MAX ? columns[QUANTITY] : symbol;
    if (columns[MODEL] == SIZE_MAX || (columns[LOWER] == SIZE_MAX && columns[UPPER] == SIZE_MAX))
        escape_raise(arena->escape,
                     "%s lacks a heading; a table of limits has model, quantity, at, min and max",
                     file->shown);
    Limits *limits = NEW(arena, Limits);
    limits->shown = file->shown;
    while (sheet_next_row(&sheet)) {
        if (is_comment_row(&sheet))
            continue;
        if (sheet.cells.count > width)
            escape_raise(arena->escape,
                         "%s: this row has %zu cells, but there are %zu headings; put quotes "
                         "around a number with a decimal comma",
                         table_place(file, &sheet), sheet.cells.count, width);
        Limit limit = read_row(file, &sheet, columns, units);
        *LIST_ADD(arena, limits->rows) = limit;
    }
    if (!limits->rows.count)
        escape_raise(arena->escape, "%s has its headings, but no limit below them", file->shown);
    return limits;
}

bool limit_is_for(Arena *arena, const Limit *limit, Str model) {
    return glob_matches_name(arena_lower_case(arena, limit->model), model);
}
