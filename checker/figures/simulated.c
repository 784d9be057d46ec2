/* The figures that only a simulated edge can give. */
#include "checker/figures/description.h"
#include "checker/simulation/transient.h"

/* A smaller peak is the overshoot of an ordinary driver. The smallest emphasis setting in PCIe is
 * 2.5 dB. */
static const double MIN_EMPHASIS_DB = 1.5;
static const double PAIR_TERMINATION = 100; /* ohm, unless the model gives Rref_diff */
enum { STEPS_PER_EDGE = 12, EDGE_TIMES_TO_SETTLE = 5 };

static Transient edge_into(Arena *arena, Net *net, EdgeKind edge) {
    const DriverTiming *timing = net->drivers[0].timing;
    size_t work = MAX_TIME_STEPS;
    net->steps_per_edge = STEPS_PER_EDGE;
    double end = net->load.is_differential ? fmax(timing[RISING].end, timing[FALLING].end)
                                           : timing[edge].end;
    return simulate_edge(arena, net, edge, end + EDGE_TIMES_TO_SETTLE * timing[edge].edge_time, NAN,
                         &work);
}

/* Returns the ratio in dB of the peak swing after an edge to the settled swing, into the load that
 * the driver is designed for. */
static double emphasis_of(Arena *arena, const Circuit *circuit, Corner corner) {
    const Model *model = circuit->model;
    TestLoad load = load_of_matched_line(model, 0);
    if (model->diff_pair && !model_is(model, TYPE_ECL) && model_is_push_pull(model)) {
        double termination = model_specified(model, P_SPEC_RREF_DIFF, P_RREF_DIFF).at[corner];
        load = load_without_parts();
        load.is_differential = true;
        load_set_part(&load, P_R_DIFF_FAR, termination > 0 ? termination : PAIR_TERMINATION);
    }
    Net net = net_build(arena, circuit, NULL, load, corner);
    double peaks[EDGE_COUNT];
    double ends[EDGE_COUNT];
    for (EdgeKind edge = RISING; edge < EDGE_COUNT; edge++) {
        Curve curve =
            edge_into(arena, &net, edge).at[load.is_differential ? PROBE_DIFF_FAR : PROBE_FAR];
        if (!curve.count)
            return NAN;
        peaks[edge] = ends[edge] = curve.y[curve.count - 1];
        for (size_t i = 0; i < curve.count; i++)
            peaks[edge] = (edge == RISING ? fmax : fmin)(peaks[edge], curve.y[i]);
    }
    double decibels = 20 * log10((peaks[RISING] - peaks[FALLING]) / (ends[RISING] - ends[FALLING]));
    const double resolution_db = 0.1; /* 1% of the swing, which can be numerical error */
    return !isfinite(decibels) ? NAN : decibels < resolution_db ? 0 : decibels;
}

/* Only a model whose waveforms overshoot their final level can have emphasis. */
static bool overshoots(const Circuit *circuit) {
    const double least = 0.05; /* of the swing */
    for (size_t i = 0; i < circuit->model->waveforms.count; i++) {
        const Edge *edge = &circuit->edges[i].at[TYP];
        for (size_t row = 0; is_known(edge->to) && row < edge->curve.count; row++)
            if ((edge->curve.y[row] - edge->curve.y[0]) / edge->swing > 1 + least)
                return true;
    }
    return false;
}

static double edge_time_into_ramp_load(Arena *arena, const Circuit *circuit, EdgeKind edge,
                                       Corner corner) {
    Load resistor = model_ramp_load(circuit->model, edge == RISING);
    TestLoad load = load_without_parts();
    load_set_part(&load, P_RP1_NEAR, resistor.resistance);
    load.terminations[0] = resistor.voltage;
    Net net = net_build(arena, circuit, NULL, load, corner);
    Edge simulated = edge_of(edge_into(arena, &net, edge).at[PROBE_NEAR]);
    return edge_time(&simulated);
}

void describe_by_simulation(Arena *arena, const Circuit *circuit, ModelDescription *description) {
    bool has_stages = circuit->model->stages.count > 0;
    double *emphasis = description->figures[FIGURE_EMPHASIS];
    if (!circuit_drives(circuit) || !(has_stages || overshoots(circuit)))
        return;
    FOR_EACH_CORNER (corner) {
        emphasis[corner] = emphasis_of(arena, circuit, corner);
        if (!has_stages && !(emphasis[TYP] >= MIN_EMPHASIS_DB)) {
            emphasis[TYP] = NAN;
            return;
        }
        for (EdgeKind edge = RISING; has_stages && edge < EDGE_COUNT; edge++)
            description->figures[edge == RISING ? FIGURE_RISE_TIME : FIGURE_FALL_TIME][corner] =
                edge_time_into_ramp_load(arena, circuit, edge, corner);
    }
}
