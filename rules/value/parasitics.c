/* The R, L and C of [Package], of [Pin] and of package models. */
#include "rules/pin/list.h"
#include "rules/syntax/faults.h"
#include "rules/value/judge.h"

enum { RESISTANCE, INDUCTANCE, CAPACITANCE, KINDS };
static const QuantityId quantity_of_kind[KINDS] = {Q_PACKAGE_R, Q_PACKAGE_L, Q_PACKAGE_C};

/* sqrt(L/C) of public packages is 15 to 250 ohm. A wrong scale letter moves it by a factor of 32.
 */
static const double LOWEST_IMPEDANCE = 8;
static const double HIGHEST_IMPEDANCE = 900;
/* At these or less, makers mean "none" and avoid a zero. */
static const double TOKEN_VALUE[KINDS] = {1e-3, 1.001e-12, 1.001e-15};

/* Chosen on vendor files, whose signal pins lie within a factor of 10 of their median. */
enum { FEWEST_SIBLINGS = 4, CROWD = 8, MOST_SAMPLED = 63 };
static const double FAR_FROM_MEDIAN = 50;
static const double APART_FROM_CROWD = 6;
static const double CORNER_SPREAD = 200;

/* The values of one kind, such as the inductances of a component's signal pins. */
typedef struct {
    size_t kind;
    const char *what;
    const char *siblings;
    bool has_older_rule; /* pin/implausible-parasitic reports what is beyond ibischk's limits */
    LIST(const Field *) fields;
} Column;

static bool has_older_finding(const Column *column) {
    FOR_EACH (const Field *const, field, column->fields)
        if (column->has_older_rule && parasitic_is_beyond_ibischk(column->kind, (*field)->number))
            return true;
    return false;
}

static void add_count(Finding *finding, size_t count) {
    if (count > 1)
        add_detail(finding, "%zu more value%s like it", count - 1, plural(count - 1));
}

static double sampled_median(const Column *column) {
    double sample[MOST_SAMPLED];
    size_t count = column->fields.count < MOST_SAMPLED ? column->fields.count : MOST_SAMPLED;
    for (size_t i = 0; i < count; i++)
        sample[i] = column->fields.items[i * column->fields.count / count]->number;
    return median_of(sample, count);
}

static Finding *check_range(Check *check, const Column *column, QuantityId quantity) {
    Finding *finding = NULL;
    size_t count = 0;
    FOR_EACH (const Field *const, field, column->fields) {
        if (!field_is_implausible(*field, quantity) || count++)
            continue;
        if (has_older_finding(column))
            return NULL;
        Reading reading = reading_of(*field, quantity, column->what);
        double median = sampled_median(column);
        if (is_plausible(quantity, median) &&
            factor_between(median, reading.value) > APART_FROM_CROWD)
            reading.meant = scaled_toward(reading.value, median);
        finding = report_implausible(check, reading, quantity);
    }
    if (finding)
        add_count(finding, count);
    return finding;
}

/* A lost decimal point is a factor of only ten, which shows where the others lie close together. */
static double limit_of_crowd(const Column *column, double median) {
    double largest = 0;
    double second = 0;
    FOR_EACH (const Field *const, field, column->fields) {
        double value = (*field)->number;
        second = value > largest ? largest : (value > second ? value : second);
        largest = value > largest ? value : largest;
    }
    return fmin(FAR_FROM_MEDIAN * median,
                column->fields.count > CROWD ? APART_FROM_CROWD * second : INFINITY);
}

static Finding *check_siblings(Check *check, const Column *column) {
    QuantityId quantity = quantity_of_kind[column->kind];
    double median = sampled_median(column);
    if (column->fields.count < FEWEST_SIBLINGS || !(median > TOKEN_VALUE[column->kind]) ||
        !is_plausible(quantity, median))
        return NULL;
    double most = limit_of_crowd(column, median);
    Finding *finding = NULL;
    size_t count = 0;
    FOR_EACH (const Field *const, field, column->fields) {
        double value = (*field)->number;
        if (!(value > most || value < median / FAR_FROM_MEDIAN) || !is_plausible(quantity, value) ||
            is_misread((*field)->text, quantities[quantity].unit) || count++)
            continue;
        Reading reading = reading_of(*field, quantity, column->what);
        reading.meant = scaled_toward(value, median);
        finding = report_outlier(check, reading);
        add_detail(finding, "the median of %s is %s", column->siblings, SI(median, reading.unit));
    }
    if (finding)
        add_count(finding, count);
    return finding;
}

static void add_field(Check *check, Column *column, const Field *field) {
    if (field->number > 0)
        *LIST_ADD(check->scratch, column->fields) = field;
}

static bool is_usual_impedance(double henry, double farad) {
    double ohm = sqrt(henry / farad);
    return ohm >= LOWEST_IMPEDANCE && ohm <= HIGHEST_IMPEDANCE;
}

static bool check_exchange(Check *check, const Field *l, const Field *c, const char *const *names) {
    if (!(l->number > 0 && l->number < c->number) || !is_usual_impedance(c->number, l->number) ||
        !is_plausible(Q_PACKAGE_C, l->number) ||
        parasitic_is_beyond_ibischk(CAPACITANCE, c->number))
        return false;
    Reading reading = reading_of(c, Q_PACKAGE_C, names[CAPACITANCE]);
    reading.meant = l->number;
    Finding *finding = report_implausible(check, reading, Q_NONE);
    add_related(check, finding, l->text, "%s is %s", names[INDUCTANCE], SI(l->number, "H"));
    add_help(finding, "%s and %s look exchanged", names[INDUCTANCE], names[CAPACITANCE]);
    return true;
}

/* Each may be in its range, and the two still not fit one conductor. */
static void check_impedance(Check *check, const Field *l, const Field *c,
                            const char *const *names) {
    if (!(l->number > 0 && c->number > 0) || is_usual_impedance(l->number, c->number) ||
        !is_plausible(Q_PACKAGE_L, l->number) || !is_plausible(Q_PACKAGE_C, c->number))
        return;
    bool blames_l = factor_between(l->number, quantities[Q_PACKAGE_L].usual) >
                    factor_between(c->number, quantities[Q_PACKAGE_C].usual);
    size_t kind = blames_l ? INDUCTANCE : CAPACITANCE;
    Reading reading = reading_of(blames_l ? l : c, quantity_of_kind[kind], names[kind]);
    if (is_misread(l->text, "H") || is_misread(c->text, "F"))
        return;
    reading.meant = scaled_toward(reading.value, quantities[quantity_of_kind[kind]].usual);
    add_detail(report_outlier(check, reading), "with %s = %s the impedance is %s",
               names[blames_l ? CAPACITANCE : INDUCTANCE],
               blames_l ? SI(c->number, "F") : SI(l->number, "H"),
               SI(sqrt(l->number / c->number), "ohm"));
}

static Finding *check_package_row(Check *check, const Row *row, size_t kind) {
    Column column = {kind, parameter_name(row->parameter), .has_older_rule = true};
    FOR_EACH_CORNER (corner)
        add_field(check, &column, &row->fields[corner]);
    Finding *finding = check_range(check, &column, quantity_of_kind[kind]);
    double median = sampled_median(&column);
    FOR_EACH (const Field *const, field, column.fields) {
        double value = (*field)->number;
        if (finding || !(factor_between(value, median) > CORNER_SPREAD) ||
            fmin(value, median) <= TOKEN_VALUE[kind] ||
            !is_plausible(quantity_of_kind[kind], value) ||
            !is_plausible(quantity_of_kind[kind], median))
            continue;
        Reading reading = reading_of(*field, quantity_of_kind[kind], column.what);
        reading.meant = scaled_toward(value, median);
        finding = report_outlier(check, reading);
        add_detail(finding, "another corner has %s", SI(median, reading.unit));
    }
    return finding;
}

static void check_package(Check *check, const Block *package) {
    static const char *const names[KINDS] = {"R_pkg", "L_pkg", "C_pkg"};
    const Row *rows[KINDS];
    for (size_t kind = 0; kind < KINDS; kind++) {
        rows[kind] = block_parameter(package, (ParameterId)(P_R_PKG + kind));
        if (!rows[kind] || rows[kind]->damaged)
            return;
    }
    const Field *l = rows[INDUCTANCE]->fields;
    const Field *c = rows[CAPACITANCE]->fields;
    check_package_row(check, rows[RESISTANCE], RESISTANCE);
    if (check_exchange(check, l, c, names))
        return;
    bool has_finding = check_package_row(check, rows[INDUCTANCE], INDUCTANCE);
    if (!check_package_row(check, rows[CAPACITANCE], CAPACITANCE) && !has_finding)
        check_impedance(check, l, c, names);
}

static Column pin_column(Check *check, const Component *component, size_t kind, bool of_signals) {
    Column column = {
        kind, keywords[KW_PIN].columns[PIN_R + kind].name, "the signal pins", true, {0}};
    FOR_EACH (const Pin, pin, component->pins)
        if (is_known(row_number(pin->row, PIN_R + kind)) && (pin->kind == PIN_SIGNAL) == of_signals)
            add_field(check, &column, &pin->row->fields[PIN_R + kind]);
    return column;
}

static void check_pins(Check *check, const Component *component) {
    static const char *const names[KINDS] = {"R_pin", "L_pin", "C_pin"};
    const Pin *first = NULL;
    FOR_EACH (const Pin, pin, component->pins)
        if (!first && pin->kind == PIN_SIGNAL &&
            row_number(pin->row, PIN_L) * row_number(pin->row, PIN_C) > 0)
            first = pin;
    if (first &&
        check_exchange(check, &first->row->fields[PIN_L], &first->row->fields[PIN_C], names))
        return;
    bool has_finding = false;
    for (size_t kind = 0; kind < KINDS; kind++) {
        Column signals = pin_column(check, component, kind, true);
        if (check_range(check, &signals, quantity_of_kind[kind]) ||
            check_siblings(check, &signals)) {
            has_finding = true;
            continue;
        }
        /* A supply pin may stand for a whole plane, with its decoupling. */
        Column others = pin_column(check, component, kind, false);
        check_range(check, &others, kind == CAPACITANCE ? Q_RAIL_C : quantity_of_kind[kind]);
    }
    /* No pin stands out, so one speaks for all. */
    if (first && !has_finding)
        check_impedance(check, &first->row->fields[PIN_L], &first->row->fields[PIN_C], names);
}

static void check_component(Check *check, const Component *component) {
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
        .has_older_rule = false};
    bool is_sparse = str_is(block_name(matrix), "Sparse_matrix");
    FOR_EACH_CHILD (block, matrix, KW_ROW) {
        const Row *line = block->damaged ? NULL : block->rows.items;
        if (line && (!is_sparse || str_equal(row_word(line, 0), block_name(block))))
            add_field(check, &column, &line->fields[is_sparse]);
    }
    check_model_column(check, &column);
}

/* A section's values are for each unit of its length, or lumped if that is zero. */
static void check_sections(Check *check, const Block *path) {
    static const char *const names[KINDS] = {"this section's whole R", "this section's whole L",
                                             "this section's whole C"};
    for (size_t kind = 0; kind < KINDS; kind++) {
        Column column = {kind, names[kind], .has_older_rule = false};
        FOR_EACH (const Step, step, path->steps) {
            double values[KINDS] = {step->resistance, step->inductance, step->capacitance};
            Field total = {step->text, values[kind] * (step->length > 0 ? step->length : 1)};
            if (step->kind == STEP_SECTION &&
                total.number > quantities[quantity_of_kind[kind]].least)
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

const RuleSet value_parasitic_rules = {NO_RULES, .block = check_block,
                                       .component = check_component};
