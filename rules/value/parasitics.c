/* Checks the R, L and C values of [Package], of [Pin] and of package models. */
#include "rules/pin/list.h"
#include "rules/shared/dependencies.h"
#include "rules/value/plausibility.h"

enum { RESISTANCE, INDUCTANCE, CAPACITANCE, KINDS };
static const QuantityId quantity_of_kind[KINDS] = {Q_PACKAGE_R, Q_PACKAGE_L, Q_PACKAGE_C};

/* sqrt(L/C) of public packages is 15 to 250 ohm, and a wrong scale letter moves it by a factor of
 * 32. The limits leave a factor of 4 for planes and for long wires. */
static const double MIN_IMPEDANCE = 4;
static const double MAX_IMPEDANCE = 1000;
/* Vendors write these values, or smaller ones, to mean "none" without writing a zero. */
static const double PLACEHOLDER[KINDS] = {1e-3, 1.001e-12, 1.001e-15};

/* The signal pins of one package differ by the length of their leads, which is within a factor of
 * 10 of the median. */
enum { MIN_SIBLINGS = 4, MIN_GROUP = 8, MAX_SAMPLED = 63 };
static const double FAR_FROM_MEDIAN = 50;
static const double MAX_RATIO_TO_SECOND = 6;
static const double CORNER_SPREAD = 200;

RULE(no_parasitics, 9445, "value/no-parasitics", NOTE, "A component has no package at all",
     "[Package] is zero, no signal pin has its own values, and there is no package model. That is "
     "right for a bare die. For a packaged part, a simulation lacks the ringing and the delay of "
     "the leads.",
     .effect = EFFECT_RESULTS);

/* The values of one kind, such as the inductances of a component's signal pins. */
typedef struct {
    size_t kind;
    const char *what;
    const char *siblings;
    bool has_ibischk_limits; /* pin/implausible-parasitic reports values beyond them */
    LIST(const Field *) fields;
} Column;

static bool exceeds_ibischk_limit(const Column *column, const Field *field) {
    return column->has_ibischk_limits &&
           parasitic_exceeds_ibischk_limit(column->kind, field->number);
}

/* 1 pH or 1 fF is a placeholder, but 0.57 fF among values like 0.57 pF is a wrong scale letter. */
static bool is_placeholder(size_t kind, double value) {
    const double below_any_part = 0.01;
    return value <= below_any_part * PLACEHOLDER[kind] ||
           (value <= PLACEHOLDER[kind] && fabs(remainder(log10(value), 1)) < 1e-6);
}

static double sampled_median(const Column *column) {
    double sample[MAX_SAMPLED];
    size_t count = column->fields.count < MAX_SAMPLED ? column->fields.count : MAX_SAMPLED;
    for (size_t i = 0; i < count; i++)
        sample[i] = column->fields.items[i * column->fields.count / count]->number;
    return median_of(sample, count);
}

static Finding *report_range(Check *check, const Column *column, const Field *field,
                             QuantityId quantity, double median) {
    Reading reading = reading_of(field, quantity, column->what);
    if (is_plausible(quantity, median))
        prefer_sibling(&reading, median);
    return report_implausible(check, reading, quantity);
}

static void check_range(Check *check, const Column *column, QuantityId quantity) {
    double median = sampled_median(column);
    FOR_EACH (const Field *const, field, column->fields) {
        if (!field_is_implausible(*field, quantity) || exceeds_ibischk_limit(column, *field))
            continue;
        Finding *finding = report_range(check, column, *field, quantity, median);
        /* If the median is also implausible, the unit of the whole column is wrong. */
        if (!is_plausible(quantity, median))
            shares(finding, (Datum){column->fields.items[0]->text.start, DATUM_COLUMN_UNIT,
                                    str_of(column->what)});
    }
}

/* Returns the largest value that is not an outlier. A lost decimal point is only a factor of ten,
 * which can be detected if there are many other values and they are close together. */
static double outlier_limit(const Column *column, double median) {
    double largest = 0;
    double second = 0;
    FOR_EACH (const Field *const, field, column->fields) {
        double value = (*field)->number;
        second = value > largest ? largest : (value > second ? value : second);
        largest = value > largest ? value : largest;
    }
    return fmin(FAR_FROM_MEDIAN * median,
                column->fields.count > MIN_GROUP ? MAX_RATIO_TO_SECOND * second : INFINITY);
}

static void check_siblings(Check *check, const Column *column) {
    QuantityId quantity = quantity_of_kind[column->kind];
    double median = sampled_median(column);
    if (column->fields.count < MIN_SIBLINGS || !(median > PLACEHOLDER[column->kind]) ||
        !is_plausible(quantity, median))
        return;
    double most = outlier_limit(column, median);
    FOR_EACH (const Field *const, field, column->fields) {
        double value = (*field)->number;
        if (!(value > most || value < median / FAR_FROM_MEDIAN) || !is_plausible(quantity, value) ||
            is_placeholder(column->kind, value))
            continue;
        Reading reading = reading_of(*field, quantity, column->what);
        prefer_sibling(&reading, median);
        add_detail(report_outlier(check, reading), "the median of %s is %s", column->siblings,
                   SI(median, reading.unit));
    }
}

static void add_field(Check *check, Column *column, const Field *field) {
    if (field->number > 0)
        *LIST_ADD(check->scratch, column->fields) = field;
}

static bool is_usual_impedance(double henry, double farad) {
    double ohm = sqrt(henry / farad);
    return ohm >= MIN_IMPEDANCE && ohm <= MAX_IMPEDANCE;
}

static bool look_exchanged(double henry, double farad) {
    return henry > PLACEHOLDER[CAPACITANCE] && henry < farad && is_usual_impedance(farad, henry) &&
           is_plausible(Q_PACKAGE_C, henry) && !parasitic_exceeds_ibischk_limit(CAPACITANCE, farad);
}

static Finding *report_exchange(Check *check, const Field *l, const Field *c,
                                const char *const *names) {
    Reading reading = reading_of(c, Q_PACKAGE_C, names[CAPACITANCE]);
    reading.meant = l->number;
    Finding *finding = report_implausible(check, reading, Q_NONE);
    add_related(check, finding, l->text, "%s is %s", names[INDUCTANCE], SI(l->number, "H"));
    add_help(finding, "%s and %s look exchanged", names[INDUCTANCE], names[CAPACITANCE]);
    return finding;
}

/* L and C may each be in range, and still give an impedance that no real conductor has. */
static bool is_odd_impedance(double henry, double farad) {
    return henry > PLACEHOLDER[INDUCTANCE] && farad > PLACEHOLDER[CAPACITANCE] &&
           !is_usual_impedance(henry, farad) && is_plausible(Q_PACKAGE_L, henry) &&
           is_plausible(Q_PACKAGE_C, farad);
}

static Finding *report_impedance(Check *check, const Field *l, const Field *c,
                                 const char *const *names) {
    bool is_l_wrong = factor_between(l->number, quantities[Q_PACKAGE_L].usual) >
                      factor_between(c->number, quantities[Q_PACKAGE_C].usual);
    size_t kind = is_l_wrong ? INDUCTANCE : CAPACITANCE;
    Reading reading = reading_of(is_l_wrong ? l : c, quantity_of_kind[kind], names[kind]);
    Finding *finding = report_outlier(check, reading);
    add_detail(finding, "with %s = %s the impedance is %s",
               names[is_l_wrong ? CAPACITANCE : INDUCTANCE],
               is_l_wrong ? SI(c->number, "F") : SI(l->number, "H"),
               SI(sqrt(l->number / c->number), "ohm"));
    return depends_on(finding, datum_at((is_l_wrong ? c : l)->text));
}

/* Removes a wrong number, and also the corners close to it, which have the same mistake. */
static void remove_similar(Column *column, double wrong) {
    size_t kept = 0;
    FOR_EACH (const Field *const, field, column->fields)
        if (is_far_apart((*field)->number, wrong))
            column->fields.items[kept++] = *field;
    column->fields.count = kept;
}

static void check_package_range(Check *check, const Row *row, Column *column) {
    QuantityId quantity = quantity_of_kind[column->kind];
    double median = sampled_median(column);
    const Field *first = NULL;
    FOR_EACH (const Field *const, field, column->fields)
        first = first || !field_is_implausible(*field, quantity) ? first : *field;
    Finding *finding = first ? report_range(check, column, first, quantity, median) : NULL;
    FOR_EACH_CORNER (corner) {
        if (finding && field_is_implausible(&row->fields[corner], quantity)) {
            invalidates(finding, datum_at(row->fields[corner].text));
            remove_similar(column, row->fields[corner].number);
        }
    }
}

static void check_package_spread(Check *check, Column *column) {
    double median = sampled_median(column);
    FOR_EACH (const Field *const, field, column->fields) {
        double value = (*field)->number;
        if (!(factor_between(value, median) > CORNER_SPREAD) ||
            fmin(value, median) <= PLACEHOLDER[column->kind])
            continue;
        Reading reading = reading_of(*field, quantity_of_kind[column->kind], column->what);
        prefer_sibling(&reading, median);
        add_detail(report_outlier(check, reading), "another corner has %s",
                   SI(median, reading.unit));
        remove_similar(column, value);
        return;
    }
}

/* Each number is reported at most once. Returns true if typ is above zero and passed the checks. */
static bool check_package_row(Check *check, const Row *row, size_t kind, bool is_exchanged) {
    Column column = {kind, parameter_name(row->parameter), .has_ibischk_limits = true};
    FOR_EACH_CORNER (corner)
        add_field(check, &column, &row->fields[corner]);
    FOR_EACH_CORNER (corner)
        if (exceeds_ibischk_limit(&column, &row->fields[corner]) || (corner == TYP && is_exchanged))
            remove_similar(&column, row->fields[corner].number);
    check_package_range(check, row, &column);
    check_package_spread(check, &column);
    return column.fields.count && column.fields.items[0] == &row->fields[TYP];
}

static void check_package(Check *check, const Block *package) {
    static const char *const names[KINDS] = {"R_pkg", "L_pkg", "C_pkg"};
    const Row *rows[KINDS];
    for (size_t kind = 0; kind < KINDS; kind++) {
        rows[kind] = block_parameter(package, (ParameterId)(P_R_PKG + kind));
        rows[kind] = rows[kind] && !rows[kind]->damaged ? rows[kind] : NULL;
    }
    double henry = row_number(rows[INDUCTANCE], TYP);
    double farad = row_number(rows[CAPACITANCE], TYP);
    bool is_exchanged = look_exchanged(henry, farad);
    bool is_plausible_alone[KINDS];
    for (size_t kind = 0; kind < KINDS; kind++)
        is_plausible_alone[kind] =
            rows[kind] &&
            check_package_row(check, rows[kind], kind, is_exchanged && kind != RESISTANCE);
    if (!rows[INDUCTANCE] || !rows[CAPACITANCE])
        return;
    if (is_exchanged)
        report_exchange(check, rows[INDUCTANCE]->fields, rows[CAPACITANCE]->fields, names);
    else if (is_plausible_alone[INDUCTANCE] && is_plausible_alone[CAPACITANCE] &&
             is_odd_impedance(henry, farad))
        report_impedance(check, rows[INDUCTANCE]->fields, rows[CAPACITANCE]->fields, names);
}

static bool has_exchanged_values(const Pin *pin) {
    return pin->kind == PIN_SIGNAL &&
           look_exchanged(row_number(pin->row, PIN_L), row_number(pin->row, PIN_C));
}

static Column pin_column(Check *check, const Component *component, size_t kind, bool of_signals) {
    Column column = {
        kind, keywords[KW_PIN].columns[PIN_R + kind].name, "the signal pins", true, {0}};
    FOR_EACH (const Pin, pin, component->pins)
        if (is_known(row_number(pin->row, PIN_R + kind)) &&
            (pin->kind == PIN_SIGNAL) == of_signals &&
            (kind == RESISTANCE || !has_exchanged_values(pin)))
            add_field(check, &column, &pin->row->fields[PIN_R + kind]);
    return column;
}

static void check_pins(Check *check, const Component *component) {
    static const char *const names[KINDS] = {"R_pin", "L_pin", "C_pin"};
    double medians[KINDS];
    for (size_t kind = 0; kind < KINDS; kind++) {
        Column signals = pin_column(check, component, kind, true);
        medians[kind] = sampled_median(&signals);
        check_range(check, &signals, quantity_of_kind[kind]);
        check_siblings(check, &signals);
        /* A supply pin may represent a whole plane, including its decoupling capacitors. */
        Column others = pin_column(check, component, kind, false);
        check_range(check, &others, kind == CAPACITANCE ? Q_RAIL_C : quantity_of_kind[kind]);
    }
    /* One pin may have any impedance, so it is reported only if the medians give an odd one too. */
    bool most_are_odd = is_odd_impedance(medians[INDUCTANCE], medians[CAPACITANCE]);
    FOR_EACH (const Pin, pin, component->pins) {
        const Field *fields = pin->row->fields;
        if (has_exchanged_values(pin))
            shares(report_exchange(check, &fields[PIN_L], &fields[PIN_C], names),
                   (Datum){component, DATUM_ORDER_OF_COLUMNS, NO_STR});
        else if (most_are_odd && pin->kind == PIN_SIGNAL &&
                 is_odd_impedance(row_number(pin->row, PIN_L), row_number(pin->row, PIN_C)))
            shares(report_impedance(check, &fields[PIN_L], &fields[PIN_C], names),
                   (Datum){component, DATUM_IMPEDANCE, NO_STR});
    }
}

static bool has_parasitics(const Component *component, const Block *package) {
    static const KeywordId models[] = {KW_PACKAGE_MODEL, KW_INTERCONNECT_GROUP, KW_CIRCUIT_CALL};
    for (size_t i = 0; i < COUNT_OF(models); i++)
        if (block_child(component->block, models[i]))
            return true;
    for (size_t kind = 0; kind < KINDS; kind++) {
        if (!(parameter_number(package, (ParameterId)(P_R_PKG + kind)) <= PLACEHOLDER[kind]))
            return true;
        FOR_EACH (const Pin, pin, component->pins)
            if (row_number(pin->row, PIN_R + kind) > PLACEHOLDER[kind])
                return true;
    }
    return false;
}

static void check_component(Check *check, const Component *component) {
    const Block *package = block_child(component->block, KW_PACKAGE);
    if (package && component->pins_known && !has_parasitics(component, package))
        add_help(report(check, &no_parasitics, package->heading,
                        "the component %s has no package R, L or C anywhere",
                        QUOTED(component->name)),
                 "unless it is a bare die, give them in [Package] or for each pin");
    check_package(check, block_child(component->block, KW_PACKAGE));
    check_pins(check, component);
}

/* A package model does not say which pins are supplies, so capacitances have the wide range. */
static QuantityId quantity_in_model(size_t kind) {
    return kind == CAPACITANCE ? Q_RAIL_C : quantity_of_kind[kind];
}

static void check_model_column(Check *check, const Column *column) {
    QuantityId narrow = quantity_of_kind[column->kind];
    bool all_are_off = !is_plausible(narrow, sampled_median(column));
    check_range(check, column, all_are_off ? narrow : quantity_in_model(column->kind));
}

static void check_matrix(Check *check, const Block *matrix, size_t kind) {
    Column column = {
        kind,
        arena_format(check->scratch, "a diagonal term of [%s]", keyword_name(matrix->keyword)),
        .has_ibischk_limits = false};
    FOR_EACH_CHILD (row, matrix, KW_ROW)
        if (diagonal_entry(row))
            add_field(check, &column, diagonal_entry(row));
    check_model_column(check, &column);
}

static void check_sections(Check *check, const Block *path) {
    static const char *const names[KINDS] = {"this section's whole R", "this section's whole L",
                                             "this section's whole C"};
    for (size_t kind = 0; kind < KINDS; kind++) {
        Column column = {kind, names[kind], .has_ibischk_limits = false};
        FOR_EACH (const Step, step, path->steps) {
            Field total = {step->text, step_parasitic(step, kind)};
            add_field(check, &column, arena_copy(check->scratch, &total, 1, sizeof total));
        }
        check_model_column(check, &column);
    }
}

static void check_block(Check *check, const Block *block) {
    if (!block_is_whole(block))
        return;
    if (block->keyword >= KW_RESISTANCE_MATRIX && block->keyword <= KW_CAPACITANCE_MATRIX)
        check_matrix(check, block, (size_t)(block->keyword - KW_RESISTANCE_MATRIX));
    else if (block->keyword == KW_PIN_NUMBERS)
        check_sections(check, block);
}

const RuleSet value_parasitic_rules = {RULES(&no_parasitics), .block = check_block,
                                       .component = check_component};
