/* The release that --against names, matched file by file to the one that is checked. */
#pragma once

#include "grammar/base/map.h"

typedef struct {
    Str name;        /* from the top of the earlier release */
    const char *now; /* the name that it seems to have now, or null */
} GoneFile;

typedef struct {
    Map counterparts; /* the path of a file that is checked, to that of the earlier one */
    Map added;        /* the paths of those that have none */
    LIST(GoneFile) gone;
    const char *anchor;     /* the file under which those are reported */
    const char *named_file; /* if the earlier release is one file */
    /* If one file is set against another: their folders, where their companions are looked for. */
    Str new_folder, old_folder;
} Earlier;
