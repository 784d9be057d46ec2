/* IBIS Quality section 1.2: the letters that a claimed score may have after its level. */
#include "rules/quality/quality.h"

RULE(designator, 9405, "quality/designator", WARNING,
     "The file claims the designator G or S, but its golden waveforms do not support that",
     "G needs [Test Data] with at least one [Test Load] that has a transmission line. G and S both "
     "need golden waveforms that agree with the model. S without any waveforms is left for a "
     "person, "
     "since the comparison may have been made elsewhere.",
     .quality_only = true, .file_wide = true, .effect = EFFECT_FORM);

static bool has_test_data_with_line(Correlations correlations) {
    FOR_EACH (const Correlation, each, correlations)
        if (each->source == SOURCE_TEST_DATA && (each->has_line || each->failure))
            return true;
    return false;
}

static void check_end(Check *check) {
    Str score = claimed_score(check);
    Correlations correlations = check->result->correlations;
    for (Designator each = 0; each < DESIGNATOR_COUNT; each++) {
        char letter = designator_letter(each);
        const char *reason = NULL;
        if (designator_status(correlations, each) == DESIGNATOR_CONTRADICTED)
            reason = "the model disagrees with its golden waveforms";
        else if (each == DESIGNATOR_G && !has_test_data_with_line(correlations))
            reason = "it has no [Test Data] whose load has a transmission line";
        if (reason && str_has(score, letter))
            set_subject(report(check, &designator, score,
                               "the file claims the designator %c, but %s", letter, reason),
                        (Str){&letter, 1});
    }
}

const RuleSet quality_designator_rules = {RULES(&designator), .end = check_end,
                                          .quality_only = true};
