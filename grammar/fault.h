/* A fault is a mistake found while parsing. The syntax rules turn each fault into a finding. */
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
    const char *spelling;  /* the correct spelling, for FAULT_LETTER_CASE */
    KeywordId keyword;     /* the keyword that the fault is about, if any */
    ParameterId parameter; /* the subparameter that the fault is about, if any */
    const void *cut_from;  /* the closed block that a misplaced keyword belongs in, if any */
    bool is_indentation;   /* a malformed keyword whose only mistake is that it is indented */
    bool is_of_row;        /* most_row_faults() applies to this fault */
    bool tolerated;        /* only a warning, e.g. if a later minor version of IBIS allows it */
} Fault;

typedef LIST(Fault) FaultList;

/* Returns how many row faults of a kind are listed. A generator can repeat one mistake in a million
 * rows, so the last listed fault only gives a count of the rest. Decimal commas are listed once,
 * because they have one cause: the locale in which the file was saved. Wrong signs are all listed,
 * because some are warnings and some are errors. */
static inline size_t most_row_faults(FaultKind kind) {
    if (kind == FAULT_WRONG_SIGN)
        return SIZE_MAX;
    return kind == FAULT_DECIMAL_COMMA ? 1 : MAX_ROW_FAULTS;
}

/* The result is valid until the next fault is added. */
Fault *fault_add(Arena *arena, FaultList *faults, FaultKind kind, Str at, const char *message);

/* Adds a fault if `written` differs from `right` only in letter case. */
void fault_check_case(Arena *arena, FaultList *faults, Str written, Str right);

/* Raises the arena's escape if `count` has reached MAX_FINDINGS. */
void limit_findings(Arena *arena, size_t count);
