/* Pairs each file with its counterpart in the earlier release. */
#include "checker/release/earlier.h"

#include "checker/os/path.h"
#include "checker/readers/other_language.h"
#include "checker/readers/touchstone.h"
#include "checker/release/pairing.h"
#include "grammar/keyword.h"

#include <string.h>

typedef struct {
    Arena *arena;
    Mounts *mounts;
    Map visited;
    const char *skipped; /* the earlier release may lie inside the new one, or around it */
    bool is_of_zip;      /* the present release is a zip, so every file is part of it */
} Walk;

/* Netlists, Touchstone data, executables and parameter files. */
static bool is_read_by_simulators(Str name) {
    static const char extensions[] =
        "ckt cir sp spi spice iss inc lib mod sub ts va vams v vhd vhdl dll so dylib zip";
    return file_kind_of(name) < FILE_KINDS || touchstone_ports_by_name(name) ||
           str_find(name, ".so.") || word_index(extensions, path_extension(name)) >= 0;
}

static void add_tree(Walk *walk, Release *release, const char *path, size_t top_length) {
    PathInfo info = mounts_inspect(walk->mounts, path);
    /* A zip inside a release is opened in both releases, or in neither. */
    if (strlen(path) > top_length && has_zip_name(str_of(path)) &&
        (info.type != PATH_FOLDER || mounts_hold(walk->mounts, str_of(path)))) {
        if (!walk->is_of_zip)
            return;
        if (info.type == PATH_FILE && !mounts_add(walk->mounts, walk->arena, path))
            info.type = PATH_FOLDER;
    }
    /* A folder often contains files that are not part of the release. */
    if (info.type == PATH_FILE &&
        (walk->is_of_zip || is_read_by_simulators(path_name(str_of(path)))))
        *LIST_ADD(walk->arena, release->entries) =
            (Entry){path, .name = str_of(path + top_length + 1),
                    .is_ibis = file_kind_of(str_of(path)) < FILE_KINDS &&
                               !is_in_other_language(walk->mounts, walk->arena, path)};
    const char *real =
        info.type == PATH_FOLDER ? mounts_real_path(walk->mounts, walk->arena, path) : NULL;
    if (!real || !set_add(walk->arena, &walk->visited, str_of(real)))
        return;
    StrList names = {0};
    const char *error = mounts_list(walk->mounts, walk->arena, path, &names);
    if (error)
        escape_raise(walk->arena->escape, "cannot list %s: %s", path, error);
    FOR_EACH (const Str, name, names) {
        const char *inner = path_join(walk->arena, str_of(path), *name);
        if (name->start[0] != '.' && strcmp(inner, walk->skipped) != 0)
            add_tree(walk, release, inner, top_length);
    }
}

/* A zip's single top folder usually has the version in its name, so names start below it. */
static void add_root(Walk *walk, Release *release, const char *path) {
    for (;;) {
        StrList names = {0};
        if (!mounts_hold(walk->mounts, str_of(path)) ||
            mounts_list(walk->mounts, walk->arena, path, &names) || names.count != 1)
            break;
        const char *inner = path_join(walk->arena, str_of(path), names.items[0]);
        if (mounts_inspect(walk->mounts, inner).type != PATH_FOLDER)
            break;
        path = inner;
    }
    release->top = str_of(path);
    add_tree(walk, release, path, strlen(path));
}

static const char *root_of(Arena *arena, const char *path) {
    return os_inspect(path).type == PATH_FOLDER ? os_real_path(arena, path)
                                                : path_located(arena, path);
}

static Release read_earlier(const ReleasePaths *paths, const char *path, const char *root) {
    Arena *arena = paths->arena;
    PathInfo info = os_inspect(path);
    const char *error = info.type == PATH_SPECIAL ? "not a regular file" : info.error;
    if (!error && root && info.type == PATH_FILE && has_zip_name(str_of(path)))
        error = mounts_add(paths->mounts, arena, root);
    if (error || !root)
        escape_raise(arena->escape, "cannot compare with %s: %s", path,
                     error ? error : "its real path cannot be found");
    Release release = {0};
    const char *first_new =
        paths->new_paths.count ? root_of(arena, paths->new_paths.items[0].start) : NULL;
    Walk walk = {arena, paths->mounts,
                 .skipped = first_new && os_inspect(first_new).type == PATH_FOLDER ? first_new : "",
                 .is_of_zip = first_new && mounts_hold(paths->mounts, str_of(first_new))};
    if (mounts_inspect(walk.mounts, root).type == PATH_FOLDER)
        add_root(&walk, &release, root);
    else
        *LIST_ADD(arena, release.entries) =
            (Entry){root, .name = path_name(str_of(root)), .is_ibis = true};
    bool has_ibis = false;
    FOR_EACH (const Entry, entry, release.entries)
        has_ibis |= entry->is_ibis;
    if (!has_ibis)
        escape_raise(arena->escape, "cannot compare with %s: it has no IBIS file", path);
    return release;
}

/* Excluded files are listed too, so that they are not reported as gone. */
static Release read_present(const ReleasePaths *paths, const char *old_root) {
    Arena *arena = paths->arena;
    Release release = {0};
    Walk walk = {arena, paths->mounts, .skipped = old_root};
    FOR_EACH (const Str, path, paths->new_paths) {
        const char *root = root_of(arena, path->start);
        walk.is_of_zip |=
            root && path == paths->new_paths.items && mounts_hold(walk.mounts, str_of(root));
        if (root && mounts_inspect(walk.mounts, root).type == PATH_FOLDER)
            add_root(&walk, &release, root);
    }
    Map known = {0};
    FOR_EACH (const Entry, entry, release.entries)
        set_add(arena, &known, str_of(entry->path));
    FOR_EACH (const Str, file, paths->checked)
        if (!(release.top.length && path_is_inside(*file, str_of(old_root))) &&
            set_add(arena, &known, *file))
            *LIST_ADD(arena, release.entries) =
                (Entry){file->start, .name = path_name(*file), .is_ibis = true};
    return release;
}

static void note_member(const ReleasePaths *paths, Earlier *earlier, MemberChange change) {
    change.is_document = !is_read_by_simulators(path_name(change.name));
    *LIST_ADD(paths->arena, earlier->members) = change;
}

static void note_members(const ReleasePaths *paths, Earlier *earlier, const Release *old,
                         const Release *new) {
    FOR_EACH (const Entry, entry, old->entries) {
        if (!entry->match || entry->is_renamed)
            note_member(paths, earlier,
                        (MemberChange){MEMBER_GONE, entry->name,
                                       .now = entry->match ? entry->match->name.start : NULL});
        if (entry->match && !entry->is_ibis &&
            mounts_digest(paths->mounts, paths->arena, entry->path) !=
                mounts_digest(paths->mounts, paths->arena, entry->match->path))
            note_member(
                paths, earlier,
                (MemberChange){MEMBER_CHANGED, entry->match->name, .path = entry->match->path});
    }
    FOR_EACH (const Entry, entry, new->entries) {
        if (!entry->match && !entry->is_ibis)
            note_member(paths, earlier, (MemberChange){MEMBER_ADDED, .name = entry->name});
        if (entry->match && is_read_by_simulators(path_name(entry->name)))
            map_add(paths->arena, &earlier->compared, str_of(entry->path), entry->match->path);
    }
}

static Release packages_in(const ReleasePaths *paths, Str folder) {
    Arena *arena = paths->arena;
    Release release = {0};
    StrList names = {0};
    mounts_list(paths->mounts, arena, arena_string(arena, folder), &names);
    FOR_EACH (const Str, name, names)
        if (file_kind_of(*name) == FILE_PKG)
            *LIST_ADD(arena, release.entries) =
                (Entry){path_join(arena, folder, *name), *name, .is_ibis = true};
    return release;
}

/* A model does not name its .pkg file, so a renamed .pkg file is found by what it defines. */
static void pair_packages(const ReleasePaths *paths, Earlier *earlier) {
    Release old = packages_in(paths, earlier->old_folder);
    Release new = packages_in(paths, earlier->new_folder);
    pair_files(paths->arena, paths->mounts, &old, &new);
    FOR_EACH (const Entry, entry, new.entries)
        if (entry->match)
            map_add(paths->arena, &earlier->counterparts, str_of(entry->path), entry->match->path);
}

static const char *choose_anchor(const ReleasePaths *paths, const Earlier *earlier) {
    const char *anchor = NULL;
    FOR_EACH (const Str, file, paths->checked) {
        bool is_of_release =
            map_get(&earlier->counterparts, *file) || map_get(&earlier->added, *file);
        if (is_of_release && (!anchor || (file_kind_of(str_of(anchor)) != FILE_IBS &&
                                          file_kind_of(*file) == FILE_IBS)))
            anchor = file->start;
    }
    return anchor;
}

Earlier *earlier_match(const ReleasePaths *paths) {
    const char *path = paths->old_path;
    Arena *arena = paths->arena;
    const char *root = root_of(arena, path);
    Release old = read_earlier(paths, path, root);
    Release new = read_present(paths, root);
    bool is_one_file_each = !(old.top.length || new.top.length) && (new.entries.count == 1);
    if (is_one_file_each) {
        old.entries.items->match = new.entries.items;
        new.entries.items->match = old.entries.items;
    }
    pair_files(arena, paths->mounts, &old, &new);
    Earlier *earlier = NEW(arena, Earlier);
    earlier->new_top = new.top;
    earlier->named_file = old.top.length ? NULL : root;
    FOR_EACH (const Entry, entry, new.entries) {
        if (!entry->is_ibis)
            continue;
        if (entry->match)
            map_add(arena, &earlier->counterparts, str_of(entry->path), entry->match->path);
        else if (old.top.length)
            map_add(arena, &earlier->added, str_of(entry->path),
                    path_join(arena, old.top, path_folder(entry->name)));
        if (entry->match && !(old.top.length && new.top.length) && !earlier->new_folder.length) {
            earlier->new_folder = path_folder(str_of(entry->path));
            earlier->old_folder = path_folder(str_of(entry->match->path));
        }
    }
    if (old.top.length && new.top.length)
        note_members(paths, earlier, &old, &new);
    else if (!earlier->counterparts.entries.count && new.entries.count)
        escape_raise(arena->escape,
                     "cannot compare with %s: no file has the same name or component on both sides",
                     path);
    if (earlier->new_folder.length)
        pair_packages(paths, earlier);
    earlier->anchor = choose_anchor(paths, earlier);
    return earlier;
}
