/* Runs git, and reads the lists of paths that it prints. */
#include "checker/cli/git.h"

#include "checker/os/path.h"
#include "grammar/base/text.h"

#include <stdlib.h>

enum { MOST_WORDS = 16 };

/* `words` ends with null. A repository's own fsmonitor setting could run any program. */
static const char *ask(Arena *arena, const char *folder, const char *const *words, Str *answer) {
    const char *command[MOST_WORDS] = {"git", "-c", "core.fsmonitor=false", "-C", folder};
    size_t count = 0;
    while (command[count])
        count++;
    while (*words)
        command[count++] = *words++;
    Content content = {0};
    const char *error = os_run(arena, command, &content);
    *answer = error ? NO_STR : (Str){content.bytes, content.size};
    return error;
}

Git git_open(Arena *arena, const char *folder) {
    Str top = NO_STR;
    ask(arena, folder, (const char *[]){"rev-parse", "--show-toplevel", NULL}, &top);
    top.length -= str_ends_with(top, "\n");
    return (Git){arena, top.length ? os_real_path(arena, arena_string(arena, top)) : NULL};
}

static StrList paths_from(const Git *git, const char *const *words) {
    Str rest = NO_STR;
    const char *error = ask(git->arena, git->top, words, &rest);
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

StrList git_changed(const Git *git) {
    /* pre-commit sets these before a push, and for its --from-ref and --to-ref. */
    const char *from = getenv("PRE_COMMIT_FROM_REF");
    const char *to = getenv("PRE_COMMIT_TO_REF");
    const char *range =
        from && to && from[0] != '-' ? arena_format(git->arena, "%s...%s", from, to) : "--cached";
    return paths_from(git, (const char *[]){"diff", "--name-only", "--no-renames", "--no-ext-diff",
                                            "-z", range, "--", NULL});
}

StrList git_ignored(const Git *git) {
    return paths_from(git, (const char *[]){"ls-files", "-z", "--others", "--ignored",
                                            "--exclude-standard", "--directory", NULL});
}
