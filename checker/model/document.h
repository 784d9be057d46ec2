/* One parsed file, with its names resolved. */
#pragma once

#include "checker/archive/mounts.h"
#include "checker/model/component.h"

typedef struct LibraryFile LibraryFile;

typedef struct {
    LibraryFile *file;
    Source source;
    Ast ast;
    LIST(Component) components;
    LIST(Model) models; /* models and submodels, in file order */
    Map choice_named;   /* models and selectors */
    Map submodel_named;
    Map block_named[KEYWORD_COUNT]; /* the first top-level block of each keyword and name */
} Document;

/* Parses `content`, which is not copied. It must be followed by SOURCE_PADDING spare bytes. */
Document *document_read(Arena *arena, LibraryFile *file, FileKind kind, Content content);

/* Reads and parses a file. A null path means standard input. A failure raises the arena's
 * escape. */
Document *document_load(Arena *arena, const Mounts *mounts, LibraryFile *file, const char *path,
                        FileKind kind);

/* Returns the [Model] with this name. Returns null for a selector or an unknown name. */
const Model *document_model(const Document *document, Str name);

static inline const Block *document_block(const Document *document, KeywordId keyword, Str name) {
    return map_get(&document->block_named[keyword], name);
}
