/* Finds legal I-V tables that ibischk interprets differently, so that it reports a mismatch with
 * the waveforms. Each case is tested by solving the fixtures with the curve that ibischk sees. */
#include "rules/ibischk.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"

/* Whether a waveform that now fits would have a mismatch error if `seen` replaced this table. */
static bool fails_with(Check *check, const Circuit *circuit, IvTable table, Corner corner,
                       Curve seen) {
    const Model *model = circuit->model;
    Arena *arena = check->scratch;
    Curve change = curve_sum(arena, circuit_place(arena, model, table, corner, seen),
                             curve_scaled(arena, circuit->at_pin[table][corner], -1));
    for (State state = STATE_LOW; state <= STATE_HIGH; state++) {
        if (table == (state == STATE_LOW ? PULLUP : PULLDOWN))
            continue;
        Curve curve = curve_sum(arena, circuit->states[state][corner], change);
        for (size_t i = 0; i < model->waveforms.count && i < MAX_WAVEFORMS; i++) {
            const Waveform *waveform = &model->waveforms.items[i];
            Endpoints endpoints = circuit->endpoints[i].at[corner];
            End end = state_at(waveform, START) == state ? START : END;
            if (!(endpoints_mismatch(&endpoints, end) <= MISMATCH_ERROR))
                continue;
            endpoints.settled[end] =
                curve_meet_load(curve, waveform->fixture.resistance,
                                waveform->fixture.voltage.at[corner], endpoints.written[end]);
            if (!(endpoints_mismatch(&endpoints, end) <= MISMATCH_ERROR))
                return true;
        }
    }
    return false;
}

/* IBIS uses typ for a column of NA, but ibischk uses zero current. */
static void check_absent_corners(Check *check, const Circuit *circuit, IvTable table) {
    const Block *block = circuit->model->tables[table];
    for (Corner corner = MIN; corner <= MAX; corner++) {
        if (table_has_corner(block->table, corner) ||
            !fails_with(check, circuit, table, corner, (Curve){0}))
            continue;
        Finding *finding = report_ibischk_refusal(
            check, table_cell(check->ast, block->table, 0, 1 + corner), REFUSED_ABSENT_CORNER);
        set_corner(finding, corner);
        shares(finding, (Datum){circuit->model->block, DATUM_ABSENT_CORNERS, NO_STR});
    }
}

/* Returns the curve that a linear search through the rows sees, starting from the first or the last
 * row. A row counts only if its voltage is beyond the voltages of all rows before it. */
static Curve curve_as_searched(Arena *arena, const Table *table, Corner corner, bool from_last) {
    Table kept = {.count = 0};
    double *x = NEW_ARRAY(arena, double, table->count);
    double *y = NEW_ARRAY(arena, double, table->count);
    const double *column = table->y[table_has_corner(table, corner) ? corner : TYP];
    double direction = (table->x[table->count - 1] < table->x[0]) == from_last ? 1 : -1;
    for (size_t i = 0; i < table->count; i++) {
        size_t row = from_last ? table->count - 1 - i : i;
        if (!is_known(column[row]) ||
            (kept.count && direction * (table->x[row] - x[kept.count - 1]) <= 0))
            continue;
        x[kept.count] = table->x[row];
        y[kept.count++] = column[row];
    }
    kept.x = x;
    kept.y[TYP] = y;
    return kept.count < 2 ? (Curve){0} : curve_of_table(arena, &kept, TYP);
}

static size_t first_row_out_of_order(const Table *table) {
    double direction = table->x[table->count - 1] < table->x[0] ? -1 : 1;
    size_t row = table->rises ? table->count : 1;
    while (row < table->count && direction * (table->x[row] - table->x[row - 1]) >= 0)
        row++;
    return row;
}

static void check_row_order(Check *check, const Circuit *circuit, IvTable table) {
    const Table *rows = circuit->model->tables[table]->table;
    size_t row = first_row_out_of_order(rows);
    /* ibischk searches from the lowest pin voltage upward. */
    bool from_last =
        (rows->x[rows->count - 1] < rows->x[0]) != model_axis_is_reversed(circuit->model, table);
    bool fails = false;
    FOR_EACH_CORNER (corner)
        fails |= row < rows->count &&
                 fails_with(check, circuit, table, corner,
                            curve_as_searched(check->scratch, rows, corner, from_last));
    if (fails)
        report_ibischk_refusal(check, table_cell(check->ast, rows, row, 0), REFUSED_ROW_ORDER);
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    if (!circuit->solvable || !circuit_gives_levels(circuit) || !model->waveforms.count)
        return;
    for (IvTable table = 0; table < IV_TABLES; table++) {
        if (model->tables[table])
            check_row_order(check, circuit, table);
        if (model->tables[table] && table <= PULLUP)
            check_absent_corners(check, circuit, table);
    }
}

static const Rule *const no_rules[] = {NULL};
const RuleSet dc_ibischk_view_rules = {no_rules, .model = check_model};
