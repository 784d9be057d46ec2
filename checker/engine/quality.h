/* The 68 checks of the IBIS Quality Specification 3.0, and how a file stands against them. */
#pragma once

#include "checker/golden/correlation.h"

enum { QUALITY_CHECK_COUNT = 68, HIGHEST_QUALITY_LEVEL = 4, OPTIONAL_LEVEL = 0 };

typedef enum { BY_FILE, PARTLY, BY_PERSON } Decidable;

typedef struct {
    const char *number;
    int level;
    Decidable decidable;
    const char *title;
} QualityCheck;

extern const QualityCheck quality_checks[QUALITY_CHECK_COUNT];

const QualityCheck *quality_check_numbered(const char *number);

/* In rising order of weight: a check takes the heaviest status that any finding gives it. */
typedef enum {
    QUALITY_NOT_RUN, /* above the level asked for */
    QUALITY_PASSED,
    QUALITY_FOR_PERSON,
    QUALITY_DOUBTED,  /* for a person, who has been given a hint */
    QUALITY_EXCEPTED, /* the check fails, but the finding is waived, ignored or in the baseline */
    QUALITY_FAILED,
} QualityStatus;

typedef struct {
    int asked;
    int highest; /* the highest level, up to the one asked for, that is not ruled out */
    const char *claimed;
    QualityStatus status[QUALITY_CHECK_COUNT];
    DesignatorStatus designators[DESIGNATOR_COUNT];
} QualityVerdict;

const char *quality_status_name(QualityStatus status);

void quality_begin(QualityVerdict *verdict, int asked);
void quality_note(QualityVerdict *verdict, const QualityCheck *check, QualityStatus status);
void quality_conclude(QualityVerdict *verdict);
