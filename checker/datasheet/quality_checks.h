/* The 68 checks of the IBIS Quality Specification 3.0. */
#pragma once

enum { QUALITY_CHECK_COUNT = 68, MAX_QUALITY_LEVEL = 4, OPTIONAL_LEVEL = 0 };

typedef enum { BY_FILE, PARTLY, BY_PERSON } Decidable;

typedef struct {
    const char *number;
    int level;
    Decidable decidable;
    const char *title;
    const char *question; /* what a person has to verify; null if the file decides it */
} QualityCheck;

extern const QualityCheck quality_checks[QUALITY_CHECK_COUNT];

const QualityCheck *quality_check_numbered(const char *number);
