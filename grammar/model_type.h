/* The values of Model_type, and what each implies. */
#pragma once

#include "grammar/base/str.h"

enum {
    TYPE_RECEIVES = 1 << 0,
    TYPE_PULLS_UP = 1 << 1,
    TYPE_PULLS_DOWN = 1 << 2,
    TYPE_HAS_ENABLE = 1 << 3,
    TYPE_ECL = 1 << 4,
    TYPE_DIFFERENTIAL = 1 << 5,
    TYPE_TERMINATOR = 1 << 6,
    TYPE_SERIES = 1 << 7,
    TYPE_SWITCH = 1 << 8,
    TYPE_DRIVES = TYPE_PULLS_UP | TYPE_PULLS_DOWN,
};

typedef struct {
    const char *name;
    int since;
    unsigned traits;
} ModelType;

const ModelType *model_type_named(Str name);      /* null if there is no such type */
const ModelType *model_type_resembling(Str name); /* null if no type has a similar name */
