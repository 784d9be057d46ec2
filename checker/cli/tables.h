/* The tables that options name: runs, pin lists, limits and answers. Each is read once. */
#pragma once

#include "checker/cli/config.h"
#include "checker/engine/check.h"

typedef struct {
    OptionId id;
    const char *path; /* absolute */
    const char *shown;
    Str component;       /* of a pin list; may be empty */
    const void *content; /* a RunTable, PinListUse, Limits or Answers; null until it is read */
    Str folder;          /* of a configuration that names it; empty if only the command line does */
} GivenTable;

typedef LIST(GivenTable *) GivenTables;

/* Without reading them. */
GivenTables tables_named(Configurer *configurer, const Layers *layers);

/* A mistake in one raises the arena's escape. */
GivenTables tables_read(Configurer *configurer, const Layers *layers);

/* The table itself, and the recordings that it names if it has been read. */
StrList table_files(Arena *arena, const GivenTable *table);

/* Adds the tables of a file to the plan, and says which kinds it has. */
Conditions plan_tables(Configurer *configurer, CheckPlan *plan, const LibraryFile *file);
