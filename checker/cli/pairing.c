/* Pairs files by their paths, and those that are left by their content. */
#include "checker/cli/pairing.h"

#include "checker/os/path.h"
#include "grammar/base/limits.h"
#include "grammar/base/text.h"
#include "grammar/keyword.h"

#include <inttypes.h>

enum { HEAD_BYTES = 4 << 20 };

/* The names that a file defines at its top, by a glance at its lines. */
static StrList defined_names(Arena *arena, const Mounts *mounts, const char *path) {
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

/* A hash of the pins in a file's first pin list, in any order; 0 if it has none. */
static uint64_t pins_digest(Arena *arena, const Mounts *mounts, const char *path) {
    Arena scratch = {.escape = arena->escape};
    uint64_t digest = 0;
    bool is_in_list = false;
    for (Str rest = mounts_peek(mounts, &scratch, path, HEAD_BYTES); rest.length;) {
        Str line = str_next_part(&rest, '\n');
        line = str_trim(str_next_part(&line, '|'));
        if (!str_starts_with(line, "[")) {
            digest += is_in_list && line.length ? str_hash(HASH_SEED, str_next_word(&line)) : 0;
            continue;
        }
        if (is_in_list)
            break;
        KeywordId keyword = keyword_named(str_skip(str_next_part(&line, ']'), 1));
        is_in_list = keyword == KW_PIN || keyword == KW_PIN_NUMBERS || keyword == KW_PIN_LIST ||
                     keyword == KW_EMD_PIN_LIST;
    }
    arena_free(&scratch);
    return digest;
}

static uint64_t content_digest(Arena *arena, const Mounts *mounts, const char *path) {
    Arena scratch = {.escape = arena->escape};
    uint64_t digest = HASH_SEED;
    for (Str rest = mounts_peek(mounts, &scratch, path, MAX_FILE_BYTES); rest.length;)
        digest = str_hash(digest, str_next_part(&rest, '\r'));
    arena_free(&scratch);
    return digest;
}

bool have_same_content(Arena *arena, const Mounts *mounts, const Entry *a, const Entry *b) {
    return content_digest(arena, mounts, a->path) == content_digest(arena, mounts, b->path);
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
    size_t parts; /* of the tail */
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

static StrList keys_of(const Pairing *pairing, const Release *release, const Entry *entry) {
    Arena *arena = pairing->arena;
    StrList keys = {0};
    if (entry->match || (pairing->way == BY_DEFINITIONS && !entry->is_ibis))
        return keys;
    if (pairing->way == BY_DEFINITIONS)
        return defined_names(arena, pairing->mounts, entry->path);
    Str key = pairing->way == BY_TAIL ? tail_of(entry->name, pairing->parts) : entry->name;
    if (pairing->way == BY_NEW_SUFFIX || pairing->way == BY_LOST_SUFFIX) {
        key = path_name(entry->name);
        if ((release == pairing->new) == (pairing->way == BY_NEW_SUFFIX))
            key = without_suffix(arena, key);
    } else if (pairing->way == BY_CONTENT) {
        uint64_t digest =
            (entry->is_ibis ? pins_digest : content_digest)(arena, pairing->mounts, entry->path);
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

/* The free one whose name starts most like that of `entry`; the first, of equals. */
static Entry *nearest(const Entries *entries, const Entry *entry) {
    enum { MOST_WEIGHED = 1000 };
    Entry *best = NULL;
    for (size_t i = 0; entries && i < entries->count && i < MOST_WEIGHED; i++) {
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

/* Several parts may have one package, and so one pin list. Then each must be the other's nearest.
 */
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
