/* Pairs each file with its counterpart in the earlier release. */
#include "checker/cli/against.h"

#include "checker/cli/exclude.h"
#include "checker/model/other_language.h"
#include "checker/os/path.h"

#include <string.h>

typedef struct Entry Entry;
struct Entry {
    const char *path;
    Str name; /* from the top of its release */
    Entry *match;
    bool is_renamed;
};

typedef struct {
    LIST(Entry) entries;
    Str top; /* a folder that the names start from; empty if there are only single files */
} Release;

typedef struct {
    Arena *arena;
    Mounts *mounts;
    Map visited;
    const char *skipped; /* the earlier release may lie inside the new one, or around it */
} Walk;

static void add_tree(Walk *walk, Release *release, const char *path, size_t top_length) {
    PathInfo info = mounts_inspect(walk->mounts, path);
    if (info.type == PATH_FILE && file_kind_of(str_of(path)) < FILE_KINDS &&
        !is_in_other_language(walk->mounts, walk->arena, path))
        *LIST_ADD(walk->arena, release->entries) =
            (Entry){path, .name = str_of(path + top_length + 1)};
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
        bool is_other_zip = has_zip_name(*name) && os_inspect(inner).type == PATH_FILE;
        if (name->start[0] != '.' && !is_other_zip && strcmp(inner, walk->skipped) != 0)
            add_tree(walk, release, inner, top_length);
    }
}

/* A zip's one top folder usually has the version in its name, so names start below it. */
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

static Release read_earlier(Configurer *configurer, const char *path, const char *root) {
    Arena *arena = configurer->arena;
    PathInfo info = os_inspect(path);
    const char *error = info.type == PATH_SPECIAL ? "not a regular file" : info.error;
    if (!error && root && info.type == PATH_FILE && has_zip_name(str_of(path)))
        error = mounts_add(&configurer->mounts, arena, root);
    if (error || !root)
        escape_raise(arena->escape, "cannot compare with %s: %s", path,
                     error ? error : "its real path cannot be found");
    Release release = {0};
    const char *first_new = configurer->line->paths.count
                                ? root_of(arena, configurer->line->paths.items[0].start)
                                : NULL;
    Walk walk = {arena, &configurer->mounts,
                 .skipped =
                     first_new && os_inspect(first_new).type == PATH_FOLDER ? first_new : ""};
    if (mounts_inspect(walk.mounts, root).type == PATH_FOLDER)
        add_root(&walk, &release, root);
    else
        *LIST_ADD(arena, release.entries) = (Entry){root, .name = path_name(str_of(root))};
    if (!release.entries.count)
        escape_raise(arena->escape, "cannot compare with %s: it has no IBIS file", path);
    return release;
}

/* Excluded files are among them, so that they do not seem gone. */
static Release read_present(Configurer *configurer, const Inputs *inputs, const char *old_root) {
    Arena *arena = configurer->arena;
    Release release = {0};
    Walk walk = {arena, &configurer->mounts, .skipped = old_root};
    FOR_EACH (const Str, path, configurer->line->paths) {
        const char *root = root_of(arena, path->start);
        if (root && mounts_inspect(walk.mounts, root).type == PATH_FOLDER)
            add_root(&walk, &release, root);
    }
    Map known = {0};
    FOR_EACH (const Entry, entry, release.entries)
        set_add(arena, &known, str_of(entry->path));
    FOR_EACH (const Input, input, inputs->files)
        if (input->located &&
            !(release.top.length && path_is_inside(str_of(input->located), str_of(old_root))) &&
            set_add(arena, &known, str_of(input->located)))
            *LIST_ADD(arena, release.entries) =
                (Entry){input->located, .name = path_name(str_of(input->located))};
    return release;
}

/* The names that a file defines at its top, by a glance at its lines. */
static StrList defined_names(Arena *arena, const Mounts *mounts, const char *path) {
    enum { HEAD_BYTES = 4 << 20 };
    Arena scratch = {.escape = arena->escape};
    StrList names = {0};
    for (Str rest = mounts_peek(mounts, &scratch, path, HEAD_BYTES); rest.length;) {
        Str line = str_next_part(&rest, '\n');
        line = str_trim(str_next_part(&line, '|'));
        bool is_root = file_kind_of(str_of(path)) == FILE_AMI && str_starts_with(line, "(");
        KeywordId keyword = str_starts_with(line, "[")
                                ? keyword_named(str_skip(str_next_part(&line, ']'), 1))
                                : KW_NONE;
        if (is_root)
            line = str_next_word(&line);
        if (is_root || keyword == KW_COMPONENT || keyword == KW_DEFINE_PACKAGE_MODEL ||
            keyword == KW_BOARD || keyword == KW_EMD || keyword == KW_INTERCONNECT_SET ||
            keyword == KW_EMD_SET) {
            Str name = str_of(arena_format(arena, "%d %s", keyword, PLAIN(str_trim(line))));
            *LIST_ADD(arena, names) = name;
        }
        if (is_root)
            break;
    }
    arena_free(&scratch);
    return names;
}

typedef enum { BY_PATH, BY_NAME, BY_CONTENT, WAYS } Way;

static StrList keys_of(Arena *arena, const Mounts *mounts, const Entry *entry, Way way) {
    if (way == BY_CONTENT)
        return defined_names(arena, mounts, entry->path);
    StrList keys = {0};
    *LIST_ADD(arena, keys) = way == BY_PATH ? entry->name : path_name(entry->name);
    return keys;
}

static void match_by(Arena *arena, const Mounts *mounts, Release *old, Release *new, Way way) {
    Map waiting = {0};
    FOR_EACH (Entry, entry, old->entries) {
        StrList keys = entry->match ? (StrList){0} : keys_of(arena, mounts, entry, way);
        FOR_EACH (const Str, key, keys)
            map_add(arena, &waiting, *key, entry);
    }
    FOR_EACH (Entry, entry, new->entries) {
        StrList keys = entry->match || !waiting.entries.count ? (StrList){0}
                                                              : keys_of(arena, mounts, entry, way);
        FOR_EACH (const Str, key, keys) {
            Entry *other = map_get(&waiting, *key);
            if (other && !other->match && !entry->match) {
                entry->match = other;
                other->match = entry;
                other->is_renamed = way == BY_CONTENT;
            }
        }
    }
}

static void note_gone(Configurer *configurer, Earlier *earlier, const Release *old,
                      const Release *new) {
    FOR_EACH (const Entry, entry, old->entries) {
        Str would_be = str_of(path_join(configurer->arena, new->top, entry->name));
        if ((!entry->match || entry->is_renamed) && !is_excluded(configurer, would_be, false))
            *LIST_ADD(configurer->arena, earlier->gone) =
                (GoneFile){entry->name, entry->match ? entry->match->name.start : NULL};
    }
}

static const char *choose_anchor(const Inputs *inputs, const Earlier *earlier) {
    const Input *anchor = NULL;
    FOR_EACH (const Input, input, inputs->files) {
        bool is_of_release =
            input->located && (map_get(&earlier->counterparts, str_of(input->located)) ||
                               map_get(&earlier->added, str_of(input->located)));
        if (is_of_release && (!anchor || (anchor->kind != FILE_IBS && input->kind == FILE_IBS)))
            anchor = input;
    }
    return anchor ? anchor->located : NULL;
}

const Earlier *against_match(Configurer *configurer, const Inputs *inputs, const char *path) {
    Arena *arena = configurer->arena;
    const char *root = root_of(arena, path);
    Release old = read_earlier(configurer, path, root);
    Release new = read_present(configurer, inputs, root);
    if (!old.top.length && !new.top.length &&new.entries.count == 1) {
        old.entries.items->match = new.entries.items;
        new.entries.items->match = old.entries.items;
    }
    for (Way way = 0; way < WAYS; way++)
        match_by(arena, &configurer->mounts, &old, &new, way);
    Earlier *earlier = NEW(arena, Earlier);
    earlier->named_file = old.top.length ? NULL : root;
    FOR_EACH (const Entry, entry, new.entries) {
        if (entry->match)
            map_add(arena, &earlier->counterparts, str_of(entry->path), entry->match->path);
        else if (old.top.length)
            set_add(arena, &earlier->added, str_of(entry->path));
        if (entry->match && !(old.top.length && new.top.length) && !earlier->new_folder.length) {
            earlier->new_folder = path_folder(str_of(entry->path));
            earlier->old_folder = path_folder(str_of(entry->match->path));
        }
    }
    if (old.top.length && new.top.length)
        note_gone(configurer, earlier, &old, &new);
    else if (!earlier->counterparts.entries.count && new.entries.count)
        escape_raise(arena->escape,
                     "cannot compare with %s: no file has the same name or component on both sides",
                     path);
    earlier->anchor = choose_anchor(inputs, earlier);
    return earlier;
}
