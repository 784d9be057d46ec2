/* A [Component], with its pins resolved. */
#pragma once

#include "checker/model/model.h"
#include "grammar/base/map.h"

/* What a model_name refers to: one [Model], or the models of a [Model Selector]. */
typedef struct {
    const Block *block;
    LIST(Model *) models; /* the default first */
    unsigned any_traits;  /* the traits that at least one of the models has */
    unsigned all_traits;  /* the traits that all of the models have */
    bool used;
    const Row *diff_pair; /* the first [Diff Pin] row that uses it */
} Choice;

typedef enum { PIN_SIGNAL, PIN_POWER, PIN_GND, PIN_NC, PIN_CIRCUITCALL, PIN_UNREADABLE } PinKind;

enum { PIN_NAME, PIN_SIGNAL_NAME, PIN_MODEL_NAME, PIN_R, PIN_L, PIN_C };
enum {
    MAP_PIN,
    MAP_PULLDOWN,
    MAP_PULLUP,
    MAP_GND_CLAMP,
    MAP_POWER_CLAMP,
    MAP_EXTERNAL,
    MAP_COLUMNS
};
enum { DIFF_PIN, DIFF_INVERTING_PIN, DIFF_VDIFF, DIFF_TDELAY };
enum { SERIES_PIN, SERIES_PIN_2, SERIES_MODEL, SERIES_GROUP };

typedef struct {
    const Row *row;
    PinKind kind;
    Choice *choice;     /* null unless it is a signal pin with a defined model */
    const Row *mapping; /* its first row in [Pin Mapping] */
    const Row *pair;    /* its first row in [Diff Pin] */
} Pin;

/* A row of [Diff Pin]. A pin that is not in [Pin] is null. */
typedef struct {
    const Row *row;
    const Pin *pins[DIFF_INVERTING_PIN + 1];
} DiffPair;

/* A supply bus label. */
typedef struct {
    Str label, signal;
    bool has_power, has_ground;
    bool is_mapped; /* the label appears in a supply pin's row of [Pin Mapping] */
} Bus;

typedef struct {
    const Block *block;
    Str name;
    bool pins_known; /* [Pin] is present and complete, so a name that is not in it is undefined */
    LIST(Pin) pins;  /* without duplicates */
    LIST(DiffPair) pairs;
    Map pin_named;
    Map supply_named; /* maps a signal_name to the first POWER or GND pin that has it */
    Map bus_named;
    Map pad_named; /* maps a pad name to its row in [Die Supply Pads] */
} Component;

/* Reads a component. `choices` maps model and selector names to their Choice. Each Choice that the
 * component refers to is marked as used. */
void component_read(Component *component, Arena *arena, const Block *block, const Map *choices,
                    int version);

/* Returns the pair for `row`, which must be a row of this component's [Diff Pin]. */
const DiffPair *component_pair(const Component *component, const Row *row);

PinKind pin_kind_of(Str model_name);

static inline Str pin_name(const Pin *pin) {
    return row_word(pin->row, PIN_NAME);
}

static inline Str pin_signal(const Pin *pin) {
    return row_word(pin->row, PIN_SIGNAL_NAME);
}

static inline bool pin_is_supply(const Pin *pin) {
    return pin->kind == PIN_POWER || pin->kind == PIN_GND;
}

static inline bool pin_carries_no_signal(const Pin *pin) {
    return pin_is_supply(pin) || pin->kind == PIN_NC;
}

/* Returns the bus of a supply pin: its label in [Pin Mapping], or its signal name if it has no
 * label. */
Str pin_bus_label(const Pin *pin);
Str pin_mapped_label(const Pin *pin); /* empty without a label in [Pin Mapping] */

/* Returns the default model of a pin, or null. */
const Model *pin_model(const Pin *pin);
