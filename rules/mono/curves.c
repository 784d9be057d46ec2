/* Checks that the currents of I-V tables are monotonic, have the right sign, and have no steps. */
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"

RULE(wrong_sign, 9103, "mono/current-sign", WARNING, "A table's current runs the wrong way",
     "Current into the pin is positive (BIRD11; section 9). It rises with voltage in [Pulldown] "
     "and [GND Clamp], and falls in [Pullup], [POWER Clamp] and both ECL tables, whose voltage is "
     "measured down from the supply.",
     .ibischk = "W1111 W1112", .effect = EFFECT_RESULTS);
RULE(
    combined_curve, 9104, "mono/combined-curve", WARNING,
    "The total current falls as voltage rises, inside the supply range",
    "A simulator sees the sum of the driver, the clamps and any static submodel. Where that sum "
    "falls, the buffer is a negative resistance: a load can have several operating points, and the "
    "simulation may ring or not converge. "
    "The fall must be over 3% of the curve's largest current between the rails, and over 50 uA. A "
    "bus keeper does this by design, and is a note: its current changes sign between 15% and 85% "
    "of the supply, and stays within 2 mA.",
    .ibischk = "N1509", .quality = "5.3.7", .size = "reversal_a", .effect = EFFECT_RESULTS,
    .advice = "The buffer's total current falls as the voltage rises. A load can then have two "
              "operating points, and the simulator may jump between them or fail to converge. Look "
              "for a mistyped row, or for clamps that were subtracted on another voltage grid. A "
              "bus keeper does this by design, and gets only a note.");
RULE(minor_reversal, 9105, "mono/minor-reversal", NOTE,
     "The total current falls slightly, or only beyond the rails",
     "The fall is of the size of rounding or extraction noise, or is at voltages that a signal "
     "does not normally reach.",
     .ibischk = "N1509", .size = "reversal_a", .once_per_table = true, .effect = EFFECT_FORM,
     .advice = "This normally changes nothing, and needs no action.");
RULE(table_reversal, 9106, "mono/table-reversal", NOTE,
     "One I-V table is not monotonic, but the combined curves are acceptable",
     "A driver table holds the measured current minus the clamps, so it is often not monotonic "
     "where a clamp conducts. This is legal.",
     .ibischk = "N1110", .size = "reversal_a", .once_per_table = true, .effect = EFFECT_FORM,
     .advice = "This normally changes nothing, and needs no action.");
RULE(series_curve, 9107, "mono/series-curve", WARNING,
     "The current of a series element is not monotonic",
     "Nothing is added to a [Series Current] or [Series MOSFET] table, so a reversal of over 3% of "
     "its largest current is a negative resistance. A transmission gate, which conducts at both "
     "ends of its table, is exempt.",
     .ibischk = "N1110", .size = "reversal_a",
     .help = "sweep these rows again, with the element held in one state", .once_per_table = true,
     .effect = EFFECT_RESULTS);

RULE(step, 9108, "mono/step", NOTE, "An I-V table has a step",
     "No transistor or diode has a step in its current. It comes from joining two sweeps, or from "
     "cutting a resistor's current off at a rail. A simulator may need very small time steps to "
     "cross it. It is reported when the slope between two rows is 20 times that of the two "
     "intervals on each side, and "
     "the current changes there by over 20% and by over 50 uA.",
     .size = "step_a", .each_corner = true, .effect = EFFECT_RESULTS);

/* Chosen from vendor files: extraction noise stays below these limits, and real dips exceed
 * them. */
static const double REAL_FALL = 0.03;
static const double MIN_REAL_CURRENT = 50e-6;
/* Data sheets give up to 0.9 mA to overdrive a bus keeper; this leaves room for a fast corner. */
static const double STRONGEST_KEEPER = 2e-3;
/* A bus keeper switches at the input threshold. The lowest is that of TTL, 0.8 V of 5 V. */
static const double MIN_THRESHOLD = 0.15; /* of the supply */
/* At a diode's knee the slope grows from row to row. Only after a step does it drop again. */
static const double STEP_STEEPNESS = 20;
static const double MIN_STEP = 0.2; /* of the current; less may be rounding to one digit */
/* Sums of doubles differ in their last digits. */
static const double ARITHMETIC_NOISE = 1e-9;

typedef struct {
    Reversal reversal;
    Corner corner;
    double share; /* of the curve's largest current */
} Turn;

/* Returns the largest change against a table's overall direction, in any corner. */
static Turn worst_turn(Arena *arena, const Curve curves[CORNER_COUNT]) {
    Turn worst = {0};
    FOR_EACH_CORNER (corner) {
        Curve curve = curves[corner];
        if (curve.count < 3)
            continue;
        double from = curve.x[0];
        double to = curve.x[curve.count - 1];
        Reversal reversal = curve_worst_fall(
            curve.y[curve.count - 1] < curve.y[0] ? curve_scaled(arena, curve, -1) : curve, from,
            to);
        double share = reversal.drop > 0 ? reversal.drop / curve_peak(curve, from, to) : 0;
        if (share > worst.share)
            worst = (Turn){reversal, corner, share};
    }
    return worst;
}

/* `mark` says which plot shows the interval. */
static void describe_interval(Finding *finding, Mark mark, Turn turn) {
    mark.kind = MARK_INTERVAL;
    mark.from = turn.reversal.from;
    mark.to = turn.reversal.to;
    set_mark(finding, mark);
    set_corner(finding, turn.corner);
    add_value(finding, "from_v", turn.reversal.from);
    add_value(finding, "to_v", turn.reversal.to);
    add_value(finding, "reversal_a", turn.reversal.drop);
}

/* A typo in one row makes a curve turn back at that row. */
static void depends_on_ends(Finding *finding, const Block *table, Corner corner, double from,
                            double to) {
    depends_on(finding, datum_row(table, table_row_near(table->table, corner, from)));
    depends_on(finding, datum_row(table, table_row_near(table->table, corner, to)));
}

static void report_turn(Check *check, const Rule *rule, const Block *table, Turn turn) {
    if (!(turn.share > 0))
        return;
    Finding *finding =
        report(check, rule, cell_near(check, table, turn.corner, turn.reversal.to),
               "[%s] turns back by %s between %s and %s", keyword_name(table->keyword),
               SI(turn.reversal.drop, "A"), SI_APART(turn.reversal.from, turn.reversal.to, "V"),
               SI_APART(turn.reversal.to, turn.reversal.from, "V"));
    describe_interval(finding, (Mark){.block = table}, turn);
    depends_on_ends(finding, table, turn.corner, turn.reversal.from, turn.reversal.to);
    if (rule == &series_curve)
        add_related(check, finding, cell_near(check, table, turn.corner, turn.reversal.from),
                    "the reversal starts here");
}

static bool is_transmission_gate(const Block *block, Curve curve) {
    double peak = curve_peak(curve, curve.x[0], curve.x[curve.count - 1]);
    return block->keyword == KW_SERIES_MOSFET &&
           fmin(fabs(curve.y[0]), fabs(curve.y[curve.count - 1])) > REAL_FALL * peak;
}

/* For the tables that are not summed with others. */
static void check_separate_table(Check *check, const Block *block) {
    Curve curves[CORNER_COUNT];
    FOR_EACH_CORNER (corner)
        curves[corner] = curve_of_table(check->scratch, block->table, corner);
    Turn turn = worst_turn(check->scratch, curves);
    bool is_series = block->keyword == KW_SERIES_CURRENT || block->keyword == KW_SERIES_MOSFET;
    bool is_real =
        is_series && turn.share > REAL_FALL && !is_transmission_gate(block, curves[turn.corner]);
    report_turn(check, is_real ? &series_curve : &table_reversal, block, turn);
}

static double slope_before(Curve curve, size_t row) {
    return fabs((curve.y[row] - curve.y[row - 1]) / (curve.x[row] - curve.x[row - 1]));
}

static bool is_step(Curve curve, size_t row) {
    double rise = fabs(curve.y[row] - curve.y[row - 1]);
    if (rise <= MIN_REAL_CURRENT || rise <= MIN_STEP * fabs(curve.y[row]) ||
        rise <= MIN_STEP * fabs(curve.y[row - 1]))
        return false;
    for (size_t other = row > 2 ? row - 2 : 1; other <= row + 2 && other < curve.count; other++)
        if (other != row && STEP_STEEPNESS * slope_before(curve, other) >= slope_before(curve, row))
            return false;
    return true;
}

static void check_steps(Check *check, const Block *block, const Curve curves[CORNER_COUNT]) {
    FOR_EACH_CORNER (corner) {
        Curve curve = curves[corner];
        if (!table_has_corner(block->table, corner))
            continue;
        for (size_t row = 2; row + 1 < curve.count; row++) {
            if (!is_step(curve, row))
                continue;
            Finding *finding =
                report(check, &step, cell_near(check, block, corner, curve.x[row]),
                       "[%s] steps from %s to %s between %s and %s", keyword_name(block->keyword),
                       SI(curve.y[row - 1], "A"), SI(curve.y[row], "A"),
                       SI_APART(curve.x[row - 1], curve.x[row], "V"),
                       SI_APART(curve.x[row], curve.x[row - 1], "V"));
            add_help(finding,
                     "take the whole table from one sweep, and do not set any part of it to zero");
            add_value(finding, "step_a", fabs(curve.y[row] - curve.y[row - 1]));
            mark_point(finding, block, corner, curve.x[row]);
            depends_on_ends(finding, block, corner, curve.x[row - 1], curve.x[row]);
            depends_on_table(finding, block, corner);
            shares(finding, (Datum){block, DATUM_STEPS, NO_STR});
        }
    }
}

static void check_block(Check *check, const Block *block) {
    KeywordId keyword = block->keyword;
    bool is_separate = keyword == KW_ISSO_PD || keyword == KW_ISSO_PU ||
                       keyword == KW_SERIES_CURRENT || keyword == KW_SERIES_MOSFET;
    if (is_separate && table_is_usable(block))
        check_separate_table(check, block);
}

static void report_wrong_sign(Check *check, const Circuit *circuit, IvTable table) {
    const Model *model = circuit->model;
    Curve curve = circuit->written[table][TYP];
    bool should_fall = model_axis_is_reversed(model, table);
    Finding *finding = report(check, &wrong_sign, model->tables[table]->heading,
                              "the current of [%s] %s from %s to %s, but it should %s with voltage",
                              keyword_name(iv_keyword(table)), should_fall ? "rises" : "falls",
                              SI(curve.y[0], "A"), SI(curve.y[curve.count - 1], "A"),
                              should_fall ? "fall" : "rise");
    add_help(finding, should_fall ? "current into the pin is positive, and this table's voltage is "
                                    "the supply minus the pin voltage"
                                  : "current into the pin is positive");
    set_ibischk(finding, should_fall ? "W1112" : "W1111");
    invalidates_columns(finding, model->tables[table]);
    set_mark(finding, (Mark){.kind = MARK_INTERVAL,
                             .block = model->tables[table],
                             .from = curve.x[0],
                             .to = curve.x[curve.count - 1]});
}

/* A fall of a combined curve. */
typedef struct {
    Turn turn;
    State state;
    bool is_real;
    bool is_keeper;
} Fall;

/* The falls that are attributed to one table. */
typedef LIST(Fall) Falls;

/* Returns the table whose current falls most over the interval. Returns IV_TABLES if none of the
 * model's tables falls, which means that a submodel causes it. */
static IvTable faulty_table_of(const Circuit *circuit, State state, Corner corner,
                               Reversal reversal) {
    IvTable faulty_table = IV_TABLES;
    double largest = 0;
    for (IvTable table = 0; table < IV_TABLES; table++) {
        Curve curve = circuit->at_pin[table][corner];
        bool is_in_sum = table >= GND_CLAMP ||
                         (state != STATE_OFF && (table == PULLDOWN) == (state == STATE_LOW));
        double fall = is_in_sum ? curve_at(curve, reversal.from) - curve_at(curve, reversal.to) : 0;
        if (fall > largest) {
            largest = fall;
            faulty_table = table;
        }
    }
    return faulty_table;
}

/* Whether the fall comes from a bus keeper: a small current that holds the pin at the nearer
 * rail. */
static bool is_keeper(const Circuit *circuit, State state, Corner corner, Reversal fall) {
    Curve curve =
        state == STATE_OFF ? circuit->states[STATE_OFF][corner] : circuit->driving_clamps[corner];
    double low = model_lowest_rail(circuit->model, corner);
    double high = model_highest_rail(circuit->model, corner);
    double margin = MIN_THRESHOLD * (high - low);
    Reversal own = curve_worst_fall(curve, low, high);
    return curve_at(curve, low + margin) > 0 && curve_at(curve, high - margin) < 0 &&
           curve_peak(curve, low, high) <= STRONGEST_KEEPER && own.from < fall.to &&
           fall.from < own.to && fall.drop <= own.drop * (1 + REAL_FALL);
}

/* Records the worst real fall in the interval of `whole`, and then the falls on each side of it. */
static bool find_real_falls(Arena *arena, const Circuit *circuit, Fall whole, double peak,
                            Falls falls[IV_TABLES + 1], size_t depth) {
    enum { MAX_DEPTH = 8 }; /* this finds more falls than a table of 100 rows can have */
    Corner corner = whole.turn.corner;
    Reversal span = whole.turn.reversal;
    Reversal fall = curve_worst_fall(circuit->states[whole.state][corner], span.from, span.to);
    if (!(fall.drop > REAL_FALL * peak && fall.drop > MIN_REAL_CURRENT) || depth == MAX_DEPTH)
        return false;
    Falls *list = &falls[faulty_table_of(circuit, whole.state, corner, fall)];
    *LIST_ADD(arena, *list) = (Fall){{fall, corner, fall.drop / peak},
                                     whole.state,
                                     true,
                                     is_keeper(circuit, whole.state, corner, fall)};
    whole.turn.reversal = (Reversal){span.from, fall.from, 0};
    find_real_falls(arena, circuit, whole, peak, falls, depth + 1);
    whole.turn.reversal = (Reversal){fall.to, span.to, 0};
    find_real_falls(arena, circuit, whole, peak, falls, depth + 1);
    return true;
}

static void find_falls(Arena *arena, const Circuit *circuit, State state, Corner corner,
                       Falls falls[IV_TABLES + 1]) {
    Curve curve = circuit->states[state][corner];
    if (curve.count < 2)
        return;
    Reversal rails = {model_lowest_rail(circuit->model, corner),
                      model_highest_rail(circuit->model, corner), 0};
    double peak = curve_peak(curve, rails.from, rails.to);
    if (find_real_falls(arena, circuit, (Fall){{rails, corner, 0}, state, true, false}, peak, falls,
                        0))
        return;
    Reversal fall = curve_worst_fall(curve, curve.x[0], curve.x[curve.count - 1]);
    if (!(fall.drop > ARITHMETIC_NOISE * fabs(curve_at(curve, fall.from))))
        return;
    Falls *list = &falls[faulty_table_of(circuit, state, corner, fall)];
    *LIST_ADD(arena, *list) = (Fall){{fall, corner, fall.drop / peak}, state, false, false};
}

static Str row_to_report(const Check *check, const Model *model, IvTable table, Corner corner,
                         double voltage) {
    if (table < IV_TABLES)
        return cell_near(check, model->tables[table], corner,
                         model_table_voltage(model, table, corner, voltage));
    const Block *additions = block_child(model->block, KW_ADD_SUBMODEL);
    return (additions ? additions : model->block)->heading;
}

static Finding *report_fall(Check *check, const Circuit *circuit, IvTable table, Fall fall) {
    const Model *model = circuit->model;
    Reversal reversal = fall.turn.reversal;
    Corner corner = fall.turn.corner;
    Finding *finding = report(
        check, fall.is_real ? &combined_curve : &minor_reversal,
        row_to_report(check, model, table, corner, reversal.to),
        "the combined %s-state current falls by %s as the pin rises from %s to %s",
        state_name(fall.state), SI(reversal.drop, "A"),
        level_apart(reversal.from, reversal.to).text, level_apart(reversal.to, reversal.from).text);
    describe_interval(finding, (Mark){.on_state = true, .state = fall.state}, fall.turn);
    if (table < IV_TABLES) {
        /* A driver's fall is measured relative to its own current. So a wrong sign of the table can
         * cause it, but a wrong scale factor cannot. */
        if (table >= GND_CLAMP || circuit_has_wrong_sign(circuit, table))
            depends_on_table(finding, model->tables[table], corner);
        depends_on_ends(finding, model->tables[table], corner,
                        model_table_voltage(model, table, corner, reversal.from),
                        model_table_voltage(model, table, corner, reversal.to));
    }
    if (!fall.is_real)
        return finding;
    if (table < IV_TABLES)
        add_related(check, finding, row_to_report(check, model, table, corner, reversal.from),
                    "the fall starts at this row of [%s]", keyword_name(iv_keyword(table)));
    if (fall.is_keeper) {
        set_severity(finding, NOTE);
        set_quality_hint(finding, true);
        add_help(finding, "this looks like a bus keeper; if the pin has none, correct these rows");
        shares(finding, (Datum){model->block, DATUM_KEEPER, NO_STR});
    } else {
        add_detail(finding, "%s of the largest current between the rails (warning above %s)",
                   PERCENT(fall.turn.share), PERCENT(REAL_FALL));
        add_help(finding, "sweep these rows again, with the buffer held in one state");
    }
    return finding;
}

static bool is_worse(const Fall *a, const Fall *b) {
    if (a->is_real && b->is_real && a->is_keeper != b->is_keeper)
        return b->is_keeper;
    return a->is_real != b->is_real ? a->is_real : a->turn.reversal.drop > b->turn.reversal.drop;
}

/* Whether two falls concern the same rows of their table. */
static bool overlap(const Model *model, IvTable table, const Fall *a, const Fall *b) {
    const double *rail = model->rails[table < IV_TABLES ? table : GND_CLAMP].at;
    double shift = rail[a->turn.corner] - rail[b->turn.corner];
    return a->turn.reversal.from <= b->turn.reversal.to + shift &&
           b->turn.reversal.from + shift <= a->turn.reversal.to;
}

/* One finding covers all states and corners of a voltage interval. Of the minor falls, only the
 * worst is reported. */
static void report_falls(Check *check, const Circuit *circuit, IvTable table, Falls falls) {
    for (bool is_first = true; falls.count; is_first = false) {
        Fall worst = falls.items[0];
        FOR_EACH (const Fall, fall, falls)
            worst = is_worse(fall, &worst) ? *fall : worst;
        Finding *finding = report_fall(check, circuit, table, worst);
        if (!worst.is_real)
            return;
        if (!is_first)
            set_rank(finding, "further fall");
        size_t kept = 0;
        FOR_EACH (const Fall, fall, falls)
            if (!overlap(circuit->model, table, fall, &worst))
                falls.items[kept++] = *fall;
        falls.count = kept;
    }
}

/* Reports a reversal in one table, unless it is already reported as a fall of a combined curve. */
static void check_table_reversal(Check *check, const Circuit *circuit, IvTable table, Falls falls) {
    const Model *model = circuit->model;
    Turn turn = worst_turn(check->scratch, circuit->written[table]);
    FOR_EACH (const Fall, fall, falls) {
        double ends[] = {
            model_table_voltage(model, table, fall->turn.corner, fall->turn.reversal.from),
            model_table_voltage(model, table, fall->turn.corner, fall->turn.reversal.to)};
        if (fmin(ends[0], ends[1]) <= turn.reversal.to &&
            turn.reversal.from <= fmax(ends[0], ends[1]))
            return;
    }
    report_turn(check, &table_reversal, model->tables[table], turn);
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    Falls falls[IV_TABLES + 1] = {0};
    /* A submodel's tables are checked in the combined curves of the models that add it. */
    for (State state = 0; circuit->solvable && !model->is_submodel && state < STATE_COUNT; state++)
        FOR_EACH_CORNER (corner)
            if (state_occurs(model, state))
                find_falls(check->scratch, circuit, state, corner, falls);
    for (IvTable table = 0; table < IV_TABLES; table++) {
        if (!circuit->written[table][TYP].count)
            continue;
        check_steps(check, model->tables[table], circuit->written[table]);
        if ((model->type || model->is_submodel) && circuit_has_wrong_sign(circuit, table))
            report_wrong_sign(check, circuit, table);
        check_table_reversal(check, circuit, table, falls[table]);
    }
    for (IvTable table = 0; table <= IV_TABLES; table++)
        report_falls(check, circuit, table, falls[table]);
}

const RuleSet mono_curve_rules = {
    RULES(&wrong_sign, &step, &combined_curve, &minor_reversal, &table_reversal, &series_curve),
    .block = check_block, .model = check_model, .is_electrical = true};
