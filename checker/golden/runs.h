/* The table that --correlate names. Each row says what one recording shows. */
#pragma once

#include "checker/archive/mounts.h"
#include "checker/golden/recording.h"

typedef struct {
    const char *table; /* its path */
    const char *where; /* "runs.csv:2" */
    Str model, load;
    Corner corner;
    Str file;         /* as it is written */
    const char *path; /* of that file, absolute */
    Str columns[RECORDED_ENDS];
    bool is_left_out_of_git; /* the commit has the table, but not that file */
} CorrelationRun;

typedef struct {
    const char *path;
    LIST(CorrelationRun) runs;
} RunTable;

typedef LIST(const RunTable *) RunTables;

/* `path` is absolute, and `shown` is for messages. A mistake raises the arena's escape. */
RunTable *run_table_read(Arena *arena, const Mounts *mounts, const char *path, const char *shown);
