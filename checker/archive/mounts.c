/* Finds a path among the mounted zips, and falls back on the disk. */
#include "checker/archive/mounts.h"

#include "checker/archive/zip.h"
#include "checker/os/path.h"
#include "grammar/base/label.h"
#include "grammar/base/limits.h"

#include <stdlib.h>

typedef struct {
    const ZipMember *member; /* null for a folder */
    StrList names;
} Node;

typedef struct {
    Arena *arena;
    Str root;
    Map nodes;
    ZipBudget budget;
    const char *inner; /* the member that is being read, for a message */
} Mounting;

bool has_zip_name(Str path) {
    return str_ends_with(path, ".zip");
}

static Str inner_name(const Mounting *mounting, Str path) {
    return str_skip(path, mounting->root.length + 1);
}

/* A folder may be named again, since archives need not list their folders at all. */
static Node *add_node(Mounting *mounting, Str path, const ZipMember *member) {
    Node *node = map_get(&mounting->nodes, path);
    if (node && (member || node->member))
        escape_raise(mounting->arena->escape,
                     "the name %s stands twice, so it is not clear which is meant",
                     QUOTED(path_name(path)));
    if (node)
        return node;
    node = GET_OR_NEW(mounting->arena, &mounting->nodes, path, Node);
    node->member = member;
    if (path.length > mounting->root.length) {
        Node *parent = add_node(mounting, path_parent(path), NULL);
        *LIST_ADD(mounting->arena, parent->names) = path_name(path);
    }
    return node;
}

static Str unpacked(Mounting *mounting, Str path, const Packed *packed, bool is_kept) {
    char *bytes = is_kept ? arena_raw(mounting->arena, packed->size + 1, 1) : NULL;
    mounting->inner = inner_name(mounting, path).start;
    const char *error = unpack(packed, bytes, packed->size);
    if (error)
        escape_raise(mounting->arena->escape, "%s", error);
    return (Str){bytes, packed->size};
}

static void add_archive(Mounting *mounting, Str folder, Str archive, int depth) {
    if (depth > MAX_ARCHIVE_DEPTH)
        escape_raise(mounting->arena->escape,
                     "zips lie inside each other more than %d deep, which is the limit",
                     MAX_ARCHIVE_DEPTH);
    const char *own_name = mounting->inner;
    add_node(mounting, folder, NULL);
    ZipMembers members = zip_list(mounting->arena, archive, &mounting->budget);
    FOR_EACH (const ZipMember, member, members) {
        Str path = str_of(path_join(mounting->arena, folder, member->name));
        /* macOS adds a twin of each file, under the same extension. */
        if (!member->name.length || str_starts_with(member->name, "__MACOSX") ||
            str_starts_with(path_name(path), "._"))
            continue;
        if (member->is_folder || member->is_link || !has_zip_name(path)) {
            add_node(mounting, path, member->is_folder ? NULL : member);
            continue;
        }
        Node *node = add_node(mounting, path, member);
        node->member = NULL;
        add_archive(mounting, path, unpacked(mounting, path, &member->packed, true), depth + 1);
        mounting->inner = own_name;
    }
}

/* A symbolic link to a file of the archive becomes that file; any other stays a file of one line.
 */
static void follow_link(Mounting *mounting, Str path, Node *node) {
    if (node->member->packed.size > MAX_MEMBER_NAME)
        return;
    Str written = unpacked(mounting, path, &node->member->packed, true);
    Str target = str_of(path_plain(mounting->arena, path_parent(path), written));
    if (!path_is_inside(target, mounting->root))
        escape_raise(mounting->arena->escape, "it is a link that leaves the archive");
    const Node *linked = map_get(&mounting->nodes, target);
    if (!linked || !linked->member || linked->member->is_link)
        return;
    if (linked->member->packed.size > mounting->budget.bytes)
        escape_raise(mounting->arena->escape,
                     "the members add up to more than %d GiB, the limit for a zip",
                     MAX_ARCHIVE_GIB);
    mounting->budget.bytes -= linked->member->packed.size;
    node->member = linked->member;
}

/* An .ibs file is verified when it is read, which spares the largest members a second inflating. */
static void verify_members(Mounting *mounting) {
    FOR_EACH (const MapEntry, entry, mounting->nodes.entries) {
        Node *node = entry->value;
        if (node->names.count)
            qsort(node->names.items, node->names.count, sizeof(Str), str_compare);
        if (node->member && node->member->is_link)
            follow_link(mounting, entry->key, node);
        else if (node->member && !str_ends_with(entry->key, ".ibs"))
            unpacked(mounting, entry->key, &node->member->packed, false);
    }
}

static void read_archive(void *context) {
    Mounting *mounting = context;
    Content content;
    const char *error = unpack_unavailable;
    if (!error)
        error = os_read_file(mounting->arena, mounting->root.start,
                             (ReadPlan){.most = MAX_FILE_BYTES}, &content);
    if (error)
        escape_raise(mounting->arena->escape, "%s", error);
    add_archive(mounting, mounting->root, (Str){content.bytes, content.size}, 1);
    verify_members(mounting);
}

const char *mounts_add(Mounts *mounts, Arena *arena, const char *located) {
    if (mounts_hold(mounts, str_of(located)))
        return NULL;
    Mounting mounting = {arena, str_of(located),
                         .budget = {(uint64_t)MAX_ARCHIVE_GIB << 30, MAX_MEMBERS}};
    Escape inner;
    if (!arena_guard(arena, &inner, read_archive, &mounting))
        return arena_format(arena, "%s%s%s", mounting.inner ? mounting.inner : "",
                            mounting.inner ? ": " : "", inner.reason);
    FOR_EACH (const MapEntry, entry, mounting.nodes.entries)
        map_add(arena, &mounts->nodes, entry->key, entry->value);
    return NULL;
}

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

PathInfo mounts_inspect(const Mounts *mounts, const char *path) {
    const Node *node = node_at(mounts, str_of(path));
    if (!node)
        return os_inspect(path);
    return node->member ? (PathInfo){PATH_FILE, .size = node->member->packed.size}
                        : (PathInfo){.type = PATH_FOLDER};
}

const char *mounts_real_path(const Mounts *mounts, Arena *arena, const char *path) {
    return mounts_hold(mounts, str_of(path)) ? arena_string(arena, bare(str_of(path)))
                                             : os_real_path(arena, path);
}

const char *mounts_located(const Mounts *mounts, Arena *arena, const char *path) {
    return mounts_hold(mounts, str_of(path)) ? mounts_real_path(mounts, arena, path)
                                             : path_located(arena, path);
}

const char *mounts_list(const Mounts *mounts, Arena *arena, const char *path, StrList *names) {
    const Node *node = node_at(mounts, str_of(path));
    if (!node)
        return folder_names(arena, path, names);
    *names = node->names;
    return NULL;
}

const char *mounts_read(const Mounts *mounts, Arena *arena, const char *path, ReadPlan plan,
                        Content *content) {
    const Node *node = path ? node_at(mounts, str_of(path)) : NULL;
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
