/* Builds the net of a set of golden waveforms, and compares each table with its simulated edge. */
#include "checker/golden/replay.h"

/* If the fixtures have this many times the impedance of the load, their waveforms do not show how
 * the driver switches into that load. */
static const double LIGHT_FIXTURE = 10;

static const double SETTLED = 0.01; /* of the swing */

typedef struct {
    const ReplayContext *context;
    const Golden *golden;
    Arena scratch;
    Replay result;
} Job;

static double first_value(Curve curve) {
    return curve.count ? curve.y[0] : NAN;
}

double long_line_delay(const Net *net, EdgeKind edge) {
    double delay = load_part(&net->load, P_TD);
    return delay > net->drivers[0].timing[edge].edge_time ? delay : 0;
}

/* A long flat tail would thin out the samples, and make every mean error look small. */
static double end_of_interest(Curve table, double swing, double line_delay) {
    enum { ACTIVE_LENGTHS = 4 };
    double active = curve_settles(table, SETTLED * fabs(swing)) - table.x[0];
    double end = table.x[table.count - 1];
    return active > 0 ? fmin(end, table.x[0] + ACTIVE_LENGTHS * (active + line_delay)) : end;
}

static bool is_settled(Curve curve, double from, double to, double swing) {
    enum { PROBES = 16 };
    for (int i = 0; i < PROBES; i++)
        if (fabs(curve_at(curve, from + (to - from) * i / PROBES) - curve_at(curve, to)) >
            SETTLED * swing)
            return false;
    return true;
}

/* The last rows may still ring, so the final level is compared only if both curves are flat over
 * the last third. */
static void measure_levels(Agreement *agreement, const Window *window) {
    agreement->golden_level = first_value(window->golden);
    agreement->level_error = first_value(window->simulated) - agreement->golden_level;
    double from = window->to - (window->to - window->edge_from) / 3;
    double last = curve_at(window->golden, window->to);
    /* Beyond its end the simulated curve is constant, which would look settled. */
    double simulated_end =
        fmin(window->to - agreement->shift, window->simulated.x[window->simulated.count - 1]);
    double error = curve_at(window->simulated, simulated_end) - last;
    if (fabs(agreement->level_error) > aspect_limits[ASPECT_LEVEL] * agreement->swing ||
        fabs(error) <= aspect_limits[ASPECT_LEVEL] * agreement->swing ||
        !is_settled(window->golden, from, window->to, agreement->swing) ||
        !is_settled(window->simulated, simulated_end - (window->to - from), simulated_end,
                    agreement->swing))
        return;
    agreement->golden_level = last;
    agreement->level_error = error;
    agreement->is_level_at_end = true;
}

/* The shift is searched for only in the range where the two edges overlap. If either curve has no
 * edge, there is no search. */
static Window window_of_table(Curve table, Curve simulated, double driver_edge_time,
                              double line_delay) {
    Edge golden = edge_of(table);
    Edge own = edge_of(simulated);
    Window window = {golden.curve,         simulated,
                     table.x[0],           end_of_interest(table, golden.swing, line_delay),
                     golden.from,          golden.to,
                     edge_time(&golden),   golden.from - own.to,
                     golden.to - own.from, line_delay};
    if (!(window.edge_time > 0)) {
        window.edge_time = edge_time(&own) > 0 ? edge_time(&own) : driver_edge_time;
        window.edge_from = window.edge_to = window.from;
    }
    if (!(window.min_shift <= window.max_shift))
        window.min_shift = window.max_shift = window.from;
    return window;
}

static void replay_edge(Job *job, const Net *net, EdgeKind edge) {
    const Curve *tables = job->golden->tables[edge];
    double span = NAN;
    for (Probe probe = 0; probe < PROBE_COUNT; probe++)
        if (tables[probe].count)
            span = fmax(span, tables[probe].x[tables[probe].count - 1] - tables[probe].x[0]);
    if (!is_known(span) || job->result.failure)
        return;
    const DriverTiming *timing = &net->drivers[0].timing[edge];
    double duration = timing->middle + span + fmax(load_part(&net->load, P_TD), 0);
    Probe single_ended = tables[PROBE_NEAR].count ? PROBE_NEAR : PROBE_FAR;
    Transient transient = simulate_edge(&job->scratch, net, edge, duration,
                                        first_value(tables[single_ended]), job->context->work_left);
    job->result.failure = transient.failure;
    for (Probe probe = 0; probe < PROBE_COUNT && !transient.failure; probe++) {
        if (!tables[probe].count || !transient.at[probe].count)
            continue;
        Window window = window_of_table(tables[probe], transient.at[probe], timing->edge_time,
                                        long_line_delay(net, edge));
        Agreement *agreement = &job->result.of[edge][probe];
        *agreement = agreement_measure(&window);
        measure_levels(agreement, &window);
        bool is_far = probe == PROBE_FAR || probe == PROBE_DIFF_FAR;
        if (is_far && tables[probe - 1].count)
            agreement->delay_error = agreement[-1].first_shift - agreement->first_shift;
        if (job->context->keeps_curves)
            agreement_keep_curves(job->context->arena, agreement, &window);
    }
}

static const char *limit_of(const Net *net, size_t leg, EdgeKind edge) {
    const DriverTiming *timing = &net->drivers[leg].timing[edge];
    if (!timing->limit &&
        timing->fixture_impedance >= LIGHT_FIXTURE * load_impedance(&net->load, timing->edge_time))
        return "the fixtures of the model's waveforms are far lighter than this load";
    return timing->limit;
}

/* Fitting the coefficients costs about as much for each row as a time step does. */
static void subtract_fitting_work(const Net *net, size_t *work_left) {
    size_t work = 0;
    for (size_t leg = 0; leg < COUNT_OF(net->drivers); leg++)
        FOR_EACH (const DriverStage, stage, net->drivers[leg].stages)
            for (EdgeKind edge = RISING; edge < EDGE_COUNT; edge++)
                work += stage->coefficients[edge][PULLUP].count +
                        stage->coefficients[edge][PULLDOWN].count;
    *work_left -= work < *work_left ? work : *work_left;
}

static void run_job(void *context) {
    Job *job = context;
    const Golden *golden = job->golden;
    Circuit circuits[2];
    for (size_t leg = 0; leg < COUNT_OF(circuits); leg++)
        if (golden->drivers[leg])
            circuit_build(&circuits[leg], &job->scratch, golden->drivers[leg]);
    Net net = net_build(&job->scratch, &circuits[0], golden->drivers[1] ? &circuits[1] : NULL,
                        golden->load, golden->corner);
    subtract_fitting_work(&net, job->context->work_left);
    job->result.failure = net.failure;
    for (EdgeKind edge = RISING; edge < EDGE_COUNT && !net.failure; edge++) {
        job->result.limits[edge] = limit_of(&net, 0, edge);
        if (!job->result.limits[edge] && net.load.is_differential)
            job->result.limits[edge] = limit_of(&net, 1, opposite_edge(edge));
        replay_edge(job, &net, edge);
    }
    if (!job->result.failure)
        replay_recording(&job->result, job->context, &job->scratch, &net, golden);
    if (job->result.failure)
        job->result =
            (Replay){.failure = arena_string(job->context->arena, str_of(job->result.failure))};
}

Replay replay_golden(const ReplayContext *context, const Golden *golden) {
    if (!*context->work_left)
        return (Replay){.failure = out_of_work};
    Escape escape;
    Job job = {context, golden, .scratch = {.escape = &escape}};
    bool is_complete = arena_guard(context->arena, &escape, run_job, &job);
    arena_free(&job.scratch);
    if (!is_complete)
        escape_raise(context->arena->escape, "%s", escape.reason);
    for (EdgeKind edge = RISING; edge < EDGE_COUNT; edge++) {
        for (Probe probe = 0; probe < PROBE_COUNT; probe++) {
            job.result.of[edge][probe].corner = golden->corner;
            job.result.of[edge][probe].edge = edge;
            job.result.of[edge][probe].probe = probe;
        }
    }
    replay_set_grades(&job.result, golden);
    return job.result;
}

Grade replay_grade(const Replay *replay) {
    Grade worst = GRADE_AGREES;
    FOR_EACH_AGREEMENT (const Agreement, each, replay)
        worst = agreement_grade(each) > worst ? agreement_grade(each) : worst;
    return worst;
}
