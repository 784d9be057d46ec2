/* Finds the models that are staged, or that refer to a staged file. */
#include "checker/cli/staged.h"

#include "checker/cli/git.h"
#include "checker/cli/workers.h"
#include "checker/os/path.h"

#include <stdlib.h>

struct Commit {
    Arena *arena;
    Configurer *configurer;
    Inputs *inputs;
    StrList changes;
    StrList models;       /* all models that git tracks */
    bool names_are_given; /* pre-commit passes the file names, except those the user excluded */
    Map named;            /* the paths of the inputs */
    Map changed;          /* changed paths in lower case, as a reference may differ in case */
    Map folders_above;    /* all parent folders of the changed paths */
    bool changes_library; /* a shared library changed; the loader may find it from any folder */
};

static void note_change(Commit *commit, Str path) {
    Str key = arena_lower_case(commit->arena, path);
    set_add(commit->arena, &commit->changed, key);
    for (Str folder = path_parent(key); set_add(commit->arena, &commit->folders_above, folder);)
        folder = path_parent(folder);
    commit->changes_library |= str_ends_with(path, ".so") || str_find(path_name(path), ".so.");
    /* A search for a package model depends on every .pkg file in the folder. */
    if (file_kind_of(path) == FILE_PKG)
        set_add(commit->arena, &commit->changed,
                str_of(path_join(commit->arena, path_folder(key), str_of(ANY_PACKAGE))));
}

static void add_model(Commit *commit, Str path, bool is_dependent) {
    if (set_add(commit->arena, &commit->named, path))
        inputs_add_tracked(commit->inputs, commit->configurer, path.start, is_dependent);
}

static void read_changes(Commit *commit) {
    FOR_EACH (const Str, path, commit->changes) {
        PathInfo info = mounts_inspect(&commit->configurer->mounts, path->start);
        bool is_model = file_kind_of(*path) < FILE_KINDS && info.type == PATH_FILE && !info.is_link;
        /* pre-commit also leaves out files outside a sparse checkout. Those are not excluded. */
        bool is_excluded =
            is_model && commit->names_are_given && os_inspect(path->start).type == PATH_FILE;
        if (is_excluded && set_add(commit->arena, &commit->named, *path)) {
            commit->inputs->excluded++;
            continue;
        }
        if (is_model)
            add_model(commit, *path, false);
        note_change(commit, *path);
        configurer_validate(commit->configurer, path->start);
    }
}

static bool is_changed(Commit *commit, const char *path) {
    Str key = arena_lower_case(commit->arena, str_of(path));
    /* git lists a changed submodule, but not the files in it. */
    for (Str above = key; above.length; above = path_parent(above))
        if (map_get(&commit->changed, above))
            return true;
    return map_get(&commit->folders_above, key) != NULL;
}

static bool is_affected(Commit *commit, LibraryFile *file, Map *visited) {
    if (!set_add(commit->arena, visited, str_of(file->path)))
        return false;
    library_check(file);
    FOR_EACH (const Str, path, file->referenced_paths)
        if (is_changed(commit, path->start))
            return true;
    FOR_EACH (const Link, link, file->links)
        if (is_affected(commit, link->file, visited))
            return true;
    return false;
}

/* A file can only refer to files in or below its own folder, so it can depend only on changes
 * there, or on a shared library. */
static bool may_depend(Commit *commit, Str path) {
    return commit->changes_library ||
           map_get(&commit->folders_above, arena_lower_case(commit->arena, path_parent(path)));
}

static bool is_changed_itself(Commit *commit, Str path) {
    const char *real = mounts_real_path(&commit->configurer->mounts, commit->arena, path.start);
    return is_changed(commit, path.start) || (real && is_changed(commit, real)) ||
           configurer_depends_on(commit->configurer, path.start, &commit->changes);
}

/* git sets GIT_INDEX_FILE for commit hooks. If it is not set, pre-commit was started by hand. A
 * plain 'pre-commit run' stashes unstaged changes and passes only staged files, so it is treated as
 * a commit. With --all-files or --files, the work tree is checked instead. */
static bool means_work_tree(const Commit *commit, const Git *git) {
    if (!getenv("PRE_COMMIT") || getenv("GIT_INDEX_FILE") || git_pushed_commit())
        return false;
    Map staged = {0};
    FOR_EACH (const Str, path, commit->changes)
        set_add(commit->arena, &staged, *path);
    FOR_EACH (const Str, path, commit->configurer->line->paths)
        if (!map_get(&staged,
                     str_of(path_plain(commit->arena, commit->configurer->working_folder, *path))))
            return true;
    return git_unstaged(git).count > 0;
}

static void use_work_tree(Commit *commit, const Git *git) {
    commit->changes.count = 0;
    StrList tracked = git_tracked(git);
    FOR_EACH (const Str, path, tracked)
        if (file_kind_of(*path) < FILE_KINDS)
            *LIST_ADD(commit->arena, commit->models) = *path;
}

static void use_index(Commit *commit, const Git *git) {
    GitIndex *index = &commit->configurer->mounts.index;
    index->working_folder = commit->configurer->working_folder.start;
    git_mount(git, index);
    FOR_EACH (const MapEntry, each, index->entries.entries)
        if (((const Tracked *)each->value)->repository == git->top &&
            file_kind_of(each->key) < FILE_KINDS)
            *LIST_ADD(commit->arena, commit->models) = each->key;
    /* A changed path that has no entry yet is one that the commit deletes. */
    FOR_EACH (const Str, path, commit->changes)
        index_add(index, commit->arena, *path, (Tracked){.kind = TRACKED_DELETED});
    /* After a merge conflict, pre-commit names only the files that had one. */
    commit->names_are_given = getenv("PRE_COMMIT") && !git_is_merging(git);
}

Commit *commit_open(Configurer *configurer) {
    Arena *arena = configurer->arena;
    Git git = git_open(arena, ".", true);
    if (!git.top)
        escape_raise(arena->escape,
                     "--staged needs git, and a work tree around the working folder");
    Commit *commit = NEW(arena, Commit);
    *commit = (Commit){arena, configurer, .changes = git_changed(&git)};
    if (means_work_tree(commit, &git))
        use_work_tree(commit, &git);
    else
        use_index(commit, &git);
    return commit;
}

void commit_add_models(Commit *commit, Inputs *inputs, Library *library) {
    Arena *arena = commit->arena;
    commit->inputs = inputs;
    FOR_EACH (const Str, path, commit->configurer->line->paths)
        set_add(arena, &commit->named,
                str_of(path_plain(arena, commit->configurer->working_folder, *path)));
    FOR_EACH (const Input, input, inputs->files) {
        if (!input->located)
            continue;
        set_add(arena, &commit->named, str_of(input->located));
        note_change(commit, str_of(input->located));
    }
    read_changes(commit);
    LIST(Job) jobs = {0};
    FOR_EACH (const Str, path, commit->models) {
        if (map_get(&commit->named, *path))
            continue;
        PathInfo info = mounts_inspect(&commit->configurer->mounts, path->start);
        if (info.type == PATH_MISSING && !info.is_link)
            continue;
        if (info.type == PATH_MISSING ? may_depend(commit, *path)
                                      : is_changed_itself(commit, *path))
            add_model(commit, *path, true);
        else if (info.type == PATH_FILE && may_depend(commit, *path))
            *LIST_ADD(arena, jobs) =
                (Job){library_file(library, arena, path->start, file_kind_of(*path)), info.size};
    }
    workers_run(arena, jobs.items, jobs.count, os_processor_count());
    FOR_EACH (const Job, job, jobs)
        if (is_affected(commit, job->file, &(Map){0}))
            add_model(commit, arena_str(arena, str_of(job->file->path)), true);
}
