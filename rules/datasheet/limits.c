/* --limits: compares each model with the limits of its data sheet, in every corner. */
#include "checker/engine/check.h"
#include "checker/figures/data_sheet.h"
#include "checker/os/glob.h"

RULE(broken, 9510, "datasheet/limit", ERROR, "A model breaks a limit of its data sheet",
     "Each row of the table of limits is checked in typ, min and max. The finding names the corner "
     "that is furthest outside. Currents are compared by their magnitude.",
     .size = "excess", .needs_limits = true, .effect = EFFECT_RESULTS,
     .help = "check that the model's corners are those for which the data sheet gives this limit");
RULE(no_value, 9511, "datasheet/no-value", ERROR, "A model lacks the value that a limit is for",
     "A row that names a model exactly must apply to it. A row with a glob skips the models that "
     "lack the value, such as a receiver for VOH.",
     .needs_limits = true, .effect = EFFECT_FORM,
     .help = "correct the row, or give the model that data");

/* A value that equals its limit passes, even with a rounding error. */
static const double ROUNDING = 1e-6;

/* Limits on these quantities decide IBIS Quality checks, if they cover every model. */
typedef enum { COVERS_VINL = 1, COVERS_VINH = 2, COVERS_SUPPLY = 4, COVERS_C_COMP = 8 } Coverage;

typedef struct {
    size_t models, values;
    unsigned uncovered;
} Tally;

static Tally *tally_of(Check *check) {
    bool is_new = false;
    return check_remember(check, "limits", sizeof(Tally), &is_new);
}

static unsigned coverage_of(const Limit *limit) {
    if (limit->kind == LIMITED_FIGURE)
        return limit->figure == FIGURE_SUPPLY   ? COVERS_SUPPLY
               : limit->figure == FIGURE_C_COMP ? COVERS_C_COMP
                                                : 0;
    return limit->kind == LIMITED_VINL   ? COVERS_VINL
           : limit->kind == LIMITED_VINH ? COVERS_VINH
                                         : 0;
}

/* "VOH at 4 mA" */
static const char *title_of(Check *check, const Limit *limit, const Model *model, Corner corner) {
    if (!is_known(limit->at.fixed))
        return limit->name;
    return arena_format(check->scratch, "%s at %s", limit->name,
                        SI(amount_at(limit->at, model_highest_rail(model, corner)),
                           limit->unit[0] == 'V' ? "A" : "V"));
}

static void check_bound(Check *check, const Limit *limit, const Model *model, const double *values,
                        bool is_min) {
    Amount bound = is_min ? limit->min : limit->max;
    double excesses[CORNER_COUNT];
    Corner worst = TYP;
    FOR_EACH_CORNER (corner) {
        double allowed = amount_at(bound, model_highest_rail(model, corner));
        double excess = (is_min ? -1 : 1) * (values[corner] - allowed);
        excesses[corner] = excess > ROUNDING * fabs(allowed) ? excess : 0;
        worst = excesses[corner] > excesses[worst] ? corner : worst;
    }
    if (excesses[worst] == 0)
        return;
    double allowed = amount_at(bound, model_highest_rail(model, worst));
    const char *title = title_of(check, limit, model, worst);
    Finding *finding =
        isfinite(values[worst])
            ? report(check, &broken, model->name, "%s is %s in the %s corner, %s of %s", title,
                     SI_APART(values[worst], allowed, limit->unit), corner_name(worst),
                     is_min ? "below the data sheet's min" : "above the data sheet's max",
                     SI_APART(allowed, values[worst], limit->unit))
            : report(check, &broken, model->name,
                     "the model has no %s in the %s corner, because it cannot give that current",
                     title, corner_name(worst));
    set_corner(finding, worst);
    add_detail(finding, "see %s", limit->where);
    FOR_EACH_CORNER (corner)
        if (corner != worst && excesses[corner] > 0 && isfinite(values[corner]))
            add_detail(finding, "%s has %s", corner_name(corner), SI(values[corner], limit->unit));
    add_value(finding, "value", values[worst]);
    add_value(finding, "limit", allowed);
    add_value(finding, "excess",
              isfinite(excesses[worst]) ? excesses[worst]
                                        : 2 * model_supply(model, worst) + fabs(allowed));
    set_subject(finding, str_of(arena_format(check->scratch, "%s %s", is_min ? "min" : "max",
                                             title_of(check, limit, model, TYP))));
    unsigned coverage = coverage_of(limit);
    set_quality(finding, coverage == COVERS_SUPPLY   ? "5.1.4"
                         : coverage == COVERS_C_COMP ? "5.1.2"
                         : coverage                  ? "5.2.1"
                                                     : NULL);
}

/* Returns whether the model has the value. */
static bool check_limit(Check *check, const Limit *limit, const Circuit *circuit,
                        const ModelDescription *figures) {
    const Model *model = circuit->model;
    double values[CORNER_COUNT];
    bool has_value = false;
    FOR_EACH_CORNER (corner) {
        values[corner] = limit_value(limit, circuit, figures, corner);
        has_value |= is_known(values[corner]);
    }
    bool is_named = str_alike(limit->model, model->name);
    if (has_value || is_named)
        note_row_used(check, limit);
    if (!has_value && is_named) {
        Finding *finding = report(check, &no_value, model->name,
                                  "the model has no %s, so the limit of %s cannot be checked",
                                  limit->name, limit->where);
        set_subject(finding, str_of(title_of(check, limit, model, TYP)));
    }
    check_bound(check, limit, model, values, true);
    check_bound(check, limit, model, values, false);
    return has_value;
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    const DataSheets *sheets = check->data_sheets;
    if (!sheets || !sheets->limits.count || model->is_submodel)
        return;
    Tally *tally = tally_of(check);
    const Circuit *driver = NULL;
    ModelDescription figures = {0};
    unsigned covered = model_is(model, TYPE_RECEIVES) ? 0 : COVERS_VINL | COVERS_VINH;
    size_t values = 0;
    FOR_EACH (const Limits *const, limits, sheets->limits) {
        FOR_EACH (const Limit, limit, (*limits)->rows) {
            if (!limit_is_for(check->scratch, limit, model->name))
                continue;
            if (!driver) {
                driver = circuit_of_stages(check->scratch, circuit);
                figures = describe_circuit(check->scratch, circuit);
                describe_by_simulation(check->scratch, circuit, &figures);
            }
            bool has_value = check_limit(check, limit, driver, &figures);
            values += has_value;
            covered |= has_value ? coverage_of(limit) : 0;
        }
    }
    tally->models += values > 0;
    tally->values += values;
    tally->uncovered |= model->scheduled && !values ? 0 : ~covered;
}

static void check_end(Check *check) {
    const Tally *tally = tally_of(check);
    if (!tally->values)
        return;
    add_comparison(check, "%zu limit%s checked, on %zu of the %zu models", tally->values,
                   tally->values == 1 ? " was" : "s were", tally->models,
                   check->document->models.count);
    if (!(tally->uncovered & (COVERS_VINL | COVERS_VINH)))
        decide_quality_check(check, "5.2.1", "the limits");
    if (!(tally->uncovered & COVERS_SUPPLY))
        decide_quality_check(check, "5.1.4", "the limits");
    if (!(tally->uncovered & COVERS_C_COMP))
        decide_quality_check(check, "5.1.2", "the limits");
}

const RuleSet datasheet_limit_rules = {RULES(&broken, &no_value), .model = check_model,
                                       .end = check_end};
