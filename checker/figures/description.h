/* The figures of --describe. docs/models.md defines them. */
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
    const char *name, *unit;           /* for use in a sentence */
    const char *key;                   /* in JSON */
    const char *heading, *column_unit; /* null if the table has no column for it */
    double column_scale;               /* the size of column_unit in SI units */
    /* True if --against compares this figure. The other figures give the same information in
     * another form. */
    bool is_compared;
} FigureKind;

extern const FigureKind figure_kinds[FIGURE_COUNT];

typedef struct {
    const char *name, *type;
    double figures[FIGURE_COUNT][CORNER_COUNT]; /* in SI units; NaN if the model lacks the data */
    /* True if the typ value comes from extrapolation, or from an edge with C_fixture. */
    bool is_uncertain[FIGURE_COUNT];
} ModelDescription;

typedef struct {
    const char *name, *signal, *model;
    const char *partner; /* the other pin of its pair, or null */
    /* From the package model if there is one, otherwise from [Pin], otherwise from [Package]. */
    double parasitics[PARASITICS];
    bool has_interconnect; /* an [Interconnect Model Group] may replace the parasitics */
    KeywordId source;      /* the first of those three keywords that gives a value */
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
    Range package[PARASITICS];                  /* from [Package]; `row` is null */
    double least[PARASITICS], most[PARASITICS]; /* over the signal pins' values in [Pin] */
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
    bool is_narrowed;     /* limited to the pins of --pin */
} Description;

/* Computes a model's figures. The name and type are left null. The figures that need a simulation
 * are left NaN: the emphasis, and the edge times of a [Driver Schedule]. */
ModelDescription describe_circuit(Arena *arena, const Circuit *written);

/* Adds the figures that need a simulation. Defined in simulated.c. */
void describe_by_simulation(Arena *arena, const Circuit *circuit, ModelDescription *description);

/* Returns the time that a simulator needs for one edge, or NaN if the model has no waveforms and no
 * schedule. Defined in timing.c. */
double switching_length(Arena *arena, const Circuit *circuit, Corner corner);

typedef struct {
    double from, until;
} TimeSpan;

/* Returns the time span in which the waveforms are active. It starts when the first waveform has
 * moved by the fraction `share` of its swing, and ends when the last one stays that close to its
 * final value. A [Composite Current] is included. If `only` is CORNER_COUNT, all corners are
 * used. */
TimeSpan active_span(Arena *arena, const Circuit *circuit, Corner only, double share);

/* Like switching_length(), but with the idle time at the start and end of the waveforms trimmed
 * off. */
double trimmed_length(Arena *arena, const Circuit *circuit, Corner corner);

/* describe_model() adds one model, and describe_document() adds everything else in a file.
 * `package_models` maps names to outlines. Defined in inventory.c. */
void describe_model(Description *description, Arena *kept, Arena *scratch, const Circuit *circuit);
void describe_document(Description *description, Arena *kept, const Document *document,
                       const Map *package_models);
