/* What the hypotheses for dc/endpoint-mismatch share. */
#pragma once

#include "rules/cause/cause.h"

/* A value solved from the rows of two tables comes this near to the one that was used. */
#define SOLVED_TOLERANCE 0.03

typedef struct {
    Diagnosis *diagnosis;
    FindingList targets; /* the mismatches that a cause must remove */
    Text text;           /* all the causes that do */
    ModelChange *change; /* the first that is a mend, or null */
} Causes;

typedef struct {
    double current, voltage; /* into the pin, and at the pin */
} OperatingPoint;

void add_cause(Causes *causes, const char *text);

/* Adds the cause if the change helps, and returns whether it does. */
bool offer(Causes *causes, ModelChange *change, const char *text);

/* The one of `values` that is nearest to `solved`; NaN if none is within the tolerance. */
double usual_value(double solved, const double *values, size_t count, double tolerance);

/* The block may be null. */
void exchange_min_and_max(ModelChange *change, const Block *block);

void find_causes_in_model(Causes *causes);
