/* Checks the data of power-aware models: ISSO tables, [Composite Current] and [Initial Delay]. */
#include "rules/ibischk.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"

RULE(isso_mismatch, 9250, "power/isso-mismatch", WARNING,
     "An ISSO table at 0 V differs from its driver table",
     "At 0 V, an ISSO table must have the current that its driver table has at the full supply "
     "voltage, to within 5% (section 6.1). An ISSO table without its driver table is reported too.",
     .ibischk = "W1512", .quality = "5.7.1", .size = "isso_a/driver_a",
     .help = "take both tables from one netlist and corner, and sweep [ISSO PU] and [ISSO PD] with "
             "the full supply across the driver",
     .once_per_table = true, .effect = EFFECT_RESULTS);
RULE(isso_residue, 9251, "power/isso-residue", WARNING,
     "An ISSO table is not zero at the full supply voltage",
     "When the ISSO voltage equals the supply, the transistor is off, so its current must be under "
     "1 uA.",
     .ibischk = "W1513", .quality = "5.7.1", .size = "current_a",
     .help = "subtract the clamps' current and any leakage from this table", .once_per_table = true,
     .effect = EFFECT_RESULTS);
RULE(composite_span, 9252, "power/composite-span", NOTE,
     "[Composite Current] covers a different time range than its waveform",
     "Both tables describe one edge, so they must start and end at the same times. The points "
     "between may differ (BUG129; section 6.1).",
     .quality = "5.8.2", .effect = EFFECT_RESULTS);
RULE(composite_level, 9254, "power/composite-level", WARNING,
     "[Composite Current] does not agree with the current that the fixture draws",
     "While the output is high, the supply must give the current that flows out into the fixture. "
     "Current from the supply into the buffer is positive (section 6.1). It is reported when the "
     "table is over 25% below that current, or changes from low to high by over 1.8 times what "
     "that current and the clamps explain. ECL and differential drivers are not checked.",
     .size = "composite_a/fixture_a", .effect = EFFECT_RESULTS);
RULE(initial_delay, 9253, "power/initial-delay", ERROR,
     "[Initial Delay] does not fit the tables that it trims",
     "A simulator cuts this time from the start of the waveforms (V-T) or composite currents "
     "(I-T), so the model must have such tables (section 6.1). It is a warning if a table is "
     "shorter than the delay, or if a waveform has changed by over 2% of its swing at that time.",
     .effect = EFFECT_RESULTS);

static const double ISSO_TOLERANCE = 0.05;  /* the same as in ibischk */
static const double SPAN_TOLERANCE = 0.001; /* of the waveform's length; allows for rounding */

/* The crowbar and pre-driver currents have decayed at both ends, so this tolerance is generous. */
static const double LEVEL_TOLERANCE = 0.25;
/* A pre-driver may draw more in one state, but twice the current suggests a second buffer. */
static const double MAX_STEP_RATIO = 1.8;
/* Below this fixture current, the buffer's own bias current may be the larger one. */
static const double MIN_FIXTURE_CURRENT = 1e-3;

static void check_isso_at_zero(Check *check, const Circuit *circuit, const Block *block,
                               IvTable table, const Curve curves[CORNER_COUNT]) {
    FOR_EACH_CORNER (corner) {
        double supply = model_supply(circuit->model, corner);
        double driver = curve_at(circuit->written[table][corner], supply);
        double own = curve_at(curves[corner], 0);
        if (!table_has_corner(block->table, corner) ||
            !(fabs(own - driver) > ISSO_TOLERANCE * fabs(driver) &&
              fabs(own - driver) > NO_CURRENT))
            continue;
        Finding *finding =
            report(check, &isso_mismatch, cell_near(check, block, corner, 0),
                   "[%s] %s, but at the full supply [%s] %s", keyword_name(block->keyword),
                   describe_current(check, curves[corner], 0), keyword_name(iv_keyword(table)),
                   describe_current(check, circuit->written[table][corner], supply));
        add_related(check, finding, cell_near(check, circuit->model->tables[table], corner, supply),
                    "the driver's current");
        add_value(finding, "isso_a", own);
        add_value(finding, "driver_a", driver);
        mark_point(finding, block, corner, 0);
        depends_on_table(finding, block, corner);
        depends_on_rows_near(finding, block, corner, 0);
        depends_on_table(finding, circuit->model->tables[table], corner);
        depends_on_rows_near(finding, circuit->model->tables[table], corner, supply);
        depends_on_supply(finding, circuit->model, corner);
        return;
    }
}

static void check_isso(Check *check, const Circuit *circuit, KeywordId keyword, IvTable table) {
    const Model *model = circuit->model;
    const Block *block = block_child(model->block, keyword);
    if (!table_is_usable(block) || !circuit->solvable || !model_is(model, TYPE_DRIVES))
        return;
    Curve curves[CORNER_COUNT];
    FOR_EACH_CORNER (corner)
        curves[corner] = curve_of_table(check->scratch, block->table, corner);
    if (model->tables[table])
        check_isso_at_zero(check, circuit, block, table, curves);
    else if (fabs(curve_at(curves[TYP], 0)) > NO_CURRENT)
        set_ibischk(report(check, &isso_mismatch, block->heading,
                           "[%s] scales [%s], which the model does not have", keyword_name(keyword),
                           keyword_name(iv_keyword(table))),
                    NULL);
    FOR_EACH_CORNER (corner) {
        double supply = model_supply(model, corner);
        double residue = curve_at(curves[corner], supply);
        /* Skip a table that ends below this corner's supply, because it has no data there. */
        if (!table_has_corner(block->table, corner) ||
            supply > curves[corner].x[curves[corner].count - 1] || !(fabs(residue) > NO_CURRENT))
            continue;
        Finding *finding = report(check, &isso_residue, cell_near(check, block, corner, supply),
                                  "[%s] is %s at the supply of %s, where it should be zero",
                                  keyword_name(keyword), SI(residue, "A"), SI(supply, "V"));
        add_value(finding, "current_a", residue);
        mark_point(finding, block, corner, supply);
        depends_on_table(finding, block, corner);
        depends_on_supply(finding, model, corner);
        return;
    }
}

static void check_composite(Check *check, const Waveform *waveform, const Block *block) {
    const Table *voltage = waveform->block->table;
    const Table *current = block->table;
    double first = voltage->x[0];
    double last = voltage->x[voltage->count - 1];
    if (fmax(fabs(current->x[0] - first), fabs(current->x[current->count - 1] - last)) >
        SPAN_TOLERANCE * (last - first)) {
        Finding *finding =
            report(check, &composite_span, block->heading,
                   "[Composite Current] runs from %s to %s, but its waveform from %s to %s",
                   SI_APART(current->x[0], first, "s"),
                   SI_APART(current->x[current->count - 1], last, "s"),
                   SI_APART(first, current->x[0], "s"),
                   SI_APART(last, current->x[current->count - 1], "s"));
        depends_on(depends_on(finding, datum_axis(block)), datum_axis(waveform->block));
    }
}

/* A bias current adds to both ends of the table. So the upper limit applies to the step between the
 * ends, and not to the level. */
static void check_composite_level(Check *check, const Circuit *circuit, size_t index,
                                  const Block *block) {
    const Model *model = circuit->model;
    const Waveform *waveform = &model->waveforms.items[index];
    if (!circuit_drives(circuit) || !model_is(model, TYPE_PULLS_UP) || model_is(model, TYPE_ECL) ||
        model->diff_pair || waveform_is_current_mode(model, waveform))
        return;
    FOR_EACH_CORNER (corner) {
        const Table *table = block->table;
        End high = waveform->rising ? END : START;
        const double *pin = circuit->endpoints[index].at[corner].written;
        const Load *fixture = &waveform->fixture;
        double drawn = (pin[high] - fixture->voltage.at[corner]) / fixture->resistance;
        double supplied = table->y[corner][high == END ? table->count - 1 : 0];
        double step = supplied - table->y[corner][high == END ? 0 : table->count - 1];
        double clamps =
            curve_peak(circuit->driving_clamps[corner], model_lowest_rail(model, corner),
                       model_highest_rail(model, corner));
        if (!(drawn > MIN_FIXTURE_CURRENT) ||
            !(supplied < (1 - LEVEL_TOLERANCE) * drawn || step > MAX_STEP_RATIO * (drawn + clamps)))
            continue;
        size_t row = high == END ? table->count - 1 : 0;
        Finding *finding =
            report(check, &composite_level, table_cell(check->ast, table, row, 1 + corner),
                   "the supply gives %s while the output is high, but the fixture draws %s",
                   SI(supplied, "A"), SI(drawn, "A"));
        add_help(finding, fabs(supplied + drawn) < LEVEL_TOLERANCE * drawn
                              ? "the sign is wrong; current from the supply into the buffer is "
                                "positive, and SPICE gives a source's current the other sign"
                              : "record the current of this one buffer's supply, in the run that "
                                "gives the waveform");
        add_value(finding, "composite_a", supplied);
        add_value(finding, "fixture_a", drawn);
        mark_point(finding, block, corner, table->x[row]);
        depends_on_table(finding, block, corner);
        depends_on(finding, datum_row(block, row));
        depends_on(finding, datum_end(waveform, corner, high));
        return;
    }
}

/* Returns whether the delay fits this table. */
static bool check_trim(Check *check, const Row *row, const Block *block) {
    Range delay = range_of_row(row);
    FOR_EACH_CORNER (corner) {
        Curve curve = curve_of_table(check->scratch, block->table, corner);
        double moved = fabs(curve_at(curve, fmax(delay.at[corner], curve.x[0])) - curve.y[0]) /
                       fabs(curve.y[curve.count - 1] - curve.y[0]);
        Finding *finding = NULL;
        if (delay.at[corner] >= curve.x[curve.count - 1])
            finding = report(check, &initial_delay, range_text(delay, corner),
                             "the delay of %s leaves nothing of a table that ends at %s",
                             SI(delay.at[corner], "s"), SI(curve.x[curve.count - 1], "s"));
        else if (row->parameter == P_V_T && table_has_corner(block->table, corner) &&
                 moved > MISMATCH_WARNING && isfinite(moved))
            finding = report(check, &initial_delay, range_text(delay, corner),
                             "the delay of %s cuts off %s of an edge", SI(delay.at[corner], "s"),
                             PERCENT(moved));
        if (finding) {
            set_severity(finding, WARNING);
            add_related(check, finding, block->heading, "that table");
            mark_point(finding, block, corner, delay.at[corner]);
            depends_on_range(depends_on(finding, datum_axis(block)), delay, corner);
            return false;
        }
    }
    return true;
}

static void check_delay(Check *check, const Model *model, const Row *row) {
    bool has_table = false;
    FOR_EACH (const Waveform, waveform, model->waveforms) {
        const Block *block = row->parameter == P_V_T
                                 ? waveform->block
                                 : block_child(waveform->block, KW_COMPOSITE_CURRENT);
        has_table |= block != NULL;
        if (block && table_is_usable(block) && !check_trim(check, row, block))
            return;
    }
    if (!has_table && !model->block->cut_off)
        report(check, &initial_delay, row->text, "%s trims %s, but the model has none",
               parameter_name(row->parameter),
               row->parameter == P_V_T ? "waveforms" : "[Composite Current] tables");
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    check_isso(check, circuit, KW_ISSO_PD, PULLDOWN);
    check_isso(check, circuit, KW_ISSO_PU, PULLUP);
    for (size_t i = 0; i < model->waveforms.count; i++) {
        const Waveform *waveform = &model->waveforms.items[i];
        const Block *current = block_child(waveform->block, KW_COMPOSITE_CURRENT);
        if (waveform->usable && table_is_usable(current)) {
            check_composite(check, waveform, current);
            check_composite_level(check, circuit, i, current);
        }
    }
    const Block *delays = block_child(model->block, KW_INITIAL_DELAY);
    FOR_EACH_ROW (row, delays)
        if (!row->damaged)
            check_delay(check, model, row);
}

const RuleSet power_rules = {
    RULES(&isso_mismatch, &isso_residue, &composite_span, &composite_level, &initial_delay),
    .model = check_model, .is_electrical = true};
