/* Looks for the reason why golden waveforms disagree with the simulation. Each hypothesis changes
 * the waveforms or their circuit, and is accepted only if the simulation then agrees in every
 * corner. */
#include "rules/golden/golden.h"
#include "rules/shared/wording.h"

typedef struct {
    Check *check;
    const GoldenSet *set;
    const Replay *replays;
    ReplayContext context;
    Golden changed[CORNER_COUNT];
} Search;

static Golden *reset_changes(Search *search) {
    return memcpy(search->changed, search->set->corners, sizeof search->changed);
}

#define FOR_EACH_CHANGED(golden, search)                                                           \
    for (Golden *golden = reset_changes(search);                                                   \
         (golden) < (search)->changed + (search)->set->corner_count; (golden)++)

/* Whether the changed set agrees with the simulation. A doubtful difference may remain only if the
 * change removed most of it. If the change brings in a model that IBIS describes less accurately,
 * the grade must be GRADE_AGREES, because such a model could pass as
 * doubtful with any waveform. */
static bool fits(Search *search) {
    const double remaining = 1.0 / 3;
    double allowed = 1;
    for (size_t i = 0; i < search->set->corner_count; i++)
        allowed = fmax(allowed, remaining * replay_excess(&search->replays[i]));
    for (size_t i = 0; i < search->set->corner_count; i++) {
        Replay replay = replay_golden(&search->context, &search->changed[i]);
        const Replay *before = &search->replays[i];
        bool has_new_limit = (replay.limits[RISING] && !before->limits[RISING]) ||
                             (replay.limits[FALLING] && !before->limits[FALLING]);
        if (replay.failure || replay.missed ||
            !(replay_excess(&replay) <= fmax(allowed, i ? CORNER_FACTOR : 1)) ||
            replay_grade(&replay) > (has_new_limit ? GRADE_AGREES : GRADE_DOUBTFUL))
            return false;
    }
    return true;
}

static void exchange(Curve *a, Curve *b) {
    Curve kept = *a;
    *a = *b;
    *b = kept;
}

static const char *try_ends(Search *search) {
    FOR_EACH_CHANGED (golden, search) {
        for (Probe near = PROBE_NEAR; near < PROBE_COUNT; near += 2) {
            exchange(&golden->recorded[near], &golden->recorded[near + 1]);
            for (EdgeKind edge = RISING; edge < EDGE_COUNT; edge++)
                exchange(&golden->tables[edge][near], &golden->tables[edge][near + 1]);
        }
    }
    return fits(search) ? "the waveforms agree if near and far are exchanged" : NULL;
}

static const char *try_edges(Search *search) {
    FOR_EACH_CHANGED (golden, search)
        for (Probe probe = 0; probe < PROBE_COUNT; probe++)
            exchange(&golden->tables[RISING][probe], &golden->tables[FALLING][probe]);
    return !search->set->summary.run && fits(search)
               ? "the waveforms agree if rising and falling are exchanged"
               : NULL;
}

static const char *try_corners(Search *search) {
    if (search->set->corner_count > 1) {
        FOR_EACH_CHANGED (golden, search)
            golden->corner = golden->corner == TYP ? TYP : golden->corner == MIN ? MAX : MIN;
        return fits(search) ? "the waveforms agree if their min and max columns are exchanged"
                            : NULL;
    }
    FOR_EACH_CORNER (corner) {
        reset_changes(search)->corner = corner;
        if (corner != search->set->corners[0].corner && fits(search))
            return arena_format(search->check->scratch, "the waveforms agree with the %s corner",
                                corner_name(corner));
    }
    return NULL;
}

static const char *try_units(Search *search) {
    static const double factors[] = {1e3, 1e-3};
    Arena *arena = search->check->scratch;
    for (size_t i = 0; i < COUNT_OF(factors); i++) {
        FOR_EACH_CHANGED (golden, search) {
            for (Probe probe = 0; probe < PROBE_COUNT; probe++) {
                golden->recorded[probe] = curve_scaled(arena, golden->recorded[probe], factors[i]);
                for (EdgeKind edge = RISING; edge < EDGE_COUNT; edge++)
                    golden->tables[edge][probe] =
                        curve_scaled(arena, golden->tables[edge][probe], factors[i]);
            }
        }
        if (fits(search))
            return arena_format(
                arena, "the waveforms agree if their voltages are 1,000 times %s; check their unit",
                factors[i] > 1 ? "larger" : "smaller");
    }
    return NULL;
}

/* The delay error is a first estimate of the error in Td. Each simulation improves the estimate. */
static const char *try_line_delay(Search *search) {
    enum { ROUNDS = 3 };
    double delay = load_part(&search->set->corners[0].load, P_TD);
    Replay replay = search->replays[0];
    for (int round = 0; round < ROUNDS && delay > 0; round++) {
        double error = NAN;
        FOR_EACH_AGREEMENT (const Agreement, each, &replay)
            error = is_known(each->delay_error) ? each->delay_error : error;
        delay = to_digits(delay - error, 3);
        if (!(delay > 0))
            return NULL;
        FOR_EACH_CHANGED (golden, search)
            load_set_part(&golden->load, P_TD, delay);
        replay = replay_golden(&search->context, &search->changed[0]);
    }
    return delay > 0 && replay_grade(&replay) == GRADE_AGREES && fits(search)
               ? arena_format(search->check->scratch, "the waveforms agree if Td is about %s",
                              SI(to_digits(delay, 2), "s"))
               : NULL;
}

static const char *try_other_models(Search *search) {
    FOR_EACH (const Model, model, search->check->document->models) {
        if (model == search->set->corners[0].drivers[0] || !model_is(model, TYPE_DRIVES))
            continue;
        FOR_EACH_CHANGED (golden, search)
            golden->drivers[0] = model;
        if (fits(search))
            return arena_format(search->check->scratch,
                                "the waveforms agree with the model %s of this file",
                                QUOTED(model->name));
        if (!*search->context.work_left)
            break;
    }
    return NULL;
}

static const char *try_other_loads(Search *search) {
    const Document *document = search->check->document;
    FOR_EACH (const MapEntry, entry, document->block_named[KW_TEST_LOAD].entries) {
        TestLoad load = load_of_block(search->check->scratch, document, entry->value);
        if (load.is_differential != search->set->corners[0].load.is_differential)
            continue;
        FOR_EACH_CHANGED (golden, search)
            golden->load = load;
        if (fits(search))
            return arena_format(search->check->scratch,
                                "the waveforms agree with the [Test Load] %s of this file",
                                QUOTED(entry->key));
        if (!*search->context.work_left)
            break;
    }
    return NULL;
}

static const char *try_missing_corner(Search *search) {
    const Model *model = search->set->corners[0].drivers[0];
    Circuit circuit;
    circuit_build(&circuit, search->check->scratch, model);
    Corner lacking = TYP;
    for (size_t i = 0; i < search->set->corner_count; i++) {
        Corner corner = search->set->corners[i].corner;
        if (replay_grade(&search->replays[i]) < GRADE_DISAGREES)
            continue;
        if (circuit_has_corner(&circuit, corner))
            return NULL;
        lacking = corner;
    }
    return arena_format(
        search->check->scratch,
        "the model's I-V tables have no %s column, so a simulator takes typ; add that corner",
        corner_name(lacking));
}

const char *find_cause(Check *check, const GoldenSet *set, const Replay *replays) {
    static const char *(*const hypotheses[])(Search *) = {
        try_missing_corner, try_edges,      try_ends,         try_corners,
        try_units,          try_line_delay, try_other_models, try_other_loads};
    if (set->summary.source == SOURCE_WAVEFORM)
        return NULL;
    Search search = {check, set, replays,
                     .context = {check->scratch, work_left_for(check, "causes"), false}};
    const char *cause = NULL;
    for (size_t i = 0; i < COUNT_OF(hypotheses) && !cause && *search.context.work_left; i++)
        cause = hypotheses[i](&search);
    return cause;
}
