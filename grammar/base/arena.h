/* Memory that is freed all at once. Ownership rule: whatever a function builds belongs to the
 * arena that it was handed. An arena that cannot grow raises its escape. */
#pragma once

#include "grammar/base/escape.h"

#include <stdarg.h>

typedef struct Chunk Chunk;

typedef struct {
    Escape *escape;
    /* If set, it is called for each large chunk, so that the system can use large pages for it. */
    void (*on_large_chunk)(void *start, size_t size);
    Chunk *chunks;
    Chunk *adopted;
    char *next;
    size_t left;
    char *bulk_next;
    size_t bulk_left;
    size_t total;
} Arena;

/* Hints that about `size` bytes will be allocated, so a large job can start with a large chunk. */
void arena_expect(Arena *arena, size_t size);

void *arena_try(Arena *arena, size_t size);               /* not zeroed; returns null on failure */
void *arena_raw(Arena *arena, size_t count, size_t size); /* not zeroed */
/* Like arena_raw(), but allocates from separate slabs. Arrays are then contiguous in one region,
 * and small objects in another, so the processor can prefetch both. */
void *arena_bulk(Arena *arena, size_t count, size_t size);
void *arena_zeroed(Arena *arena, size_t count, size_t size);
void *arena_copy(Arena *arena, const void *items, size_t count, size_t size);
char *arena_string(Arena *arena, Str text);
Str arena_str(Arena *arena, Str text);
Str arena_lower_case(Arena *arena, Str text);
PRINTF_LIKE(2) char *arena_format(Arena *arena, const char *format, ...);
char *arena_vformat(Arena *arena, const char *format, va_list arguments);

/* Runs `work` with `inner` as the arena's escape, and returns false if that was raised. Use it when
 * the caller must release a lock or close a file first, or can continue without the result. */
bool arena_guard(Arena *arena, Escape *inner, void (*work)(void *), void *context);

/* Makes the arena own memory that was allocated elsewhere: `release` is called when the arena is
 * freed. Returns false if memory runs out. */
bool arena_adopt(Arena *arena, void *start, size_t size, void (*release)(void *start, size_t size));

/* Prefetches memory that a sequential pass will soon need. Automatic prefetching is too late. */
static inline void fetch_ahead(const void *at) {
#ifdef __GNUC__
    enum { DISTANCE = 4096 };
    /* The address may be beyond the array, where pointer arithmetic is undefined. */
    /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
    __builtin_prefetch((const void *)((uintptr_t)at + DISTANCE));
#endif
    (void)at;
}

void arena_reuse(Arena *arena); /* discards all allocations, but keeps the newest chunk */
void arena_free(Arena *arena);

#define NEW(arena, Type) ((Type *)arena_zeroed(arena, 1, sizeof(Type)))
#define NEW_ARRAY(arena, Type, count) ((Type *)arena_zeroed(arena, count, sizeof(Type)))

/* A growing array. LIST_ADD returns a pointer to a new zeroed item, and may move earlier items. */
#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }
#define LIST_ADD(arena, list)                                                                      \
    ((list).items =                                                                                \
         list_grow(arena, (list).items, (list).count, &(list).capacity, sizeof *(list).items),     \
     &(list).items[(list).count++])
#define FOR_EACH(Type, item, list)                                                                 \
    for (Type *item = (list).items; item && item < (list).items + (list).count; item++)

void *list_enlarge(Arena *arena, void *items, size_t *capacity, size_t size);

/* This is inline, because a full list is rare and the size is then a constant. */
static inline void *list_grow(Arena *arena, void *items, size_t count, size_t *capacity,
                              size_t size) {
    if (count == *capacity)
        items = list_enlarge(arena, items, capacity, size);
    memset((char *)items + count * size, 0, size);
    return items;
}

typedef LIST(Str) StrList;
