/* Runs git, and reads the lists of paths that it prints. */
#include "checker/cli/git.h"

#include "checker/os/path.h"
#include "grammar/base/text.h"
#include "grammar/version.h"

#include <stdlib.h>

/* In a linked worktree, hooks run with GIT_DIR set, and git then treats any folder as the root of
 * the work tree. So the real root is found here by searching for .git. */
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

static Str git_output(const Git *git, const char *const *words) {
    Str answer = NO_STR;
    /* git's standard error is shown only on a retry, which hides its warnings about line
     * endings. */
    const char *error = git_ask(git->arena, git->top, words, false, &answer);
    if (error)
        error = git_ask(git->arena, git->top, words, true, &answer);
    if (error)
        escape_raise(git->arena->escape, "cannot run 'git %s': %s", words[0], error);
    return answer;
}

static StrList paths_from(const Git *git, const char *const *words) {
    Str rest = git_output(git, words);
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

/* A shallow clone has no merge base, so the two commits are compared directly, as in pre-commit. */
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

const char *git_pushed_commit(void) {
    const char *from = getenv("PRE_COMMIT_FROM_REF");
    const char *to = getenv("PRE_COMMIT_TO_REF");
    return from && to && from[0] != '-' && to[0] != '-' ? to : NULL;
}

bool git_is_merging(const Git *git) {
    Str commit = NO_STR;
    return !git_ask(git->arena, git->top,
                    (const char *[]){"rev-parse", "--quiet", "--verify", "MERGE_HEAD", NULL}, false,
                    &commit);
}

StrList git_changed(const Git *git) {
    const char *to = git_pushed_commit();
    return differences(git,
                       to ? range_between(git, getenv("PRE_COMMIT_FROM_REF"), to) : "--cached");
}

StrList git_unstaged(const Git *git) {
    return differences(git, "--diff-filter=MDT");
}

StrList git_ignored(const Git *git) {
    return paths_from(git, (const char *[]){"ls-files", "-z", "--others", "--ignored",
                                            "--exclude-standard", "--directory", NULL});
}

static TrackedKind kind_of_mode(Str mode) {
    if (str_is_exactly(mode, "120000"))
        return TRACKED_LINK;
    return str_is_exactly(mode, "160000") ? TRACKED_SUBMODULE : TRACKED_FILE;
}

/* ls-files gives "MODE OBJECT STAGE", and ls-tree "MODE TYPE OBJECT". A tab and the path follow. */
static void add_entries(Arena *arena, GitIndex *index, const char *repository, Str list,
                        const Map *left_out) {
    while (list.length) {
        Str name = str_next_part(&list, '\0');
        Str facts = str_next_part(&name, '\t');
        Tracked entry = {kind_of_mode(str_next_word(&facts)), .repository = repository};
        Str second = str_next_word(&facts);
        Str third = str_next_word(&facts);
        bool has_stage = third.length == 1;
        entry.object = arena_string(arena, has_stage ? second : third);
        entry.kind = has_stage && third.start[0] != '0' ? TRACKED_CONFLICT : entry.kind;
        Str path = str_of(path_join(arena, str_of(repository), name));
        if (!map_get(left_out, path))
            index_add(index, arena, path, entry);
    }
}

/* A model can only refer to files in or below its own folder, so only submodules below such a
 * folder are loaded. A submodule that is not checked out remains an empty folder. */
static void add_submodules(Arena *arena, GitIndex *index) {
    Map model_folders = {0};
    FOR_EACH (const MapEntry, each, index->entries.entries)
        if (file_kind_of(each->key) < FILE_KINDS)
            set_add(arena, &model_folders, path_parent(each->key));
    for (size_t i = 0; i < index->entries.entries.count; i++) {
        Str path = index->entries.entries.items[i].key;
        Tracked *entry = index->entries.entries.items[i].value;
        Str above = entry->kind == TRACKED_SUBMODULE ? path : NO_STR;
        while (above.length && !map_get(&model_folders, above))
            above = path_parent(above);
        const char *words[] = {
            index_git_option(index, path.start), "ls-tree", "-r", "-z", entry->object, NULL};
        Str list = NO_STR;
        if (!above.length || git_ask(arena, path.start, words, false, &list))
            continue;
        entry->kind = TRACKED_FOLDER;
        add_entries(arena, index, path.start, list, &(Map){0});
    }
}

void git_mount(const Git *git, GitIndex *index) {
    const char *pushed = git_pushed_commit();
    /* 'git add -N' puts a name into the index, and commits nothing. */
    StrList intended = pushed ? (StrList){0} : differences(git, "--diff-filter=A");
    Map left_out = {0};
    FOR_EACH (const Str, path, intended)
        set_add(git->arena, &left_out, *path);
    index->top = git->top;
    index_add(index, git->arena, str_of(git->top), (Tracked){.kind = TRACKED_FOLDER});
    add_entries(git->arena, index, git->top,
                git_output(git, pushed ? (const char *[]){"ls-tree", "-r", "-z", pushed, NULL}
                                       : (const char *[]){"ls-files", "--stage", "-z", NULL}),
                &left_out);
    add_submodules(git->arena, index);
}
