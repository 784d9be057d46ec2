/* Runs git, and reads the lists of paths that it prints. */
#include "checker/cli/git.h"

#include "checker/archive/index.h"
#include "checker/os/path.h"
#include "grammar/base/text.h"

#include <stdlib.h>

/* A hook in a linked worktree gets GIT_DIR, and git then takes any folder for the top. */
static const char *folder_to_ask(Arena *arena, const char *folder) {
    const char *real =
        getenv("GIT_DIR") && !getenv("GIT_WORK_TREE") ? os_real_path(arena, folder) : NULL;
    for (Str above = real ? str_of(real) : NO_STR; above.length; above = path_parent(above))
        if (os_inspect(path_join(arena, above, str_of(".git"))).type != PATH_MISSING)
            return arena_string(arena, above);
    return folder;
}

Git git_open(Arena *arena, const char *folder, bool shows_errors) {
    Str top = NO_STR;
    git_ask(arena, folder_to_ask(arena, folder),
            (const char *[]){"rev-parse", "--show-toplevel", NULL}, shows_errors, &top);
    top.length -= str_ends_with(top, "\n");
    return (Git){arena, top.length ? os_real_path(arena, arena_string(arena, top)) : NULL};
}

static StrList paths_from(const Git *git, const char *const *words) {
    Str rest = NO_STR;
    /* Only a second try shows git's words, so that its warnings of line ends do not. */
    const char *error = git_ask(git->arena, git->top, words, false, &rest);
    if (error)
        error = git_ask(git->arena, git->top, words, true, &rest);
    if (error)
        escape_raise(git->arena->escape, "cannot run 'git %s': %s", words[0], error);
    StrList paths = {0};
    while (rest.length) {
        Str path = str_of(path_plain(git->arena, str_of(git->top), str_next_part(&rest, '\0')));
        *LIST_ADD(git->arena, paths) = path;
    }
    return paths;
}

StrList git_tracked(const Git *git) {
    return paths_from(git, (const char *[]){"ls-files", "-z", NULL});
}

/* As pre-commit does: a shallow clone has no merge base, so there the two ends are compared. */
static const char *range_between(const Git *git, const char *from, const char *to) {
    Str base = NO_STR;
    bool is_shallow = git_ask(git->arena, git->top, (const char *[]){"merge-base", from, to, NULL},
                              false, &base) != NULL;
    return arena_format(git->arena, "%s%s%s", from, is_shallow ? ".." : "...", to);
}

static StrList differences(const Git *git, const char *option) {
    return paths_from(git, (const char *[]){"diff", "--name-only", "--no-renames", "--no-ext-diff",
                                            "--ignore-submodules=dirty", "-z", option, "--", NULL});
}

StrList git_changed(const Git *git) {
    /* pre-commit sets these before a push, and for its --from-ref and --to-ref. */
    const char *from = getenv("PRE_COMMIT_FROM_REF");
    const char *to = getenv("PRE_COMMIT_TO_REF");
    return differences(git, from && to && from[0] != '-' && to[0] != '-'
                                ? range_between(git, from, to)
                                : "--cached");
}

StrList git_unstaged(const Git *git) {
    return differences(git, "--diff-filter=MDT");
}

StrList git_only_intended(const Git *git) {
    return differences(git, "--diff-filter=A");
}

StrList git_ignored(const Git *git) {
    return paths_from(git, (const char *[]){"ls-files", "-z", "--others", "--ignored",
                                            "--exclude-standard", "--directory", NULL});
}
