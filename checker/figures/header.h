/* The name, revision, date and parts of a file. They are copies, so they outlive the file's
 * text. */
#pragma once

#include "checker/model/document.h"

typedef struct {
    const char *name, *manufacturer;
} PartName;

/* A string is empty if the file does not give it. */
typedef struct {
    const char *file_name; /* from [File Name], or else from the path */
    const char *revision, *date;
    LIST(PartName) parts; /* its components, boards and modules */
    const char *checksum; /* the SHA-256 of its bytes; null unless a signed report needs it */
} Header;

Header header_of(Arena *arena, const Document *document, const char *path);
