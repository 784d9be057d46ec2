/* What git knows of the work tree. Paths come back absolute. */
#pragma once

#include "grammar/base/map.h"

typedef struct {
    Arena *arena;
    const char *top; /* the work tree's real path; null if there is none, or no git */
} Git;

Git git_open(Arena *arena, const char *folder);

/* Each raises the arena's escape if git fails. */
StrList git_tracked(const Git *git);
StrList git_changed(const Git *git); /* staged; a move counts under both names */
StrList git_ignored(const Git *git); /* a folder stands for all that is in it */
