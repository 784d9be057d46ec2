/* Names of pins and signals, without the differences that are only spelling. */
#pragma once

#include "grammar/base/text.h"

/* "A01" and "a1" are both "a1". */
Str pin_key(Arena *arena, Str pin);

typedef enum { NAME_SIGNAL, NAME_POWER, NAME_GROUND, NAME_UNUSED } NameKind;

/* In lower case. Each way to write "active low" or "inverting" is the word "n". */
typedef struct {
    Str written;
    StrList words; /* sorted, and each once */
    Str key;       /* the words, with blanks between */
    NameKind kind;
} SignalName;

SignalName signal_name(Arena *arena, Str written);

typedef enum { FIT_NONE, FIT_OVERLAP, FIT_SUBSET, FIT_EQUAL } NameFit;

NameFit name_fit(const SignalName *a, const SignalName *b);

/* Whether a word says which signal it is, and is not only a polarity or a number. */
bool is_telling_word(Str word);
