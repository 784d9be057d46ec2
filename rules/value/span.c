/* Checks that each I-V table covers the voltages that IBIS asks for. */
#include "checker/physics/quantity.h"
#include "rules/shared/dependencies.h"

RULE(
    narrow, 9444, "value/narrow-table", NOTE, "An I-V table covers less than IBIS asks for",
    "A reflection can take a pin a whole supply beyond either rail, so driver tables span -Vcc to "
    "2 Vcc, [GND Clamp], the ISSO tables and [Series Current] -Vcc to Vcc, [POWER Clamp] -Vcc to 0 "
    "and [Series MOSFET] 0 to Vcc (section 9). Beyond a table, simulators extrapolate. It is "
    "reported once for a file, if a table lacks over a fifth of the supply at one end.",
    .file_wide = true, .effect = EFFECT_RESULTS,
    .advice =
        "Large reflections are simulated with extrapolated currents. Sweep from -Vcc to 2 Vcc.");

static const double TOLERANCE = 0.2; /* of the supply */

/* In multiples of the supply voltage. */
static const struct {
    double from, to;
} spans[KEYWORD_COUNT] = {
    [KW_PULLDOWN] = {-1, 2},       [KW_PULLUP] = {-1, 2},       [KW_GND_CLAMP] = {-1, 1},
    [KW_POWER_CLAMP] = {-1, 0},    [KW_ISSO_PD] = {-1, 1},      [KW_ISSO_PU] = {-1, 1},
    [KW_SERIES_CURRENT] = {-1, 1}, [KW_SERIES_MOSFET] = {0, 1},
};

static bool check_tables_in(Check *check, const Block *parent, double supply) {
    for (const Block *block = parent->first_child; block; block = block->next) {
        double from = spans[block->keyword].from * supply;
        double to = spans[block->keyword].to * supply;
        if (check_tables_in(check, block, supply))
            return true;
        if (from == to || !table_is_usable(block))
            continue;
        Curve curve = curve_of_table(check->scratch, block->table, TYP);
        if (curve.x[0] <= from + TOLERANCE * supply &&
            curve.x[curve.count - 1] >= to - TOLERANCE * supply)
            continue;
        Finding *finding =
            report(check, &narrow, block->heading, "[%s] spans %s to %s, not %s to %s",
                   keyword_name(block->keyword), SI(curve.x[0], "V"),
                   SI(curve.x[curve.count - 1], "V"), SI(from, "V"), SI(to, "V"));
        add_detail(finding, "only the first such table of the file is reported");
        depends_on(finding, datum_axis(block));
        return true;
    }
    return false;
}

static void check_file(Check *check) {
    FOR_EACH (const Model, model, check->document->models) {
        double supply = model_supply(model, TYP);
        if (!model_is(model, TYPE_ECL) && supply > 0 && is_plausible(Q_SUPPLY, supply) &&
            check_tables_in(check, model->block, supply))
            return;
        arena_reuse(check->scratch);
    }
}

const RuleSet value_span_rules = {RULES(&narrow), .file = check_file};
