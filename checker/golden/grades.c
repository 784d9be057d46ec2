/* Decides which differences show a fault. IBIS sets no limits. These leave room for what its buffer
 * model cannot do: a sound model with all its waveforms stays within half of each in typ. */
#include "checker/golden/replay.h"

const double aspect_limits[ASPECT_COUNT] = {
    [ASPECT_LEVEL] = 0.05, /* of the swing */
    [ASPECT_DELAY] = 0.10, /* of the far end's edge time */
    [ASPECT_SHAPE] = 0.10, /* of the swing */
};

/* One edge can differ by an effect that IBIS lacks, such as the overshoot of a bipolar output. A
 * wrong load or C_comp shows in both edges. */
static const double ONE_EDGE_FACTORS[ASPECT_COUNT] = {[ASPECT_DELAY] = 2, [ASPECT_SHAPE] = 3};

/* No limit of IBIS explains an error of this share of the swing. */
static const double OTHER_WAVEFORM = 0.75;

/* How many times its limit an error is; 0 if it is not known. */
static double times_limit(const Agreement *agreement, Aspect aspect) {
    return fmax(0, agreement_share(agreement, aspect) / aspect_limits[aspect]);
}

/* IBIS models each line of a pair by itself, so it gets their common mode only roughly. */
static bool is_beside_difference(const Replay *replay, const Agreement *agreement) {
    bool has_difference = false;
    FOR_EACH_AGREEMENT (const Agreement, each, replay)
        has_difference |= each->probe >= PROBE_DIFF_NEAR;
    return has_difference && agreement->probe < PROBE_DIFF_NEAR;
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
        if (!is_beside_difference(replay, each))
            worst = fmax(worst, agreement_excess(each));
    return worst;
}

static double worst_of_edge(const Replay *replay, EdgeKind edge, Aspect aspect) {
    double worst = 0;
    FOR_EACH_AGREEMENT (const Agreement, each, replay)
        if (each->edge == edge && !is_beside_difference(replay, each))
            worst = fmax(worst, times_limit(each, aspect));
    return worst;
}

/* The common mode of current sources depends on small differences between them. */
static bool is_line_of_current_mode_pair(const Golden *golden, const Agreement *agreement) {
    return golden->load.is_differential && agreement->probe < PROBE_DIFF_NEAR &&
           model_is_current_mode(golden->drivers[0]);
}

/* Why a difference that is over its limit need not be a fault; null if it is one. */
static const char *doubt_about(const Replay *replay, const Golden *golden,
                               const Agreement *agreement, Aspect aspect) {
    double size = times_limit(agreement, aspect);
    double required = golden->corner == TYP ? 1 : CORNER_FACTOR;
    /* No error of the common mode is as large as the swing. */
    bool may_be_common_mode = aspect == ASPECT_DELAY || agreement_share(agreement, aspect) < 1;
    if (golden->doubt)
        return golden->doubt;
    if (may_be_common_mode &&
        (is_beside_difference(replay, agreement) ||
         (aspect != ASPECT_LEVEL && is_line_of_current_mode_pair(golden, agreement))))
        return "IBIS gives the common mode of a pair only roughly";
    if (aspect == ASPECT_LEVEL)
        return NULL;
    if (replay->limits[agreement->edge] &&
        (aspect == ASPECT_DELAY || agreement_share(agreement, aspect) < OTHER_WAVEFORM))
        return replay->limits[agreement->edge];
    if (aspect == ASPECT_DELAY && fabs(agreement->delay_error) < agreement->row_spacing / 2)
        return "the golden points are too far apart to show so small a time";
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
            const char *doubt = doubt_about(replay, golden, each, aspect);
            each->grades[aspect] = doubt ? GRADE_DOUBTFUL : GRADE_DISAGREES;
            each->doubt = doubt ? doubt : each->doubt;
        }
    }
}
