/* The figures of --describe. docs/releases.md defines them. */
#pragma once

#include "checker/model/circuit.h"
#include "checker/model/document.h"

typedef enum {
    FIGURE_SUPPLY,
    FIGURE_C_COMP,
    FIGURE_HIGH_IMPEDANCE,
    FIGURE_LOW_IMPEDANCE,
    FIGURE_TERMINATION,
    FIGURE_TERMINATION_VOLTAGE,
    FIGURE_RISE_TIME,
    FIGURE_FALL_TIME,
    FIGURE_BIT_RATE,
    FIGURE_TRIMMED_BIT_RATE,
    FIGURE_COUNT,
} FigureId;

typedef struct {
    const char *name, *unit; /* in a sentence */
    const char *key;         /* in JSON */
    const char *heading, *column_unit;
    double column_scale; /* of that unit */
} FigureKind;

extern const FigureKind figure_kinds[FIGURE_COUNT];

typedef struct {
    const char *name, *type;
    double figures[FIGURE_COUNT][CORNER_COUNT]; /* in SI units; NaN if it cannot be had */
} ModelDescription;

typedef struct {
    const char *name;
    size_t pins[PIN_UNREADABLE + 1]; /* by kind */
    size_t pairs;
    const char *package_model; /* or null */
    Range package[3];          /* R, L and C, without their rows */
} ComponentDescription;

typedef struct {
    const char *name, *format;
    int bits;
    const char *processor, *glibc; /* each may be null */
} ExecutableDescription;

typedef struct {
    LIST(ComponentDescription) components;
    LIST(ModelDescription) models;
} Description;

/* Leaves the name and type null. */
ModelDescription describe_circuit(const Circuit *circuit);

Description *describe_document(Arena *kept, Arena *scratch, const Document *document);
