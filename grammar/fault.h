/* A mistake met while parsing. The syntax rules turn each kind into a finding. */
#pragma once

#include "grammar/base/arena.h"
#include "grammar/base/limits.h"
#include "grammar/keyword.h"

typedef enum {
    FAULT_VERSION,
    FAULT_COMMENT_CHAR,
    FAULT_MALFORMED_KEYWORD,
    FAULT_UNKNOWN_KEYWORD,
    FAULT_UNCHECKED_BLOCK,
    FAULT_MISPLACED_KEYWORD,
    FAULT_MISSING_KEYWORD,
    FAULT_TOO_NEW,
    FAULT_ARGUMENT,
    FAULT_IGNORED_TEXT,
    FAULT_HEADINGS,
    FAULT_STRAY_TEXT,
    FAULT_AFTER_END,
    FAULT_UNKNOWN_PARAMETER,
    FAULT_PARAMETER_FORM,
    FAULT_COLUMN_COUNT,
    FAULT_BAD_NUMBER,
    FAULT_DECIMAL_COMMA,
    FAULT_SCALE_LETTER,
    FAULT_BAD_CHOICE,
    FAULT_LETTER_CASE,
    FAULT_WRONG_SIGN,
    FAULT_TOO_LONG,
    FAULT_PATH,
    FAULT_SWITCH_STATE,
    FAULT_AMI_SYNTAX,
    FAULT_KINDS,
} FaultKind;

typedef struct {
    FaultKind kind;
    Str at;
    const char *message;
    const char *help;
    const char *spelling;  /* the right one, for a fault of letter case */
    KeywordId keyword;     /* that it concerns, if any */
    ParameterId parameter; /* likewise */
    const void *cut_from;  /* the block that a misplaced keyword came too late for, if any */
    bool is_indentation;   /* a malformed keyword that only stands too far to the right */
    bool is_of_row;        /* the fault is among those that most_row_faults() limits */
    bool tolerated;        /* only a warning, as when a later version of the generation allows it */
} Fault;

typedef LIST(Fault) FaultList;

/* A program can make one mistake in a million rows, so only this many are listed. The last of them
 * counts the rest. A decimal comma is one fault, that of the locale in which the file was saved.
 * A wrong sign may be a warning or an error, so none can speak for another. */
static inline size_t most_row_faults(FaultKind kind) {
    if (kind == FAULT_WRONG_SIGN)
        return SIZE_MAX;
    return kind == FAULT_DECIMAL_COMMA ? 1 : MAX_ROW_FAULTS;
}

/* The result is valid until the next fault is added. */
Fault *fault_add(Arena *arena, FaultList *faults, FaultKind kind, Str at, const char *message);

/* Adds a fault if `written` is `right` in other letter case. */
void fault_check_case(Arena *arena, FaultList *faults, Str written, Str right);

/* Abandons a file that has more findings than anyone could read. */
void limit_findings(Arena *arena, size_t count);
