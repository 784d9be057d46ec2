/* The mechanical repairs of --fix. They never change electrical data, line ends, or any byte that
 * is unrelated to the repair. */
#pragma once

#include "checker/engine/rule.h"

/* A word in its correct letter case. It has the same length as the word that it replaces. */
typedef struct {
    Position at;
    const char *word;
} Respelling;

typedef struct {
    unsigned repairs;
    LIST(Respelling) respellings; /* in the order of the text */
    const char *file_name;        /* for REPAIR_FILE_NAME */
} RepairPlan;

/* Returns the repaired text, in which lines keep their numbers. `original` is the bytes that
 * `document` was read from. */
Str repair_text(Arena *arena, const Document *document, Str original, RepairPlan plan);
