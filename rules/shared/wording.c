/* Rounds and formats the numbers in a message, and lowers a finding to a warning. */
#include "rules/shared/wording.h"

Finding *warn(Finding *finding) {
    set_severity(finding, WARNING);
    set_ibischk(finding, NULL);
    return finding;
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
