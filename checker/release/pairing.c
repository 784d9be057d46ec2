/* Pairs files by their paths, and the remaining files by their content. */
#include "checker/release/pairing.h"

#include "checker/model/outline.h"
#include "checker/os/path.h"
#include "grammar/ami.h"

#include <inttypes.h>

typedef struct {
    Arena *arena, *scratch;
    const Mounts *mounts;
    Entry *entry;
} Reading;

static void add_definition(const Reading *reading, KeywordId keyword, Str name) {
    Str key = str_of(arena_format(reading->scratch, "%d %s", keyword, PLAIN(name)));
    *LIST_ADD(reading->scratch, reading->entry->definitions) = key;
}

static void read_definitions(void *context) {
    const Reading *reading = context;
    Entry *entry = reading->entry;
    const Document *document = document_load(reading->scratch, reading->mounts, NULL, entry->path,
                                             file_kind_of(entry->name));
    if (document->ast.ami)
        add_definition(reading, KW_NONE, ami_name(document->ast.ami));
    for (const Block *block = document->ast.root->first_child; block; block = block->next)
        if (block->keyword == KW_INTERCONNECT_SET || block->keyword == KW_EMD_SET)
            add_definition(reading, block->keyword, block_name(block));
    Outlines outlines = {0};
    outlines_read(&outlines, reading->scratch, document);
    FOR_EACH (const Outline, outline, outlines.all)
        add_definition(reading, outline->keyword, outline->name);
    for (size_t i = 0; outlines.all.count && i < outlines.all.items[0].pins.count; i++)
        entry->pins += str_hash(HASH_SEED, outlines.all.items[0].pins.items[i]);
    StrList kept = {0};
    FOR_EACH (const Str, name, entry->definitions) {
        Str copy = arena_str(reading->arena, *name);
        *LIST_ADD(reading->arena, kept) = copy;
    }
    entry->definitions = kept;
}

/* A file that cannot be parsed defines nothing, and so counts as gone or new. */
static void parse_entry(Arena *arena, const Mounts *mounts, Entry *entry) {
    if (entry->is_parsed || file_kind_of(entry->name) == FILE_KINDS)
        return;
    Escape escape;
    Arena scratch = {.escape = &escape};
    entry->is_parsed = true;
    if (!arena_guard(arena, &escape, read_definitions, &(Reading){arena, &scratch, mounts, entry}))
        entry->definitions = (StrList){0};
    arena_free(&scratch);
}

/* The last `parts` parts of a path; empty if it has fewer. */
static Str tail_of(Str path, size_t parts) {
    size_t own = str_count(path, '/') + 1;
    for (; own > parts; own--)
        str_next_part(&path, '/');
    return own == parts ? path : NO_STR;
}

typedef enum { BY_PATH, BY_TAIL, BY_DEFINITIONS, BY_NEW_SUFFIX, BY_LOST_SUFFIX, BY_CONTENT } Way;

typedef struct {
    Arena *arena;
    const Mounts *mounts;
    Release *old, *new;
    Way way;
    size_t parts; /* the number of path parts for BY_TAIL */
} Pairing;

/* "chip.pkg" for "chip_v2.pkg"; empty if the name has no such suffix. */
static Str without_suffix(Arena *arena, Str name) {
    size_t dot = name.length;
    while (dot && name.start[--dot] != '.')
        continue;
    size_t end = dot;
    while (end && name.start[--end] != '_' && name.start[end] != '-')
        continue;
    return end ? str_of(arena_format(arena, "%.*s%s", (int)end, name.start, name.start + dot))
               : NO_STR;
}

static StrList keys_of(const Pairing *pairing, const Release *release, Entry *entry) {
    Arena *arena = pairing->arena;
    StrList keys = {0};
    if (entry->match || (pairing->way == BY_DEFINITIONS && !entry->is_ibis))
        return keys;
    if (pairing->way == BY_DEFINITIONS) {
        parse_entry(arena, pairing->mounts, entry);
        return entry->definitions;
    }
    Str key = pairing->way == BY_TAIL ? tail_of(entry->name, pairing->parts) : entry->name;
    if (pairing->way == BY_NEW_SUFFIX || pairing->way == BY_LOST_SUFFIX) {
        key = path_name(entry->name);
        if ((release == pairing->new) == (pairing->way == BY_NEW_SUFFIX))
            key = without_suffix(arena, key);
    } else if (pairing->way == BY_CONTENT) {
        uint64_t digest =
            entry->is_ibis ? entry->pins : mounts_digest(pairing->mounts, arena, entry->path);
        key = digest ? str_of(arena_format(arena, "%d %" PRIx64, file_kind_of(entry->name), digest))
                     : NO_STR;
    }
    if (key.length)
        *LIST_ADD(arena, keys) = key;
    return keys;
}

static size_t common_start(const Entry *a, const Entry *b) {
    Str names[] = {path_name(a->name), path_name(b->name)};
    size_t length = 0;
    while (length < names[0].length && length < names[1].length &&
           names[0].start[length] == names[1].start[length])
        length++;
    return length;
}

typedef LIST(Entry *) Entries;

/* Returns the unmatched entry whose file name has the longest common prefix with that of `entry`.
 * In a tie, returns the first. */
static Entry *nearest(const Entries *entries, const Entry *entry) {
    enum { MAX_CANDIDATES = 1000 };
    Entry *best = NULL;
    for (size_t i = 0; entries && i < entries->count && i < MAX_CANDIDATES; i++) {
        Entry *other = entries->items[i];
        if (!other->match && other->is_ibis == entry->is_ibis &&
            (!best || common_start(other, entry) > common_start(best, entry)))
            best = other;
    }
    return best;
}

static Map entries_by_key(const Pairing *pairing, Release *release) {
    Map by_key = {0};
    FOR_EACH (Entry, entry, release->entries) {
        StrList keys = keys_of(pairing, release, entry);
        FOR_EACH (const Str, key, keys) {
            Entries *entries = GET_OR_NEW(pairing->arena, &by_key, *key, Entries);
            *LIST_ADD(pairing->arena, *entries) = entry;
        }
    }
    return by_key;
}

/* Several files can have the same key, as when parts share a package and so a pin list. Then two
 * files are paired only if each has the nearest name to the other. */
static void pair_by(Pairing pairing) {
    Map old = entries_by_key(&pairing, pairing.old);
    Map new = old.entries.count ? entries_by_key(&pairing, pairing.new) : (Map){0};
    FOR_EACH (const MapEntry, key, new.entries) {
        const Entries *present = key->value;
        FOR_EACH (Entry *const, entry, *present) {
            Entry *other = (*entry)->match ? NULL : nearest(map_get(&old, key->key), *entry);
            if (!other ||
                common_start(other, nearest(present, other)) > common_start(other, *entry))
                continue;
            (*entry)->match = other;
            other->match = *entry;
            other->is_renamed = pairing.way >= BY_DEFINITIONS;
        }
    }
}

void pair_files(Arena *arena, const Mounts *mounts, Release *old, Release *new) {
    size_t deepest = 0;
    FOR_EACH (const Entry, entry, old->entries)
        deepest = str_count(entry->name, '/') > deepest ? str_count(entry->name, '/') : deepest;
    pair_by((Pairing){arena, mounts, old, new, .way = BY_PATH});
    for (size_t parts = deepest + 1; parts; parts--)
        pair_by((Pairing){arena, mounts, old, new, BY_TAIL, parts});
    for (Way way = BY_DEFINITIONS; way <= BY_CONTENT; way++)
        pair_by((Pairing){arena, mounts, old, new, .way = way});
}
