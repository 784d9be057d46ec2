/* Measures how much a finding matters, by simulating the model with and without a change. */
#include "checker/simulation/impact.h"
#include "checker/engine/finding_record.h"
#include "checker/figures/description.h"
#include "rules/cause/cause.h"
#include "rules/shared/wording.h"

static const double MAX_TERMINATION_ERROR = 0.1; /* the usual tolerance of a termination */
static const double ROUNDING_VOLTS = 1e-9;       /* the tolerance of the solver */

/* A submodel is simulated in the first model that adds it. A stage that no pin uses directly is
 * simulated in the first model whose [Driver Schedule] lists it. */
static const Model *simulated_model(const Diagnosis *diagnosis) {
    const Model *model = diagnosis->model;
    const Document *document = diagnosis->check->document;
    const Choice *choice = map_get(&document->choice_named, model->name);
    for (size_t i = 0; model->scheduled && !(choice && choice->used) && i < document->models.count;
         i++)
        FOR_EACH (const ScheduleRow, stage, document->models.items[i].stages)
            if (stage->model == model)
                return &document->models.items[i];
    return model->is_submodel ? model->host : model;
}

typedef struct {
    Diagnosis *diagnosis;
    ModelChange *change;
    Arena scratch;
    Impact impact;
} Measurement;

/* Each measurement has its own work limit, so that other findings cannot use it up. */
static void measure(void *context) {
    enum { MAX_WORK = 400000 };
    Measurement *measurement = context;
    size_t work = MAX_WORK;
    measurement->impact = impact_of(&measurement->scratch, simulated_model(measurement->diagnosis),
                                    measurement->change, &work);
}

static Impact impact_in(Diagnosis *diagnosis, ModelChange *change) {
    Arena *arena = diagnosis->check->scratch;
    Escape escape;
    Measurement measurement = {diagnosis, change, {.escape = &escape}, {NAN, NAN, NAN, NAN, NAN}};
    bool is_complete =
        !simulated_model(diagnosis) || arena_guard(arena, &escape, measure, &measurement);
    arena_free(&measurement.scratch);
    if (!is_complete)
        escape_raise(arena->escape, "%s", escape.reason);
    return measurement.impact;
}

static void set_impact(Finding *finding, Impact impact) {
    const double least_volts = 1e-3;
    const double least_seconds = 1e-12;
    add_value(finding, "impact_v", to_digits(impact.volts, 3));
    add_value(finding, "impact_s", to_digits(impact.seconds, 3));
    if (impact.volts < least_volts)
        finding->impact = "changes the waveform at a receiver by under 1 mV";
    else
        finding->impact = arena_format(
            finding->arena, "changes the waveform at a receiver by up to %s%s%s",
            SI(to_digits(impact.volts, 2), "V"), impact.seconds < least_seconds ? "" : " and ",
            impact.seconds < least_seconds ? "" : SI(to_digits(impact.seconds, 2), "s"));
}

void add_impact(Diagnosis *diagnosis, ModelChange *change) {
    Impact impact = impact_in(diagnosis, change);
    /* A small impact is not shown: thresholds and test loads matter, but are not simulated. */
    if (impact.share >= MISMATCH_WARNING)
        set_impact(diagnosis->finding, impact);
}

static bool changes_termination(Diagnosis *diagnosis, ModelChange *change) {
    Arena *arena = diagnosis->check->scratch;
    const Model *model = simulated_model(diagnosis);
    Circuit circuit;
    circuit_build(&circuit, arena, model);
    ModelDescription before = describe_circuit(arena, &circuit);
    const Model *changed = change_apply(change);
    circuit_build(&circuit, arena, changed->block == model->block ? changed : model);
    ModelDescription after = describe_circuit(arena, &circuit);
    change_undo(change);
    FOR_EACH_CORNER (corner) {
        double right = after.figures[FIGURE_TERMINATION][corner];
        if (fabs(before.figures[FIGURE_TERMINATION][corner] - right) >
            MAX_TERMINATION_ERROR * right)
            return true;
    }
    return false;
}

/* Inside the swing, a falling part of the curve crosses a load line twice if it is steeper than the
 * load line of a 50 ohm line, or if it passes through zero current (the load line of an open
 * pin). */
static bool has_two_operating_points(const Diagnosis *diagnosis, Impact impact) {
    const Mark *mark = &diagnosis->finding->mark;
    if (!mark->on_state || mark->kind != MARK_INTERVAL || mark->to < impact.low ||
        mark->from > impact.high)
        return false;
    Curve curve = diagnosis->circuit->states[mark->state][mark->corner];
    for (size_t i = 1; i < curve.count; i++)
        if (curve.x[i] > mark->from && curve.x[i - 1] < mark->to &&
            (curve.y[i - 1] - curve.y[i]) * LINE_OHM > curve.x[i] - curve.x[i - 1])
            return true;
    return curve_at(curve, mark->from) > 0 && curve_at(curve, mark->to) < 0;
}

void add_impact_of_correction(Diagnosis *diagnosis, ModelChange *change) {
    Finding *finding = diagnosis->finding;
    Impact impact = impact_in(diagnosis, change);
    /* Another simulator may use a waveform that our simulator ignores. */
    bool is_unused = impact.volts < ROUNDING_VOLTS && diagnosis->block->table &&
                     keywords[diagnosis->block->keyword].axis_unit[0] == 's';
    if (!is_known(impact.volts) || is_unused)
        return;
    set_impact(finding, impact);
    bool is_only_in_ibislint = !finding->ibischk || !strchr("EW", finding->ibischk[0]);
    if (finding->severity != WARNING || !is_only_in_ibislint || impact.share >= MISMATCH_WARNING)
        return;
    if (has_two_operating_points(diagnosis, impact)) {
        add_detail(finding, "a load can have two operating points there");
    } else if (changes_termination(diagnosis, change)) {
        add_detail(finding, "the termination is off by over %s", PERCENT(MAX_TERMINATION_ERROR));
    } else if (!change_removes_others(diagnosis, change)) {
        finding->severity = NOTE;
        finding->effect = EFFECT_FORM;
    }
}
