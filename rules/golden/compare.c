/* Reports where a simulation of the model differs from golden waveforms. */
#include "checker/engine/finding_extras.h"
#include "rules/golden/golden.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"
#include "rules/shared/wording.h"

#define GOLDEN_HELP                                                                                \
    "check that the waveforms were taken with this model, corner and load, without a package"

RULE(level, 9302, "golden/level", WARNING, "The model's DC level differs from a golden waveform",
     "Before each edge, a golden waveform shows the chip's DC level with that load. The I-V tables "
     "must give the same level within 5% of the swing, in each corner. The same applies at the end "
     "of a table that has settled.",
     .help = GOLDEN_HELP, .size = "share", .once_per_table = true, .needs_golden = true,
     .effect = EFFECT_RESULTS);
RULE(delay, 9303, "golden/delay", WARNING,
     "The delay from near to far differs from the golden waveforms",
     "The time from the near end to the far end depends on the load, and not on the stimulus. The "
     "simulation must give it within 10% of the far end's edge time. correlation.md says when a "
     "larger difference is only a note.",
     .help = GOLDEN_HELP, .size = "share", .once_per_table = true, .needs_golden = true,
     .effect = EFFECT_RESULTS);
RULE(
    shape, 9304, "golden/shape", WARNING, "A simulated edge has another shape than the golden one",
    "The simulation is shifted in time until it fits best. Each golden point must then be within "
    "10% of the swing of what the simulation does within a quarter of an edge time. correlation.md "
    "says when a larger difference is only a note.",
    .help = GOLDEN_HELP, .size = "share", .once_per_table = true, .needs_golden = true,
    .effect = EFFECT_RESULTS);
RULE(not_simulated, 9305, "golden/not-simulated", NOTE,
     "Golden waveforms could not be compared with the model",
     "ibislint does not simulate an [External Model], a [C Comp Model] or a submodel with a "
     "trigger. It also stops if the data is incomplete, if the currents have no solution, or at "
     "its limit of "
     "time steps. The finding gives the reason.",
     .help = "compare these waveforms in a full simulator", .needs_golden = true,
     .effect = EFFECT_FORM);

/* Realistic golden data needs only a small part of this work limit. */
enum { BASE_WORK = 3000000, WORK_PER_BYTE = 10 };

size_t *work_left_for(Check *check, const char *purpose) {
    bool is_new = false;
    size_t *work = check_remember(check, purpose, sizeof *work, &is_new);
    if (is_new)
        *work = (size_t)fmin(
            BASE_WORK + WORK_PER_BYTE * (double)check->document->source.text.length, UINT32_MAX);
    return work;
}

static const char *kept_string(Check *check, const char *text) {
    return text ? arena_string(&check->file->kept, str_of(text)) : NULL;
}

static Correlation *add_correlation(Check *check, const GoldenSet *set) {
    Correlation *added = LIST_ADD(&check->file->kept, check->result->correlations);
    *added = set->summary;
    added->name = kept_string(check, added->name);
    added->model = kept_string(check, added->model);
    added->load = kept_string(check, added->load);
    added->line = place_of(check, set->at).start.line;
    added->has_line = set->corner_count && load_has_line(&set->corners[0].load);
    return added;
}

void record_correlation(Check *check, const GoldenSet *set, const char *failure) {
    add_correlation(check, set)->failure = kept_string(check, failure);
}

/* "[Test Data] 'open_line'", or "the run of runs.csv:2" */
static const char *title_of(Check *check, const GoldenSet *set) {
    const Correlation *summary = &set->summary;
    if (summary->source == SOURCE_TEST_DATA)
        return arena_format(check->scratch, "[Test Data] %s", QUOTED(str_of(summary->name)));
    if (summary->run)
        return arena_format(check->scratch, "%s of %s", QUOTED(summary->run->file),
                            summary->run->where);
    return arena_format(check->scratch, "the waveforms into %s", summary->load);
}

static Finding *attach_to_set(Check *check, const GoldenSet *set, Finding *finding) {
    if (set->subject)
        set_subject(finding, str_of(set->subject));
    bool is_defined = document_model(check->document, str_of(set->summary.model));
    set_tested_model(finding, is_defined ? set->summary.model : NULL);
    return finding;
}

static void report_failure(Check *check, const GoldenSet *set, const char *reason) {
    attach_to_set(check, set,
                  report(check, &not_simulated, set->at,
                         "%s cannot be compared with a simulation: %s", title_of(check, set),
                         reason));
}

void report_not_simulated(Check *check, const GoldenSet *set, const char *reason) {
    record_correlation(check, set, reason);
    report_failure(check, set, reason);
}

/* "[Rising Waveform Far]", or "the rising edge at the far end" */
static const char *waveform_name(Check *check, const GoldenSet *set, const Agreement *worst) {
    const Block *table = set->tables[worst->edge][worst->probe];
    if (table)
        return arena_format(check->scratch, "[%s]", keyword_name(table->keyword));
    return arena_format(
        check->scratch, "the recorded %s edge at the %s end", edge_name(worst->edge),
        worst->probe == PROBE_NEAR || worst->probe == PROBE_DIFF_NEAR ? "near" : "far");
}

static Finding *report_aspect(Check *check, const GoldenSet *set, const Agreement *worst,
                              Aspect aspect) {
    const Block *table = set->tables[worst->edge][worst->probe];
    const char *name = waveform_name(check, set, worst);
    Finding *finding = NULL;
    if (aspect == ASPECT_LEVEL) {
        double own = worst->golden_level + worst->level_error;
        finding = report(
            check, &level,
            table ? cell_near(check, table, worst->corner,
                              table->table->x[worst->is_level_at_end ? table->table->count - 1 : 0])
                  : set->at,
            "%s %s at %s, but the model settles at %s with this load", name,
            worst->is_level_at_end ? "ends" : "starts", level_apart(worst->golden_level, own).text,
            level_apart(own, worst->golden_level).text);
        add_value(finding, "golden_v", worst->golden_level);
        add_value(finding, "simulated_v", own);
        add_value(finding, "error_v", worst->level_error);
    } else if (aspect == ASPECT_DELAY) {
        finding = report(check, &delay, table ? table->heading : set->at,
                         "the simulation takes %s %s from near to far than %s does",
                         SI(to_digits(fabs(worst->delay_error), 3), "s"),
                         worst->delay_error > 0 ? "longer" : "less", name);
        add_value(finding, "error_s", worst->delay_error);
    } else {
        finding = report(
            check, &shape,
            table ? cell_near(check, table, worst->corner, worst->shape_time) : set->at,
            "the simulation is %s %s %s at %s", SI(to_digits(fabs(worst->shape_error), 3), "V"),
            worst->shape_error > 0 ? "above" : "below", name,
            SI(to_digits(worst->shape_time, 3), "s"));
        add_value(finding, "error_v", worst->shape_error);
        add_value(finding, "time_s", worst->shape_time);
    }
    add_value(finding, "share", agreement_share(worst, aspect));
    add_detail(finding, "%s: off by %s of the %s, and the limit is %s", title_of(check, set),
               PERCENT(agreement_share(worst, aspect)),
               aspect == ASPECT_DELAY ? "edge time" : "swing", PERCENT(aspect_limits[aspect]));
    set_corner(finding, worst->corner);
    if (!table)
        set_site(finding, "%s", golden_table_name(worst->edge, worst->probe));
    return attach_to_set(check, set, finding);
}

/* Folds all differences of one set under one finding. A wrong level explains the other
 * differences. */
static void add_dependencies(Check *check, Finding *finding, const GoldenSet *set,
                             const Agreement *worst, Aspect aspect) {
    Str name = str_of(set->subject ? set->subject : "");
    const Block *table = set->tables[worst->edge][worst->probe];
    Datum levels = {set->at.start, DATUM_GOLDEN_LEVELS, name};
    Datum delays = {set->at.start, DATUM_GOLDEN_DELAYS, name};
    (aspect == ASPECT_LEVEL ? shares : depends_on)(finding, levels);
    if (aspect != ASPECT_LEVEL)
        (aspect == ASPECT_DELAY ? shares : depends_on)(finding, delays);
    if (aspect == ASPECT_SHAPE)
        shares(finding, (Datum){set->at.start, DATUM_GOLDEN_SHAPES, name});
    if (set->summary.source != SOURCE_WAVEFORM)
        return;
    const Model *model = document_model(check->document, str_of(set->summary.model));
    depends_on_table(finding, table, worst->corner);
    depends_on_rows_near(finding, table, worst->corner, worst->shape_time);
    for (size_t i = 0; model && i < model->waveforms.count; i++)
        for (End end = START; end < END_COUNT; end++)
            depends_on(finding, datum_end(&model->waveforms.items[i], worst->corner, end));
}

/* Returns the corner with the worst grade, and among those the one with the largest error. Returns
 * null if all corners agree. */
static const Agreement *worst_corner(const GoldenSet *set, const Replay *replays, EdgeKind edge,
                                     Probe probe, Aspect aspect) {
    const Agreement *worst = NULL;
    for (size_t i = 0; i < set->corner_count; i++) {
        const Agreement *each = &replays[i].of[edge][probe];
        Grade grade = each->grades[aspect];
        if (grade > (worst ? worst->grades[aspect] : GRADE_AGREES) ||
            (worst && grade == worst->grades[aspect] &&
             agreement_share(each, aspect) > agreement_share(worst, aspect)))
            worst = each;
    }
    return worst;
}

static void report_differences(Check *check, const GoldenSet *set, const Replay *replays,
                               const char *cause) {
    for (size_t slot = 0; slot < (size_t)EDGE_COUNT * PROBE_COUNT; slot++) {
        for (Aspect aspect = 0; aspect < ASPECT_COUNT; aspect++) {
            const Agreement *worst = worst_corner(set, replays, (EdgeKind)(slot / PROBE_COUNT),
                                                  (Probe)(slot % PROBE_COUNT), aspect);
            if (!worst)
                continue;
            Finding *finding = report_aspect(check, set, worst, aspect);
            add_dependencies(check, finding, set, worst, aspect);
            if (worst->grades[aspect] == GRADE_DOUBTFUL) {
                set_severity(finding, NOTE);
                add_help(finding, "this need not be a fault, because %s", worst->doubt);
            } else if (set->summary.source == SOURCE_WAVEFORM) {
                add_help(finding,
                         "a simulator uses only the first waveforms of each edge; check that "
                         "this one has the stated fixture, and is of the same circuit");
            }
            if (cause)
                add_help(finding, "%s", cause);
        }
    }
}

void compare_with_golden(Check *check, GoldenSet *set) {
    /* Each run gets its own work limit, because its recording does not count in the file's size. */
    const char *purpose = set->summary.run ? set->summary.run->where : "golden waveforms";
    ReplayContext context = {&check->file->kept, work_left_for(check, purpose),
                             .keeps_curves = check->plan->draw_model != NULL};
    Replay *replays = NEW_ARRAY(check->scratch, Replay, set->corner_count);
    Correlation *correlation = add_correlation(check, set);
    for (size_t i = 0; i < set->corner_count; i++) {
        replays[i] = replay_golden(&context, &set->corners[i]);
        correlation->failure = correlation->failure ? correlation->failure : replays[i].failure;
        correlation->failure = correlation->failure ? correlation->failure : replays[i].missed;
        correlation->edges_found = replays[i].edges_found;
        correlation->edges_compared = replays[i].edges_compared;
        FOR_EACH_AGREEMENT (const Agreement, each, &replays[i])
            *LIST_ADD(&check->file->kept, correlation->agreements) = *each;
    }
    if (correlation->failure)
        report_failure(check, set, correlation->failure);
    report_differences(
        check, set, replays,
        correlation_grade(correlation) == GRADE_DISAGREES ? find_cause(check, set, replays) : NULL);
}

const RuleSet golden_compare_rules = {.rules = RULES(&level, &delay, &shape, &not_simulated)};
