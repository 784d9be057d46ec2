/* Decides which differences indicate a fault. IBIS sets no limits. The limits here allow for the
 * approximations of the IBIS buffer model: a correct model with all its waveforms stays within half
 * of each limit in typ. */
#include "checker/golden/replay.h"

const double aspect_limits[ASPECT_COUNT] = {
    [ASPECT_LEVEL] = 0.05, /* of the swing */
    [ASPECT_DELAY] = 0.10, /* of the far end's edge time */
    [ASPECT_SHAPE] = 0.10, /* of the swing */
};

/* One edge can differ because of an effect that IBIS does not model, such as the overshoot of a
 * bipolar output, so its limits are wider by these factors. A wrong load or C_comp affects both
 * edges. */
static const double ONE_EDGE_FACTORS[ASPECT_COUNT] = {[ASPECT_DELAY] = 2, [ASPECT_SHAPE] = 3};

/* An error of this fraction of the swing is too large to come from a limitation of IBIS. */
static const double GROSS_ERROR = 0.75;

/* Returns an error as a multiple of its limit, or 0 if the error is not known. */
static double times_limit(const Agreement *agreement, Aspect aspect) {
    return fmax(0, agreement_share(agreement, aspect) / aspect_limits[aspect]);
}

/* Returns true for a single-ended probe if a differential probe is also compared. IBIS models each
 * line of a pair separately, so its common mode is only approximate. */
static bool is_single_ended_probe_of_pair(const Replay *replay, const Agreement *agreement) {
    bool has_differential_probe = false;
    FOR_EACH_AGREEMENT (const Agreement, each, replay)
        has_differential_probe |= each->probe >= PROBE_DIFF_NEAR;
    return has_differential_probe && agreement->probe < PROBE_DIFF_NEAR;
}

double agreement_excess(const Agreement *agreement) {
    double worst = 0;
    for (Aspect aspect = 0; aspect < ASPECT_COUNT; aspect++)
        worst = fmax(worst, times_limit(agreement, aspect));
    return worst;
}

double replay_excess(const Replay *replay) {
    double worst = NAN;
    FOR_EACH_AGREEMENT (const Agreement, each, replay)
        if (!is_single_ended_probe_of_pair(replay, each))
            worst = fmax(worst, agreement_excess(each));
    return worst;
}

static double worst_of_edge(const Replay *replay, EdgeKind edge, Aspect aspect) {
    double worst = 0;
    FOR_EACH_AGREEMENT (const Agreement, each, replay)
        if (each->edge == edge && !is_single_ended_probe_of_pair(replay, each))
            worst = fmax(worst, times_limit(each, aspect));
    return worst;
}

/* The common mode of current sources depends on small differences between them. */
static bool is_line_of_current_mode_pair(const Golden *golden, const Agreement *agreement) {
    return golden->load.is_differential && agreement->probe < PROBE_DIFF_NEAR &&
           model_is_current_mode(golden->drivers[0]);
}

/* Returns the reason why a difference over its limit may not be a fault, or null if it is a
 * fault. */
static const char *reason_for_doubt(const Replay *replay, const Golden *golden,
                                    const Agreement *agreement, Aspect aspect) {
    double size = times_limit(agreement, aspect);
    double required = golden->corner == TYP ? 1 : CORNER_FACTOR;
    /* A common-mode error is never as large as the swing. */
    bool may_be_common_mode = aspect == ASPECT_DELAY || agreement_share(agreement, aspect) < 1;
    if (golden->doubt)
        return golden->doubt;
    if (may_be_common_mode &&
        (is_single_ended_probe_of_pair(replay, agreement) ||
         (aspect != ASPECT_LEVEL && is_line_of_current_mode_pair(golden, agreement))))
        return "IBIS gives the common mode of a pair only roughly";
    if (aspect == ASPECT_LEVEL)
        return NULL;
    if (replay->limits[agreement->edge] &&
        (aspect == ASPECT_DELAY || agreement_share(agreement, aspect) < GROSS_ERROR))
        return replay->limits[agreement->edge];
    if (aspect == ASPECT_DELAY && fabs(agreement->delay_error) < agreement->row_spacing / 2)
        return "the golden points are too far apart to resolve such a small delay";
    if (size > ONE_EDGE_FACTORS[aspect])
        return NULL;
    if (size <= required)
        return "IBIS is less exact in min and max";
    return worst_of_edge(replay, opposite_edge(agreement->edge), aspect) > required
               ? NULL
               : "only one edge shows it";
}

void replay_set_grades(Replay *replay, const Golden *golden) {
    FOR_EACH_AGREEMENT (Agreement, each, replay) {
        for (Aspect aspect = golden->ignores_level ? ASPECT_DELAY : 0; aspect < ASPECT_COUNT;
             aspect++) {
            if (!(times_limit(each, aspect) > 1))
                continue;
            const char *doubt = reason_for_doubt(replay, golden, each, aspect);
            each->grades[aspect] = doubt ? GRADE_DOUBTFUL : GRADE_DISAGREES;
            each->doubt = doubt ? doubt : each->doubt;
        }
    }
}
