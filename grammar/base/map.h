/* A hash map with string keys. A zeroed Map is empty. Keys are not copied. Values are never
 * null. */
#pragma once

#include "grammar/base/arena.h"

typedef struct {
    Str key;
    void *value;
} MapEntry;

typedef struct {
    uint32_t hash;
    uint32_t entry; /* position in `entries` plus one; zero in a free slot */
} MapSlot;

typedef struct {
    LIST(MapEntry) entries; /* in insertion order */
    MapSlot *slots;
    size_t slot_count;
} Map;

void *map_get(const Map *map, Str key);

/* Adds the key unless it is there already. Returns the earlier value, or null. */
void *map_add(Arena *arena, Map *map, Str key, const void *value);

/* Makes room in an empty map for `count` keys, which saves growing it step by step. */
void map_reserve(Arena *arena, Map *map, size_t count);

/* Makes a key from a pointer's value. The key refers to the pointer variable itself, which must
 * stay valid while the key is in use. */
static inline Str address_key(const void *pointer_variable) {
    return (Str){pointer_variable, sizeof(void *)};
}

/* Adds a key to a map that is used as a set. Returns whether the key is new. */
bool set_add(Arena *arena, Map *set, Str key);

/* Returns the value of a key. A new key is added with a zeroed value. */
void *map_get_or_new(Arena *arena, Map *map, Str key, size_t size);
#define GET_OR_NEW(arena, map, key, Type) ((Type *)map_get_or_new(arena, map, key, sizeof(Type)))
