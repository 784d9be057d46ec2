/* The tables from a data sheet or a person that hold for one .ibs file. */
#pragma once

#include "checker/datasheet/answers.h"
#include "checker/datasheet/limits.h"
#include "checker/datasheet/pin_list.h"

typedef struct {
    const PinList *list;
    Str component; /* empty for the one that fits best */
} PinListUse;

typedef struct {
    LIST(const PinListUse *) pin_lists;
    LIST(const Limits *) limits;
    const Answers *answers; /* may be null */
} DataSheets;
