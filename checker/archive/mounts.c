/* Looks a path up in the mounted zips, and passes any other path on to git's index or the disk. */
#include "checker/archive/mounts.h"

#include "checker/archive/node.h"
#include "checker/os/path.h"
#include "grammar/base/limits.h"

static Str without_final_slash(Str path) {
    path.length -= path.length > 1 && str_ends_with(path, "/");
    return path;
}

static const Node *node_at(const Mounts *mounts, Str path) {
    return mounts && mounts->nodes.entries.count
               ? map_get(&mounts->nodes, without_final_slash(path))
               : NULL;
}

static const GitIndex *index_of(const Mounts *mounts) {
    return mounts ? &mounts->index : NULL;
}

bool mounts_hold(const Mounts *mounts, Str path) {
    return node_at(mounts, path) != NULL;
}

const StrList *mounts_members_with_same_name(const Mounts *mounts, const char *path) {
    const Node *node = node_at(mounts, str_of(path));
    return node ? node->namesakes : NULL;
}

PathInfo mounts_inspect(const Mounts *mounts, const char *path) {
    const Node *node = node_at(mounts, str_of(path));
    if (!node)
        return index_inspect(index_of(mounts), path);
    if (node->failure)
        return (PathInfo){PATH_SPECIAL, .error = node->failure};
    return node->member ? (PathInfo){PATH_FILE, .size = node->member->packed.size}
                        : (PathInfo){.type = PATH_FOLDER};
}

const char *mounts_real_path(const Mounts *mounts, Arena *arena, const char *path) {
    const Node *node = node_at(mounts, str_of(path));
    if (!node)
        return index_real_path(index_of(mounts), arena, path);
    return node->target ? node->target : arena_string(arena, without_final_slash(str_of(path)));
}

const char *mounts_located(const Mounts *mounts, Arena *arena, const char *path) {
    return mounts_hold(mounts, str_of(path))
               ? arena_string(arena, without_final_slash(str_of(path)))
               : index_located(index_of(mounts), arena, path);
}

const char *mounts_list(const Mounts *mounts, Arena *arena, const char *path, StrList *names) {
    const Node *node = node_at(mounts, str_of(path));
    if (!node)
        return index_list(index_of(mounts), arena, path, names);
    *names = node->names;
    return NULL;
}

const char *mounts_read(const Mounts *mounts, Arena *arena, const char *path, ReadPlan plan,
                        Content *content) {
    const Node *node = path ? node_at(mounts, str_of(path)) : NULL;
    if (!node)
        return index_read(index_of(mounts), arena, path, plan, content);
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

uint64_t mounts_digest(const Mounts *mounts, Arena *arena, const char *path) {
    Arena scratch = {.escape = arena->escape};
    Content content = {0};
    const char *error = mounts_read(mounts, &scratch, path,
                                    (ReadPlan){.most = MAX_FILE_BYTES, .may_map = true}, &content);
    uint64_t digest = HASH_SEED;
    for (Str rest = {content.bytes, error ? 0 : content.size}; rest.length;)
        digest = str_hash(digest, str_next_part(&rest, '\r'));
    arena_free(&scratch);
    if (error)
        escape_raise(arena->escape, "cannot read %s: %s", path_name(str_of(path)).start, error);
    return digest;
}
