/* Defines and reports the two rules about magnitudes. Other files in this folder find the
 * values. */
#include "rules/value/plausibility.h"

#include "checker/engine/finding_extras.h"

#include <stdlib.h>

static const char check_the_source[] =
    "compare its scale letter and decimal point with the datasheet or the extraction";

RULE(implausible, 9440, "value/implausible", WARNING, "A value is far too large or too small",
     "Each quantity has a range that real parts stay well inside; values.md lists the ranges. A "
     "value outside its range usually has a missing or wrong scale letter, or is in another unit, "
     "such as kelvin. IBIS reads a number without a letter in volts, amperes, ohms, farads, "
     "henries, seconds or degrees Celsius (section 3.2). Zero is never reported. Neither is a "
     "value that agrees with the rest of its model.",
     .size = "value/meant", .effect = EFFECT_RESULTS);
RULE(outlier, 9441, "value/outlier", WARNING,
     "A value is far from the values that it should resemble",
     "A value differs from similar ones by more than process or layout can explain. It is compared "
     "with the other corners, the other pins, the other waveforms, or the C_comp of the other "
     "models. The rule also reports a package whose L and C give an impedance outside 4 ohm to 1 "
     "kohm, and a test load that would take over 100 edge times to charge.",
     .effect = EFFECT_RESULTS);

Reading reading_of(const Field *field, QuantityId quantity, const char *what) {
    return (Reading){what, quantities[quantity].unit, field->text, field->number,
                     quantity_intended_value(quantity, field->text)};
}

void prefer_sibling(Reading *reading, double sibling) {
    double meant = scaled_toward(reading->value, sibling);
    reading->meant = is_known(meant) ? meant : reading->meant;
}

bool field_is_implausible(const Field *field, QuantityId quantity) {
    const char *unit = quantities[quantity].unit;
    return !is_plausible(quantity, field->number) &&
           (field->number > 0 || unit[0] == 'V' || unit[0] == 'A' || unit[0] == 's');
}

static Finding *report_reading(Check *check, const Rule *rule, Reading reading,
                               const char *problem) {
    const char *what =
        arena_format(check->scratch, "%s is %s", reading.what, SI(reading.value, reading.unit));
    Finding *finding = report(check, rule, reading.at, "%s, which is %s", what, problem);
    set_guess(finding, (Guess){is_known(reading.meant), .meant = reading.meant,
                               .message = arena_format(check->scratch, "%s; did you mean %s?", what,
                                                       SI(reading.meant, reading.unit))});
    add_value(finding, "value", reading.value);
    add_help(finding, "%s", check_the_source);
    return shares(finding, datum_at(reading.at));
}

Finding *report_implausible(Check *check, Reading reading, QuantityId id) {
    const Quantity *quantity = &quantities[id];
    Finding *finding = report_reading(check, &implausible, reading, "beyond any real part");
    if (id && quantity->least > 0 && fabs(reading.value) < quantity->least)
        add_detail(finding, "%s is at least %s", quantity->name,
                   SI(quantity->least, quantity->unit));
    else if (id)
        add_detail(finding, "%s is at most %s", quantity->name, SI(quantity->most, quantity->unit));
    return finding;
}

Finding *report_outlier(Check *check, Reading reading) {
    return report_reading(check, &outlier, reading, "far from the others");
}

static int by_magnitude(const void *a, const void *b) {
    double x = fabs(*(const double *)a);
    double y = fabs(*(const double *)b);
    return (x > y) - (x < y);
}

double median_of(double *values, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (fabs(values[i]) > 0)
            values[kept++] = values[i];
    if (!kept)
        return NAN;
    qsort(values, kept, sizeof(double), by_magnitude);
    return values[kept / 2];
}

void suggest_scale(Check *check, Finding *finding, QuantityId quantity, Str written) {
    double meant = quantity_intended_value(quantity, written);
    set_guess(finding, (Guess){meant > 0, .meant = meant,
                               .help = arena_format(check->scratch, "did you mean %s?",
                                                    SI(meant, quantities[quantity].unit))});
    if (number_of(written) > 0)
        add_help(finding, "%s", check_the_source);
}

const RuleSet value_plausibility_rules = {.rules = RULES(&implausible, &outlier)};
