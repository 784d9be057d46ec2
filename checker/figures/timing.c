/* How long the waveforms of a model are, and which part of them holds the edges. */
#include "checker/figures/description.h"

/* A supply current has spikes of many times its DC level, so the tolerance for its settling is
 * wider by this factor. */
static const double CURRENT_SLACK = 2.5;

/* [Initial Delay] is subtracted from the times, which need not start at 0 (section 6.1). */
static double own_length(const Circuit *circuit, Corner corner) {
    const Model *model = circuit->model;
    double delay =
        range_of_parameter(block_child(model->block, KW_INITIAL_DELAY), P_V_T).at[corner];
    double longest = NAN;
    for (size_t i = 0; i < model->waveforms.count; i++) {
        Curve curve = circuit->edges[i].at[corner].curve;
        if (curve.count)
            longest = fmax(longest, curve.x[curve.count - 1] - fmax(delay, curve.x[0]));
    }
    return longest;
}

static void include(TimeSpan *span, Curve curve, double distance) {
    span->from = fmin(span->from, curve_leaves_start(curve, distance));
    span->until = fmax(span->until, curve_settles(curve, distance));
}

TimeSpan active_span(Arena *arena, const Circuit *circuit, Corner only, double share) {
    TimeSpan span = {NAN, NAN};
    for (size_t i = 0; i < circuit->model->waveforms.count; i++) {
        const Block *current =
            block_child(circuit->model->waveforms.items[i].block, KW_COMPOSITE_CURRENT);
        FOR_EACH_CORNER (corner) {
            const Edge *edge = &circuit->edges[i].at[corner];
            if ((only != CORNER_COUNT && corner != only) || !is_known(edge->begins))
                continue;
            include(&span, edge->curve, share * fabs(edge->swing));
            Curve curve =
                curve_of_table(arena, table_is_usable(current) ? current->table : NULL, corner);
            if (curve.count > 1)
                include(&span, curve,
                        CURRENT_SLACK * share *
                            curve_peak(curve, curve.x[0], curve.x[curve.count - 1]));
        }
    }
    return span;
}

static double active_length(Arena *arena, const Circuit *circuit, Corner corner) {
    TimeSpan span = active_span(arena, circuit, corner, EDGE_AT_REST);
    return span.until - span.from;
}

/* The stages and their delays must fit into one pulse (section 6.1). */
static double length_of_stages(Arena *arena, const Model *top, Corner corner, bool is_trimmed) {
    double longest = NAN;
    double idle = NAN; /* time can be trimmed only where every stage is idle */
    for (size_t i = 0; i < top->stages.count && i < MAX_STAGES; i++) {
        const ScheduleRow *stage = &top->stages.items[i];
        if (!stage->model)
            continue;
        Circuit circuit;
        circuit_build(&circuit, arena, stage->model);
        TimeSpan active = active_span(arena, &circuit, corner, EDGE_AT_REST);
        double length = is_trimmed ? active.until : own_length(&circuit, corner);
        idle = fmin(idle, is_trimmed && is_known(active.from) ? active.from : 0);
        for (size_t column = RISE_ON; column <= FALL_OFF; column++) {
            double ramp =
                model_ramp_time(stage->model, column == RISE_ON || column == FALL_OFF, corner) /
                (EDGE_TO - EDGE_FROM);
            longest =
                fmax(longest, row_number(stage->row, column) + (is_known(length) ? length : ramp));
        }
    }
    return longest - idle;
}

double switching_length(Arena *arena, const Circuit *circuit, Corner corner) {
    return circuit->model->stages.count ? length_of_stages(arena, circuit->model, corner, false)
                                        : own_length(circuit, corner);
}

double trimmed_length(Arena *arena, const Circuit *circuit, Corner corner) {
    return circuit->model->stages.count ? length_of_stages(arena, circuit->model, corner, true)
                                        : active_length(arena, circuit, corner);
}
