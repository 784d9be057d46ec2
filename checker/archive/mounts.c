/* Finds a path among the mounted zips or in the index, and falls back on the disk. */
#include "checker/archive/mounts.h"

#include "checker/archive/node.h"
#include "checker/os/path.h"

static Str bare(Str path) {
    path.length -= path.length > 1 && str_ends_with(path, "/");
    return path;
}

static const Node *node_at(const Mounts *mounts, Str path) {
    return mounts && mounts->nodes.entries.count ? map_get(&mounts->nodes, bare(path)) : NULL;
}

bool mounts_hold(const Mounts *mounts, Str path) {
    return node_at(mounts, path) != NULL;
}

const StrList *mounts_namesakes(const Mounts *mounts, const char *path) {
    const Node *node = node_at(mounts, str_of(path));
    return node ? node->namesakes : NULL;
}

PathInfo mounts_inspect(const Mounts *mounts, const char *path) {
    const Node *node = node_at(mounts, str_of(path));
    if (!node)
        return mounts && index_differs(&mounts->index, path)
                   ? (PathInfo){PATH_FILE, .size = os_inspect(path).size}
                   : os_inspect(path);
    if (node->failure)
        return (PathInfo){PATH_SPECIAL, .error = node->failure};
    return node->member ? (PathInfo){PATH_FILE, .size = node->member->packed.size}
                        : (PathInfo){.type = PATH_FOLDER};
}

static bool is_mounted(const Mounts *mounts, const char *path) {
    return mounts_hold(mounts, str_of(path)) || (mounts && index_differs(&mounts->index, path));
}

const char *mounts_real_path(const Mounts *mounts, Arena *arena, const char *path) {
    const Node *node = node_at(mounts, str_of(path));
    if (node && node->target)
        return node->target;
    return is_mounted(mounts, path) ? arena_string(arena, bare(str_of(path)))
                                    : os_real_path(arena, path);
}

const char *mounts_located(const Mounts *mounts, Arena *arena, const char *path) {
    return is_mounted(mounts, path) ? arena_string(arena, bare(str_of(path)))
                                    : path_located(arena, path);
}

const char *mounts_list(const Mounts *mounts, Arena *arena, const char *path, StrList *names) {
    const Node *node = node_at(mounts, str_of(path));
    const StrList *known = node ? &node->names : NULL;
    if (!node && mounts)
        known = map_get(&mounts->index.folders, bare(str_of(path)));
    if (!known)
        return folder_names(arena, path, names);
    *names = *known;
    return NULL;
}

const char *mounts_read(const Mounts *mounts, Arena *arena, const char *path, ReadPlan plan,
                        Content *content) {
    const Node *node = path ? node_at(mounts, str_of(path)) : NULL;
    if (!node && path && mounts && index_differs(&mounts->index, path))
        return index_read(&mounts->index, arena, path, plan, content);
    if (!node)
        return os_read_file(arena, path, plan, content);
    if (!node->member)
        return "not a regular file";
    const Packed *packed = &node->member->packed;
    *content = (Content){.size = packed->size < plan.most ? packed->size : plan.most};
    content->bytes = arena_try(arena, content->size + 1 + plan.padding);
    return content->bytes ? unpack(packed, content->bytes, content->size) : "out of memory";
}

Str mounts_peek(const Mounts *mounts, Arena *arena, const char *path, size_t most) {
    Content content;
    const char *error =
        mounts_read(mounts, arena, path, (ReadPlan){.most = most, .head_only = true}, &content);
    if (error && str_is(str_of(error), "out of memory"))
        escape_raise(arena->escape, "%s", error);
    return error ? str_of("") : (Str){content.bytes, content.size};
}
