/* Records a syntax error for the rules to report. */
#include "grammar/fault.h"

void limit_findings(Arena *arena, size_t count) {
    if (count >= MAX_FINDINGS)
        escape_raise(arena->escape, "more than %d findings, the limit for one file", MAX_FINDINGS);
}

Fault *fault_add(Arena *arena, FaultList *faults, FaultKind kind, Str at, const char *message) {
    limit_findings(arena, faults->count);
    Fault *fault = LIST_ADD(arena, *faults);
    *fault = (Fault){.kind = kind, .at = at, .message = message};
    return fault;
}

void fault_check_case(Arena *arena, FaultList *faults, Str written, Str right) {
    if (str_equal(written, right) || !str_alike(written, right))
        return;
    const char *message = arena_format(arena, "%s is spelled %s; letter case matters here",
                                       QUOTED(written), QUOTED(right));
    fault_add(arena, faults, FAULT_LETTER_CASE, written, message)->spelling =
        arena_string(arena, right);
}
