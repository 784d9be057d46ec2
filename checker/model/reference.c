/* Resolves a path that appears in a file, relative to that file's folder. */
#include "checker/model/reference.h"

#include "checker/os/path.h"
#include "grammar/base/suggest.h"

typedef struct {
    const Mounts *mounts;
    const char *path;
} Folder;

static void *list_folder(Arena *arena, const void *context) {
    const Folder *folder = context;
    Listing *listing = NEW(arena, Listing);
    const char *error = mounts_inspect(folder->mounts, folder->path).type == PATH_FOLDER
                            ? mounts_list(folder->mounts, arena, folder->path, &listing->names)
                            : NULL;
    if (error)
        escape_raise(arena->escape, "cannot list the folder %s: %s", folder->path, error);
    FOR_EACH (const Str, name, listing->names) {
        StrList *spellings =
            GET_OR_NEW(arena, &listing->spellings, arena_lower_case(arena, *name), StrList);
        *LIST_ADD(arena, *spellings) = *name;
        if (file_kind_of(*name) == FILE_PKG)
            *LIST_ADD(arena, listing->packages) = *name;
    }
    return listing;
}

const Listing *resolver_list(Resolver *resolver, Str folder) {
    Folder wanted = {resolver->library->mounts, arena_string(resolver->arena, folder)};
    return library_once(resolver->library, resolver->arena, folder, list_folder, &wanted);
}

StrList listing_spellings(const Listing *listing, Arena *arena, Str name) {
    const StrList *spellings = map_get(&listing->spellings, arena_lower_case(arena, name));
    return spellings ? *spellings : (StrList){0};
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

/* Names are matched against the folder listing, not by the file system, so that Linux and Windows
 * give the same answer. */
static Str name_on_disk(Resolver *resolver, Str folder, Str written, Str *similar) {
    enum { MAX_NAMES_COMPARED = 1000 }; /* so that many misses in one large folder stay fast */
    const Listing *listing = resolver_list(resolver, folder);
    StrList spellings = listing_spellings(listing, resolver->arena, written);
    FOR_EACH (const Str, name, spellings)
        if (str_equal(*name, written))
            return *name;
    if (spellings.count)
        return spellings.items[0];
    Suggestion suggestion = suggestion_for(written);
    for (size_t i = 0; listing->names.count <= MAX_NAMES_COMPARED && i < listing->names.count; i++)
        suggestion_offer(&suggestion, listing->names.items[i]);
    *similar = suggestion.best;
    return NO_STR;
}

void resolver_note(Resolver *resolver, const char *path) {
    LibraryFile *file = resolver->referrer;
    if (!file || !path ||
        !set_add(resolver->arena, &resolver->noted, arena_str(resolver->arena, str_of(path))))
        return;
    Str copy = arena_str(&file->kept, str_of(path));
    *LIST_ADD(&file->kept, file->referenced_paths) = copy;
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
        Str name = name_on_disk(resolver, str_of(path), part, &reference.similar);
        if (!name.length) {
            reference.status = REFERENCE_MISSING;
            return reference;
        }
        reference.case_differs |= !str_equal(name, part);
        path = path_join(arena, str_of(path), name);
    }
    reference.relative = path + home.length;
    const char *real = mounts_real_path(resolver->library->mounts, arena, path);
    resolver_note(resolver, real);
    PathType type = mounts_inspect(resolver->library->mounts, path).type;
    if (!real || !written.length)
        reference.status = REFERENCE_MISSING;
    else if (!path_is_inside(str_of(real), home))
        reference.status = REFERENCE_LINKED_AWAY;
    else if (type != PATH_FILE && !(may_be_folder && type == PATH_FOLDER))
        reference.status = REFERENCE_NOT_A_FILE;
    else
        reference.path = mounts_located(resolver->library->mounts, arena, path);
    if (reference.status == REFERENCE_FOUND && !reference.path)
        reference.status = REFERENCE_MISSING;
    return reference;
}
