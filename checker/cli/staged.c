/* Finds the models that are staged, or that refer to a staged file. */
#include "checker/cli/staged.h"

#include "checker/cli/git.h"
#include "checker/cli/workers.h"
#include "checker/os/path.h"

#include <stdlib.h>

typedef struct {
    Arena *arena;
    Configurer *configurer;
    Inputs *inputs;
    Map tracked;
    Map named;         /* the paths of the inputs */
    Map changed;       /* paths in lower case, which a reference may differ in */
    Map folders_above; /* of those */
} Commit;

static void note_change(Commit *commit, Str path) {
    Str key = arena_lower_case(commit->arena, path);
    set_add(commit->arena, &commit->changed, key);
    for (Str folder = path_parent(key); set_add(commit->arena, &commit->folders_above, folder);)
        folder = path_parent(folder);
    if (file_kind_of(path) == FILE_PKG) /* what a search for a package model asks for */
        set_add(commit->arena, &commit->changed,
                str_of(path_join(commit->arena, path_folder(key), str_of(ANY_PACKAGE))));
}

static void add_model(Commit *commit, Str path, bool is_bystander) {
    if (set_add(commit->arena, &commit->named, path))
        inputs_add_tracked(commit->inputs, commit->configurer, path.start, is_bystander);
}

static bool is_regular_file(const Commit *commit, const char *path) {
    PathInfo info = mounts_inspect(&commit->configurer->mounts, path);
    return info.type == PATH_FILE && !info.is_link;
}

/* Under pre-commit, a staged IBIS file that it did not name is one that the user has excluded. */
static void read_changes(Commit *commit, const StrList *changes) {
    bool names_are_given = getenv("PRE_COMMIT") != NULL;
    FOR_EACH (const Str, path, *changes) {
        bool is_model = file_kind_of(*path) < FILE_KINDS && is_regular_file(commit, path->start) &&
                        map_get(&commit->tracked, *path);
        if (is_model && names_are_given && set_add(commit->arena, &commit->named, *path))
            continue;
        if (is_model)
            add_model(commit, *path, false);
        note_change(commit, *path);
        configurer_vet(commit->configurer, path->start);
    }
}

static bool is_changed(Commit *commit, const char *path) {
    Str key = arena_lower_case(commit->arena, str_of(path));
    /* git names only a submodule, and none of the files in it. */
    for (Str above = key; above.length; above = path_parent(above))
        if (map_get(&commit->changed, above))
            return true;
    return map_get(&commit->folders_above, key) != NULL;
}

static bool is_affected(Commit *commit, LibraryFile *file, Map *visited) {
    if (!set_add(commit->arena, visited, str_of(file->path)))
        return false;
    library_check(file);
    FOR_EACH (const Str, path, file->sought)
        if (is_changed(commit, path->start))
            return true;
    FOR_EACH (const Link, link, file->links)
        if (is_affected(commit, link->file, visited))
            return true;
    return false;
}

/* A reference leads only downward, so only a file above a change can depend on it. */
static bool may_depend(Commit *commit, Str path) {
    return map_get(&commit->folders_above, arena_lower_case(commit->arena, path_parent(path))) !=
           NULL;
}

static bool is_changed_itself(Commit *commit, Str path, const StrList *changes) {
    const char *real = os_real_path(commit->arena, path.start);
    return is_changed(commit, path.start) || (real && is_changed(commit, real)) ||
           configurer_rests_on(commit->configurer, path.start, changes);
}

/* From here on, files are listed and read as the commit will have them. */
static StrList mount_index(Commit *commit, const Git *git) {
    GitIndex *index = &commit->configurer->mounts.index;
    Map intended = {0};
    StrList listed = git_only_intended(git);
    FOR_EACH (const Str, path, listed)
        set_add(commit->arena, &intended, *path);
    StrList tracked = {0};
    listed = git_tracked(git);
    index->top = git->top;
    FOR_EACH (const Str, path, listed) {
        if (map_get(&intended, *path) || !set_add(commit->arena, &commit->tracked, *path))
            continue;
        *LIST_ADD(commit->arena, tracked) = *path;
        index_add(index, commit->arena, *path);
    }
    listed = git_unstaged(git);
    FOR_EACH (const Str, path, listed) {
        PathInfo info = os_inspect(path->start);
        if (info.type != PATH_FOLDER && !info.is_link && map_get(&commit->tracked, *path))
            set_add(commit->arena, &index->unlike_disk, *path);
    }
    return tracked;
}

void staged_add(Inputs *inputs, Configurer *configurer, Library *library) {
    Arena *arena = configurer->arena;
    Git git = git_open(arena, ".", true);
    if (!git.top)
        escape_raise(arena->escape,
                     "--staged needs git, and a work tree around the working folder");
    Commit commit = {.arena = arena, .configurer = configurer, .inputs = inputs};
    StrList changes = git_changed(&git);
    StrList tracked = mount_index(&commit, &git);
    FOR_EACH (const Input, input, inputs->files) {
        if (!input->located)
            continue;
        set_add(arena, &commit.named, str_of(input->located));
        note_change(&commit, str_of(input->located));
    }
    read_changes(&commit, &changes);
    LIST(Job) jobs = {0};
    FOR_EACH (const Str, path, tracked) {
        if (file_kind_of(*path) == FILE_KINDS || map_get(&commit.named, *path))
            continue;
        PathInfo info = mounts_inspect(&configurer->mounts, path->start);
        if (info.type == PATH_MISSING && !info.is_link)
            continue;
        if (info.type == PATH_MISSING ? may_depend(&commit, *path)
                                      : is_changed_itself(&commit, *path, &changes))
            add_model(&commit, *path, true);
        else if (info.type == PATH_FILE && may_depend(&commit, *path))
            *LIST_ADD(arena, jobs) =
                (Job){library_file(library, arena, path->start, file_kind_of(*path)), info.size};
    }
    workers_run(arena, jobs.items, jobs.count, os_processor_count());
    FOR_EACH (const Job, job, jobs)
        if (is_affected(&commit, job->file, &(Map){0}))
            add_model(&commit, arena_str(arena, str_of(job->file->path)), true);
}
