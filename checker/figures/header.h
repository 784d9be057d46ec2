/* What a file says about itself. It outlives the file's text. */
#pragma once

#include "checker/model/document.h"

typedef struct {
    const char *name, *manufacturer;
} PartName;

/* A text that the file lacks is empty. */
typedef struct {
    const char *file_name; /* of [File Name], or else of the path */
    const char *revision, *date;
    LIST(PartName) parts; /* its components, boards and modules */
    const char *checksum; /* the SHA-256 of its bytes; null unless a signed report needs it */
} Header;

Header header_of(Arena *arena, const Document *document, const char *path);
