/* The tables that options name: runs, pin lists, limits and answers. Each is read once. */
#pragma once

#include "checker/cli/config.h"
#include "checker/engine/check.h"

typedef struct {
    OptionId id;
    const char *path; /* absolute */
    const char *shown;
    Str component;       /* the component that a pin list is for; may be empty */
    const void *content; /* a RunTable, PinListUse, Limits or Answers; null until it is read */
    Str folder;          /* folder of the configuration that names it; empty if none does */
} GivenTable;

typedef LIST(GivenTable *) GivenTables;

/* Returns the tables that these layers name, without reading them. */
GivenTables tables_named(Configurer *configurer, const Layers *layers);

/* Like tables_named(), but also reads the tables. Raises the arena's escape if one has an error. */
GivenTables tables_read(Configurer *configurer, const Layers *layers);

/* Returns the path of the table and, if it has been read, those of the waveform files it lists. */
StrList table_files(Arena *arena, const GivenTable *table);

/* Adds the tables for a file to the plan, and returns which kinds of table the file has. */
Conditions plan_tables(Configurer *configurer, CheckPlan *plan, const LibraryFile *file);
