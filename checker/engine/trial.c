/* Runs the electrical rules on a changed model, and collects their findings in a separate
 * result. */
#include "checker/engine/trial.h"

#include "checker/engine/finding_record.h"

static void visit_blocks(Check *check, const RuleSet *set, const Block *block) {
    set->block(check, block);
    for (const Block *child = block->first_child; child; child = child->next)
        visit_blocks(check, set, child);
}

static bool defines(const RuleSet *set, const Rule *rule) {
    for (size_t i = 0; set->rules[i]; i++)
        if (set->rules[i] == rule)
            return true;
    return false;
}

FindingList trial_findings(Check *check, ModelChange *change, const Rule *only) {
    FileResult *result = check->result;
    FileResult trial = {0};
    check->result = &trial;
    check->findings_arena = check->scratch;
    const Model *model = change_apply(change);
    Circuit circuit;
    circuit_build(&circuit, check->scratch, model);
    const Catalogue *catalogue = check->plan->catalogue;
    for (const RuleSet *const *set = catalogue->sets; set < catalogue->sets + catalogue->set_count;
         set++) {
        if (!(*set)->is_electrical || (only && !defines(*set, only)))
            continue;
        if ((*set)->block)
            visit_blocks(check, *set, model->block);
        if ((*set)->model)
            (*set)->model(check, model, &circuit);
    }
    change_undo(change);
    check->result = result;
    check->findings_arena = &check->file->kept;
    FindingList serious = {0};
    FOR_EACH (Finding *const, finding, trial.findings)
        if ((*finding)->severity > NOTE)
            *LIST_ADD(check->scratch, serious) = *finding;
    return serious;
}
