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
    Map with_key; /* by the key of a name, to the ListedPins that have it */
    Map with_word;
} PinList;

PinList *pin_list_read(const TableFile *file);

/* Whether the present row has the headings of a pin list. */
RowScore pin_list_headings;

/* The best fit of a signal with any of the pin's names. */
NameFit listed_fit(const ListedPin *listed, const SignalName *name);

/* What its names say that it is. Only if all of them agree is it anything but a signal. */
NameKind listed_kind(const ListedPin *listed);
