/* Finds columns of a model's tables that contain only zeros. */
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"

RULE(zero_column, 9446, "value/zero-column", WARNING, "A column of currents is all zero",
     "A zero is a current, and only NA makes a simulator take typ instead (section 6.1). It is "
     "reported when one corner of a table is zero in every row while another reaches 1 mA, and "
     "when a driver table that the model's type needs is zero, and no termination takes its place.",
     .each_corner = true, .effect = EFFECT_RESULTS);

static const double MIN_CURRENT = 1e-3; /* 50 mV on a 50 ohm line */

/* Returns NaN for a column of NA. */
static double largest_in(const Table *table, Corner corner) {
    double largest = NAN;
    for (size_t row = 0; row < table->count; row++)
        largest = fmax(largest, fabs(table->y[corner][row]));
    return largest;
}

static double largest_of(const Table *table) {
    return fmax(largest_in(table, TYP), fmax(largest_in(table, MIN), largest_in(table, MAX)));
}

static void check_block(Check *check, const Block *block) {
    if (!table_is_usable(block) || keywords[block->keyword].value.unit[0] != 'A')
        return;
    FOR_EACH_CORNER (corner) {
        const Table *table = block->table;
        /* Check the two ends first, which avoids scanning almost every column. */
        if (table->y[corner][0] != 0 || table->y[corner][table->count - 1] != 0 ||
            largest_in(table, corner) != 0 || !(largest_of(table) > MIN_CURRENT))
            continue;
        Finding *finding =
            report(check, &zero_column, table_cell(check->ast, table, 0, 1 + corner),
                   "the %s column of [%s] is all zero, but another reaches %s", corner_name(corner),
                   keyword_name(block->keyword), SI(largest_of(table), "A"));
        add_help(finding, corner == TYP ? "extract this corner"
                                        : "extract this corner, or write NA so that typ is used");
        mark_point(finding, block, corner, table->x[0]);
        invalidates(finding, datum_column(block, corner));
    }
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    if (!circuit_drives(circuit) || model->scheduled)
        return;
    for (IvTable table = PULLDOWN; table <= PULLUP; table++) {
        const Block *block = model->tables[table];
        if (!model_is(model, table == PULLUP ? TYPE_PULLS_UP : TYPE_PULLS_DOWN) || !block ||
            block->table->y[TYP][0] != 0 || largest_of(block->table) != 0)
            continue;
        /* A current-mode driver pulls up through a termination in its clamps. */
        if (curve_peak(circuit->driving_clamps[TYP], model_lowest_rail(model, TYP),
                       model_highest_rail(model, TYP)) > MIN_CURRENT)
            continue;
        Finding *finding = report(check, &zero_column, block->heading,
                                  "[%s] is all zero, so the model cannot pull %s",
                                  keyword_name(block->keyword), table == PULLUP ? "up" : "down");
        add_help(finding, "sweep the table with the driver enabled; or, if the buffer has no such "
                          "transistor, give it an open Model_type");
        invalidates_columns(finding, block);
        shares(finding, (Datum){model->block, DATUM_ROWS, str_of("zero")});
    }
}

const RuleSet value_zero_rules = {RULES(&zero_column), .block = check_block, .model = check_model,
                                  .is_electrical = true};
