/* Finds table rows whose value is far from the neighbouring rows. */
#include "checker/engine/finding_extras.h"
#include "checker/physics/quantity.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"

RULE(stray, 9450, "wave/stray-row", WARNING, "The value in one row is far from the rows beside it",
     "A simulator reproduces such a spike on every edge. A row is reported if it differs from its "
     "neighbours by over 20% of the column's range. 10% is enough if another sign or decimal point "
     "would put the value between them. Ringing, pre-emphasis and overshoot at the edge are not "
     "reported. Currents have real spikes, so a current is reported only if a wrong sign or "
     "decimal point explains it, and the other corners have no spike in that row. A voltage that "
     "changes direction in ten rows in sequence, each time by over 2% of its swing and without "
     "decaying, is reported once as numerical ringing. So is a [Composite Current] that does so by "
     "over its DC level and 50 mA.",
     .size = "departure", .each_corner = true, .effect = EFFECT_RESULTS);

/* Fractions of the column's range. In public files, no waveform row deviates by more than 8.2%. */
static const double MIN_TYPO = 0.1;
static const double MIN_SPIKE = 0.2;
static const double MAX_OVERSHOOT = 0.5;
/* Around a typo the curve is smooth: it bends by less than this fraction of the row's deviation. */
static const double SMOOTH = 0.25;
static const double NEAR_EDGE = 2;        /* edge times */
static const double MIN_DEPARTURE = 1e-3; /* volts or amperes */
/* A supply current must also ring by more than its DC level. This is 2.5 V on a 50 ohm line. */
static const double MIN_RINGING_CURRENT = 0.05;
static const double MAX_LAST_STEP = 300; /* times all the steps before it */

/* In real ringing each half period spans several rows, and the amplitude halves within five
 * periods. */
enum { MIN_RINGING_ROWS = 10 };
enum { MIN_I_V_ROWS = 8 }; /* with fewer rows, the neighbours are too far apart to compare */

typedef struct {
    Curve curve;
    size_t row;
    double departure; /* from the nearer neighbour */
    double range;     /* of the other rows */
} Peak;

static double departure_of(double before, double value, double after) {
    double up = value - (before > after ? before : after);
    double down = (before < after ? before : after) - value;
    return up > down ? up : down;
}

static double range_without(Curve curve, size_t row) {
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < curve.count; i++) {
        low = i != row && curve.y[i] < low ? curve.y[i] : low;
        high = i != row && curve.y[i] > high ? curve.y[i] : high;
    }
    return high - low;
}

static bool is_smooth_around(Peak peak) {
    const double *y = peak.curve.y + peak.row;
    double before = peak.row > 1 ? departure_of(y[-2], y[-1], y[1]) : 0;
    double after = peak.row + 2 < peak.curve.count ? departure_of(y[-1], y[1], y[2]) : 0;
    return fmax(before, after) < SMOOTH * peak.departure;
}

/* Returns the value with another sign or decimal point, if that lies between its neighbours.
 * Otherwise returns NaN. */
static double corrected_value(Peak peak) {
    const double *y = peak.curve.y + peak.row;
    double middle = (y[-1] + y[1]) / 2;
    const double candidates[] = {-y[0], y[0] * pow(10, round(log10(fabs(middle / y[0]))))};
    for (size_t i = 0; i < COUNT_OF(candidates); i++)
        if (departure_of(y[-1], candidates[i], y[1]) < 0.1 * fmin(fabs(middle), peak.departure))
            return candidates[i];
    return NAN;
}

/* With a large time step, the overshoot after an edge, or the dip before it, may be a single
 * row. */
static bool is_overshoot(Peak peak) {
    Edge edge = edge_of(peak.curve);
    const double *y = peak.curve.y;
    double share = (y[peak.row] - y[0]) / edge.swing;
    double near = NEAR_EDGE * edge_time(&edge);
    if (peak.departure > MAX_OVERSHOOT * peak.range)
        return false;
    if (share > 1)
        return peak.curve.x[peak.row] <= edge.to + near &&
               (y[peak.row + 1] - y[0]) / edge.swing > EDGE_TO;
    return share < 0 && peak.curve.x[peak.row] >= edge.from - near &&
           (y[peak.row - 1] - y[0]) / edge.swing < EDGE_FROM;
}

static bool is_stray(Peak peak, const Keyword *keyword) {
    bool is_typo = is_known(corrected_value(peak));
    if (keyword->axis_unit[0] == 'V')
        return is_typo && peak.curve.count >= MIN_I_V_ROWS &&
               peak.departure > fabs(peak.curve.y[peak.row + 1] - peak.curve.y[peak.row - 1]);
    if (keyword->value.unit[0] == 'A')
        return is_typo && peak.departure > peak.range;
    if (is_typo)
        return peak.departure > MIN_TYPO * peak.range;
    return peak.departure > MIN_SPIKE * peak.range && !is_overshoot(peak);
}

/* A typo is in one column. A spike in the same row of all corners came from the simulator. */
static bool is_in_all_corners(Check *check, const Block *block, double x) {
    FOR_EACH_CORNER (corner) {
        size_t row = table_row_near(block->table, corner, x);
        Curve curve = curve_of_table(check->scratch, block->table, corner);
        if (!table_has_corner(block->table, corner) || curve.count != block->table->count || !row ||
            row + 1 == curve.count)
            return false;
        const double *y = &curve.y[row];
        if (!(departure_of(y[-1], y[0], y[1]) > fabs(y[1] - y[-1])))
            return false;
    }
    return true;
}

static void report_peak(Check *check, const Block *block, Corner corner, Peak peak, bool rings) {
    double meant = rings ? NAN : corrected_value(peak);
    const char *unit = keywords[block->keyword].value.unit;
    const double *y = peak.curve.y + peak.row;
    double x = peak.curve.x[peak.row];
    Finding *finding =
        report(check, &stray, cell_near(check, block, corner, x),
               "[%s] jumps to %s for one row, between %s and %s", keyword_name(block->keyword),
               SI(y[0], unit), SI(y[-1], unit), SI(y[1], unit));
    set_guess(finding,
              (Guess){is_known(meant), true, meant,
                      .help = arena_format(check->scratch, "did you mean %s?", SI(meant, unit))});
    if (!rings)
        add_help(finding, "correct the value, or write NA to have it interpolated");
    if (rings)
        depends_on(finding, (Datum){block, DATUM_RINGING, NO_STR});
    add_value(finding, "value", y[0]);
    add_value(finding, "departure", peak.departure);
    mark_point(finding, block, corner, x);
    depends_on(finding, datum_at(cell_near(check, block, corner, x)));
    shares(finding, datum_row(block, table_row_near(block->table, corner, x)));
}

/* Returns the first row from `row` on that may be a peak or dip of more than `least`. If there is
 * none, returns an index at or beyond the last row. */
static size_t next_turn(Curve curve, size_t row, double least) {
    const double *y = curve.y;
    while (row + 1 < curve.count) {
        if (fabs(y[row + 1] - y[row]) <= least) /* neither row can be such a peak */
            row += 2;
        else if ((y[row] - y[row - 1]) * (y[row] - y[row + 1]) <= 0) /* between its neighbours */
            row++;
        else
            break;
    }
    return row;
}

/* Reports each sequence of rows that alternate up and down. Returns whether there is one. */
static bool check_ringing(Check *check, const Block *block, Corner corner, Curve curve,
                          double least) {
    const double *y = curve.y;
    bool rings = false;
    for (size_t row = 1; (row = next_turn(curve, row, least)) + 1 < curve.count; row++) {
        size_t first = row;
        while (row + 1 < curve.count && departure_of(y[row - 1], y[row], y[row + 1]) > least)
            row++;
        if (row - first < MIN_RINGING_ROWS)
            continue;
        const double *early = &y[first + 1];
        const double *late = &y[first + MIN_RINGING_ROWS - 2];
        if (fabs(late[1] - late[0]) < fabs(early[1] - early[0]) / 2)
            continue;
        Finding *finding =
            report(check, &stray, cell_near(check, block, corner, curve.x[first]),
                   "[%s] rings from row to row, by %s, over %zu rows", keyword_name(block->keyword),
                   SI(fabs(late[1] - late[0]), keywords[block->keyword].value.unit), row - first);
        add_help(finding, "this is ringing of the simulator; simulate again with Gear integration, "
                          "or with a smaller time step");
        add_value(finding, "departure", fabs(late[1] - late[0]));
        add_value(finding, "rows", (double)(row - first));
        mark_point(finding, block, corner, curve.x[first]);
        shares(finding, (Datum){block, DATUM_RINGING, NO_STR});
        for (size_t i = first; i < row; i++)
            invalidates(finding,
                        datum_row(block, table_row_near(block->table, corner, curve.x[i])));
        rings = true;
    }
    return rings;
}

static void check_column(Check *check, const Block *block, Corner corner) {
    /* Each examined peak costs a pass over the column. A waveform has at most 1000 rows, so it
     * cannot have more peaks than this. */
    enum { MAX_EXAMINED = 500 };
    const Keyword *keyword = &keywords[block->keyword];
    Curve curve = curve_of_table(check->scratch, block->table, corner);
    double least = MIN_DEPARTURE;
    bool rings = false;
    if (keyword->value.unit[0] == 'V') {
        double swing = fabs(curve.y[curve.count - 1] - curve.y[0]);
        double least_ringing = fmax(least, EDGE_AT_REST * swing);
        /* Most waveforms have no peak at all, and one pass shows that. */
        if (next_turn(curve, 1, least_ringing) + 1 >= curve.count)
            return;
        rings = check_ringing(check, block, corner, curve, least_ringing);
        least = fmax(least, MIN_TYPO * swing);
    }
    if (block->keyword == KW_COMPOSITE_CURRENT)
        rings = check_ringing(
            check, block, corner, curve,
            fmax(MIN_RINGING_CURRENT, fmax(fabs(curve.y[0]), fabs(curve.y[curve.count - 1]))));
    size_t examined = 0;
    for (size_t row = 1;
         (row = next_turn(curve, row, least)) + 1 < curve.count && examined < MAX_EXAMINED; row++) {
        const double *y = &curve.y[row];
        Peak peak = {curve, row, departure_of(y[-1], y[0], y[1]), 0};
        if (!(peak.departure > least) || !is_smooth_around(peak) ||
            (keyword->value.unit[0] == 'A' && !is_known(corrected_value(peak))))
            continue;
        /* The row next to a typo also deviates, but by less. */
        if (row + 2 < curve.count &&
            departure_of(curve.y[row], curve.y[row + 1], curve.y[row + 2]) > peak.departure)
            continue;
        examined++;
        peak.range = range_without(curve, row);
        if (is_stray(peak, keyword) && !(block->keyword == KW_COMPOSITE_CURRENT &&
                                         is_in_all_corners(check, block, curve.x[row]))) {
            report_peak(check, block, corner, peak, rings);
            row++;
        }
    }
}

/* A wrong scale factor in any earlier time breaks the order of the rows, which mono/time
 * reports. */
static void check_last_time(Check *check, const Block *block) {
    const Table *table = block->table;
    size_t last = table->count - 1;
    double before = table->x[last - 1] - table->x[0];
    if (table->count < 4 ||
        !(before > 0 && table->x[last] - table->x[last - 1] > MAX_LAST_STEP * before))
        return;
    Str cell = table_cell(check->ast, table, last, 0);
    Finding *finding =
        report(check, &stray, cell, "the time of [%s] jumps from %s to %s in its last row",
               keyword_name(block->keyword), SI(table->x[last - 1], "s"), SI(table->x[last], "s"));
    double meant = scaled_toward(table->x[last], table->x[last - 1]);
    set_guess(finding,
              (Guess){meant > table->x[last - 1], true, meant,
                      .help = arena_format(check->scratch, "did you mean %s?", SI(meant, "s"))});
    add_value(finding, "value", table->x[last]);
    invalidates(depends_on(finding, datum_at(cell)), datum_row(block, last));
}

static void check_block(Check *check, const Block *block) {
    /* A pulse is meant to be short. */
    if (!table_is_usable(block) || block->keyword == KW_GND_PULSE_TABLE ||
        block->keyword == KW_POWER_PULSE_TABLE)
        return;
    FOR_EACH_CORNER (corner)
        if (is_known(block->table->y[corner][0]))
            check_column(check, block, corner);
    if (keywords[block->keyword].axis_unit[0] == 's')
        check_last_time(check, block);
}

const RuleSet wave_stray_rules = {RULES(&stray), .block = check_block, .is_electrical = true};
