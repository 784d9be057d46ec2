/* git's index, which holds what a commit will have: its folders, and the files that differ from
 * those on disk. */
#pragma once

#include "checker/os/os.h"
#include "grammar/base/map.h"

typedef struct {
    const char *top; /* of the work tree; null if the index is not in use */
    Map folders;     /* by absolute path, to the StrList of their names */
    Map unlike_disk; /* the paths of files that were changed or deleted since they were staged */
} GitIndex;

/* Lists a file in its folder, and that folder in the one above. */
void index_add(GitIndex *index, Arena *arena, Str path);

bool index_differs(const GitIndex *index, const char *path);

/* Reads a staged file as a checkout would write it. Gives the cause of a failure, or null. */
const char *index_read(const GitIndex *index, Arena *arena, const char *path, ReadPlan plan,
                       Content *content);

/* Runs git in a folder. `words` ends with null. Gives the cause of a failure, or null. */
const char *git_ask(Arena *arena, const char *folder, const char *const *words, bool shows_errors,
                    Str *answer);
