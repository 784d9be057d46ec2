#include "rules/common.h"

void check_needs(Check *check, const Rule *rule, const Block *block, const Need *needs,
                 size_t count, const char *quality) {
    bool reported[PARAMETER_COUNT] = {false};
    for (size_t i = 0; block_is_whole(block) && i < count; i++) {
        const Row *given = block_parameter(block, needs[i].given);
        if (!given || block_parameter(block, needs[i].needed) || reported[needs[i].needed])
            continue;
        reported[needs[i].needed] = true;
        report(check, rule, given->text, "%s needs %s, which is missing",
               parameter_name(needs[i].given), parameter_name(needs[i].needed))
            ->quality = quality;
    }
}

void check_excludes(Check *check, const Rule *rule, const Block *block, ParameterId one,
                    ParameterId other) {
    const Row *row = block_parameter(block, other);
    if (row && block_parameter(block, one))
        report(check, rule, row->text, "%s and %s exclude each other", parameter_name(one),
               parameter_name(other));
}

Finding *warn(Finding *finding, const char *ibischk) {
    finding->severity = WARNING;
    finding->ibischk = ibischk;
    return finding;
}

bool is_misread(Str number, const char *unit) {
    return number_misreading(number, unit) != NULL;
}

Label level_apart(double voltage, double other) {
    if (to_millivolt(voltage) == to_millivolt(other))
        return label_quantity_apart(voltage, other, "V");
    return label_quantity_apart(to_millivolt(voltage), to_millivolt(other), "V");
}

const char *describe_current(Check *check, Curve curve, double voltage) {
    const double rounding = 1e-6;
    bool is_beyond = curve.count && (voltage < curve.x[0] - rounding ||
                                     voltage > curve.x[curve.count - 1] + rounding);
    if (!is_beyond)
        return arena_format(check->scratch, "carries %s at %s", SI(curve_at(curve, voltage), "A"),
                            SI(voltage, "V"));
    return arena_format(check->scratch, "would carry %s at %s if extended beyond its row at %s",
                        SI(curve_at(curve, voltage), "A"), SI(voltage, "V"),
                        SI(curve.x[voltage < curve.x[0] ? 0 : curve.count - 1], "V"));
}

double to_digits(double value, int digits) {
    double step = pow(10, floor(log10(fabs(value))) + 1 - digits);
    return step > 0 && isfinite(step) ? round(value / step) * step : value;
}

Str cell_near(const Check *check, const Block *table, Corner corner, double x) {
    size_t column = 1 + (table_has_corner(table->table, corner) ? corner : TYP);
    return table_cell(check->ast, table->table, table_row_near(table->table, corner, x), column);
}

void mark_point(Finding *finding, const Block *table, Corner corner, double x) {
    finding->mark = (Mark){.kind = MARK_POINT, .block = table, .from = x};
    set_corner(finding, corner);
}

void mark_levels(Finding *finding, const Waveform *waveform, Corner corner, double written,
                 double solved) {
    finding->mark = (Mark){.kind = MARK_LEVELS,
                           .block = waveform->block,
                           .written = written,
                           .solved = solved,
                           .from = waveform->block->table->x[0]};
    set_corner(finding, corner);
}

void mark_load_line(Finding *finding, State state, Corner corner, Load load, double written,
                    double solved) {
    finding->mark = (Mark){.kind = MARK_LEVELS,
                           .on_state = true,
                           .state = state,
                           .load = load,
                           .written = written,
                           .solved = solved};
    finding->mark.load.voltage.row = NULL;
    set_corner(finding, corner);
}
