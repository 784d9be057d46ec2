/* Summarizes the comparisons with golden waveforms. */
#include "checker/golden/correlation.h"

Grade correlation_grade(const Correlation *correlation) {
    Grade worst = GRADE_AGREES;
    FOR_EACH (const Agreement, each, correlation->agreements)
        worst = agreement_grade(each) > worst ? agreement_grade(each) : worst;
    return worst;
}

const char *grade_name(Grade grade) {
    static const char *const names[] = {"agrees", "doubtful", "disagrees"};
    return names[grade];
}

const char *correlation_verdict(const Correlation *correlation) {
    Grade grade = correlation_grade(correlation);
    return correlation->failure && grade < GRADE_DISAGREES ? "not-compared" : grade_name(grade);
}

KeywordId golden_keyword(EdgeKind edge, Probe probe) {
    static const KeywordId ids[EDGE_COUNT][PROBE_COUNT] = {
        {KW_RISING_NEAR, KW_RISING_FAR, KW_DIFF_RISING_NEAR, KW_DIFF_RISING_FAR},
        {KW_FALLING_NEAR, KW_FALLING_FAR, KW_DIFF_FALLING_NEAR, KW_DIFF_FALLING_FAR}};
    return ids[edge][probe];
}

const char *golden_table_name(EdgeKind edge, Probe probe) {
    return keyword_name(golden_keyword(edge, probe));
}

/* G needs at least one [Test Data] whose load has a transmission line. S needs a comparison with a
 * circuit simulation, and [Test Data] counts as such a comparison. */
DesignatorStatus designator_status(Correlations correlations, Designator designator) {
    DesignatorStatus status = DESIGNATOR_NO_DATA;
    FOR_EACH (const Correlation, each, correlations) {
        if (each->source != SOURCE_TEST_DATA &&
            (designator == DESIGNATOR_G || each->source != SOURCE_RUN))
            continue;
        if (correlation_grade(each) == GRADE_DISAGREES)
            return DESIGNATOR_CONTRADICTED;
        if (!each->failure && (designator == DESIGNATOR_S || each->has_line))
            status = DESIGNATOR_CONFIRMED;
    }
    return status;
}
