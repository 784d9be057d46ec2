/* Mounts a zip, and any zips inside it, as folders. */
#include "checker/archive/mounts.h"

#include "checker/archive/node.h"
#include "checker/os/path.h"
#include "grammar/base/label.h"
#include "grammar/base/limits.h"

#include <stdlib.h>

typedef struct {
    Arena *arena;
    Str root;
    const GitIndex *index;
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

/* A folder may be added more than once: it is added implicitly with each of its members, because
 * archives need not list their folders. */
static Node *add_node(Mounting *mounting, Str path, const ZipMember *member) {
    Node *node = map_get(&mounting->nodes, path);
    if (node && (member || node->member))
        escape_raise(mounting->arena->escape,
                     "the name %s appears twice, so it is not clear which is meant",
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

static void add_archive(Mounting *mounting, Str folder, Str archive, int depth);

typedef struct {
    Mounting *mounting;
    Str path;
    const ZipMember *member;
    int depth;
} InnerZip;

static void open_inner_zip(void *context) {
    const InnerZip *zip = context;
    add_archive(zip->mounting, zip->path,
                unpacked(zip->mounting, zip->path, &zip->member->packed, true), zip->depth);
}

/* If an inner zip cannot be read, only that zip is marked as failed. The outer one stays usable. */
static void add_inner_zip(InnerZip zip) {
    Mounting *mounting = zip.mounting;
    Node *node = add_node(mounting, zip.path, zip.member);
    node->member = NULL;
    size_t first = mounting->nodes.entries.count;
    Escape escape;
    if (arena_guard(mounting->arena, &escape, open_inner_zip, &zip))
        return;
    Str at = str_skip(str_of(mounting->inner), inner_name(mounting, zip.path).length + 1);
    node->failure = arena_format(mounting->arena, "%s%s%s", at.length ? at.start : "",
                                 at.length ? ": " : "", escape.reason);
    for (size_t i = first; i < mounting->nodes.entries.count; i++)
        *(Node *)mounting->nodes.entries.items[i].value = (Node){.failure = node->failure};
}

static void verify_members(Mounting *mounting, size_t first);

static void add_archive(Mounting *mounting, Str folder, Str archive, int depth) {
    if (depth > MAX_ARCHIVE_DEPTH)
        escape_raise(mounting->arena->escape,
                     "zips are nested more than %d deep, which is the limit", MAX_ARCHIVE_DEPTH);
    const char *own_name = mounting->inner;
    add_node(mounting, folder, NULL);
    size_t first = mounting->nodes.entries.count;
    ZipMembers members = zip_list(mounting->arena, archive, &mounting->budget);
    FOR_EACH (const ZipMember, member, members) {
        Str path = str_of(path_join(mounting->arena, folder, member->name));
        /* macOS adds a metadata file for each file, with the same extension. */
        if (!member->name.length || str_starts_with(member->name, "__MACOSX") ||
            str_starts_with(path_name(path), "._"))
            continue;
        if (member->is_folder || member->is_link || !has_zip_name(path)) {
            add_node(mounting, path, member->is_folder ? NULL : member);
            continue;
        }
        add_inner_zip((InnerZip){mounting, path, member, depth + 1});
        mounting->inner = own_name;
    }
    verify_members(mounting, first);
}

static void charge_budget(Mounting *mounting, const ZipMember *member) {
    size_t size = member ? member->packed.size : 0;
    if (size > mounting->budget.bytes)
        escape_raise(mounting->arena->escape,
                     "the members add up to more than %d GiB, the limit for a zip",
                     MAX_ARCHIVE_GIB);
    if (!mounting->budget.members)
        escape_raise(mounting->arena->escape,
                     "the archive has more than %d members, which is the limit", MAX_MEMBERS);
    mounting->budget.bytes -= size;
    mounting->budget.members--;
}

/* Copies the nodes of one folder into another, recursively. Links to folders are left out. */
static void copy_folder(Mounting *mounting, Str from, Str to) {
    StrList names = ((const Node *)map_get(&mounting->nodes, from))->names;
    FOR_EACH (const Str, name, names) {
        Str source = str_of(path_join(mounting->arena, from, *name));
        Str copy = str_of(path_join(mounting->arena, to, *name));
        const Node *node = map_get(&mounting->nodes, source);
        if (node->target)
            continue;
        charge_budget(mounting, node->member);
        /* If a link has not been resolved yet, its copy is resolved later from the new location. */
        add_node(mounting, copy, node->member)->is_verified =
            node->is_verified || !node->member || !node->member->is_link;
        copy_folder(mounting, source, copy);
    }
}

static void follow_link(Mounting *mounting, Str path, Node *node, int depth);

/* Returns the node of a path, or null. Links in the path are resolved first, so the order of the
 * members in the archive does not matter. */
static const Node *linked_node(Mounting *mounting, Str path, int depth) {
    if (path.length > mounting->root.length && !map_get(&mounting->nodes, path))
        linked_node(mounting, path_parent(path), depth);
    Node *node = map_get(&mounting->nodes, path);
    if (node && node->member && node->member->is_link && !node->is_verified)
        follow_link(mounting, path, node, depth + 1);
    return node;
}

/* Replaces a symbolic link by the file or folder of the archive that it points to, also through
 * other links. A dangling or circular link remains a one-line file. */
static void follow_link(Mounting *mounting, Str path, Node *node, int depth) {
    enum { MAX_LINKS = 40 }; /* as on Linux */
    node->is_verified = true;
    if (node->member->packed.size > MAX_MEMBER_NAME || depth == MAX_LINKS)
        return;
    Str written = unpacked(mounting, path, &node->member->packed, true);
    Str target = str_of(path_plain(mounting->arena, path_parent(path), written));
    if (!path_is_inside(target, mounting->root))
        escape_raise(mounting->arena->escape, "it is a link that leaves the archive");
    const Node *linked = linked_node(mounting, target, depth);
    target = linked && linked->target ? str_of(linked->target) : target;
    if (!linked || (linked->member ? linked->member->is_link : path_is_inside(path, target)))
        return;
    charge_budget(mounting, linked->member);
    node->member = linked->member;
    if (linked->member)
        return;
    node->target = target.start;
    copy_folder(mounting, target, path);
}

/* An .ibs file is verified later, when it is read, so the largest members are inflated only
 * once. */
static void verify_members(Mounting *mounting, size_t first) {
    for (size_t i = first; i < mounting->nodes.entries.count; i++) {
        MapEntry entry = mounting->nodes.entries.items[i];
        Node *node = entry.value;
        if (node->is_verified || !node->member)
            continue;
        node->is_verified = true;
        if (node->member->is_link)
            follow_link(mounting, entry.key, node, 0);
        else if (!str_ends_with(entry.key, ".ibs"))
            unpacked(mounting, entry.key, &node->member->packed, false);
    }
}

static void read_archive(void *context) {
    Mounting *mounting = context;
    Content content;
    const char *error = unpack_unavailable;
    if (!error)
        error = index_read(mounting->index, mounting->arena, mounting->root.start,
                           (ReadPlan){.most = MAX_FILE_BYTES}, &content);
    if (error)
        escape_raise(mounting->arena->escape, "%s", error);
    add_archive(mounting, mounting->root, (Str){content.bytes, content.size}, 1);
}

const char *mounts_add(Mounts *mounts, Arena *arena, const char *located) {
    if (mounts_hold(mounts, str_of(located)))
        return NULL;
    Mounting mounting = {arena, str_of(located), &mounts->index,
                         .budget = {(uint64_t)MAX_ARCHIVE_GIB << 30, MAX_MEMBERS}};
    Escape inner;
    if (!arena_guard(arena, &inner, read_archive, &mounting))
        return arena_format(arena, "%s%s%s", mounting.inner ? mounting.inner : "",
                            mounting.inner ? ": " : "", inner.reason);
    Map paths_named = {0};
    FOR_EACH (const MapEntry, entry, mounting.nodes.entries) {
        Node *node = entry->value;
        if (node->member) {
            StrList *namesakes = GET_OR_NEW(arena, &paths_named, path_name(entry->key), StrList);
            *LIST_ADD(arena, *namesakes) = entry->key;
            node->namesakes = namesakes;
        }
        if (node->names.count)
            qsort(node->names.items, node->names.count, sizeof(Str), str_compare);
        map_add(arena, &mounts->nodes, entry->key, node);
    }
    return NULL;
}
