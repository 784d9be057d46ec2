/* All the files of a run. However often a file is reached, and from however many threads, it is
 * parsed once and checked once.
 *
 * An .ibs or .pkg file can be large, so it is checked as soon as it is parsed and then released;
 * its outlines and findings stay. The other kinds are small and stay whole. Boards and modules can
 * refer to each other, so their check is a separate step: parsing never waits for another file,
 * which is why a cycle cannot deadlock. */
#pragma once

#include "checker/archive/mounts.h"
#include "checker/model/outline.h"

typedef struct Library Library;
typedef struct PinGraph PinGraph;

/* As the name of a sought file: any .pkg file of that folder could have what was not found. */
#define ANY_PACKAGE "*.pkg"

typedef struct {
    LibraryFile *file;
    const char *path; /* from the referring file's folder */
} Link;

typedef enum { STAGE_NEW, STAGE_PARSING, STAGE_PARSED, STAGE_CHECKING, STAGE_CHECKED } Stage;

struct LibraryFile {
    Library *library;
    const char *path; /* its real folder, and its name as it was reached */
    FileKind kind;
    bool is_standard_input;
    bool is_nameless;

    /* Set once library_parse() has returned. */
    bool parsed;
    Outlines outlines;
    const Document *document; /* for other files: null for a kind that is released */

    /* Set once library_check() has returned. */
    const char *failure; /* why the file could not be checked to its end */
    LIST(Link) links;
    StrList sought;      /* the path of every file that it refers to, even of one that is missing */
    PinGraph *pin_graph; /* null unless the run needs it */
    void *result;        /* the checker's, in `kept` */

    /* These belong to the thread that is working on the file. */
    Arena work;    /* until the file is released */
    Arena scratch; /* until the next model */
    Arena kept;    /* until the run ends */
    Escape escape;
    Document *parsed_document;
    Stage stage; /* under the library's lock */
};

typedef void FileChecker(const void *context, LibraryFile *file, const Document *document);

struct Library {
    Arena arena;
    Monitor *monitor;
    const Mounts *mounts;
    Map file_at;
    Map shared; /* see library_once() */
    FileChecker *checker;
    const void *context;
};

void library_open(Library *library, Arena *arena, const Mounts *mounts, FileChecker *checker,
                  const void *context);
void library_close(Library *library);

/* The entry for a path from path_located(). Out of memory, it raises `arena`'s escape. */
LibraryFile *library_file(Library *library, Arena *arena, const char *path, FileKind kind);

/* Works something out once for all files of the run, under the library's lock. `make` must not use
 * the library, and builds the result in the arena that it is handed. If it raises that arena's
 * escape, so does this function with `arena`. */
typedef void *Maker(Arena *arena, const void *context);
const void *library_once(Library *library, Arena *arena, Str key, Maker *make, const void *context);

/* Each returns when that step is done, by this thread or another. */
void library_parse(LibraryFile *file);
void library_check(LibraryFile *file);
