/* The table of hypotheses, and the test that each must pass. */
#include "checker/engine/finding_record.h"
#include "rules/cause/cause.h"

/* A row with a null rule applies to every finding that suggests a corrected number. */
static const struct {
    const char *rule;
    Hypothesis *hypothesis;
} hypotheses[] = {
    {NULL, try_guess},
    {"clamp/copy-of-driver", subtract_driver},
    {"clamp/double-counted", subtract_clamps},
    {"clamp/ends-sloping", flatten_end_of_table},
    {"clamp/never-zero", subtract_least_current},
    {"clamp/twice", subtract_second_clamp},
    {"dc/driver-offset", shift_to_origin},
    {"dc/endpoint-mismatch", explain_levels},
    {"mono/combined-curve", flatten_fall},
    {"wave/stray-row", replace_stray_row},
    {"wave/too-long-for-rate", try_trimming},
};

/* These limit the work on one model, because each trial checks the whole model again. */
enum { MAX_TRIALS = 200, MAX_EXPLAINED = 100, MAX_FINDINGS_OF_MODEL = 2000 };

ModelChange *new_change(const Diagnosis *diagnosis) {
    return change_new(diagnosis->check->scratch, diagnosis->model);
}

FindingList only_current_finding(const Diagnosis *diagnosis) {
    FindingList list = {0};
    *LIST_ADD(diagnosis->check->scratch, list) = diagnosis->finding;
    return list;
}

/* Counts the findings of one rule. If `line` is not 0, counts only the findings on that line. */
static size_t count_of(FindingList findings, const Rule *rule, unsigned line) {
    size_t count = 0;
    FOR_EACH (Finding *const, each, findings)
        count += (*each)->rule == rule && (!line || (*each)->place.start.line == line);
    return count;
}

static FindingList findings_before(Diagnosis *diagnosis) {
    if (!diagnosis->before.items)
        diagnosis->before = trial_findings(diagnosis->check, new_change(diagnosis), NULL);
    return diagnosis->before;
}

bool change_removes_others(Diagnosis *diagnosis, ModelChange *change) {
    const Rule *own = diagnosis->finding->rule;
    if (count_of(diagnosis->findings, own, 0) == diagnosis->findings.count ||
        diagnosis->trials++ >= MAX_TRIALS)
        return false;
    FindingList before = findings_before(diagnosis);
    FindingList after = trial_findings(diagnosis->check, change, NULL);
    FOR_EACH (Finding *const, each, before)
        if ((*each)->rule != own &&
            count_of(after, (*each)->rule, 0) < count_of(before, (*each)->rule, 0))
            return true;
    return false;
}

static bool try_change(Diagnosis *diagnosis, ModelChange *change, FindingList targets,
                       bool may_add) {
    if (diagnosis->trials++ >= MAX_TRIALS)
        return false;
    /* Most changes do not remove the finding. Running only its rule shows that quickly. */
    const Finding *first = targets.items[0];
    if (count_of(trial_findings(diagnosis->check, change, first->rule), first->rule,
                 first->place.start.line) >=
        count_of(diagnosis->findings, first->rule, first->place.start.line))
        return false;
    FindingList before = findings_before(diagnosis);
    FindingList after = trial_findings(diagnosis->check, change, NULL);
    FOR_EACH (Finding *const, target, targets) {
        const Rule *rule = (*target)->rule;
        unsigned line = (*target)->place.start.line;
        /* A finding that has only moved to another row does not count as removed. */
        if (count_of(after, rule, line) >= count_of(before, rule, line) ||
            count_of(after, rule, 0) + count_of(targets, rule, 0) > count_of(before, rule, 0))
            return false;
    }
    FOR_EACH (Finding *const, each, after)
        if ((!may_add || (*each)->severity == ERROR) &&
            count_of(after, (*each)->rule, 0) > count_of(before, (*each)->rule, 0))
            return false;
    return true;
}

bool change_helps(Diagnosis *diagnosis, ModelChange *change, FindingList targets) {
    return try_change(diagnosis, change, targets, false);
}

bool change_explains(Diagnosis *diagnosis, ModelChange *change, FindingList targets) {
    return try_change(diagnosis, change, targets, true);
}

static void explain(Check *check, const Circuit *circuit, FindingList findings) {
    Diagnosis diagnosis = {check, circuit, circuit->model, .findings = findings};
    if (findings.count > MAX_FINDINGS_OF_MODEL || circuit->model->waveforms.count > MAX_WAVEFORMS)
        return;
    size_t explained = 0;
    FOR_EACH (Finding *const, each, findings) {
        const Finding *finding = *each;
        for (size_t i = 0; i < COUNT_OF(hypotheses) && explained < MAX_EXPLAINED; i++) {
            if (hypotheses[i].rule ? strcmp(hypotheses[i].rule, finding->rule->id) != 0
                                   : !finding->guess.is_given)
                continue;
            explained++;
            diagnosis.finding = *each;
            diagnosis.block = ast_block_at(check->ast, finding->text.start);
            hypotheses[i].hypothesis(&diagnosis);
        }
    }
}

const RuleSet cause_rules = {NO_RULES, .explain = explain};
