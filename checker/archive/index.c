/* Resolves paths against git's index, and asks git for the content of the files. */
#include "checker/archive/index.h"

#include "checker/os/path.h"

#include <stdio.h>
#include <string.h>

enum { MAX_PATH_BYTES = 4096, MAX_LINKS = 40 }; /* as on Linux */

/* fsmonitor is turned off, because a repository's configuration could use it to run any program. */
const char *git_ask(Arena *arena, const char *folder, const char *const *words, bool shows_errors,
                    Str *answer) {
    enum { MAX_WORDS = 16 };
    const char *command[MAX_WORDS] = {"git", "-c", "core.fsmonitor=false", "-C", folder};
    size_t count = 0;
    while (command[count])
        count++;
    while (*words)
        command[count++] = *words++;
    Content content = {0};
    const char *error = os_run(arena, command, shows_errors, &content);
    *answer = error ? NO_STR : (Str){content.bytes, content.size};
    return error;
}

/* A hook's environment can point to the outer repository, so a submodule needs an explicit
 * --git-dir. For the outer repository, --no-pager is only a placeholder. */
const char *index_git_option(const GitIndex *index, const char *repository) {
    return repository == index->top ? "--no-pager" : "--git-dir=.git";
}

void index_add(GitIndex *index, Arena *arena, Str path, Tracked entry) {
    if (map_add(arena, &index->entries, path, arena_copy(arena, &entry, 1, sizeof entry)) ||
        entry.kind == TRACKED_DELETED || path.length <= strlen(index->top))
        return;
    if (!map_get(&index->entries, path_parent(path)))
        index_add(index, arena, path_parent(path), (Tracked){.kind = TRACKED_FOLDER});
    Tracked *folder = map_get(&index->entries, path_parent(path));
    Str name = arena_str(arena, path_name(path));
    *LIST_ADD(arena, folder->names) = name;
}

/* The state of resolving a path through the symbolic links of the index. It needs no arena. */
typedef struct {
    char done[MAX_PATH_BYTES], rest[MAX_PATH_BYTES];
    Tracked *entry; /* the index entry for `done` */
    size_t links;
    bool ends_in_link;
    const char *error;
} Walk;

/* Puts `start` in front of the parts that are still to be followed. */
static void prepend_path(Walk *walk, Str start, Str rest) {
    char joined[MAX_PATH_BYTES];
    if (snprintf(joined, sizeof joined, "%.*s%s%.*s", (int)start.length, start.start,
                 rest.length ? "/" : "", (int)rest.length, rest.start) >= MAX_PATH_BYTES)
        walk->error = "the path is too long";
    memcpy(walk->rest, joined, strlen(joined) + 1);
    if (path_is_absolute(start))
        walk->done[0] = '\0';
}

static void step_up(Walk *walk) {
    walk->done[path_parent(str_of(walk->done)).length] = '\0';
}

static void follow_link(const GitIndex *index, Walk *walk, Str rest) {
    Arena scratch = {0}; /* running a program raises no escape */
    Str target = NO_STR;
    const char *words[] = {index_git_option(index, walk->entry->repository), "cat-file", "blob",
                           walk->entry->object, NULL};
    if (++walk->links > MAX_LINKS)
        walk->error = "too many symbolic links";
    else if (git_ask(&scratch, walk->entry->repository, words, true, &target))
        walk->error = "git cannot read the target of a link";
    walk->ends_in_link |= !rest.length;
    step_up(walk);
    prepend_path(walk, target, rest);
    arena_free(&scratch);
}

static void step_down(Walk *walk, Str part) {
    size_t length = strlen(walk->done);
    bool is_drive = !length && os_is_windows && path_is_absolute(part);
    if (snprintf(walk->done + length, MAX_PATH_BYTES - length, "%s%.*s", is_drive ? "" : "/",
                 (int)part.length, part.start) >= (int)(MAX_PATH_BYTES - length))
        walk->error = "the path is too long";
}

/* Returns whether the index decides the result for this path. If it does not, the caller must look
 * for `walk->done` on the disk. */
static bool walk_path(const GitIndex *index, Walk *walk, const char *path) {
    walk->error = NULL;
    walk->links = 0;
    walk->ends_in_link = false;
    snprintf(walk->done, sizeof walk->done, "%s", index->working_folder);
    prepend_path(walk, str_of(path), NO_STR);
    for (Str rest = str_of(walk->rest); rest.length && !walk->error;) {
        Str part = str_next_part(&rest, '/');
        if (str_is_exactly(part, ".."))
            step_up(walk);
        else if (part.length && !str_is_exactly(part, "."))
            step_down(walk, part);
        walk->entry = map_get(&index->entries, str_of(walk->done));
        if (walk->entry && walk->entry->kind == TRACKED_LINK) {
            follow_link(index, walk, rest);
            rest = str_of(walk->rest);
        }
    }
    walk->entry = map_get(&index->entries, str_of(walk->done));
    if (walk->entry && walk->entry->kind == TRACKED_SUBMODULE)
        return false;
    bool is_missing = walk->entry
                          ? walk->entry->kind == TRACKED_DELETED
                          : walk->links && path_is_inside(str_of(walk->done), str_of(index->top));
    if (is_missing)
        walk->error = "the commit does not have it";
    return walk->entry || walk->error;
}

static bool is_tracked(const GitIndex *index, Walk *walk, const char **path) {
    if (!index || !index->top || !*path)
        return false;
    bool is_answered = walk_path(index, walk, *path);
    *path = walk->links ? walk->done : *path;
    return is_answered;
}

Tracked *index_entry(const GitIndex *index, const char *path) {
    Walk walk;
    return is_tracked(index, &walk, &path) && !walk.error ? walk.entry : NULL;
}

PathInfo index_inspect(const GitIndex *index, const char *path) {
    Walk walk;
    walk.ends_in_link = false;
    PathInfo info;
    if (!is_tracked(index, &walk, &path))
        info = os_inspect(path);
    else if (walk.error)
        info = (PathInfo){PATH_MISSING, .error = walk.error};
    else if (walk.entry->kind == TRACKED_FOLDER)
        info = (PathInfo){.type = PATH_FOLDER};
    else /* the size is only used to order the jobs, so the size on disk is good enough */
        info = (PathInfo){PATH_FILE, .size = os_inspect(path).size};
    info.is_link |= walk.ends_in_link;
    return info;
}

const char *index_real_path(const GitIndex *index, Arena *arena, const char *path) {
    Walk walk;
    if (!is_tracked(index, &walk, &path))
        return os_real_path(arena, path);
    return walk.error ? NULL : arena_string(arena, str_of(walk.done));
}

const char *index_located(const GitIndex *index, Arena *arena, const char *path) {
    Str folder = path_folder(str_of(path));
    const char *real =
        index_real_path(index, arena, folder.length ? arena_string(arena, folder) : ".");
    return real ? path_join(arena, str_of(real), path_name(str_of(path))) : NULL;
}

const char *index_list(const GitIndex *index, Arena *arena, const char *path, StrList *names) {
    Walk walk;
    if (!is_tracked(index, &walk, &path))
        return folder_names(arena, path, names);
    if (!walk.error)
        *names = walk.entry->names;
    return walk.error;
}

const char *index_read(const GitIndex *index, Arena *arena, const char *path, ReadPlan plan,
                       Content *content) {
    Walk walk;
    if (!is_tracked(index, &walk, &path) || (!walk.error && walk.entry->kind == TRACKED_REPAIRED))
        return os_read_file(arena, path, plan, content);
    if (walk.error)
        return walk.error;
    const Tracked *entry = walk.entry;
    if (entry->kind != TRACKED_FILE)
        return entry->kind == TRACKED_CONFLICT ? "it has a merge conflict; resolve that first"
                                               : "not a regular file";
    const char *name = arena_format(
        arena, "--path=%s", path_relative(arena, str_of(walk.done), str_of(entry->repository)));
    const char *words[] = {index_git_option(index, entry->repository),
                           "cat-file",
                           "--filters",
                           name,
                           entry->object,
                           NULL};
    Arena scratch = {0};
    Str staged = NO_STR;
    const char *error = NULL;
    if (git_ask(&scratch, entry->repository, words, true, &staged))
        error = "git cannot read its staged version";
    else if (staged.length > plan.most && !plan.head_only)
        error = "its staged version is too large";
    *content = (Content){.size = staged.length < plan.most ? staged.length : plan.most};
    content->bytes = error ? NULL : arena_try(arena, content->size + 1 + plan.padding);
    if (content->bytes)
        memcpy(content->bytes, staged.start, content->size);
    arena_free(&scratch);
    return error || content->bytes ? error : "out of memory";
}
