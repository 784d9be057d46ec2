/* Checks the current of a driver table at 0 V. */
#include "checker/physics/consistency.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"

RULE(offset, 9130, "dc/driver-offset", WARNING,
     "A driver carries current with no voltage across it",
     "At 0 V in a driver table, the pin is at the driver's own rail, so the transistor carries no "
     "current. Current at that voltage means that the table is shifted along its voltage axis, or "
     "contains current that belongs to another table. It is reported above 0.1 mA and above 5% of "
     "the current at half the supply. It is a warning if the driver would push the pin beyond its "
     "own rail by up to a quarter of the supply, and no waveform confirms this. Otherwise it is a "
     "note, because a termination, a regulator or a charge pump may be the reason. ECL and "
     "differential drivers are not checked.",
     .size = "current_a", .once_per_table = true, .each_corner = true, .effect = EFFECT_RESULTS);

/* For a resistive driver this moves the unloaded level by 2.5% of the supply, which is slightly
 * more than the allowed mismatch of a waveform. */
static const double MIN_SHARE = 0.05;
static const double MIN_CURRENT = 0.1e-3; /* 5 mV on a 50 ohm line */

/* A shifted table was measured from the supply of the wrong corner, or from the next standard
 * supply voltage. A charge pump causes a much larger shift. */
static const double MAX_SHIFT = 0.25; /* of the supply */

static bool is_current_mode(const Model *model) {
    FOR_EACH (const Waveform, waveform, model->waveforms)
        if (waveform_has_common_mode_fixture(model, waveform))
            return true;
    return model_is(model, TYPE_ECL) || model->diff_pair;
}

static void check_table(Check *check, const Circuit *circuit, IvTable table, Corner corner) {
    const Model *model = circuit->model;
    const Block *block = model->tables[table];
    Curve curve = circuit->written[table][corner];
    double current = curve_at(curve, 0);
    double drive = curve_at(curve, model_supply(model, corner) / 2);
    double clamps = curve_at(circuit->driving_clamps[corner], model->rails[table].at[corner]);
    /* A driver table may repeat a termination (see clamp/double-counted), or cancel one. */
    if (!(fabs(current) - 2 * fabs(clamps) > fmax(MIN_CURRENT, MIN_SHARE * fabs(drive))) ||
        curve.x[0] > 0)
        return;
    Finding *finding = report(check, &offset, cell_near(check, block, corner, 0),
                              "[%s] carries %s at 0 V, where no voltage is across the driver",
                              keyword_name(block->keyword), SI(current, "A"));
    double zero_at = curve_crossing(curve, 0, table == PULLDOWN);
    if (is_known(zero_at))
        add_detail(finding, "its current is zero at %s", SI(to_digits(zero_at, 2), "V"));
    bool is_shifted = zero_at < 0 && -zero_at <= MAX_SHIFT * model_supply(model, corner) &&
                      !waveforms_confirm_tables(circuit);
    set_severity(finding, is_shifted ? WARNING : NOTE);
    add_help(finding, "%smeasure the table's voltage from the driver's own rail, in each corner",
             is_shifted ? "" : "unless a termination or a regulator causes this by design, ");
    add_value(finding, "current_a", current);
    mark_point(finding, block, corner, 0);
    depends_on_table(finding, block, corner);
    depends_on_rows_near(finding, block, corner, 0);
    shares(finding, (Datum){block, DATUM_OFFSET, NO_STR});
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    if (!circuit_drives(circuit) || is_current_mode(model))
        return;
    for (IvTable table = PULLDOWN; table <= PULLUP; table++)
        FOR_EACH_CORNER (corner)
            if (model->tables[table] && table_has_corner(model->tables[table]->table, corner))
                check_table(check, circuit, table, corner);
}

const RuleSet dc_offset_rules = {RULES(&offset), .model = check_model, .is_electrical = true};
