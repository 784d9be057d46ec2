/* The result of comparing a model with one set of golden waveforms. It outlives the file's text. */
#pragma once

#include "checker/golden/agreement.h"
#include "checker/golden/runs.h"

typedef enum {
    SOURCE_TEST_DATA,
    SOURCE_RUN,
    SOURCE_WAVEFORM, /* a waveform of the model that a simulator does not use */
} GoldenSource;

typedef struct {
    GoldenSource source;
    const char *name, *model, *load;
    unsigned line;
    bool has_line;             /* its load has a transmission line */
    const CorrelationRun *run; /* for SOURCE_RUN */
    size_t edges_found, edges_compared;
    const char *failure; /* why some or all of it was not compared */
    LIST(Agreement) agreements;
} Correlation;

typedef LIST(Correlation) Correlations;

Grade correlation_grade(const Correlation *correlation);

/* Returns "agrees", "doubtful", "disagrees" or "not-compared". */
const char *correlation_verdict(const Correlation *correlation);
const char *grade_name(Grade grade);

/* Returns the IBIS name of the table, such as "Rising Waveform Near". */
const char *golden_table_name(EdgeKind edge, Probe probe);
KeywordId golden_keyword(EdgeKind edge, Probe probe);

/* The designators G and S of the IBIS Quality Specification, section 1.2. */
typedef enum { DESIGNATOR_G, DESIGNATOR_S, DESIGNATOR_COUNT } Designator;
typedef enum { DESIGNATOR_NO_DATA, DESIGNATOR_CONFIRMED, DESIGNATOR_CONTRADICTED } DesignatorStatus;

DesignatorStatus designator_status(Correlations correlations, Designator designator);

static inline char designator_letter(Designator designator) {
    return designator == DESIGNATOR_G ? 'G' : 'S';
}
