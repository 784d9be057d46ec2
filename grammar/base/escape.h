/* An escape works like an exception: it abandons a piece of work, for example when memory runs out
 * or a limit is exceeded. All memory belongs to arenas, so a jump from any depth leaks nothing, and
 * callers need not check allocations for null. */
#pragma once

#include "grammar/base/str.h"

#include <setjmp.h>

enum { REASON_SIZE = 1024 };

typedef struct {
    jmp_buf jump;
    char reason[REASON_SIZE];
} Escape;

/* Runs `work`. Returns false, with `escape->reason` set, if the work was abandoned. */
bool escape_guard(Escape *escape, void (*work)(void *), void *context);

PRINTF_LIKE(2) _Noreturn void escape_raise(Escape *escape, const char *format, ...);
