/* Checks the order of a table's times or voltages. */
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"

RULE(time_order, 9100, "mono/time", ERROR, "Time does not increase from row to row",
     "A waveform, [Composite Current] or pulse table gives one value for each moment, in order "
     "(section 6.1).",
     .ibischk = "E2020",
     .help = "correct the time that is mistyped, or write the times with more digits",
     .effect = EFFECT_REFUSAL);
RULE(repeated_voltage, 9101, "mono/repeated-voltage", WARNING,
     "An I-V table has the same voltage twice",
     "Two currents at one voltage are a step with no slope. Simulators drop one of the rows or "
     "fail to converge.",
     .ibischk = "W1403", .help = "correct the voltage of one of the two rows, or remove that row",
     .effect = EFFECT_RESULTS);
RULE(
    unsorted_voltage, 9102, "mono/unsorted-voltage", WARNING,
    "The voltages of an I-V table are not in order",
    "IBIS does not demand an order, and the table is checked in sorted order. But a tool that uses "
    "the rows in file order gets a different curve, and a row out of place is often a mistyped "
    "voltage. It is a warning if one row belongs more than two rows away, and otherwise a note.",
    .effect = EFFECT_RESULTS);

static void check_time(Check *check, const Block *block) {
    const Table *table = block->table;
    for (size_t row = 1; !table->rises && row < table->count; row++) {
        if (table->x[row] > table->x[row - 1])
            continue;
        Finding *finding =
            report(check, &time_order, table_cell(check->ast, table, row, 0),
                   "time does not increase in [%s]: %s follows %s", keyword_name(block->keyword),
                   SI_APART(table->x[row], table->x[row - 1], "s"),
                   SI_APART(table->x[row - 1], table->x[row], "s"));
        set_site(finding, "after %.6g", table->x[row - 1]);
        add_value(finding, "time_s", table->x[row]);
        add_value(finding, "previous_time_s", table->x[row - 1]);
        mark_axis(finding, block, TYP, table->x[row]);
        /* Either of the two rows may be wrong. Several decreasing rows in sequence are one
         * mistake. */
        shares(shares(finding, datum_row(block, row - 1)), datum_row(block, row));
    }
}

static void report_repeated_voltage(Check *check, const Block *block, size_t row, size_t first) {
    const Table *table = block->table;
    Finding *finding =
        report(check, &repeated_voltage, table_cell(check->ast, table, row, 0), "[%s] has %s twice",
               keyword_name(block->keyword), SI(table->x[row] + 0.0, "V"));
    add_related(check, finding, table_cell(check->ast, table, first, 0), "the first is here");
    mark_axis(finding, block, TYP, table->x[row]);
    invalidates(invalidates(finding, datum_row(block, row)), datum_row(block, first));
    shares(finding, (Datum){block, DATUM_REPEATED_VOLTAGES, NO_STR});
}

/* Whether a row's neighbours are in order, but the row itself belongs more than two rows away. */
static bool is_far_out_of_order(const Table *table, size_t row, double direction) {
    enum { NEAR = 3 };
    const double *x = table->x;
    if (row && row + 1 < table->count && direction * (x[row + 1] - x[row - 1]) <= 0)
        return false;
    bool belongs_earlier = row >= NEAR && direction * (x[row] - x[row - NEAR]) < 0;
    bool belongs_later = row + NEAR < table->count && direction * (x[row] - x[row + NEAR]) > 0;
    return belongs_earlier || belongs_later;
}

static void report_unsorted(Check *check, const Block *block, size_t row, double direction) {
    const Table *table = block->table;
    Finding *finding =
        report(check, &unsorted_voltage, table_cell(check->ast, table, row, 0),
               "the voltages of [%s] are out of order: %s follows %s", keyword_name(block->keyword),
               SI_APART(table->x[row], table->x[row - 1], "V"),
               SI_APART(table->x[row - 1], table->x[row], "V"));
    if (!is_far_out_of_order(table, row, direction) &&
        !is_far_out_of_order(table, row - 1, direction))
        set_severity(finding, NOTE);
    add_help(finding, "correct the voltage if it is mistyped, and sort the rows");
    shares(depends_on(finding, datum_row(block, row - 1)), (Datum){block, DATUM_ORDER, NO_STR});
}

static void check_voltages(Check *check, const Block *block) {
    const Table *table = block->table;
    double direction = table->x[table->count - 1] < table->x[0] ? -1 : 1;
    size_t ordered = table->rises ? table->count : 1;
    while (ordered < table->count && direction * (table->x[ordered] - table->x[ordered - 1]) > 0)
        ordered++;
    Map seen = {0};
    for (size_t row = 0; ordered < table->count && row < table->count; row++) {
        double *voltage =
            arena_copy(check->scratch, &(double){table->x[row] + 0.0}, 1, sizeof(double));
        const double *first = map_add(check->scratch, &seen,
                                      (Str){(const char *)voltage, sizeof(double)}, &table->x[row]);
        if (first)
            report_repeated_voltage(check, block, row, (size_t)(first - table->x));
        else if (row && direction * (table->x[row] - table->x[row - 1]) < 0)
            report_unsorted(check, block, row, direction);
    }
}

static void check_block(Check *check, const Block *block) {
    if (!block->table || block->cut_off)
        return;
    if (keywords[block->keyword].axis_unit[0] == 's')
        check_time(check, block);
    else
        check_voltages(check, block);
}

const RuleSet mono_axis_rules = {RULES(&time_order, &repeated_voltage, &unsorted_voltage),
                                 .block = check_block, .is_electrical = true};
