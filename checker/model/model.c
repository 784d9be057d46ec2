/* Collects a model's tables, rails and waveforms. */
#include "checker/model/model.h"

static const double DEFAULT_R_LOAD = 50;      /* ohm, by IBIS */
static const double ECL_TERMINATION_DROP = 2; /* volts below Vcc, by IBIS */

KeywordId iv_keyword(IvTable table) {
    static const KeywordId ids[IV_TABLES] = {KW_PULLDOWN, KW_PULLUP, KW_GND_CLAMP, KW_POWER_CLAMP};
    return ids[table];
}

KeywordId iv_reference_keyword(IvTable table) {
    static const KeywordId ids[IV_TABLES] = {KW_PULLDOWN_REFERENCE, KW_PULLUP_REFERENCE,
                                             KW_GND_CLAMP_REFERENCE, KW_POWER_CLAMP_REFERENCE};
    return ids[table];
}

bool table_is_usable(const Block *block) {
    if (!block || block->damaged || block->cut_off || !block->table || block->table->count < 2)
        return false;
    const Table *table = block->table;
    FOR_EACH_CORNER (corner) {
        bool has_ends = table->is_curve[corner] || (is_known(table->y[corner][0]) &&
                                                    is_known(table->y[corner][table->count - 1]));
        if (!has_ends && (corner == TYP || table_has_corner(table, corner)))
            return false;
    }
    return true;
}

bool model_has_one_stage(const Model *model) {
    FOR_EACH (const Addition, addition, model->additions)
        if (addition->when_driving && block_child(addition->submodel->block, KW_SUBMODEL_SPEC))
            return false;
    return !model->scheduled && !block_child(model->block, KW_DRIVER_SCHEDULE) &&
           !block_child(model->block, KW_EXTERNAL_MODEL);
}

bool model_axis_is_reversed(const Model *model, IvTable table) {
    return table == PULLUP || table == POWER_CLAMP ||
           (table == PULLDOWN && model_is(model, TYPE_ECL));
}

static void read_rails(Model *model) {
    Range supply = range_of_keyword(model->block, KW_VOLTAGE_RANGE);
    for (IvTable table = 0; table < IV_TABLES; table++) {
        model->rails[table] = range_of_keyword(model->block, iv_reference_keyword(table));
        if (!model->rails[table].row)
            model->rails[table] =
                table == PULLUP || table == POWER_CLAMP ? supply : range_of_value(0);
    }
    /* In an ECL model, both driver tables are referenced to the positive supply. */
    if (model_is(model, TYPE_ECL) && !model->rails[PULLDOWN].row)
        model->rails[PULLDOWN] = model->rails[PULLUP];
}

static bool has_damaged_parameter(const Block *block) {
    FOR_EACH_ROW (row, block)
        if (row->damaged)
            return true;
    return false;
}

static Waveform read_waveform(const Block *block) {
    Waveform waveform = {.block = block, .rising = block->keyword == KW_RISING_WAVEFORM};
    double r_fixture = parameter_number(block, P_R_FIXTURE);
    double r_dut = parameter_number(block, P_R_DUT);
    waveform.fixture.resistance = r_fixture + (r_dut > 0 ? r_dut : 0);
    waveform.share_in_dut = r_dut > 0 && r_fixture > 0 ? r_dut / (r_fixture + r_dut) : 0;
    Range *voltage = &waveform.fixture.voltage;
    *voltage = range_of_parameter(block, P_V_FIXTURE);
    if (block_parameter(block, P_V_FIXTURE_MIN))
        voltage->at[MIN] = parameter_number(block, P_V_FIXTURE_MIN);
    if (block_parameter(block, P_V_FIXTURE_MAX))
        voltage->at[MAX] = parameter_number(block, P_V_FIXTURE_MAX);
    waveform.usable = table_is_usable(block) && !has_damaged_parameter(block) && r_fixture > 0 &&
                      range_is_known(*voltage);
    return waveform;
}

void model_read(Model *model, Arena *arena, const Block *block) {
    *model = (Model){
        .block = block, .name = block_name(block), .is_submodel = block->keyword == KW_SUBMODEL};
    model->type = block->model_type;
    model->traits = model->type ? model->type->traits : 0;
    for (IvTable table = 0; table < IV_TABLES; table++)
        model->tables[table] = block_child(block, iv_keyword(table));
    read_rails(model);
    for (const Block *child = block->first_child; child; child = child->next)
        if (child->keyword == KW_RISING_WAVEFORM || child->keyword == KW_FALLING_WAVEFORM)
            *LIST_ADD(arena, model->waveforms) = read_waveform(child);
}

/* An ECL model's pulldown rail is its positive supply, so its lowest rail is that of the GND
 * clamp. */
static double other_rail(const Model *model, Corner corner) {
    bool by_clamp =
        model_is(model, TYPE_ECL) || (!model->tables[PULLDOWN] && model->rails[GND_CLAMP].row);
    return model->rails[by_clamp ? GND_CLAMP : PULLDOWN].at[corner];
}

static double supply_rail(const Model *model, Corner corner) {
    bool by_clamp =
        !model->tables[PULLUP] && !model->rails[PULLUP].row && model->rails[POWER_CLAMP].row;
    return model->rails[by_clamp ? POWER_CLAMP : PULLUP].at[corner];
}

double model_lowest_rail(const Model *model, Corner corner) {
    return supply_rail(model, corner) < other_rail(model, corner) ? supply_rail(model, corner)
                                                                  : other_rail(model, corner);
}

double model_highest_rail(const Model *model, Corner corner) {
    return supply_rail(model, corner) < other_rail(model, corner) ? other_rail(model, corner)
                                                                  : supply_rail(model, corner);
}

Range model_specified(const Model *model, ParameterId in_spec, ParameterId in_model) {
    Range specified = range_of_parameter(block_child(model->block, KW_MODEL_SPEC), in_spec);
    return specified.row ? specified : range_of_parameter(model->block, in_model);
}

double model_die_capacitance(const Model *model, Corner corner) {
    const Block *by_corner = block_child(model->block, KW_C_COMP_CORNER);
    const Block *block = by_corner ? by_corner : model->block;
    double sum = NAN;
    for (ParameterId part = P_C_COMP_PULLUP; part <= P_C_COMP_GND_CLAMP; part++)
        if (block_parameter(block, part))
            sum = (is_known(sum) ? sum : 0) + range_of_parameter(block, part).at[corner];
    return is_known(sum) ? sum : range_of_parameter(block, P_C_COMP).at[corner];
}

const Row *model_ramp_row(const Model *model, bool rising) {
    return block_parameter(block_child(model->block, KW_RAMP), rising ? P_DV_DT_R : P_DV_DT_F);
}

double waveform_part(const Waveform *waveform, ParameterId parameter) {
    double value = parameter_number(waveform->block, parameter);
    return value > 0 ? value : 0;
}

double waveform_capacitance(const Waveform *waveform) {
    return waveform_part(waveform, P_C_FIXTURE) + waveform_part(waveform, P_C_DUT);
}

bool waveform_has_series_parts(const Waveform *waveform) {
    return waveform_part(waveform, P_L_FIXTURE) > 0 || waveform_part(waveform, P_L_DUT) > 0 ||
           waveform_part(waveform, P_R_DUT) > 0;
}

bool waveform_has_common_mode_fixture(const Model *model, const Waveform *waveform) {
    const double margin = 0.1 * model_supply(model, TYP);
    double voltage = waveform->fixture.voltage.at[TYP];
    return waveform->usable && voltage > model_lowest_rail(model, TYP) + margin &&
           voltage < model_highest_rail(model, TYP) - margin;
}

bool waveform_is_current_mode(const Model *model, const Waveform *waveform) {
    const double small_swing = 0.3; /* of the supply; LVDS has about 0.15, SSTL over 0.5 */
    if (!waveform_has_common_mode_fixture(model, waveform) || model_is(model, TYPE_ECL))
        return false;
    const Table *table = waveform->block->table;
    return fabs(table->y[TYP][table->count - 1] - table->y[TYP][0]) <
           small_swing * model_supply(model, TYP);
}

Load model_ramp_load(const Model *model, bool rising) {
    const Block *ramp = block_child(model->block, KW_RAMP);
    Load load = {block_parameter(ramp, P_R_LOAD) ? parameter_number(ramp, P_R_LOAD)
                                                 : DEFAULT_R_LOAD,
                 model->rails[PULLUP]};
    if (model_is(model, TYPE_ECL)) {
        FOR_EACH_CORNER (corner)
            load.voltage.at[corner] -= ECL_TERMINATION_DROP;
    } else if (model_is_push_pull(model) ? rising : model_is(model, TYPE_PULLS_UP)) {
        load.voltage = model->rails[PULLDOWN];
    }
    return load;
}

bool loads_match(Load a, Load b, Corner corner) {
    const double resistance_tolerance = 0.01;
    const double voltage_tolerance = 5e-3;
    return fabs(a.resistance - b.resistance) <= resistance_tolerance * a.resistance &&
           fabs(a.voltage.at[corner] - b.voltage.at[corner]) <= voltage_tolerance;
}

const Waveform *model_waveform_into(const Model *model, Load load, bool rising) {
    FOR_EACH (const Waveform, waveform, model->waveforms)
        if (waveform->usable && waveform->rising == rising &&
            loads_match(load, waveform->fixture, TYP))
            return waveform;
    return NULL;
}

size_t opposite_waveform(const Model *model, size_t index) {
    const Waveform *waveform = &model->waveforms.items[index];
    for (size_t i = 0; i < model->waveforms.count && i < MAX_WAVEFORMS; i++) {
        const Waveform *other = &model->waveforms.items[i];
        if (other->usable && other->rising != waveform->rising &&
            loads_match(waveform->fixture, other->fixture, TYP))
            return i;
    }
    return model->waveforms.count;
}

bool model_is_current_mode(const Model *model) {
    FOR_EACH (const Waveform, waveform, model->waveforms)
        if (waveform_is_current_mode(model, waveform))
            return true;
    return false;
}

double model_table_voltage(const Model *model, IvTable table, Corner corner, double pin_voltage) {
    double from_rail = pin_voltage - model->rails[table].at[corner];
    return model_axis_is_reversed(model, table) ? -from_rail : from_rail;
}
