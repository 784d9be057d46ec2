/* --rate: checks that each edge is over before the next bit starts. */
#include "checker/engine/check.h"
#include "checker/figures/description.h"

RULE(too_long, 9459, "wave/too-long-for-rate", WARNING, "The waveforms are longer than one bit",
     "A simulator plays a whole table for each edge. If the next edge comes sooner, it cuts the "
     "table short, glitches or refuses. The corner with the longest tables is reported. The "
     "finding is about the tables, and says nothing about the speed of the chip.",
     .size = "length_s/bit_s", .needs_rate = true, .effect = EFFECT_RESULTS);

static void check_model(Check *check, const Model *model, const Circuit *circuit) {
    const double rounding = 1e-9;
    double rate = check->plan->rate;
    if (rate == 0 || model->is_submodel)
        return;
    Corner worst = TYP;
    FOR_EACH_CORNER (corner)
        worst = switching_length(check->scratch, circuit, corner) >
                        switching_length(check->scratch, circuit, worst)
                    ? corner
                    : worst;
    double length = switching_length(check->scratch, circuit, worst);
    if (!(length * rate > 1 + rounding))
        return;
    const Block *first = model->waveforms.count ? model->waveforms.items[0].block
                                                : block_child(model->block, KW_DRIVER_SCHEDULE);
    Finding *finding =
        report(check, &too_long, first->heading, "the %s take %s, but a bit at %s lasts %s",
               model->stages.count ? "stages and their delays" : "waveforms", SI(length, "s"),
               SI(rate, "b/s"), SI(1 / rate, "s"));
    if (model->stages.count)
        add_help(finding, "shorten the waveforms of the stages, or their delays");
    add_value(finding, "length_s", length);
    add_value(finding, "bit_s", 1 / rate);
    set_corner(finding, worst);
}

const RuleSet wave_rate_rules = {RULES(&too_long), .model = check_model, .is_electrical = true};
