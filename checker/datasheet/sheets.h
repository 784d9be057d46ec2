/* The pin lists, limits and answers that apply to one .ibs file. */
#pragma once

#include "checker/datasheet/answers.h"
#include "checker/datasheet/limits.h"
#include "checker/datasheet/pin_list.h"

typedef struct {
    const PinList *list;
    Str component; /* empty to use the component that matches best */
} PinListUse;

typedef struct {
    LIST(const PinListUse *) pin_lists;
    LIST(const Limits *) limits;
    const Answers *answers; /* may be null */
} DataSheets;
