/* Gives each quality check its verdict from the findings. */
#include "checker/engine/quality.h"

const char *quality_status_name(QualityStatus status) {
    static const char *const names[] = {"not-run",   "passed", "manual",  "doubtful",
                                        "exception", "failed", "answered"};
    return names[status];
}

void quality_begin(QualityVerdict *verdict, int asked, const FileResult *result) {
    *verdict = (QualityVerdict){.asked = asked,
                                .claimed = result->claimed_quality,
                                .revision = result->header.revision,
                                .has_answers = result->answers != NULL};
    for (Designator each = 0; each < DESIGNATOR_COUNT; each++)
        verdict->designators[each] = designator_status(result->correlations, each);
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++) {
        const QualityCheck *check = &quality_checks[i];
        if (check->level > asked)
            continue;
        const Answer *answer =
            result->answers
                ? answer_for(result->answers, str_of(result->header.file_name), check->number)
                : NULL;
        verdict->answers[i] = answer && answer->kind ? answer : NULL;
        verdict->decided_by[i] = result->decided_by ? result->decided_by[i] : NULL;
        verdict->status[i] =
            check->decidable == BY_FILE || verdict->decided_by[i] ? QUALITY_PASSED : QUALITY_MANUAL;
    }
}

bool quality_has_exception(const QualityVerdict *verdict, const QualityCheck *check) {
    const Answer *answer = verdict && check ? verdict->answers[check - quality_checks] : NULL;
    return answer && answer->kind == ANSWER_EXCEPTION;
}

/* A spreadsheet may have turned "1.0" into "1". */
bool answer_is_carried_over(const QualityVerdict *verdict, const Answer *answer) {
    Str given = str_of(answer->of[ANSWER_REVISION]);
    Str present = str_of(verdict->revision);
    return given.length && !str_equal(given, present) &&
           !(!str_has(given, '.') && number_of(given) == number_of(present));
}

void quality_note(QualityVerdict *verdict, const QualityCheck *check, QualityStatus status) {
    QualityStatus *current = &verdict->status[check - quality_checks];
    if (*current != QUALITY_NOT_RUN && status > *current)
        *current = status;
}

void quality_conclude(QualityVerdict *verdict) {
    verdict->highest = verdict->asked;
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++) {
        int level = quality_checks[i].level;
        if (verdict->status[i] == QUALITY_FAILED && level != OPTIONAL_LEVEL &&
            level <= verdict->highest)
            verdict->highest = level - 1;
    }
    /* Rules skip what they cannot read. So in a file with errors, a check without findings does not
     * count as passed. */
    for (size_t i = 0; verdict->status[0] >= QUALITY_EXCEPTED && i < QUALITY_CHECK_COUNT; i++)
        if (verdict->status[i] == QUALITY_PASSED)
            verdict->status[i] = QUALITY_MANUAL;
}

static bool is_open(QualityStatus status) {
    return status == QUALITY_MANUAL || status == QUALITY_DOUBTED;
}

void quality_take_answers(QualityVerdict *verdict) {
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++) {
        const Answer *answer = verdict->answers[i];
        if (answer && answer->kind == ANSWER_EXCEPTION && verdict->status[i] != QUALITY_FAILED)
            verdict->status[i] = QUALITY_EXCEPTED;
        else if (answer && answer->kind != ANSWER_NO && is_open(verdict->status[i]))
            verdict->status[i] = QUALITY_ANSWERED;
    }
}

const char *quality_score(Arena *arena, const QualityVerdict *verdict) {
    int level = verdict->highest;
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++)
        if (is_open(verdict->status[i]) && quality_checks[i].level != OPTIONAL_LEVEL &&
            quality_checks[i].level <= level)
            level = quality_checks[i].level - 1;
    bool has_exception = false;
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++)
        has_exception |= verdict->status[i] == QUALITY_EXCEPTED && quality_checks[i].level <= level;
    if (!level)
        return "IQ0";
    return arena_format(arena, "IQ%d%s%s%s", level,
                        verdict->designators[DESIGNATOR_G] == DESIGNATOR_CONFIRMED ? "G" : "",
                        verdict->designators[DESIGNATOR_S] == DESIGNATOR_CONFIRMED ? "S" : "",
                        has_exception ? "X" : "");
}
