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

/* Used as a file name in `referenced_paths`. It means that any .pkg file in the folder could
 * contain the package model that was not found. */
#define ANY_PACKAGE "*.pkg"

typedef struct {
    LibraryFile *file;
    const char *path; /* relative to the referring file's folder */
} Link;

typedef enum { STAGE_NEW, STAGE_PARSING, STAGE_PARSED, STAGE_CHECKING, STAGE_CHECKED } Stage;

struct LibraryFile {
    Library *library;
    const char *path; /* the real path of its folder, plus the name by which it was reached */
    FileKind kind;
    bool is_standard_input;
    bool is_nameless;

    /* Set once library_parse() has returned. */
    bool parsed;
    Outlines outlines;
    const Document *document; /* for use by other files; null for a kind that is released */

    /* Set once library_check() has returned. */
    const char *failure; /* why the file could not be checked completely */
    LIST(Link) links;
    StrList referenced_paths; /* the paths of all files that it refers to, including missing ones */
    PinGraph *pin_graph;      /* null unless the run needs it */
    void *result;             /* the result of the FileChecker, allocated in `kept` */

    /* These belong to the thread that is working on the file. */
    Arena work;    /* freed when the file is released */
    Arena scratch; /* freed before the next model */
    Arena kept;    /* freed when the run ends */
    Escape escape;
    Document *parsed_document;
    Stage stage; /* protected by the library's lock */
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

/* Finds or adds the entry for a path from path_located(). Raises the escape of `arena` if memory
 * runs out. */
LibraryFile *library_file(Library *library, Arena *arena, const char *path, FileKind kind);

/* Computes a value once for all files of the run, under the library's lock. `make` must not use the
 * library, and must build the result in the arena that it is given. If `make` raises that arena's
 * escape, this function raises the escape of `arena`. */
typedef void *Maker(Arena *arena, const void *context);
const void *library_once(Library *library, Arena *arena, Str key, Maker *make, const void *context);

/* Each function returns when its step has been done, by this thread or by another. */
void library_parse(LibraryFile *file);
void library_check(LibraryFile *file);
