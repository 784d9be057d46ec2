/* The figures of --describe. docs/releases.md defines them. */
#pragma once

#include "checker/model/outline.h"
#include "checker/physics/circuit.h"

typedef enum {
    FIGURE_SUPPLY,
    FIGURE_C_COMP,
    FIGURE_PAIR_SWING,
    FIGURE_COMMON_MODE,
    FIGURE_ON_RESISTANCE,
    FIGURE_HIGH_IMPEDANCE,
    FIGURE_LOW_IMPEDANCE,
    FIGURE_EMPHASIS,
    FIGURE_SERIES_RESISTANCE,
    FIGURE_NOMINAL_TERMINATION,
    FIGURE_TERMINATION,
    FIGURE_TERMINATION_VOLTAGE,
    FIGURE_RISE_TIME,
    FIGURE_FALL_TIME,
    FIGURE_BIT_RATE,
    FIGURE_TRIMMED_BIT_RATE,
    FIGURE_HIGH_AT_20, /* V/I at 20%, 50% and 80% of the supply */
    FIGURE_HIGH_AT_50,
    FIGURE_HIGH_AT_80,
    FIGURE_LOW_AT_20,
    FIGURE_LOW_AT_50,
    FIGURE_LOW_AT_80,
    FIGURE_TERMINATION_AT_20,
    FIGURE_TERMINATION_AT_50,
    FIGURE_TERMINATION_AT_80,
    FIGURE_COUNT,
} FigureId;

enum { RESISTANCE_PROBES = 3 };

typedef struct {
    const char *name, *unit;           /* in a sentence */
    const char *key;                   /* in JSON */
    const char *heading, *column_unit; /* null if the table has no column for it */
    double column_scale;               /* of that unit */
    bool is_compared;                  /* by --against; the others say the same in other terms */
} FigureKind;

extern const FigureKind figure_kinds[FIGURE_COUNT];

typedef struct {
    const char *name, *type;
    double figures[FIGURE_COUNT][CORNER_COUNT]; /* in SI units; NaN if the model lacks the data */
    bool is_uncertain[FIGURE_COUNT]; /* typ rests on extrapolation, or on an edge with C_fixture */
} ModelDescription;

typedef struct {
    const char *name, *signal, *model;
    const char *partner; /* the other pin of its pair, or null */
    double
        parasitics[PARASITICS]; /* of the package model, or else of [Pin], or else of [Package] */
    bool has_interconnect;      /* an [Interconnect Model Group] may replace these */
    KeywordId source;           /* the first of those three that gives a value */
} PinDescription;

typedef struct {
    const char *model, *text;
} SelectorEntry;

typedef struct {
    const char *name;
    LIST(SelectorEntry) entries; /* the default first */
} SelectorDescription;

/* A package model, a board, a module or an AMI parameter. */
typedef struct {
    const char *kind, *name, *summary;
} Definition;

typedef struct {
    const char *name;
    size_t pins[PIN_UNREADABLE + 1]; /* by kind */
    size_t pairs;
    const char *package_model;                  /* or null */
    Range package[PARASITICS];                  /* without their rows */
    double least[PARASITICS], most[PARASITICS]; /* of the signal pins' own values */
    LIST(PinDescription) pin_list;
} ComponentDescription;

typedef struct {
    const char *name, *format;
    int bits;
    const char *processor, *glibc; /* each may be null */
} ExecutableDescription;

typedef struct {
    LIST(ComponentDescription) components;
    LIST(ModelDescription) models;
    LIST(SelectorDescription) selectors;
    LIST(Definition) definitions;
    const char *revision; /* of [File Rev], or null */
    bool is_narrowed;     /* to the pins of --pin */
} Description;

/* Leaves the name and type null, and the figures NaN that take a simulation: the emphasis, and the
 * edge times of a [Driver Schedule]. */
ModelDescription describe_circuit(Arena *arena, const Circuit *written);

/* simulated.c: adds those. */
void describe_by_simulation(Arena *arena, const Circuit *circuit, ModelDescription *description);

/* timing.c: how long a simulator needs for one edge; NaN without waveforms or a schedule. */
double switching_length(Arena *arena, const Circuit *circuit, Corner corner);

typedef struct {
    double from, until;
} TimeSpan;

/* From when the first waveform moves by `share` of its swing, until the last is that near to its
 * end. A [Composite Current] counts too. CORNER_COUNT stands for all corners. */
TimeSpan active_span(Arena *arena, const Circuit *circuit, Corner only, double share);

/* The same length for a model with stages, after each of those is trimmed. */
double trimmed_length(Arena *arena, const Circuit *circuit, Corner corner);

/* inventory.c. The first adds one model, and the second all the rest of a file.
 * `package_models` maps names to outlines. */
void describe_model(Description *description, Arena *kept, Arena *scratch, const Circuit *circuit);
void describe_document(Description *description, Arena *kept, const Document *document,
                       const Map *package_models);
