/* The mechanical repairs of --fix. They change no electrical data, no line end, and no byte that
 * they are not about. */
#pragma once

#include "checker/engine/rule.h"

/* A word in its right letter case, and so of the same length. */
typedef struct {
    Position at;
    const char *word;
} Respelling;

typedef struct {
    unsigned repairs;
    LIST(Respelling) respellings; /* in the order of the text */
    const char *file_name;        /* for REPAIR_FILE_NAME */
} RepairPlan;

/* `original` is the bytes that `document` was read from. Lines keep their numbers. */
Str repair_text(Arena *arena, const Document *document, Str original, RepairPlan plan);
