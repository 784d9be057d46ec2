/* Joins, splits and normalises paths. */
#include "checker/os/path.h"

#include "grammar/base/text.h"

#include <stdlib.h>
#include <string.h>

Str path_folder(Str path) {
    while (path.length && path.start[path.length - 1] != '/')
        path.length--;
    return path;
}

Str path_name(Str path) {
    return str_skip(path, path_folder(path).length);
}

const char *path_join(Arena *arena, Str folder, Str name) {
    Text path = {.arena = arena};
    text_add_str(&path, folder);
    if (folder.length && !str_ends_with(folder, "/"))
        text_add_char(&path, '/');
    text_add_str(&path, name);
    return text_string(&path);
}

bool path_is_absolute(Str path) {
    return str_starts_with(path, "/") ||
           (path.length >= 2 && is_letter(path.start[0]) && path.start[1] == ':');
}

static Str without_final_slash(Str folder) {
    folder.length -= str_ends_with(folder, "/");
    return folder;
}

bool path_is_inside(Str path, Str folder) {
    folder = without_final_slash(folder);
    return path.length >= folder.length && str_equal((Str){path.start, folder.length}, folder) &&
           (path.length == folder.length || path.start[folder.length] == '/');
}

const char *path_relative(Arena *arena, Str path, Str folder) {
    Text relative = {.arena = arena};
    folder = without_final_slash(folder);
    while (!path_is_inside(path, folder)) {
        if (!folder.length)
            return arena_string(arena, path); /* on another drive */
        folder = without_final_slash(path_folder(folder));
        text_add(&relative, "../");
    }
    text_add_str(&relative, str_skip(path, folder.length + 1));
    return text_string(&relative);
}

const char *path_located(Arena *arena, const char *path) {
    Str folder = path_folder(str_of(path));
    const char *real = os_real_path(arena, folder.length ? arena_string(arena, folder) : ".");
    return real ? path_join(arena, str_of(real), path_name(str_of(path))) : NULL;
}

const char *path_plain(Arena *arena, Str folder, Str path) {
    Text plain = {.arena = arena};
    Str rest = path_is_absolute(path) ? path : str_of(path_join(arena, folder, path));
    text_add_str(&plain, str_next_part(&rest, '/')); /* empty, or a drive */
    size_t root = plain.length;
    if (os_is_windows && !root && str_starts_with(rest, "/"))
        text_add_char(&plain, '/'); /* a server's name follows */
    while (rest.length) {
        Str part = str_next_part(&rest, '/');
        if (str_is_exactly(part, "..") && plain.length > root)
            plain.length = without_final_slash(path_folder(text_str(&plain))).length;
        else if (part.length && !is_listed_exactly(". ..", part))
            text_format(&plain, "/%.*s", (int)part.length, part.start);
    }
    return arena_format(arena, "%.*s%s", (int)plain.length, text_string(&plain),
                        plain.length > root ? "" : "/");
}

Str path_parent(Str path) {
    return without_final_slash(path_folder(without_final_slash(path)));
}

const char *folder_names(Arena *arena, const char *path, StrList *names) {
    const char *error = os_list_folder(arena, path, names);
    if (names->count)
        qsort(names->items, names->count, sizeof(Str), str_compare);
    return error;
}

Str path_extension(Str name) {
    Str extension = str_has(name, '.') ? name : NO_STR;
    while (str_has(extension, '.'))
        str_next_part(&extension, '.');
    return extension;
}
