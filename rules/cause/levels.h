/* Shared code of the hypotheses for dc/endpoint-mismatch. */
#pragma once

#include "rules/cause/cause.h"

/* The relative error of a value that is calculated from the rows of two tables. */
#define SOLVED_TOLERANCE 0.03

typedef struct {
    Diagnosis *diagnosis;
    FindingList targets; /* the mismatches that a cause must remove */
    Text text;           /* the descriptions of all causes that remove them */
    ModelChange *change; /* the first change that is a real fix, or null */
} Causes;

typedef struct {
    double current, voltage; /* into the pin, and at the pin */
} OperatingPoint;

void add_cause(Causes *causes, const char *text);

/* Adds the cause if the change helps, and returns whether it does. */
bool add_cause_if_it_helps(Causes *causes, ModelChange *change, const char *text);

/* Returns the entry of `values` nearest to `solved`, or NaN if none is within the tolerance. */
double usual_value(double solved, const double *values, size_t count, double tolerance);

/* The block may be null. */
void exchange_min_and_max(ModelChange *change, const Block *block);

void find_causes_in_model(Causes *causes);
