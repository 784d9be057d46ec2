/* Checks the order of typ, min and max. For some values, min and max mean the smallest and the
 * largest number. For others, they mean the weak and the strong corner. */
#include "rules/shared/dependencies.h"
#include "rules/shared/needs.h"

RULE(magnitude, 9200, "order/magnitude", WARNING, "min, typ and max are not in numeric order",
     "For [Package], C_comp, terminators, and series elements, min is the smallest value and max "
     "the largest, whatever the process corner (section 6.1). Supplies are ordered by magnitude, "
     "so a negative rail has min nearest to zero. Equal values are fine.",
     .ibischk = "W0177 W0179 W1713 W3903", .quality = "3.1.2 5.1.1 5.1.4",
     .effect = EFFECT_RESULTS);
RULE(typ_outside, 9201, "order/typ-outside", WARNING, "typ is not between min and max",
     "Temperatures and specified limits follow the corner, so either of min and max may be the "
     "larger: CMOS is slow when hot, bipolar when cold. But typ lies between them. For extracted "
     "values, such as those of [C Comp Corner], this is a note.",
     .ibischk = "W3903", .quality = "5.1.3", .effect = EFFECT_RESULTS);
RULE(thresholds, 9202, "order/thresholds", WARNING,
     "A low threshold or limit is above its high one",
     "Vinl must not be above Vinh. The same holds for the pairs of hysteresis and overshoot values "
     "in [Model Spec].",
     .ibischk = "W0274",
     .help = "exchange the two values, or correct the one that differs from the data sheet",
     .effect = EFFECT_TIMING);
RULE(ramp_corners, 9204, "order/ramp-corners", NOTE,
     "The min ramp is over 10% faster than the max ramp",
     "The columns of [Ramp] come from the same corners as the I-V tables, and are not sorted by "
     "value.",
     .quality = "5.5.2", .effect = EFFECT_RESULTS);
RULE(delay, 9205, "order/launch-delay", NOTE, "The min of a delay is larger than its max",
     "The launch delays of [Diff Pin] (section 5), and Off_delay (6.2), are ordered by magnitude.",
     .effect = EFFECT_TIMING);

/* In vendor files, min of a calibrated driver is up to about 10% faster than max. */
static const double NOTICEABLE_RATIO = 1.1;

static bool is_between(Range range) {
    return !(range.at[TYP] < fmin(range.at[MIN], range.at[MAX]) ||
             range.at[TYP] > fmax(range.at[MIN], range.at[MAX]));
}

/* Formats a corner's value with enough digits to distinguish it from the nearest other corner. */
static Label corner_label(Range range, Corner corner, const char *unit) {
    double value = range.at[corner];
    double nearest = value;
    FOR_EACH_CORNER (other)
        if (range.at[other] != value &&
            (nearest == value || fabs(range.at[other] - value) < fabs(nearest - value)))
            nearest = range.at[other];
    return label_quantity_apart(value, nearest, unit);
}

static Finding *check_magnitude(Check *check, const Row *row, const char *what, const char *unit) {
    Range range = range_of_row(row);
    double typ = fabs(range.at[TYP]);
    double min = fabs(range.at[MIN]);
    double max = fabs(range.at[MAX]);
    bool straddles_zero = range.at[MIN] * range.at[MAX] < 0 && is_between(range);
    if (!(min > typ || typ > max || !is_between(range)) || straddles_zero)
        return NULL;
    Finding *finding = report(
        check, &magnitude, range_text(range, min > max ? MIN : TYP),
        "%s is not in order: typ %s, min %s, max %s", what, corner_label(range, TYP, unit).text,
        corner_label(range, MIN, unit).text, corner_label(range, MAX, unit).text);
    add_help(finding,
             is_between(range)
                 ? "swap min and max: here they mean the smallest and the largest magnitude"
                 : "typ must lie between min and max");
    set_ibischk(finding, is_between(range) ? NULL : "W3903");
    depends_on_fields(finding, row);
    return finding;
}

static void check_between(Check *check, const Row *row, const char *what, const char *unit) {
    Range range = range_of_row(row);
    if (is_between(range))
        return;
    Finding *finding = report(
        check, &typ_outside, range_text(range, TYP),
        "typ of %s is %s, not between min %s and max %s", what, corner_label(range, TYP, unit).text,
        corner_label(range, MIN, unit).text, corner_label(range, MAX, unit).text);
    depends_on_fields(finding, row);
    if (!row->parameter)
        return;
    /* Extracted values, such as those of [C Comp Corner], need not have extremes at min and max. */
    set_severity(finding, parameter_belongs_in(row->parameter, KW_MODEL_SPEC) ? WARNING : NOTE);
    set_quality(set_ibischk(finding, NULL), NULL);
}

static void check_row(Check *check, const Block *block, const Row *row) {
    const Parameter *parameter = &parameters[row->parameter];
    if (parameter->shape != SHAPE_RANGE)
        return;
    if (row->parameter == P_OFF_DELAY && fabs(row_number(row, MIN)) > fabs(row_number(row, MAX))) {
        report(check, &delay, row_word(row, MIN), "the min of Off_delay is larger than its max");
    }
    if (block->keyword != KW_PACKAGE && block->keyword != KW_MODEL) {
        check_between(check, row, parameter->name.start, parameter->value.unit);
        return;
    }
    Finding *finding = check_magnitude(check, row, parameter->name.start, parameter->value.unit);
    Range range = range_of_row(row);
    if (finding && block->keyword == KW_MODEL) {
        set_ibischk(finding,
                    range.at[MIN] > fmin(range.at[TYP], range.at[MAX]) ? "W0177" : "W0179");
        set_quality(finding, "5.1.1");
    } else if (finding) {
        if (is_between(range))
            set_ibischk(finding, NUMBER_FOR(row->parameter, [P_L_PKG] = "W1713"));
        set_quality(finding, "3.1.2");
    }
}

static void check_ramp(Check *check, const Row *row) {
    double slow = row_number(row, 2 * (size_t)MIN) / row_number(row, 2 * (size_t)MIN + 1);
    double fast = row_number(row, 2 * (size_t)MAX) / row_number(row, 2 * (size_t)MAX + 1);
    if (!(fast > 0 && isfinite(slow) && slow > NOTICEABLE_RATIO * fast))
        return;
    Finding *finding = report(check, &ramp_corners, row_word(row, 2 * (size_t)MIN),
                              "%s is faster in min (%.3g V/ns) than in max (%.3g V/ns)",
                              parameter_name(row->parameter), slow * 1e-9, fast * 1e-9);
    set_quality_hint(finding, true);
    depends_on_fields(finding, row);
}

static void check_delays(Check *check, const Row *row) {
    double min = row_number(row, DIFF_TDELAY + MIN);
    double max = row_number(row, DIFF_TDELAY + MAX);
    if (fabs(min) > fabs(max))
        report(check, &delay, row_word(row, DIFF_TDELAY + MIN),
               "tdelay_min, %s, is larger than tdelay_max, %s", SI_APART(min, max, "s"),
               SI_APART(max, min, "s"));
}

static void check_block(Check *check, const Block *block) {
    static const ParameterId pairs[][2] = {
        {P_SPEC_VINL, P_SPEC_VINH},
        {P_VINH_MINUS, P_VINH_PLUS},
        {P_VINL_MINUS, P_VINL_PLUS},
        {P_S_OVERSHOOT_LOW, P_S_OVERSHOOT_HIGH},
        {P_D_OVERSHOOT_LOW, P_D_OVERSHOOT_HIGH},
    };
    const Keyword *keyword = &keywords[block->keyword];
    /* A transit time follows the corner of its clamp table. */
    if (block->keyword == KW_TEMPERATURE_RANGE || block->keyword == KW_TTGND ||
        block->keyword == KW_TTPOWER) {
        check_between(check, &block->argument, keyword_label(block->keyword).text,
                      keyword->value.unit);
    } else if (keyword->argument == ARGUMENT_RANGE) {
        Finding *finding = check_magnitude(check, &block->argument,
                                           keyword_label(block->keyword).text, keyword->value.unit);
        if (finding && keyword->value.unit[0] == 'V')
            set_quality(finding, "5.1.4");
    }
    if (block->keyword == KW_MODEL)
        check_order(check, &thresholds, block, P_VINL, P_VINH, AT_LOW_ROW);
    for (size_t i = 0; block->keyword == KW_MODEL_SPEC && i < COUNT_OF(pairs); i++) {
        Finding *finding =
            check_order(check, &thresholds, block, pairs[i][0], pairs[i][1], AT_LOW_ROW);
        if (finding)
            set_ibischk(finding, NULL);
    }
    if (block->keyword != KW_DIFF_PIN && keyword->body != BODY_PARAMETERS)
        return;
    FOR_EACH_ROW (row, block) {
        if (block->keyword == KW_DIFF_PIN)
            check_delays(check, row);
        else if (parameters[row->parameter].shape == SHAPE_SLOPES)
            check_ramp(check, row);
        else
            check_row(check, block, row);
    }
}

const RuleSet order_value_rules = {
    RULES(&magnitude, &typ_outside, &thresholds, &ramp_corners, &delay), .block = check_block,
    .is_electrical = true};
