/* The plausible range of each quantity, with its source. */
#include "checker/physics/quantity.h"

#include "grammar/number.h"

const Quantity quantities[QUANTITY_COUNT] = {
    [Q_NONE] = {"", "", 0, 1, INFINITY, 0, 0, ""},
#define QUANTITY(id, ...) [Q_##id] = {__VA_ARGS__},
#include "checker/physics/quantities.def"
};

// clang-format off
static const QuantityId of_parameter[PARAMETER_COUNT] = {
    [P_R_PKG] = Q_PACKAGE_R, [P_L_PKG] = Q_PACKAGE_L, [P_C_PKG] = Q_PACKAGE_C,
    [P_R_DUT] = Q_PACKAGE_R, [P_L_DUT] = Q_PACKAGE_L, [P_C_DUT] = Q_PACKAGE_C,
    [P_C_PDN] = Q_RAIL_C, [P_CPD] = Q_RAIL_C, [P_C_HEATSINK_GND] = Q_RAIL_C,
    [P_C_HEATSINK_FLOAT] = Q_RAIL_C,

    [P_C_COMP] = Q_C_COMP, [P_C_COMP_PULLUP] = Q_C_COMP_PART, [P_C_COMP_PULLDOWN] = Q_C_COMP_PART,
    [P_C_COMP_POWER_CLAMP] = Q_C_COMP_PART, [P_C_COMP_GND_CLAMP] = Q_C_COMP_PART,

    [P_VINH] = Q_THRESHOLD, [P_SPEC_VINH] = Q_THRESHOLD, [P_VINL] = Q_THRESHOLD,
    [P_SPEC_VINL] = Q_THRESHOLD, [P_VINH_PLUS] = Q_THRESHOLD, [P_VINH_MINUS] = Q_THRESHOLD,
    [P_VINL_PLUS] = Q_THRESHOLD, [P_VINL_MINUS] = Q_THRESHOLD, [P_VTH] = Q_THRESHOLD,
    [P_VTH_MIN] = Q_THRESHOLD, [P_VTH_MAX] = Q_THRESHOLD, [P_VINH_AC] = Q_THRESHOLD,
    [P_VINH_DC] = Q_THRESHOLD, [P_VINL_AC] = Q_THRESHOLD, [P_VINL_DC] = Q_THRESHOLD,
    [P_VDIFF_AC] = Q_THRESHOLD, [P_VDIFF_DC] = Q_THRESHOLD, [P_VMEAS] = Q_THRESHOLD,
    [P_SPEC_VMEAS] = Q_THRESHOLD, [P_VMEAS_RISING] = Q_THRESHOLD, [P_VMEAS_FALLING] = Q_THRESHOLD,

    [P_CREF] = Q_LOAD_C, [P_CREF_DIFF] = Q_LOAD_C, [P_SPEC_CREF] = Q_LOAD_C,
    [P_SPEC_CREF_DIFF] = Q_LOAD_C, [P_CREF_RISING] = Q_LOAD_C, [P_CREF_FALLING] = Q_LOAD_C,
    [P_RREF] = Q_LOAD_R, [P_RREF_DIFF] = Q_LOAD_R, [P_SPEC_RREF] = Q_LOAD_R,
    [P_SPEC_RREF_DIFF] = Q_LOAD_R, [P_RREF_RISING] = Q_LOAD_R, [P_RREF_FALLING] = Q_LOAD_R,
    [P_WEAK_R] = Q_LOAD_R, [P_WEAK_I] = Q_WEAK_CURRENT,
    [P_D_OVERSHOOT_AREA_H] = Q_AREA, [P_D_OVERSHOOT_AREA_L] = Q_AREA,

    [P_R_LOAD] = Q_FIXTURE_R, [P_R_FIXTURE] = Q_FIXTURE_R, [P_C_FIXTURE] = Q_FIXTURE_C,
    [P_L_FIXTURE] = Q_FIXTURE_L,

    [P_C1_NEAR] = Q_FIXTURE_C, [P_C2_NEAR] = Q_FIXTURE_C, [P_C1_FAR] = Q_FIXTURE_C,
    [P_C2_FAR] = Q_FIXTURE_C, [P_LS_NEAR] = Q_FIXTURE_L, [P_LS_FAR] = Q_FIXTURE_L,
    [P_RP1_NEAR] = Q_LOAD_R, [P_RP2_NEAR] = Q_LOAD_R, [P_RP1_FAR] = Q_LOAD_R,
    [P_RP2_FAR] = Q_LOAD_R, [P_R_DIFF_NEAR] = Q_LOAD_R, [P_R_DIFF_FAR] = Q_LOAD_R,
    [P_ZO] = Q_LINE_Z,
};

static const QuantityId of_keyword[KEYWORD_COUNT] = {
    [KW_TEMPERATURE_RANGE] = Q_TEMPERATURE, [KW_VOLTAGE_RANGE] = Q_SUPPLY,
    [KW_PULLUP_REFERENCE] = Q_SUPPLY, [KW_POWER_CLAMP_REFERENCE] = Q_SUPPLY,
    [KW_RGND] = Q_TERMINATION_R, [KW_RPOWER] = Q_TERMINATION_R, [KW_RAC] = Q_TERMINATION_R,
    [KW_CAC] = Q_DISCRETE_C, [KW_C_SERIES] = Q_DISCRETE_C,
    [KW_L_SERIES] = Q_DISCRETE_L, [KW_LC_SERIES] = Q_DISCRETE_L,
};
// clang-format on

/* A voltage or a time that is not listed has the widest range of its unit. */
static QuantityId or_by_unit(QuantityId listed, const char *unit) {
    if (listed || !unit || !unit[0] || unit[1])
        return listed;
    if (unit[0] == 'V')
        return Q_LEVEL;
    return unit[0] == 's' ? Q_DELAY : Q_NONE;
}

QuantityId quantity_of_parameter(ParameterId parameter) {
    return or_by_unit(of_parameter[parameter], parameters[parameter].value.unit);
}

QuantityId quantity_of_keyword(KeywordId keyword) {
    return or_by_unit(of_keyword[keyword], keywords[keyword].value.unit);
}

QuantityId quantity_of_column(KeywordId keyword, size_t column) {
    QuantityId quantity = or_by_unit(Q_NONE, keywords[keyword].columns[column].unit);
    if (keyword == KW_DIFF_PIN && quantity)
        return quantity == Q_LEVEL ? Q_PAIR_THRESHOLD : Q_PAIR_SKEW;
    return quantity;
}

bool is_plausible(QuantityId quantity, double value) {
    const double rounding = 1e-9;
    double size = fabs(value);
    return size == 0 || !(size < (1 - rounding) * quantities[quantity].least ||
                          size > (1 + rounding) * quantities[quantity].most);
}

static double scaled_in_steps(double value, double target, double step) {
    return value * pow(step, round(log(fabs(target / value)) / log(step)));
}

/* Returns the number without its scale letter. An exponent such as e-12 is treated as a scale
 * letter. */
static double digits_of(Str written) {
    char digits[32] = "";
    Str bare = {written.start, written.length - number_suffix(written).length};
    const char *exponent = str_find(bare, "e-");
    if (exponent && fmod(number_of(str_between(exponent + 2, str_end(bare))), 3) == 0)
        bare = str_between(bare.start, exponent);
    for (size_t i = 0; i < bare.length && bare.length < sizeof digits; i++)
        digits[i] = bare.start[i];
    return number_of(str_of(digits));
}

double quantity_intended_value(QuantityId id, Str written) {
    /* If the result is within this factor of the usual value, no other position of the decimal
     * point is more likely. */
    const double usual_within = 10;
    const Quantity *quantity = &quantities[id];
    double meant = digits_of(written) * quantity->letter;
    if (quantity->unit[0] == 'V' && meant == number_of(written)) /* millivolts without the m */
        meant *= 1e-3;
    return factor_between(meant, quantity->usual) <= usual_within && is_plausible(id, meant) &&
                   factor_between(meant, number_of(written)) > usual_within
               ? meant
               : NAN;
}

double scaled_toward(double value, double sibling) {
    const double alike = 2; /* corners, and the pins of a package, usually lie within this factor */
    double meant = scaled_in_steps(value, sibling, 10);
    return factor_between(meant, sibling) < alike && meant != value ? meant : NAN;
}

double factor_between(double a, double b) {
    if (a == 0 || b == 0)
        return NAN;
    return fabs(a) > fabs(b) ? fabs(a / b) : fabs(b / a);
}
