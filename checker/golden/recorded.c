/* Replays a recording with many edges. The simulated driver gets the same bit pattern, so an edge
 * that starts while the net still rings is compared with a simulated edge that does the same. */
#include "checker/golden/replay.h"
#include "checker/golden/transitions.h"

enum { MAX_EDGES = 32 };            /* later edges add no information */
enum { SETTLING_EDGES = 2 };        /* not compared, if the recording does not start at rest */
static const double AT_REST = 0.02; /* of the swing; how near to its DC level the net must be */
static const double FLAT = 0.1;     /* of the swing; the noise allowed before the first edge */

typedef struct {
    const ReplayContext *context;
    Arena *scratch;
    const Net *net;
    const Curve *recorded;
    Probe lead; /* the probe whose edges give the stimulus */
    Levels levels;
    Transitions edges;
    Probe source; /* the probe in which the edges were found */
    bool starts_at_rest;
    size_t first_compared, compared;
    double rest_voltage;
    double end;                           /* the end of the time that is compared */
    Edge single[EDGE_COUNT][PROBE_COUNT]; /* the simulation of one edge from rest */
    double starts[MAX_EDGES];             /* the times of the stimulus edges in the recording */
    Transient simulated;                  /* its time 0 is starts[0] */
} Pattern;

static bool is_flat_until(const Pattern *pattern, double until, double share) {
    double swing = pattern->levels.high - pattern->levels.low;
    for (const Curve *curve = pattern->recorded; curve < pattern->recorded + PROBE_COUNT; curve++)
        for (size_t i = 0; i < curve->count && curve->x[i] < until; i++)
            if (fabs(curve->y[i] - curve->y[0]) > share * swing)
                return false;
    return true;
}

/* A simulator starts from the DC solution at time 0. Any other recording must be flat for longer
 * than a plateau between two reflections. */
static bool starts_at_rest(const Pattern *pattern) {
    const Transition *first = pattern->edges.items;
    double start = pattern->recorded[pattern->lead].x[0];
    double edge_time = pattern->net->drivers[0].timing[first->edge].edge_time;
    double until =
        fmax((start + first->begins) / 2 - edge_time, start + (first->begins - start) / 4);
    double plateau = 2 * long_line_delay(pattern->net, first->edge) + edge_time;
    if (start == 0 && is_flat_until(pattern, until, AT_REST / 4))
        return true;
    return start + plateau < first->begins &&
           is_flat_until(pattern, fmax(until, start + plateau), FLAT);
}

/* Returns the longest time that any edge has for settling before the next edge or the end. */
static double longest_pause(const Pattern *pattern) {
    double longest = 0;
    for (size_t i = 0; i < pattern->edges.count; i++) {
        double next =
            i + 1 < pattern->edges.count ? pattern->edges.items[i + 1].begins : pattern->end;
        longest = fmax(longest, next - pattern->edges.items[i].begins);
    }
    return longest;
}

/* Returns how much later an edge reaches `probe` than the leading probe. */
static double flight_time(const Pattern *pattern, EdgeKind edge, Probe probe) {
    return fmax(0, pattern->single[edge][probe].from - pattern->single[edge][pattern->lead].from);
}

/* An edge that does not reach its full level passes 20% of its own swing earlier than a full edge
 * does. Returns that time difference. */
static double head_start(const Pattern *pattern, const Transition *edge) {
    const Edge *whole = &pattern->single[edge->edge][pattern->source];
    double share = (edge->to - edge->from) / (whole->curve.y[0] + whole->swing - edge->from);
    if (!(share > 0 && share < 1))
        return 0;
    double voltage = whole->curve.y[0] + EDGE_FROM * share * whole->swing;
    return fmax(0, whole->from - curve_crossing(whole->curve, voltage, edge->edge == RISING));
}

/* Times each stimulus edge so that the simulated edge begins together with the recorded one. */
static const char *find_starts(Pattern *pattern) {
    double latency[EDGE_COUNT];
    for (EdgeKind edge = RISING; edge < EDGE_COUNT; edge++) {
        double duration = pattern->net->drivers[0].timing[edge].end + longest_pause(pattern) +
                          fmax(load_part(&pattern->net->load, P_TD), 0);
        double rest = edge == RISING ? pattern->levels.low : pattern->levels.high;
        rest = pattern->lead < PROBE_DIFF_NEAR ? rest : NAN;
        pattern->rest_voltage = edge == pattern->edges.items[0].edge ? rest : pattern->rest_voltage;
        Transient single = simulate_edge(pattern->scratch, pattern->net, edge, duration, rest,
                                         pattern->context->work_left);
        if (single.failure)
            return single.failure;
        for (Probe probe = 0; probe < PROBE_COUNT; probe++)
            pattern->single[edge][probe] = edge_of(single.at[probe]);
        Curve lead = single.at[pattern->lead];
        Transitions own = transitions_of(pattern->scratch, lead, levels_of(lead));
        latency[edge] = own.count ? own.items[0].begins : 0;
    }
    for (size_t i = 0; i < pattern->edges.count; i++) {
        Transition *edge = &pattern->edges.items[i];
        double flight = flight_time(pattern, edge->edge, pattern->source);
        edge->begins -= flight;
        edge->arrives -= flight;
        pattern->starts[i] = edge->begins - latency[edge->edge] + head_start(pattern, edge);
    }
    return NULL;
}

static const char *simulate_pattern(Pattern *pattern) {
    double *times = NEW_ARRAY(pattern->scratch, double, pattern->edges.count);
    for (size_t i = 1; i < pattern->edges.count; i++)
        times[i] = fmax(times[i - 1], pattern->starts[i] - pattern->starts[0]);
    Stimulus stimulus = {pattern->edges.items[0].edge, times, pattern->edges.count};
    double duration =
        pattern->end - pattern->starts[0] + 2 * fmax(load_part(&pattern->net->load, P_TD), 0);
    pattern->simulated = simulate(pattern->scratch, pattern->net, stimulus, duration,
                                  pattern->rest_voltage, pattern->context->work_left);
    return pattern->simulated.failure;
}

static double own_edge_time(const Pattern *pattern, EdgeKind edge, Probe probe) {
    double time = edge_time(&pattern->single[edge][probe]);
    return time > 0 ? time : pattern->net->drivers[0].timing[edge].edge_time;
}

/* Returns a time shortly before an edge reaches a probe. */
static double window_start(const Pattern *pattern, size_t index, Probe probe) {
    Curve curve = pattern->recorded[probe];
    if (index == pattern->edges.count)
        return fmin(pattern->end, curve.x[curve.count - 1]);
    const Transition *edge = &pattern->edges.items[index];
    double pause = index ? edge->begins - edge[-1].begins : INFINITY;
    double start = edge->begins + flight_time(pattern, edge->edge, probe) -
                   fmin(own_edge_time(pattern, edge->edge, probe), pause / 3);
    return fmax(curve.x[0], fmin(start, curve.x[curve.count - 1]));
}

static Window window_of(const Pattern *pattern, size_t index, Probe probe) {
    const Transition *edge = &pattern->edges.items[index];
    double flight = flight_time(pattern, edge->edge, probe);
    double own = own_edge_time(pattern, edge->edge, probe);
    double fastest = pattern->net->drivers[0].timing[edge->edge].edge_time;
    /* A slow simulated edge must not widen the tolerance in time for a fast recorded one. */
    double tolerated = probe == pattern->source
                           ? fmin(own, fmax(fastest, 2 * (edge->arrives - edge->begins)))
                           : own;
    /* The search must not reach the next edge of the same direction. */
    double reach = own + (edge->arrives - edge->begins) + 2 * flight;
    reach = index + 1 < pattern->edges.count ? fmin(reach, edge[1].begins - edge->begins) : reach;
    reach = index ? fmin(reach, edge->begins - edge[-1].begins) : reach;
    return (Window){pattern->recorded[probe],
                    pattern->simulated.at[probe],
                    window_start(pattern, index, probe),
                    window_start(pattern, index + 1, probe),
                    edge->begins + flight,
                    edge->begins + flight + own,
                    tolerated,
                    pattern->starts[0] - reach,
                    pattern->starts[0] + reach,
                    long_line_delay(pattern->net, edge->edge)};
}

/* Measures the level as the mean over the last part of the pause before an edge, which averages out
 * noise and ringing. If `index` is the number of edges, the pause after the last edge is used. */
static void measure_level(const Pattern *pattern, size_t index, Probe probe, Agreement *agreement) {
    const Transition *edges = pattern->edges.items;
    bool is_at_end = index == pattern->edges.count;
    EdgeKind next = is_at_end ? opposite_edge(edges[index - 1].edge) : edges[index].edge;
    Curve recorded = pattern->recorded[probe];
    double to = window_start(pattern, index, pattern->lead);
    double from = index ? to - (to - edges[index - 1].begins) / 4 : recorded.x[0];
    to = index ? to : (from + to) / 2;
    double own = mean_between(pattern->simulated.at[probe], from - pattern->starts[0],
                              to - pattern->starts[0]);
    double golden = mean_between(recorded, from, to);
    if ((!index && !pattern->starts_at_rest) ||
        fabs(own - pattern->single[next][probe].curve.y[0]) > AT_REST * agreement->swing ||
        fabs(own - golden) <= fabs(agreement->level_error))
        return;
    agreement->golden_level = golden;
    agreement->level_error = own - golden;
    agreement->is_level_at_end = is_at_end;
}

static void compare_probe(Replay *replay, const Pattern *pattern, Probe probe,
                          double *lead_shifts) {
    Window worst[EDGE_COUNT] = {0};
    Levels levels = levels_of(pattern->recorded[probe]);
    for (size_t i = pattern->first_compared; i < pattern->first_compared + pattern->compared; i++) {
        Window window = window_of(pattern, i, probe);
        if (window.edge_to > pattern->end && probe != pattern->lead) /* edge not yet arrived */
            continue;
        Agreement agreement = agreement_measure(&window);
        EdgeKind edge = pattern->edges.items[i].edge;
        /* One edge of a fast pattern moves by less than the swing. */
        agreement.swing = fmax(agreement.swing, fmin(fabs(pattern->single[edge][probe].swing),
                                                     levels.high - levels.low));
        measure_level(pattern, i, probe, &agreement);
        if (i + 1 == pattern->edges.count)
            measure_level(pattern, i + 1, probe, &agreement);
        if (probe == pattern->lead)
            lead_shifts[i] = agreement.first_shift;
        else
            agreement.delay_error = lead_shifts[i] - agreement.first_shift;
        if (!(replay->of[edge][probe].swing > 0) ||
            agreement_excess(&agreement) > agreement_excess(&replay->of[edge][probe])) {
            replay->of[edge][probe] = agreement;
            worst[edge] = window;
        }
    }
    if (!(replay->of[RISING][probe].swing > 0 || replay->of[FALLING][probe].swing > 0))
        replay->missed = "the run ends before a simulated edge reaches the far end";
    for (EdgeKind edge = RISING; pattern->context->keeps_curves && edge < EDGE_COUNT; edge++)
        if (replay->of[edge][probe].swing > 0)
            agreement_keep_curves(pattern->context->arena, &replay->of[edge][probe], &worst[edge]);
}

/* The recording may end in the middle of another edge, which the simulation does not have, so that
 * part is left out. Any part of the tail that is longer than such an edge is still compared. */
static void leave_out_next_edge(Pattern *pattern) {
    Curve curve = pattern->recorded[pattern->lead];
    const Transition *last = &pattern->edges.items[pattern->edges.count - 1];
    double level = last->edge == RISING ? pattern->levels.high : pattern->levels.low;
    double swing = pattern->levels.high - pattern->levels.low;
    size_t row = curve.count - 1;
    while (row && (curve.x[row] > pattern->end || fabs(curve.y[row] - level) > EDGE_FROM * swing))
        row--;
    double next = own_edge_time(pattern, opposite_edge(last->edge), pattern->lead);
    double longest = 2 * (next / (EDGE_TO - EDGE_FROM) + long_line_delay(pattern->net, last->edge));
    pattern->end = fmax(last->arrives, fmax(curve.x[row], pattern->end - longest) - next);
}

/* The first estimates of the stimulus times come from one threshold. They are refined by the shift
 * that best fits each whole edge. */
static const char *time_stimulus(Pattern *pattern) {
    enum { MAX_ROUNDS = 3 };
    const double exact = 0.25; /* of an edge time; a smaller correction ends the iteration */
    const char *failure = simulate_pattern(pattern);
    bool is_exact = false;
    for (int round = 0; round < MAX_ROUNDS && !is_exact && !failure; round++) {
        double corrections[MAX_EDGES] = {0};
        is_exact = true;
        for (size_t i = 0; i < pattern->edges.count; i++) {
            Window window = window_of(pattern, i, pattern->source);
            corrections[i] = agreement_measure(&window).first_shift - pattern->starts[0];
            is_exact &=
                fabs(corrections[i]) <
                exact * pattern->net->drivers[0].timing[pattern->edges.items[i].edge].edge_time;
        }
        for (size_t i = 0; i < pattern->edges.count; i++)
            pattern->starts[i] += corrections[i];
        failure = simulate_pattern(pattern);
    }
    return failure;
}

static void note_overclocking(Replay *replay, const Pattern *pattern) {
    for (size_t i = 0; i + 1 < pattern->edges.count; i++) {
        const Transition *edge = &pattern->edges.items[i];
        const DriverTiming *timing = &pattern->net->drivers[0].timing[edge->edge];
        if (edge[1].begins - edge->begins < 2 * timing->edge_time && !replay->limits[edge[1].edge])
            replay->limits[edge[1].edge] =
                "an edge of the run starts before the driver has finished the previous edge";
    }
}

static void choose_edges(Replay *replay, Pattern *pattern) {
    size_t count = pattern->edges.count;
    pattern->starts_at_rest = starts_at_rest(pattern);
    if (!pattern->starts_at_rest && count > 2)
        pattern->first_compared = count > 2 + SETTLING_EDGES ? SETTLING_EDGES : 1;
    else if (!pattern->starts_at_rest && !replay->limits[pattern->edges.items[0].edge])
        replay->limits[pattern->edges.items[0].edge] = "the run does not start at rest";
    pattern->compared = count - pattern->first_compared;
    /* A last edge that is cut off is compared only if no other edge has its direction. */
    const Transition *last = &pattern->edges.items[count - 1];
    pattern->compared -=
        pattern->compared > 2 &&
        pattern->end - last->arrives < own_edge_time(pattern, last->edge, pattern->lead);
    replay->edges_compared = pattern->compared;
}

static Replay replay_pattern(Replay replay, Pattern pattern) {
    replay.edges_found = pattern.edges.count;
    if (pattern.edges.count > MAX_EDGES) {
        pattern.end = pattern.edges.items[MAX_EDGES].begins;
        pattern.edges.count = MAX_EDGES;
    }
    replay.failure = pattern.edges.items ? find_starts(&pattern) : "the waveform has no edge";
    if (replay.failure)
        return replay;
    leave_out_next_edge(&pattern);
    choose_edges(&replay, &pattern);
    replay.failure = time_stimulus(&pattern);
    double lead_shifts[MAX_EDGES] = {0};
    for (Probe probe = pattern.lead; probe < PROBE_COUNT && !replay.failure; probe++)
        if (pattern.recorded[probe].count && pattern.simulated.at[probe].count)
            compare_probe(&replay, &pattern, probe, lead_shifts);
    note_overclocking(&replay, &pattern);
    return replay;
}

/* The stimulus is not recorded, and a fast pattern has edges that do not reach both levels. If the
 * edges that were found first give a disagreement, other probes and thresholds are tried for
 * finding edges. Another result is accepted only if it removes most of the difference. */
static void try_other_edge_thresholds(Replay *replay, Replay blank, Pattern pattern) {
    static const double least_moves[] = {0.5, 0.3, 0.15, 0.07}; /* of the swing */
    for (Probe probe = PROBE_COUNT; probe-- > pattern.lead;) {
        Curve curve = pattern.recorded[probe];
        Levels levels = curve.count ? levels_of(curve) : (Levels){0};
        size_t tried = 0;
        for (size_t i = 0; i < COUNT_OF(least_moves) && replay_excess(replay) > 1; i++) {
            pattern.source = probe;
            pattern.edges =
                moves_of(pattern.scratch, curve, least_moves[i] * (levels.high - levels.low));
            if (pattern.edges.count == tried)
                continue;
            tried = pattern.edges.count;
            Replay other = replay_pattern(blank, pattern);
            bool has_new_limit = other.limits[RISING] != replay->limits[RISING] ||
                                 other.limits[FALLING] != replay->limits[FALLING];
            if (!other.failure && !other.missed &&
                replay_excess(&other) < (has_new_limit ? 1 : replay_excess(replay) / 2))
                *replay = other;
        }
    }
}

void replay_recording(Replay *replay, const ReplayContext *context, Arena *scratch, const Net *net,
                      const Golden *golden) {
    Pattern pattern = {context, scratch, net, .recorded = golden->recorded};
    while (pattern.lead < PROBE_COUNT && !golden->recorded[pattern.lead].count)
        pattern.lead++;
    if (pattern.lead == PROBE_COUNT)
        return;
    Curve lead = golden->recorded[pattern.lead];
    pattern.source = pattern.lead;
    pattern.levels = levels_of(lead);
    pattern.edges = transitions_of(scratch, lead, pattern.levels);
    pattern.end = lead.x[lead.count - 1];
    Replay blank = *replay;
    *replay = replay_pattern(blank, pattern);
    if (!replay->failure)
        try_other_edge_thresholds(replay, blank, pattern);
}
