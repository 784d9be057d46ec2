/* What git knows of the work tree. Paths come back absolute. */
#pragma once

#include "grammar/base/map.h"

typedef struct {
    Arena *arena;
    const char *top; /* the work tree's real path; null if there is none, or no git */
} Git;

/* With `shows_errors`, git says on standard error why there is no work tree. */
Git git_open(Arena *arena, const char *folder, bool shows_errors);

/* Each raises the arena's escape if git fails. */
StrList git_tracked(const Git *git);
StrList git_changed(const Git *git);       /* staged; a move counts under both names */
StrList git_unstaged(const Git *git);      /* in the index, but changed or deleted on disk */
StrList git_only_intended(const Git *git); /* from 'git add -N', which commits nothing */
StrList git_ignored(const Git *git);       /* a folder stands for all that is in it */
