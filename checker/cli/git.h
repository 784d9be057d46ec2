/* Queries git about the work tree. All returned paths are absolute. */
#pragma once

#include "checker/archive/index.h"

typedef struct {
    Arena *arena;
    const char *top; /* the work tree's real path; null if there is none, or no git */
} Git;

/* If there is no work tree and `shows_errors` is set, git prints the reason to standard error. */
Git git_open(Arena *arena, const char *folder, bool shows_errors);

/* Returns the commit that pre-commit is about to push or that its --to-ref names, or null. */
const char *git_pushed_commit(void);

bool git_is_merging(const Git *git);

/* Each raises the arena's escape if git fails. */
StrList git_tracked(const Git *git);
StrList git_changed(const Git *git);  /* staged, or pushed; a move counts under both names */
StrList git_unstaged(const Git *git); /* in the index, but changed or deleted on disk */
StrList git_ignored(const Git *git);  /* a listed folder includes all its contents */

/* Fills `index` with the files of the pushed commit, or else of git's index. */
void git_mount(const Git *git, GitIndex *index);
