/* A file or folder of a mounted zip. */
#pragma once

#include "checker/archive/zip.h"
#include "grammar/base/map.h"

typedef struct {
    const ZipMember *member; /* null for a folder */
    StrList names;
    const char *failure;      /* the error, if this is an inner zip that cannot be read */
    const char *target;       /* the target path, if this is a link to a folder */
    const StrList *namesakes; /* the paths of all members of the outermost zip with this name */
    bool is_verified;
} Node;
