/* The results of a file for the checks of the IBIS Quality Specification. */
#pragma once

#include "checker/engine/finding_record.h"

/* In increasing order of priority: a check takes the highest status that any finding gives it. */
typedef enum {
    QUALITY_NOT_RUN, /* above the level asked for */
    QUALITY_PASSED,
    QUALITY_MANUAL,
    QUALITY_DOUBTED,  /* a manual check for which a finding gives a hint */
    QUALITY_EXCEPTED, /* the check fails, but the finding is waived, ignored or in the baseline */
    QUALITY_FAILED,
    QUALITY_ANSWERED, /* a manual check that a person has confirmed; no finding gives this */
} QualityStatus;

typedef struct {
    int asked;
    int highest; /* the highest level, up to the one asked for, that is not ruled out */
    const char *claimed;
    QualityStatus status[QUALITY_CHECK_COUNT];
    DesignatorStatus designators[DESIGNATOR_COUNT];
    const char *revision; /* of the file */
    bool has_answers;
    const Answer *answers[QUALITY_CHECK_COUNT];  /* null where there is none */
    const char *decided_by[QUALITY_CHECK_COUNT]; /* "the pin list", or null */
} QualityVerdict;

const char *quality_status_name(QualityStatus status);

void quality_begin(QualityVerdict *verdict, int asked, const FileResult *result);
void quality_note(QualityVerdict *verdict, const QualityCheck *check, QualityStatus status);
void quality_conclude(QualityVerdict *verdict);

/* Applies the answers; call it after quality_conclude(). An answer never overrules a failed
 * check. */
void quality_take_answers(QualityVerdict *verdict);

bool quality_has_exception(const QualityVerdict *verdict, const QualityCheck *check);

/* Returns whether the answer was given for another [File Rev]. */
bool answer_is_carried_over(const QualityVerdict *verdict, const Answer *answer);

/* Returns a score such as "IQ2SX". Its level is the highest at which no check has failed or is
 * still open. */
const char *quality_score(Arena *arena, const QualityVerdict *verdict);
