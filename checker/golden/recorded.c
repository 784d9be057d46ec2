/* Replays a recording with many edges. The driver is given the same pattern, so an edge that starts
 * while the net still rings is compared with one that does so too. */
#include "checker/golden/replay.h"
#include "checker/golden/transitions.h"

enum { MAX_EDGES = 32 };            /* the later ones show nothing new */
enum { SETTLING_EDGES = 2 };        /* not compared, if the recording does not start at rest */
static const double AT_REST = 0.02; /* of the swing; how near to its DC level the net must be */
static const double FLAT = 0.1;     /* of the swing; how far a lead-in at rest moves, with noise */

typedef struct {
    const ReplayContext *context;
    Arena *scratch;
    const Net *net;
    const Curve *recorded;
    Probe lead; /* the probe whose edges give the stimulus */
    Levels levels;
    Transitions edges;
    size_t first_compared, compared;
    double rest_voltage;
    double end;                           /* of the time that is compared */
    Edge single[EDGE_COUNT][PROBE_COUNT]; /* the simulation of one edge from rest */
    double starts[MAX_EDGES];             /* of the stimulus, in the time of the recording */
    Transient simulated;                  /* its time 0 is the first of those */
} Pattern;

static bool starts_at_rest(const Pattern *pattern) {
    Curve curve = pattern->recorded[pattern->lead];
    const Transition *first = pattern->edges.items;
    double until = (curve.x[0] + first->begins - (first->arrives - first->begins)) / 2;
    double swing = pattern->levels.high - pattern->levels.low;
    for (size_t i = 0; i < curve.count && curve.x[i] < until; i++)
        if (fabs(curve.y[i] - curve.y[0]) > FLAT * swing)
            return false;
    /* A pause that is no longer than the next ones may be a part of the pattern. */
    return pattern->edges.count < 2 || until > curve.x[0];
}

/* The length of the longest pause that an edge has for settling. */
static double longest_pause(const Pattern *pattern) {
    double longest = 0;
    for (size_t i = 0; i < pattern->edges.count; i++) {
        double next =
            i + 1 < pattern->edges.count ? pattern->edges.items[i + 1].begins : pattern->end;
        longest = fmax(longest, next - pattern->edges.items[i].begins);
    }
    return longest;
}

/* Each stimulus starts so that its edge begins when the recorded one does. */
static const char *find_starts(Pattern *pattern) {
    double latency[EDGE_COUNT];
    for (EdgeKind edge = RISING; edge < EDGE_COUNT; edge++) {
        double duration = pattern->net->drivers[0].timing[edge].end + longest_pause(pattern) +
                          fmax(load_part(&pattern->net->load, P_TD), 0);
        Curve lead = pattern->recorded[pattern->lead];
        double rest = edge == RISING ? pattern->levels.low : pattern->levels.high;
        rest = pattern->lead < PROBE_DIFF_NEAR ? rest : NAN;
        pattern->rest_voltage = edge == pattern->edges.items[0].edge ? rest : pattern->rest_voltage;
        Transient single = simulate_edge(pattern->scratch, pattern->net, edge, duration, rest,
                                         pattern->context->work_left);
        if (single.failure)
            return single.failure;
        for (Probe probe = 0; probe < PROBE_COUNT; probe++)
            pattern->single[edge][probe] = edge_of(single.at[probe]);
        lead = single.at[pattern->lead];
        Transitions own = transitions_of(pattern->scratch, lead, levels_of(lead));
        latency[edge] = own.count ? own.items[0].begins : 0;
    }
    for (size_t i = 0; i < pattern->edges.count; i++)
        pattern->starts[i] = pattern->edges.items[i].begins - latency[pattern->edges.items[i].edge];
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

/* How much later than the leading probe this one moves. */
static double flight_time(const Pattern *pattern, EdgeKind edge, Probe probe) {
    return fmax(0, pattern->single[edge][probe].from - pattern->single[edge][pattern->lead].from);
}

/* A little before an edge reaches a probe. */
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
                    own,
                    pattern->starts[0] - reach,
                    pattern->starts[0] + reach};
}

/* Means over the last part of the pause before the edge, so that noise and ringing drop out. */
static void measure_level(const Pattern *pattern, size_t index, Probe probe, Agreement *agreement) {
    const Transition *edge = &pattern->edges.items[index];
    Curve recorded = pattern->recorded[probe];
    double to = window_start(pattern, index, pattern->lead);
    double from = index ? to - (to - edge[-1].begins) / 4 : recorded.x[0];
    to = index ? to : (from + to) / 2;
    double own = mean_between(pattern->simulated.at[probe], from - pattern->starts[0],
                              to - pattern->starts[0]);
    if (fabs(own - pattern->single[edge->edge][probe].curve.y[0]) > AT_REST * agreement->swing)
        return;
    agreement->golden_level = mean_between(recorded, from, to);
    agreement->level_error = own - agreement->golden_level;
}

static double badness(const Agreement *agreement) {
    double worst = 0;
    for (Aspect aspect = 0; aspect < ASPECT_COUNT; aspect++)
        worst = fmax(worst, agreement_share(agreement, aspect) / aspect_limits[aspect]);
    return worst;
}

static void compare_probe(Replay *replay, const Pattern *pattern, Probe probe,
                          double *lead_shifts) {
    Window worst[EDGE_COUNT] = {0};
    for (size_t i = pattern->first_compared; i < pattern->first_compared + pattern->compared; i++) {
        Window window = window_of(pattern, i, probe);
        if (window.edge_to > pattern->end && probe != pattern->lead) /* it has not yet arrived */
            continue;
        Agreement agreement = agreement_measure(&window);
        EdgeKind edge = pattern->edges.items[i].edge;
        agreement.swing = fmax(agreement.swing, fabs(pattern->single[edge][probe].swing));
        measure_level(pattern, i, probe, &agreement);
        if (probe == pattern->lead)
            lead_shifts[i] = agreement.shift;
        else
            agreement.delay_error = lead_shifts[i] - agreement.shift;
        if (!(replay->of[edge][probe].swing > 0) ||
            badness(&agreement) > badness(&replay->of[edge][probe])) {
            replay->of[edge][probe] = agreement;
            worst[edge] = window;
        }
    }
    for (EdgeKind edge = RISING; pattern->context->keeps_curves && edge < EDGE_COUNT; edge++)
        if (replay->of[edge][probe].swing > 0)
            agreement_keep_curves(pattern->context->arena, &replay->of[edge][probe], &worst[edge]);
}

/* The recording may end within a further edge, which the simulation does not have. */
static void leave_out_next_edge(Pattern *pattern) {
    Curve curve = pattern->recorded[pattern->lead];
    const Transition *last = &pattern->edges.items[pattern->edges.count - 1];
    double level = last->edge == RISING ? pattern->levels.high : pattern->levels.low;
    double swing = pattern->levels.high - pattern->levels.low;
    size_t row = curve.count - 1;
    while (row && (curve.x[row] > pattern->end || fabs(curve.y[row] - level) > EDGE_FROM * swing))
        row--;
    pattern->end =
        fmax(last->arrives,
             curve.x[row] - own_edge_time(pattern, opposite_edge(last->edge), pattern->lead));
}

/* The first times come from one threshold. The shift that fits each whole edge makes them exact. */
static const char *time_stimulus(Pattern *pattern) {
    const char *failure = find_starts(pattern);
    if (failure)
        return failure;
    leave_out_next_edge(pattern);
    failure = simulate_pattern(pattern);
    double corrections[MAX_EDGES] = {0};
    for (size_t i = 0; i < pattern->edges.count && !failure; i++) {
        Window window = window_of(pattern, i, pattern->lead);
        corrections[i] = agreement_measure(&window).shift - pattern->starts[0];
    }
    for (size_t i = 0; i < pattern->edges.count; i++)
        pattern->starts[i] += corrections[i];
    return failure ? failure : simulate_pattern(pattern);
}

static void note_overclocking(Replay *replay, const Pattern *pattern) {
    for (size_t i = 0; i + 1 < pattern->edges.count; i++) {
        const Transition *edge = &pattern->edges.items[i];
        const DriverTiming *timing = &pattern->net->drivers[0].timing[edge->edge];
        if (edge[1].begins - edge->begins < 2 * timing->edge_time && !replay->limits[edge[1].edge])
            replay->limits[edge[1].edge] =
                "an edge of the run comes before the driver has ended the last one";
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
    pattern.levels = levels_of(lead);
    pattern.edges = transitions_of(scratch, lead, pattern.levels);
    pattern.end = lead.x[lead.count - 1];
    replay->edges_found = pattern.edges.count;
    if (!pattern.edges.items) {
        replay->failure = "the waveform has no edge";
        return;
    }
    if (pattern.edges.count > MAX_EDGES) {
        pattern.end = pattern.edges.items[MAX_EDGES].begins;
        pattern.edges.count = MAX_EDGES;
    }
    if (!starts_at_rest(&pattern) && pattern.edges.count > 2)
        pattern.first_compared = pattern.edges.count > 2 + SETTLING_EDGES ? SETTLING_EDGES : 1;
    /* The last edge may be cut short, so it counts only if no other has its direction. */
    pattern.compared = pattern.edges.count - pattern.first_compared;
    pattern.compared -= pattern.compared > 2;
    replay->edges_compared = pattern.compared;
    replay->failure = time_stimulus(&pattern);
    double lead_shifts[MAX_EDGES] = {0};
    for (Probe probe = pattern.lead; probe < PROBE_COUNT && !replay->failure; probe++)
        if (golden->recorded[probe].count && pattern.simulated.at[probe].count)
            compare_probe(replay, &pattern, probe, lead_shifts);
    note_overclocking(replay, &pattern);
}
