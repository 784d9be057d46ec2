/* Steps the net through time with the second-order backward differentiation formula (Gear). The
 * line is lossless, so each end is modelled as Zo in series with the wave that left the other end
 * Td earlier. */
#include "checker/simulation/transient.h"

#include "checker/simulation/nodes.h"
#include "grammar/base/label.h"

enum { NEAR_PAD, LINE_START, LINE_END, FAR_PAD, NODES_PER_LEG, GROUND = MAX_NODES };
enum { MAX_BRANCHES = 40 };

enum { STEPS_PER_EDGE = 40 };     /* within 0.1% of the closed forms in the tests */
static const double SHORT = 1e-3; /* ohm; used for a series part that is absent */
/* In ohms. Holds a floating net at its rest voltage for the DC solution. The current through it is
 * below the resolution of IBIS tables. */
static const double HOLD = 1e6;
/* If no node moves by more than this fraction of the swing per step, the step may be doubled. */
static const double SLOW = 5e-4;

static const double MAX_REST_OFFSET = 15; /* V from mid-supply; RS-232 has the largest offset */

const char out_of_work[] = "the limit on simulations in one file has been reached";

/* R, L, C and a source in series. Every linear part of the net is such a branch. */
typedef struct {
    size_t from, to;
    double resistance, inductance, capacitance; /* a capacitance of 0 means no capacitor */
    double source;
    double conductance, offset;     /* in this step: current = conductance * (voltage - offset) */
    double currents[2], charged[2]; /* after the last two steps; `charged` is the voltage on C */
} Branch;

typedef LIST(double) Samples;

typedef struct {
    Branch *branch;
    Samples sent; /* the wave that left this end at each time */
    size_t near;
} LineEnd;

typedef struct {
    Arena *arena;
    const Net *net;
    size_t legs;
    Nodes nodes;
    BufferPin pins[MAX_NODES];
    Branch branches[MAX_BRANCHES];
    size_t branch_count;
    LineEnd ends[2][2]; /* by leg; the start of the line comes first */
    double delay;       /* of the line; 0 without one */
    double voltages[MAX_NODES], before[MAX_NODES];
    double weights[3]; /* dx/dt is the weighted sum of the next value of x and its last two */
    Samples times, probes[PROBE_COUNT];
    size_t work;
} Solver;

Net net_build(Arena *arena, const Circuit *driver, const Circuit *inverting, TestLoad load,
              Corner corner) {
    Net net = {load, corner, .failure = load.failure};
    for (size_t leg = 0; leg < (load.is_differential ? 2U : 1U) && !net.failure; leg++) {
        net.drivers[leg] = leg && !inverting
                               ? net.drivers[0]
                               : buffer_as_driver(arena, leg ? inverting : driver, corner);
        if (load.receivers[leg])
            net.receivers[leg] = buffer_as_receiver(arena, load.receivers[leg], corner);
        net.failure =
            net.drivers[leg].failure ? net.drivers[leg].failure : net.receivers[leg].failure;
    }
    return net;
}

static Branch *add_branch(Solver *solver, size_t from, size_t to, double resistance) {
    Branch *branch = &solver->branches[solver->branch_count++];
    *branch = (Branch){from, to, .resistance = fmax(resistance, SHORT)};
    return branch;
}

static void add_capacitor(Solver *solver, size_t node, double resistance, double capacitance) {
    if (capacitance > 0)
        add_branch(solver, node, GROUND, resistance)->capacitance = capacitance;
}

static void add_resistor(Solver *solver, size_t from, size_t to, ParameterId part, double source) {
    if (is_known(load_part(&solver->net->load, part)))
        add_branch(solver, from, to, load_part(&solver->net->load, part))->source = source;
}

/* Adds the parts between a pad and its end of the line, and the capacitance of the buffer on that
 * pad. */
static void add_side(Solver *solver, size_t leg, bool is_far, double line_capacitance) {
    static const struct {
        ParameterId c1, rs, ls, c2, rp1, rp2;
    } sides[] = {{P_C1_NEAR, P_RS_NEAR, P_LS_NEAR, P_C2_NEAR, P_RP1_NEAR, P_RP2_NEAR},
                 {P_C1_FAR, P_RS_FAR, P_LS_FAR, P_C2_FAR, P_RP1_FAR, P_RP2_FAR}};
    const Net *net = solver->net;
    const TestLoad *load = &net->load;
    const Buffer *buffer = is_far ? &net->receivers[leg] : &net->drivers[leg];
    size_t pad = leg * NODES_PER_LEG + (is_far ? FAR_PAD : NEAR_PAD);
    size_t inner = leg * NODES_PER_LEG + (is_far ? LINE_END : LINE_START);
    add_capacitor(solver, pad, 0, fmax(load_part(load, sides[is_far].c1), 0) + buffer->capacitance);
    add_capacitor(solver, pad, buffer->ac_resistance, buffer->ac_capacitance);
    add_branch(solver, pad, inner, load_part(load, sides[is_far].rs))->inductance =
        fmax(load_part(load, sides[is_far].ls), 0);
    add_capacitor(solver, inner, 0, fmax(load_part(load, sides[is_far].c2), 0) + line_capacitance);
    add_resistor(solver, inner, GROUND, sides[is_far].rp1, load->terminations[0].at[net->corner]);
    add_resistor(solver, inner, GROUND, sides[is_far].rp2, load->terminations[1].at[net->corner]);
}

/* The line is a short circuit at DC. If its delay is less than one time step, it stays a lumped
 * branch with the line's L and C. */
static void add_parts(Solver *solver, Stimulus stimulus) {
    const Net *net = solver->net;
    const TestLoad *load = &net->load;
    double lumped_delay = load_has_line(load) && solver->delay == 0 ? load_part(load, P_TD) : 0;
    double impedance = load_has_line(load) ? load_part(load, P_ZO) : 1;
    for (size_t leg = 0; leg < solver->legs; leg++) {
        size_t first = leg * NODES_PER_LEG;
        add_side(solver, leg, false, lumped_delay / impedance / 2);
        add_side(solver, leg, true, lumped_delay / impedance / 2);
        solver->ends[leg][0].branch = add_branch(solver, first + LINE_START, first + LINE_END, 0);
        solver->ends[leg][0].branch->inductance = lumped_delay * impedance;
        solver->pins[first + NEAR_PAD] = pin_open(solver->arena, &net->drivers[leg], stimulus);
        solver->pins[first + FAR_PAD] = pin_open(solver->arena, &net->receivers[leg], stimulus);
        solver->nodes.pins[first + NEAR_PAD] = &solver->pins[first + NEAR_PAD];
        solver->nodes.pins[first + FAR_PAD] = &solver->pins[first + FAR_PAD];
        stimulus.first = opposite_edge(stimulus.first);
    }
    if (load->is_differential) {
        add_resistor(solver, NEAR_PAD, NODES_PER_LEG + NEAR_PAD, P_R_DIFF_NEAR, 0);
        add_resistor(solver, FAR_PAD, NODES_PER_LEG + FAR_PAD, P_R_DIFF_FAR, 0);
    }
}

/* All weights are 0 for DC, where a capacitor is open. */
static void set_conductances(Solver *solver) {
    double rate = solver->weights[0];
    double(*matrix)[MAX_NODES] = solver->nodes.conductances;
    memset(matrix, 0, sizeof solver->nodes.conductances);
    for (Branch *branch = solver->branches; branch < solver->branches + solver->branch_count;
         branch++) {
        double impedance = branch->resistance + branch->inductance * rate;
        if (branch->capacitance > 0)
            impedance = rate > 0 ? impedance + 1 / (branch->capacitance * rate) : INFINITY;
        branch->conductance = 1 / impedance;
        matrix[branch->from][branch->from] += branch->conductance;
        if (branch->to == GROUND)
            continue;
        matrix[branch->to][branch->to] += branch->conductance;
        matrix[branch->from][branch->to] -= branch->conductance;
        matrix[branch->to][branch->from] -= branch->conductance;
    }
}

static double voltage_across(const Solver *solver, const Branch *branch) {
    return solver->voltages[branch->from] -
           (branch->to == GROUND ? 0 : solver->voltages[branch->to]);
}

static bool solve_at(Solver *solver, double time) {
    const double *weights = solver->weights;
    double per_rate = weights[0] > 0 ? 1 / weights[0] : 0;
    Branch *end = solver->branches + solver->branch_count;
    memset(solver->nodes.sources, 0, sizeof solver->nodes.sources);
    for (Branch *branch = solver->branches; branch < end; branch++) {
        branch->offset =
            branch->source +
            branch->inductance *
                (weights[1] * branch->currents[0] + weights[2] * branch->currents[1]) -
            (weights[1] * branch->charged[0] + weights[2] * branch->charged[1]) * per_rate;
        solver->nodes.sources[branch->from] += branch->conductance * branch->offset;
        if (branch->to != GROUND)
            solver->nodes.sources[branch->to] -= branch->conductance * branch->offset;
    }
    for (size_t leg = 0; leg < solver->legs; leg++)
        pin_set_time(&solver->pins[leg * NODES_PER_LEG + NEAR_PAD], time);
    if (!nodes_solve(&solver->nodes, solver->voltages, &solver->work))
        return false;
    for (Branch *branch = solver->branches; branch < end; branch++) {
        double voltage = voltage_across(solver, branch);
        branch->currents[1] = branch->currents[0];
        branch->currents[0] = branch->conductance * (voltage - branch->offset);
        branch->charged[1] = branch->charged[0];
        if (branch->capacitance > 0)
            branch->charged[0] = voltage - branch->resistance * branch->currents[0];
    }
    return true;
}

static void record(Solver *solver, double time) {
    const double *voltages = solver->voltages;
    Arena *arena = solver->arena;
    *LIST_ADD(arena, solver->times) = time;
    *LIST_ADD(arena, solver->probes[PROBE_NEAR]) = voltages[NEAR_PAD];
    *LIST_ADD(arena, solver->probes[PROBE_FAR]) = voltages[FAR_PAD];
    if (solver->legs == 2) {
        *LIST_ADD(arena, solver->probes[PROBE_DIFF_NEAR]) =
            voltages[NEAR_PAD] - voltages[NODES_PER_LEG + NEAR_PAD];
        *LIST_ADD(arena, solver->probes[PROBE_DIFF_FAR]) =
            voltages[FAR_PAD] - voltages[NODES_PER_LEG + FAR_PAD];
    }
    for (size_t leg = 0; solver->delay > 0 && leg < solver->legs; leg++)
        for (LineEnd *end = solver->ends[leg]; end < solver->ends[leg] + 2; end++)
            *LIST_ADD(arena, end->sent) = 2 * voltages[end->branch->from] - end->branch->source;
}

/* Replaces the line's DC short circuit with its two ends, keeping the same current. */
static void open_line(Solver *solver, LineEnd *ends) {
    double impedance = load_part(&solver->net->load, P_ZO);
    Branch wire = *ends[0].branch;
    double drop = impedance * wire.currents[0];
    *ends[0].branch =
        (Branch){wire.from, GROUND, impedance, .source = solver->voltages[wire.from] - drop};
    ends[1].branch = add_branch(solver, wire.to, GROUND, impedance);
    ends[1].branch->source = solver->voltages[wire.to] + drop;
}

static bool solve_dc(Solver *solver, double rest_voltage) {
    size_t parts = solver->branch_count;
    for (size_t node = 0; node < solver->nodes.count; node++)
        solver->voltages[node] = rest_voltage;
    for (size_t leg = 0; leg < solver->legs; leg++)
        add_branch(solver, leg * NODES_PER_LEG + NEAR_PAD, GROUND, HOLD)->source = rest_voltage;
    set_conductances(solver);
    if (!solve_at(solver, -INFINITY))
        return false;
    solver->branch_count = parts;
    for (Branch *branch = solver->branches; branch < solver->branches + parts; branch++) {
        branch->currents[1] = branch->currents[0];
        branch->charged[1] = branch->charged[0];
    }
    for (size_t leg = 0; solver->delay > 0 && leg < solver->legs; leg++)
        open_line(solver, solver->ends[leg]);
    memcpy(solver->before, solver->voltages, sizeof solver->before);
    return true;
}

static void receive_waves(Solver *solver, double time) {
    for (size_t leg = 0; solver->delay > 0 && leg < solver->legs; leg++) {
        for (size_t side = 0; side < 2; side++) {
            LineEnd *other = &solver->ends[leg][!side];
            Curve sent = {solver->times.count, solver->times.items, other->sent.items, 0, 0};
            solver->ends[leg][side].branch->source =
                curve_walk(&sent, time - solver->delay, &other->near);
        }
    }
}

/* Advances by one time step. Returns the largest voltage change of a node, or NaN if there is no
 * solution. */
static double take_step(Solver *solver, double time, double step, double last_step) {
    double ratio = step / last_step;
    double rate = (1 + 2 * ratio) / ((1 + ratio) * step);
    if (rate != solver->weights[0]) {
        solver->weights[0] = rate;
        solver->weights[1] = -(1 + ratio) / step;
        solver->weights[2] = -rate - solver->weights[1];
        set_conductances(solver);
    }
    for (size_t node = 0; node < solver->nodes.count; node++) {
        double now = solver->voltages[node];
        solver->voltages[node] += ratio * (now - solver->before[node]);
        solver->before[node] = now;
    }
    receive_waves(solver, time);
    if (!solve_at(solver, time))
        return NAN;
    record(solver, time);
    double move = 0;
    for (size_t node = 0; node < solver->nodes.count; node++) {
        double change = fabs(solver->voltages[node] - solver->before[node]);
        move = change > move ? change : move;
    }
    return move;
}

/* Runs the time steps. Returns the reason for a failure, or null. The step is short while the
 * driver switches. It is doubled when the whole net has changed slowly for one round trip of the
 * line. */
static const char *run(Solver *solver, Stimulus stimulus, double duration, double shortest,
                       size_t max_work) {
    const Buffer *drivers = solver->net->drivers;
    double switching = fmax(fmax(drivers[0].timing[RISING].end, drivers[0].timing[FALLING].end),
                            fmax(drivers[1].timing[RISING].end, drivers[1].timing[FALLING].end));
    double first_level = solver->voltages[NEAR_PAD];
    double swing = 0;
    double step = shortest;
    double last_step = shortest;
    double slow_since = 0;
    size_t edge = 0;
    double time = 0;
    while (time < duration) {
        if (time > stimulus.times[edge] + switching &&
            time - slow_since > 2 * (solver->delay + step) &&
            !(solver->delay > 0 && 2 * step > solver->delay)) {
            step *= 2;
            slow_since = time;
        }
        while (step > shortest && edge + 1 < stimulus.count &&
               time + step > stimulus.times[edge + 1])
            step /= 2;
        time += step;
        edge += edge + 1 < stimulus.count && time > stimulus.times[edge + 1];
        double move = take_step(solver, time, step, last_step);
        last_step = step;
        if (!is_known(move))
            return arena_format(solver->arena, "the currents have no solution at %s",
                                SI(time, "s"));
        if (solver->times.count > MAX_TIME_STEPS)
            return arena_format(solver->arena, "%s in steps of %s are more than %d steps",
                                SI(duration, "s"), SI(shortest, "s"), MAX_TIME_STEPS);
        if (solver->work > max_work)
            return out_of_work;
        double distance = fabs(solver->voltages[NEAR_PAD] - first_level);
        swing = distance > swing ? distance : swing;
        slow_since = move > SLOW * swing ? time : slow_since;
    }
    return NULL;
}

static double shortest_edge_time(const Net *net, size_t legs) {
    double shortest = INFINITY;
    for (size_t leg = 0; leg < legs; leg++)
        for (EdgeKind edge = RISING; edge < EDGE_COUNT; edge++)
            shortest = fmin(shortest, net->drivers[leg].timing[edge].edge_time);
    return shortest;
}

Transient simulate(Arena *arena, const Net *net, Stimulus stimulus, double duration,
                   double rest_voltage, size_t *work_left) {
    if (net->failure)
        return (Transient){.failure = net->failure};
    Solver solver = {arena, net, .legs = net->load.is_differential ? 2 : 1};
    solver.nodes.count = solver.legs * NODES_PER_LEG;
    double step = shortest_edge_time(net, solver.legs) /
                  (double)(net->steps_per_edge ? net->steps_per_edge : STEPS_PER_EDGE);
    /* With a whole number of steps in the delay, no wave has to be interpolated. */
    if (load_part(&net->load, P_TD) >= step) {
        solver.delay = load_part(&net->load, P_TD);
        step = solver.delay / ceil(solver.delay / step);
    }
    add_parts(&solver, stimulus);
    Transient result = {0};
    size_t stages = net->drivers[0].stages.count + net->drivers[1].stages.count;
    double middle = net->drivers[0].mid_supply;
    if (solve_dc(&solver, fabs(rest_voltage - middle) < MAX_REST_OFFSET ? rest_voltage : middle)) {
        record(&solver, 0);
        result.failure = run(&solver, stimulus, duration, step, *work_left / stages);
    } else {
        result.failure = "the currents have no DC solution";
    }
    *work_left -= solver.work * stages < *work_left ? solver.work * stages : *work_left;
    for (Probe probe = 0; probe < PROBE_COUNT && !result.failure; probe++)
        result.at[probe] = (Curve){solver.probes[probe].count, solver.times.items,
                                   solver.probes[probe].items, 0, 0};
    return result;
}

Transient simulate_edge(Arena *arena, const Net *net, EdgeKind edge, double duration,
                        double rest_voltage, size_t *work_left) {
    return simulate(arena, net, (Stimulus){edge, (const double[]){0}, 1}, duration, rest_voltage,
                    work_left);
}
