/* Finds a submodel's termination that is on while the model drives. Tools handle it differently. */
#include "rules/dc/submodels.h"

#include "rules/shared/wording.h"

RULE(on_while_driving, 9277, "submodel/termination-while-driving", WARNING,
     "A submodel's termination is on while the model drives",
     "A simulator adds the clamps of a submodel that is added for Driving or All (section 6.2). "
     "ibischk leaves them out when it compares the waveforms with the I-V tables. So the waveforms "
     "can agree with only one of the two. It is reported when the submodel moves an end of a "
     "waveform by over 2% of its swing, and the waveforms fit either with it or without it.",
     .effect = EFFECT_RESULTS);

static double worst_mismatch(const Circuit *circuit) {
    double worst = 0;
    for (size_t i = 0; i < circuit->model->waveforms.count; i++)
        worst = fmax(worst, waveform_worst_mismatch(&circuit->endpoints[i]));
    return worst;
}

/* Of the submodels that are on while driving, returns the one with the most current between the
 * rails. */
static const Addition *strongest_addition(Check *check, const Model *model) {
    const Addition *strongest = NULL;
    double largest = 0;
    FOR_EACH (const Addition, addition, model->additions) {
        if (!addition->when_driving)
            continue;
        double current =
            curve_peak(circuit_added_clamps(check->scratch, model, addition->submodel, TYP),
                       model_lowest_rail(model, TYP), model_highest_rail(model, TYP));
        strongest = current > largest ? addition : strongest;
        largest = fmax(largest, current);
    }
    return strongest;
}

bool check_driving_termination(Check *check, const Circuit *circuit) {
    const Model *model = circuit->model;
    const Addition *addition = circuit->solvable ? strongest_addition(check, model) : NULL;
    if (!addition)
        return false;
    Model bare = *model;
    bare.additions.count = 0;
    Circuit without;
    circuit_build(&without, check->scratch, &bare);
    bool fits_with = worst_mismatch(circuit) <= MISMATCH_WARNING;
    if (fits_with == (worst_mismatch(&without) <= MISMATCH_WARNING))
        return false;
    Finding *finding =
        report(check, &on_while_driving, addition->name,
               fits_with ? "the waveforms were taken with the submodel %s on, but ibischk checks "
                           "them without it"
                         : "the submodel %s is on while driving, but the waveforms were taken "
                           "without it",
               QUOTED(addition->name));
    double mismatch = worst_mismatch(fits_with ? &without : circuit);
    add_detail(finding, "their ends are off by up to %s %s it", PERCENT(mismatch),
               fits_with ? "without" : "with");
    add_value(finding, "mismatch", mismatch);
    add_help(finding, fits_with ? "move a termination that is always on into the model's own clamp "
                                  "tables, where every tool counts it"
                                : "add the submodel for Non-Driving only; or, if it is always on, "
                                  "move it into the clamp tables and take the waveforms again");
    return !fits_with;
}

const RuleSet dc_submodel_rules = {RULES(&on_while_driving), .model = NULL};
