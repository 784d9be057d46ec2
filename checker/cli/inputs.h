/* Turns the paths of the command line into the files to check. */
#pragma once

#include "checker/cli/config.h"

typedef struct {
    const char *path;    /* as it is shown */
    const char *located; /* from path_located(); null if the path cannot be resolved */
    const char *failure;
    FileKind kind;
    uint64_t size;
    bool is_standard_input, is_nameless;
    bool is_dependent;  /* --staged added it, because a change to another file can affect it */
    bool leads_outside; /* the file was found through a link that leaves the named folders */
} Input;

typedef struct {
    LIST(Input) files;
    size_t foreign, ignored; /* skipped files: of another language, and ignored by git */
    size_t excluded;         /* staged files that are excluded */
    size_t zips;             /* zips that were found in folders and skipped */
    size_t other_archives;   /* such as tar files, which are never opened */
} Inputs;

Inputs inputs_find(Configurer *configurer);

/* Returns the files below a folder, which is given by its real path. */
Inputs inputs_below(Configurer *configurer, const char *folder);

/* Adds a file that git has named by its absolute path. */
void inputs_add_tracked(Inputs *inputs, Configurer *configurer, const char *path,
                        bool is_dependent);
