/* A hash table in an arena. */
#include "grammar/base/map.h"

enum {
    MIN_SLOTS = 16,
    /* The step is odd so that probing reaches every slot. It is above 10 so that it skips a run of
     * ten names that differ only in their last digit. */
    PROBE_STEP = 11,
};

/* The last character is added, not hashed, so that A10, A11, A12... get adjacent slots. A long list
 * of pins then stays in the processor's cache. */
static uint32_t hash_of(Str key) {
    if (!key.length)
        return 0;
    uint64_t hash = str_hash(HASH_SEED, (Str){key.start, key.length - 1});
    return (uint32_t)(hash ^ (hash >> 32)) + (unsigned char)key.start[key.length - 1];
}

static MapSlot *find_slot(const Map *map, Str key, uint32_t hash) {
    size_t mask = map->slot_count - 1;
    for (size_t i = hash & mask;; i = (i + PROBE_STEP) & mask) {
        MapSlot *slot = &map->slots[i];
        if (!slot->entry ||
            (slot->hash == hash && str_equal(map->entries.items[slot->entry - 1].key, key)))
            return slot;
    }
}

/* Keeps at least half of the slots free. */
static void make_room(Arena *arena, Map *map, size_t keys) {
    size_t count = MIN_SLOTS;
    while (count < 2 * keys)
        count *= 2;
    MapSlot *slots = NEW_ARRAY(arena, MapSlot, count);
    for (size_t old = 0; old < map->slot_count; old++) {
        if (!map->slots[old].entry)
            continue;
        size_t i = map->slots[old].hash & (count - 1);
        while (slots[i].entry)
            i = (i + PROBE_STEP) & (count - 1);
        slots[i] = map->slots[old];
    }
    map->slots = slots;
    map->slot_count = count;
}

void map_reserve(Arena *arena, Map *map, size_t count) {
    make_room(arena, map, count);
    map->entries.items = arena_raw(arena, count, sizeof(MapEntry));
    map->entries.capacity = count;
}

void *map_get(const Map *map, Str key) {
    if (!map->entries.count)
        return NULL;
    uint32_t entry = find_slot(map, key, hash_of(key))->entry;
    return entry ? map->entries.items[entry - 1].value : NULL;
}

void *map_add(Arena *arena, Map *map, Str key, const void *value) {
    if (2 * (map->entries.count + 1) > map->slot_count)
        make_room(arena, map, map->entries.count + 1);
    uint32_t hash = hash_of(key);
    MapSlot *slot = find_slot(map, key, hash);
    if (slot->entry)
        return map->entries.items[slot->entry - 1].value;
    *LIST_ADD(arena, map->entries) = (MapEntry){key, (void *)value};
    *slot = (MapSlot){hash, (uint32_t)map->entries.count};
    return NULL;
}

void *map_get_or_new(Arena *arena, Map *map, Str key, size_t size) {
    void *value = map_get(map, key);
    if (!value) {
        value = arena_zeroed(arena, 1, size);
        map_add(arena, map, key, value);
    }
    return value;
}

bool set_add(Arena *arena, Map *set, Str key) {
    return !map_add(arena, set, key, "present");
}
