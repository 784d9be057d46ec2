/* A ball-out from a data sheet, a schematic symbol or an FPGA report. */
#pragma once

#include "checker/datasheet/signal_name.h"
#include "checker/datasheet/table.h"
#include "grammar/base/map.h"

typedef struct {
    Str pin, key;
    unsigned line;
    LIST(SignalName) names; /* from every column and row that names it; never empty */
} ListedPin;

typedef LIST(const ListedPin *) ListedPins;

typedef struct {
    const char *shown;
    Map pins;     /* by key, to their ListedPin */
    Map with_key; /* maps the key of a signal name to the ListedPins that have it */
    Map with_word;
} PinList;

PinList *pin_list_read(const TableFile *file);

/* Returns a score above zero if the current row has the headings of a pin list. */
RowScore pin_list_headings;

/* Returns the best match between a signal name and any of the pin's names. */
NameFit listed_fit(const ListedPin *listed, const SignalName *name);

/* Returns the kind of pin that its names indicate. If the names disagree, returns NAME_SIGNAL. */
NameKind listed_kind(const ListedPin *listed);
