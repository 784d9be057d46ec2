/* --rate: whether each edge is over before the next bit starts. */
#include "checker/engine/check.h"
#include "checker/model/description.h"
#include "rules/shared/wording.h"

RULE(too_long, 9459, "wave/too-long-for-rate", WARNING, "The waveforms are longer than one bit",
     "A simulator plays a whole table for each edge. If the next edge comes sooner, it cuts the "
     "table short, glitches or refuses. The corner with the longest tables is reported. The "
     "finding is about the tables, and says nothing about the speed of the chip.",
     .size = "length_s/bit_s", .needs_rate = true, .effect = EFFECT_RESULTS);

/* The corners share one column of times, so a cut must spare the edge in each of them. */
typedef struct {
    double idle;   /* until the first corner moves */
    double moving; /* from then until the last corner has settled */
} Span;

static Span span_of_all_corners(const Circuit *circuit) {
    double idle = NAN;
    double settled = NAN;
    for (size_t i = 0; i < circuit->model->waveforms.count; i++) {
        FOR_EACH_CORNER (corner) {
            const Edge *edge = &circuit->edges[i].at[corner];
            if (!edge->curve.count)
                continue;
            idle = fmin(idle, edge->begins - edge->curve.x[0]);
            settled = fmax(settled, edge->settles - edge->curve.x[0]);
        }
    }
    return (Span){idle, settled - idle};
}

static void advise(Finding *finding, const Circuit *circuit, Corner corner, double length,
                   double active, double bit) {
    double delay =
        range_of_parameter(block_child(circuit->model->block, KW_INITIAL_DELAY), P_V_T).at[corner];
    Span span = span_of_all_corners(circuit);
    double idle = fmax(0, span.idle - fmax(delay, 0));
    if (!(active <= bit))
        add_help(finding, "trimming will not do: the edges themselves take %s, which allows %s",
                 SI(to_digits(active, 3), "s"), SI(to_digits(1 / active, 3), "b/s"));
    else if (span.moving > bit)
        add_help(finding,
                 "one cut for all corners will not do, since they move at different times; move "
                 "each corner's edge to the start of the tables, and then cut their settled end");
    else if (length - idle <= bit)
        add_help(finding,
                 "trimming will do: cut %s of the idle %s from the start of all tables, or add it "
                 "to [Initial Delay]",
                 SI(to_digits(length - bit, 3), "s"), SI(to_digits(idle, 3), "s"));
    else
        add_help(finding,
                 "[Initial Delay] alone will not do, but trimming both ends will: cut %s from the "
                 "start of all tables, and %s from their settled end",
                 SI(to_digits(idle, 3), "s"), SI(to_digits(length - idle - bit, 3), "s"));
}

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    const double rounding = 1e-9;
    double rate = check->plan->rate;
    if (rate == 0 || model->is_submodel || !model->waveforms.count)
        return;
    ModelDescription description = describe_circuit(circuit);
    const double *highest = description.figures[FIGURE_BIT_RATE];
    Corner worst = TYP;
    double active = NAN;
    FOR_EACH_CORNER (corner) {
        worst = highest[corner] < highest[worst] ? corner : worst;
        active = fmax(active, 1 / description.figures[FIGURE_TRIMMED_BIT_RATE][corner]);
    }
    if (!(highest[worst] < rate * (1 - rounding)))
        return;
    Finding *finding = report(check, &too_long, model->waveforms.items[0].block->heading,
                              "the waveforms take %s, but a bit at %s lasts %s",
                              SI(1 / highest[worst], "s"), SI(rate, "b/s"), SI(1 / rate, "s"));
    advise(finding, circuit, worst, 1 / highest[worst], active, 1 / rate);
    add_value(finding, "length_s", 1 / highest[worst]);
    add_value(finding, "bit_s", 1 / rate);
    set_corner(finding, worst);
}

const RuleSet wave_rate_rules = {RULES(&too_long), .model = check_model};
