/* Resolves a written path against the folder of the file that writes it. */
#include "checker/model/reference.h"

#include "checker/os/path.h"
#include "grammar/base/suggest.h"

const StrList *resolver_list(Resolver *resolver, Str folder) {
    StrList *names = map_get(&resolver->listings, folder);
    if (names)
        return names;
    names = NEW(resolver->arena, StrList);
    Str key = arena_str(resolver->arena, folder);
    const char *error = mounts_inspect(resolver->mounts, key.start).type == PATH_FOLDER
                            ? mounts_list(resolver->mounts, resolver->arena, key.start, names)
                            : NULL;
    if (error)
        escape_raise(resolver->arena->escape, "cannot list the folder %s: %s", key.start, error);
    map_add(resolver->arena, &resolver->listings, key, names);
    return names;
}

static ReferenceStatus status_by_spelling(Str written) {
    if (str_has(written, '\\'))
        return REFERENCE_BACKSLASH;
    if (path_is_absolute(written))
        return REFERENCE_ABSOLUTE;
    Str name = path_name(written);
    bool has_dots = str_find(written, "./") || str_is(name, ".") || str_is(name, "..");
    return has_dots ? REFERENCE_DOTS : REFERENCE_FOUND;
}

/* The listing decides, not the file system, so that Linux and Windows give the same answer. */
static Str name_on_disk(const StrList *names, Str written, Str *similar) {
    Str found = NO_STR;
    FOR_EACH (const Str, name, *names) {
        if (str_equal(*name, written))
            return *name;
        if (!found.length && str_alike(*name, written))
            found = *name;
    }
    Suggestion suggestion = suggestion_for(written);
    for (size_t i = 0; !found.length && i < names->count; i++)
        suggestion_offer(&suggestion, names->items[i]);
    *similar = suggestion.best;
    return found;
}

void resolver_note(Resolver *resolver, const char *path) {
    LibraryFile *file = resolver->seeker;
    if (!file || !path ||
        !set_add(resolver->arena, &resolver->noted, arena_str(resolver->arena, str_of(path))))
        return;
    Str copy = arena_str(&file->kept, str_of(path));
    *LIST_ADD(&file->kept, file->sought) = copy;
}

Reference resolver_find(Resolver *resolver, const char *referrer, Str written, bool may_be_folder) {
    Arena *arena = resolver->arena;
    Reference reference = {
        .status = status_by_spelling(written), .relative = "", .similar = NO_STR};
    if (reference.status != REFERENCE_FOUND)
        return reference;
    Str home = path_folder(str_of(referrer));
    resolver_note(resolver, path_plain(arena, home, written));
    const char *path = arena_string(arena, home);
    for (Str rest = written; rest.length;) {
        Str part = str_next_part(&rest, '/');
        Str name = name_on_disk(resolver_list(resolver, str_of(path)), part, &reference.similar);
        if (!name.length) {
            reference.status = REFERENCE_MISSING;
            return reference;
        }
        reference.case_differs |= !str_equal(name, part);
        path = path_join(arena, str_of(path), name);
    }
    reference.relative = path + home.length;
    const char *real = mounts_real_path(resolver->mounts, arena, path);
    resolver_note(resolver, real);
    PathType type = mounts_inspect(resolver->mounts, path).type;
    if (!real || !written.length)
        reference.status = REFERENCE_MISSING;
    else if (!path_is_inside(str_of(real), home))
        reference.status = REFERENCE_LINKED_AWAY;
    else if (type != PATH_FILE && !(may_be_folder && type == PATH_FOLDER))
        reference.status = REFERENCE_NOT_A_FILE;
    else
        reference.path = mounts_located(resolver->mounts, arena, path);
    if (reference.status == REFERENCE_FOUND && !reference.path)
        reference.status = REFERENCE_MISSING;
    return reference;
}
