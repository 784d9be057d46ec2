/* The table that --correlate names. Each row says what one recording shows. */
#pragma once

#include "checker/archive/mounts.h"
#include "checker/golden/recording.h"

typedef struct {
    const char *table; /* the path of the table */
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

/* Reads a table of runs. `path` is absolute, and `shown` is the path for messages. An error raises
 * the arena's escape. */
RunTable *run_table_read(Arena *arena, const Mounts *mounts, const char *path, const char *shown);
