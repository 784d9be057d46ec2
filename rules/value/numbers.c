/* Compares single numbers and typ/min/max rows with their plausible range and with similar
 * values. */
#include "checker/physics/consistency.h"
#include "rules/shared/dependencies.h"
#include "rules/value/plausibility.h"

static const double KELVIN_AT_ZERO = 273.15;

/* Chosen from vendor files, where a reset or crystal pin has up to six times the usual C_comp. */
enum { MIN_OTHER_MODELS = 3 };
static const double MAX_C_COMP_TO_MEDIAN = 20;
static const double MAX_ORDINARY_C_COMP = 20e-12;

/* An ESD diode has tens of femtofarads. Only a die-to-die pad, which runs from the core supply, has
 * no such diode. Even that pad has the capacitance of a transistor's gate. */
static const double MAX_CORE_SUPPLY = 1;
static const double MIN_GATE_CAPACITANCE = 1e-15;

/* A plausible load is within these factors of the driver's resistance and of its C_comp. */
static const double MAX_DRIVER_TO_LOAD_OHM = 10;
static const double MAX_C_COMP_TO_LOAD = 20;

/* A driver charges its test load in far fewer edge times than MAX_EDGES_TO_CHARGE. */
static const double USUAL_DRIVER_OHM = 50; /* for a model without tables */
static const double MAX_EDGES_TO_CHARGE = 100;
static const double MAX_ORDINARY_CREF = 500e-12; /* I2C has 400 pF */
static const double MAX_R_LOAD_TO_FIXTURE = 300; /* between 100 and a scale letter (1000) */
static const double NO_LOAD = 1e6;               /* ohm: its current is below leakage */
static const double MAX_RISE_FALL_RATIO = 300;   /* for push-pull; public files: 190 */

/* I2C allows the slowest driven edge of any single-ended logic (UM10204). Only bus transceivers,
 * which are differential or have higher supplies, are slower by design. */
static const double SLOWEST_LOGIC_EDGE = 300e-9;
static const double MAX_LOGIC_SUPPLY = 5.5;

/* A field for each corner, `stride` apart. */
typedef struct {
    const Row *row;
    size_t first, stride;
    QuantityId quantity;
    const char *what;
    double similar_value; /* a comparable value elsewhere in the file, or 0 */
    bool is_consistent;   /* the rest of the model confirms typ, even if it is out of range */
    bool is_checked[CORNER_COUNT]; /* already reported, so later checks skip it */
} Corners;

static const Field *field_at(Corners corners, Corner corner) {
    static const Field absent = {{"", 0}, NAN};
    size_t index = corners.first + corners.stride * (size_t)corner;
    return corners.row && !corners.row->damaged && !corners.is_checked[corner] &&
                   index < corners.row->count
               ? &corners.row->fields[index]
               : &absent;
}

static double typ_of(Corners corners) {
    return field_at(corners, TYP)->number;
}

/* This reads the file's text, which is slow in a large file. Call it only for a finding. */
static Reading reading_at(Corners corners, Corner corner) {
    return reading_of(field_at(corners, corner), corners.quantity, corners.what);
}

/* Corners that are close to a wrong value have the same mistake. The others are still checked. */
static void set_checked(Corners *corners, Corner wrong) {
    double value = field_at(*corners, wrong)->number;
    FOR_EACH_CORNER (corner) {
        double other = field_at(*corners, corner)->number;
        if (corner == wrong || (is_known(other + value) && !is_far_apart(other, value)))
            corners->is_checked[corner] = true;
    }
}

static void name_corner(Finding *finding, Corner corner) {
    if (corner != TYP)
        set_corner(finding, corner);
}

/* A corner with a plausible value is the best guide to the correct value of another corner. */
static void check_limits(Check *check, Corners *corners) {
    Finding *finding = NULL;
    const Corners before = *corners;
    FOR_EACH_CORNER (corner) {
        if (!field_is_implausible(field_at(before, corner), before.quantity))
            continue;
        set_checked(corners, corner);
        if (finding) {
            invalidates(finding, datum_at(field_at(before, corner)->text));
            continue;
        }
        Reading reading = reading_at(before, corner);
        prefer_sibling(&reading, before.similar_value);
        FOR_EACH_CORNER (other) {
            double sibling = field_at(before, other)->number;
            if (is_plausible(before.quantity, sibling))
                prefer_sibling(&reading, sibling);
        }
        finding = report_implausible(check, reading, before.quantity);
        name_corner(finding, corner);
    }
}

static void check_spread(Check *check, Corners *corners) {
    const Quantity *quantity = &quantities[corners->quantity];
    double values[CORNER_COUNT];
    size_t count = 0;
    FOR_EACH_CORNER (corner) {
        values[corner] = field_at(*corners, corner)->number;
        count += fabs(values[corner]) > 0;
    }
    double middle = median_of(values, CORNER_COUNT);
    /* If there are only two values, assume that the one nearer to the usual value is correct. */
    if (count == 2 &&
        factor_between(values[0], quantity->usual) < factor_between(middle, quantity->usual))
        middle = values[0];
    FOR_EACH_CORNER (corner) {
        double value = field_at(*corners, corner)->number;
        if (!(quantity->spread > 0 && factor_between(value, middle) > quantity->spread))
            continue;
        Reading reading = reading_at(*corners, corner);
        prefer_sibling(&reading, middle);
        Finding *finding = report_outlier(check, reading);
        set_corner(finding, corner);
        add_detail(finding, "another corner has %s", SI(middle, quantity->unit));
        FOR_EACH_CORNER (other)
            if (field_at(*corners, other)->number == middle)
                depends_on(finding, datum_at(field_at(*corners, other)->text));
        corners->is_checked[corner] = true;
        return;
    }
}

/* Returns the corners for further checks, without those that have been reported. */
static Corners check_corners(Check *check, Corners corners) {
    if (corners.quantity && !corners.is_consistent)
        check_limits(check, &corners);
    if (corners.quantity)
        check_spread(check, &corners);
    return corners;
}

static double from_fahrenheit(double degrees) {
    return (degrees - 32) / 1.8;
}

static bool is_temperature(double celsius) {
    return celsius < 0 ? celsius > -KELVIN_AT_ZERO : is_plausible(Q_TEMPERATURE, celsius);
}

/* Values such as 77, 212 and 32 suggest Fahrenheit: each converts to whole degrees Celsius. */
static bool are_fahrenheit(Range range) {
    const double hottest_usual = 150;
    FOR_EACH_CORNER (corner) {
        double celsius = from_fahrenheit(range.at[corner]);
        if (!(fabs(celsius - round(celsius)) < 1e-6))
            return false;
    }
    return fmax(range.at[MIN], range.at[MAX]) > hottest_usual;
}

static void check_temperatures(Check *check, const Row *row) {
    Range range = range_of_row(row);
    const double coldest_usual = -65; /* of military parts */
    bool are_kelvin = true;
    FOR_EACH_CORNER (corner)
        are_kelvin &= is_temperature(range.at[corner] - KELVIN_AT_ZERO) &&
                      !(round(range.at[corner] - KELVIN_AT_ZERO) < coldest_usual);
    FOR_EACH_CORNER (corner) {
        double value = row_number(row, corner);
        if (is_temperature(value) && !are_fahrenheit(range))
            continue;
        Reading reading = {"[Temperature Range]", "C", row_word(row, corner), value,
                           are_kelvin ? round(value - KELVIN_AT_ZERO) : NAN};
        if (!are_kelvin && are_fahrenheit(range))
            reading.meant = from_fahrenheit(value);
        Finding *finding = report_implausible(
            check, reading, is_temperature(value) || value < 0 ? Q_NONE : Q_TEMPERATURE);
        name_corner(finding, corner);
        add_help(finding, "temperatures are in degrees Celsius, not %s",
                 are_kelvin ? "kelvin" : "Fahrenheit or kelvin");
        return;
    }
}

static bool is_c_comp(ParameterId parameter) {
    return parameter_belongs_in(parameter, KW_C_COMP_CORNER);
}

/* If the buffer's capacitance is modelled elsewhere, C_comp is often only a placeholder. */
static QuantityId quantity_of_c_comp(const Model *model, ParameterId parameter) {
    if (model_is(model, TYPE_SERIES | TYPE_TERMINATOR))
        return Q_C_COMP_PASSIVE;
    bool is_placeholder = model->scheduled || block_child(model->block, KW_ALGORITHMIC_MODEL) ||
                          block_child(model->block, KW_EXTERNAL_MODEL) ||
                          block_child(model->block, KW_C_COMP_MODEL);
    return is_placeholder ? Q_C_COMP_PART : quantity_of_parameter(parameter);
}

static double usual_c_comp(Check *check) {
    bool is_new = false;
    double *usual = check_remember(check, "usual C_comp", sizeof(double), &is_new);
    if (!is_new)
        return *usual;
    double *values = NEW_ARRAY(check->scratch, double, check->document->models.count);
    size_t count = 0;
    FOR_EACH (const Model, model, check->document->models) {
        double value = model_die_capacitance(model, TYP);
        if (value > 0 && quantity_of_c_comp(model, P_C_COMP) == Q_C_COMP)
            values[count++] = value;
    }
    return *usual = count > MIN_OTHER_MODELS ? median_of(values, count) : NAN;
}

/* Whether the rest of the model fits an unusual C_comp. A chiplet has a tiny pad and a weak driver.
 * A power switch has a huge capacitance and slow edges. */
static bool model_confirms_c_comp(Check *check, const Model *model) {
    double farad = model_die_capacitance(model, TYP);
    double ohm = model_on_resistance(check->scratch, model);
    if (farad > quantities[Q_C_COMP].usual)
        return is_known(ohm) && ramp_allows_capacitance(check->scratch, model, farad);
    if (is_known(ohm))
        return is_possible_switch(ohm, farad) && model_supply(model, TYP) <= 2 * MAX_CORE_SUPPLY;
    return farad >= MIN_GATE_CAPACITANCE && model_supply(model, TYP) <= MAX_CORE_SUPPLY;
}

static void check_c_comp(Check *check, const Model *model, Corners corners) {
    corners.quantity = quantity_of_c_comp(model, corners.row->parameter);
    if (!is_plausible(corners.quantity, typ_of(corners)) || typ_of(corners) > MAX_ORDINARY_C_COMP) {
        corners.is_consistent = model_confirms_c_comp(check, model);
        corners.similar_value = corners.quantity == Q_C_COMP ? usual_c_comp(check) : 0;
    }
    /* A number beyond ibischk's limits is reported by model/implausible-c-comp instead. */
    FOR_EACH_CORNER (corner)
        if (row_number(corners.row, corner) < 0 ||
            !is_plausible(Q_C_COMP_PASSIVE, row_number(corners.row, corner)))
            set_checked(&corners, corner);
    corners = check_corners(check, corners);
    if (corners.is_consistent || corners.quantity == Q_C_COMP_PASSIVE ||
        !(typ_of(corners) > MAX_ORDINARY_C_COMP) ||
        !(typ_of(corners) > MAX_C_COMP_TO_MEDIAN * usual_c_comp(check)))
        return;
    Reading reading = reading_at(corners, TYP);
    prefer_sibling(&reading, usual_c_comp(check));
    add_detail(report_outlier(check, reading), "the median of this file's models is %s",
               SI(usual_c_comp(check), "F"));
}

static double ramp_time(const Model *model, bool rising) {
    return ramp_number(model_ramp_row(model, rising), TYP, RAMP_DT);
}

static bool is_charged_in_time(Check *check, const Model *model, double farad, double edge) {
    double ohm = model_on_resistance(check->scratch, model);
    return !((is_known(ohm) ? ohm : USUAL_DRIVER_OHM) * farad > MAX_EDGES_TO_CHARGE * edge);
}

static void check_test_capacitance(Check *check, const Model *model, Corners corners) {
    double edge = fmax(ramp_time(model, true), ramp_time(model, false));
    bool is_placeholder = typ_of(corners) <= MIN_GATE_CAPACITANCE;
    corners.is_consistent = typ_of(corners) < quantities[Q_LOAD_C].least &&
                            (is_placeholder || MAX_C_COMP_TO_LOAD * typ_of(corners) >
                                                   model_die_capacitance(model, TYP));
    corners = check_corners(check, corners);
    if (!(typ_of(corners) > MAX_ORDINARY_CREF) ||
        is_charged_in_time(check, model, typ_of(corners), edge))
        return;
    Finding *finding = report_outlier(check, reading_at(corners, TYP));
    add_detail(finding, "the driver's edges take %s", SI(edge, "s"));
    depends_on_fields(finding, model_ramp_row(model, ramp_time(model, true) == edge));
}

static void check_ramp_load(Check *check, const Model *model, Corners corners) {
    corners = check_corners(check, corners);
    double nearest = NAN;
    FOR_EACH (const Waveform, waveform, model->waveforms)
        if (!(factor_between(typ_of(corners), nearest) <
              factor_between(typ_of(corners), waveform->fixture.resistance)))
            nearest = waveform->fixture.resistance;
    if (!(typ_of(corners) > MAX_R_LOAD_TO_FIXTURE * nearest) || typ_of(corners) >= NO_LOAD ||
        !is_plausible(Q_FIXTURE_R, nearest))
        return;
    Reading reading = reading_at(corners, TYP);
    reading.meant = scaled_toward(typ_of(corners), nearest);
    add_detail(report_outlier(check, reading), "the waveforms were taken into %s",
               SI(nearest, "ohm"));
}

static void check_ramp_times(Check *check, const Model *model, Corners corners) {
    corners = (Corners){corners.row,
                        RAMP_DT,
                        2,
                        Q_EDGE_TIME,
                        arena_format(check->scratch, "dt of %s", corners.what),
                        .similar_value = 0};
    /* dc/ramp-value reports the times that are too long or not above zero. */
    FOR_EACH_CORNER (corner)
        if (field_at(corners, corner)->number > quantities[Q_EDGE_TIME].most ||
            field_at(corners, corner)->number <= 0)
            set_checked(&corners, corner);
    corners = check_corners(check, corners);
    if (model->waveforms.count || !model_is_push_pull(model))
        return;
    double other = ramp_time(model, corners.row->parameter != P_DV_DT_R);
    double usual = quantities[Q_EDGE_TIME].usual;
    if (factor_between(typ_of(corners), other) > MAX_RISE_FALL_RATIO &&
        factor_between(typ_of(corners), usual) > factor_between(other, usual)) {
        Reading reading = reading_at(corners, TYP);
        reading.meant = scaled_toward(typ_of(corners), other);
        add_detail(report_outlier(check, reading), "the other edge takes %s", SI(other, "s"));
    } else if (typ_of(corners) > SLOWEST_LOGIC_EDGE && !model->diff_pair &&
               /* A larger dV means that [Ramp] gives a slope (V/us), and not an edge time. */
               ramp_number(corners.row, TYP, RAMP_DV) <= model_supply(model, TYP) &&
               model_supply(model, TYP) <= MAX_LOGIC_SUPPLY &&
               is_charged_in_time(check, model, model_die_capacitance(model, TYP),
                                  typ_of(corners) / (MAX_EDGES_TO_CHARGE * MAX_EDGES_TO_CHARGE))) {
        add_detail(report_implausible(check, reading_at(corners, TYP), Q_NONE),
                   "a logic output takes at most %s, and no waveform shows this edge",
                   SI(SLOWEST_LOGIC_EDGE, "s"));
    }
}

/* Whether the driver fits an unusual load. A gate driver or a power switch is tested into one ohm,
 * or into tens of nanofarads. */
static bool model_confirms_load(Check *check, const Model *model, QuantityId quantity,
                                double value) {
    if (!model || is_plausible(quantity, value))
        return false;
    double ohm = model_on_resistance(check->scratch, model);
    double edge = fmax(ramp_time(model, true), ramp_time(model, false));
    if (quantity == Q_FIXTURE_C)
        return ohm * value < MAX_EDGES_TO_CHARGE * edge;
    return (quantity == Q_LOAD_R || quantity == Q_FIXTURE_R) &&
           MAX_DRIVER_TO_LOAD_OHM * value > ohm;
}

static void check_parameter(Check *check, const Model *model, const Row *row) {
    const Parameter *parameter = &parameters[row->parameter];
    Corners corners = {row,
                       0,
                       1,
                       quantity_of_parameter(row->parameter),
                       parameter->name.start,
                       .similar_value = 0};
    corners.is_consistent =
        model_confirms_load(check, model, corners.quantity, row_number(row, TYP));
    if (model && is_c_comp(row->parameter))
        check_c_comp(check, model, corners);
    else if (model && corners.quantity == Q_LOAD_C)
        check_test_capacitance(check, model, corners);
    else if (model && row->parameter == P_R_LOAD)
        check_ramp_load(check, model, corners);
    else if (model && parameter->shape == SHAPE_SLOPES)
        check_ramp_times(check, model, corners);
    else
        check_corners(check, corners);
}

/* Checks the voltages and times of a list, such as [Diff Pin]. Repeats of the same wrong number
 * count as one mistake. */
static void check_columns(Check *check, const Block *block) {
    const FieldSpec *columns = keywords[block->keyword].columns;
    for (size_t column = 0; column < MAX_COLUMNS; column++) {
        QuantityId quantity = quantity_of_column(block->keyword, column);
        for (size_t i = 0; quantity && i < block->rows.count; i++) {
            const Row *row = &block->rows.items[i];
            if (!row->damaged && column < row->count &&
                field_is_implausible(&row->fields[column], quantity))
                shares(report_implausible(
                           check, reading_of(&row->fields[column], quantity, columns[column].name),
                           quantity),
                       (Datum){block, DATUM_NUMBER, row_word(row, column)});
        }
    }
}

static void check_numbers(Check *check, const Model *model, const Block *block) {
    const Keyword *keyword = &keywords[block->keyword];
    if (block->keyword == KW_TEMPERATURE_RANGE)
        check_temperatures(check, &block->argument);
    else if (keyword->argument == ARGUMENT_RANGE)
        check_corners(check, (Corners){&block->argument, 0, 1, quantity_of_keyword(block->keyword),
                                       keyword_label(block->keyword).text, .similar_value = 0});
    if (keyword->body == BODY_ROWS)
        check_columns(check, block);
    else if (block->keyword != KW_PACKAGE)
        FOR_EACH_ROW (row, block)
            if (row->parameter)
                check_parameter(check, model, row);
}

static void check_model_block(Check *check, const Model *model, const Block *block) {
    check_numbers(check, model, block);
    for (const Block *child = block->first_child; child; child = child->next)
        check_model_block(check, model, child);
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    (void)circuit;
    check_model_block(check, model, model->block);
}

static void check_block(Check *check, const Block *block) {
    if (!block_enclosing(block, KW_MODEL) && !block_enclosing(block, KW_SUBMODEL))
        check_numbers(check, NULL, block);
}

const RuleSet value_number_rules = {NO_RULES, .block = check_block, .model = check_model,
                                    .is_electrical = true};
