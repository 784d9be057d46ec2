/* Normalizes the names of pins and signals, so that differences in spelling are ignored. */
#pragma once

#include "grammar/base/text.h"

/* Returns a normalized pin name: "A01" and "a1" both become "a1". */
Str pin_key(Arena *arena, Str pin);

typedef enum { NAME_SIGNAL, NAME_POWER, NAME_GROUND, NAME_UNUSED } NameKind;

/* A signal name, split into lower-case words. Every notation for "active low" or "inverting"
 * becomes the word "n". */
typedef struct {
    Str written;
    StrList words; /* sorted, without duplicates */
    Str key;       /* the words, with blanks between */
    NameKind kind;
} SignalName;

SignalName signal_name(Arena *arena, Str written);

typedef enum { FIT_NONE, FIT_OVERLAP, FIT_SUBSET, FIT_EQUAL } NameFit;

NameFit name_fit(const SignalName *a, const SignalName *b);

/* Returns true if a word identifies the signal, and is not only a polarity or a number. */
bool is_identifying_word(Str word);
