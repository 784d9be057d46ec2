/* Allocates memory from large chunks. */
#include "grammar/base/arena.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct Chunk {
    Chunk *older;
    char *start;
    size_t size;
    void (*release)(void *start, size_t size); /* set only by arena_adopt() */
};

enum {
    ALIGNMENT = _Alignof(Escape) > 8 ? _Alignof(Escape) : 8, /* a jmp_buf of Windows needs 16 */
    MIN_CHUNK = 4 << 10,
    MAX_SLAB = 256 << 10,
    LARGE_PAGE = 2 << 20,
    MAX_CHUNK = 16 << 20,
};

/* With ARENA_EXACT every allocation is its own malloc, so that AddressSanitizer sees its bounds
 * and a test can make it fail. */
#ifdef ARENA_EXACT
static const bool share_chunks = false;
#else
static const bool share_chunks = true;
#endif

static size_t aligned(size_t size) {
    return (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

static bool add_chunk(Arena *arena, size_t needed) {
    size_t size = arena->total < MIN_CHUNK ? MIN_CHUNK : arena->total;
    if (size > MAX_CHUNK)
        size = MAX_CHUNK;
    if (size < needed || !share_chunks)
        size = needed;
    /* Page faults take much of the run time, so a large chunk is a whole number of large pages. */
    size_t page = size >= LARGE_PAGE / 2 ? LARGE_PAGE : ALIGNMENT;
    page = share_chunks ? page : 1;
    size = (size + page - 1) / page * page;
    Chunk *chunk = malloc(sizeof(Chunk) + size + page - 1);
    if (!chunk)
        return false;
    char *start = (char *)(chunk + 1) + (page - (uintptr_t)(chunk + 1) % page) % page;
    if (page == LARGE_PAGE && arena->on_large_chunk)
        arena->on_large_chunk(start, size);
    *chunk = (Chunk){arena->chunks, start, size, NULL};
    arena->chunks = chunk;
    arena->next = start;
    arena->left = size;
    arena->total += size;
    return true;
}

void arena_expect(Arena *arena, size_t size) {
    /* A failure does no harm: chunks are then added as they are needed. */
    if (share_chunks && size >= LARGE_PAGE / 2 && arena->total < LARGE_PAGE)
        add_chunk(arena, size < MAX_CHUNK ? size : MAX_CHUNK);
}

void *arena_try(Arena *arena, size_t size) {
    if (size > SIZE_MAX / 2)
        return NULL;
    if (share_chunks)
        size = aligned(size);
    if ((size > arena->left || !arena->next) && !add_chunk(arena, size))
        return NULL;
    void *memory = arena->next;
    arena->next += size;
    arena->left -= size;
    return memory;
}

void *arena_raw(Arena *arena, size_t count, size_t size) {
    bool surely_fits = (count | size) <= UINT16_MAX;
    void *memory = surely_fits || count <= SIZE_MAX / size ? arena_try(arena, count * size) : NULL;
    if (!memory)
        escape_raise(arena->escape, "out of memory");
    return memory;
}

void *arena_bulk(Arena *arena, size_t count, size_t size) {
    enum { SLAB_SHARE = 32 }; /* a slab is 1/32 of the arena's size, so little is left unused */
    size_t slab = arena->total / SLAB_SHARE / ALIGNMENT * ALIGNMENT;
    slab = slab < MAX_SLAB ? slab : MAX_SLAB;
    if (!share_chunks || count >= slab / size)
        return arena_raw(arena, count, size);
    size_t needed = aligned(count * size);
    if (needed > arena->bulk_left) {
        arena->bulk_next = arena_raw(arena, slab, 1);
        arena->bulk_left = slab;
    }
    arena->bulk_next += needed;
    arena->bulk_left -= needed;
    return arena->bulk_next - needed;
}

void *arena_zeroed(Arena *arena, size_t count, size_t size) {
    return memset(arena_raw(arena, count, size), 0, count * size);
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
    void *copy = arena_raw(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *arena_string(Arena *arena, Str text) {
    char *copy = arena_raw(arena, text.length + 1, 1);
    if (text.length)
        memcpy(copy, text.start, text.length);
    copy[text.length] = '\0';
    return copy;
}

Str arena_str(Arena *arena, Str text) {
    return (Str){arena_string(arena, text), text.length};
}

char *arena_vformat(Arena *arena, const char *format, va_list arguments) {
    char first_try[512];
    va_list again;
    va_copy(again, arguments);
    int written = vsnprintf(first_try, sizeof first_try, format, arguments);
    size_t size = written < 0 ? 1 : (size_t)written + 1;
    char *text = arena_try(arena, size);
    if (text && size <= sizeof first_try)
        memcpy(text, first_try, size);
    else if (text)
        vsnprintf(text, size, format, again);
    va_end(again);
    if (!text)
        escape_raise(arena->escape, "out of memory");
    text[size - 1] = '\0';
    return text;
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

Str arena_lower_case(Arena *arena, Str text) {
    char *copy = arena_string(arena, text);
    for (char *c = copy; *c; c++)
        *c = lower_case(*c);
    return str_of(copy);
}

bool arena_guard(Arena *arena, Escape *inner, void (*work)(void *), void *context) {
    Escape *outer = arena->escape;
    arena->escape = inner;
    bool complete = escape_guard(inner, work, context);
    arena->escape = outer;
    return complete;
}

bool arena_adopt(Arena *arena, void *start, size_t size,
                 void (*release)(void *start, size_t size)) {
    Chunk *chunk = malloc(sizeof(Chunk));
    if (chunk) {
        *chunk = (Chunk){arena->adopted, start, size, release};
        arena->adopted = chunk;
    }
    return chunk != NULL;
}

static void free_chunks(Chunk *chunk) {
    while (chunk) {
        Chunk *older = chunk->older;
        if (chunk->release)
            chunk->release(chunk->start, chunk->size);
        free(chunk);
        chunk = older;
    }
}

void arena_reuse(Arena *arena) {
    if (!arena->chunks || arena->adopted || !share_chunks) {
        arena_free(arena);
        return;
    }
    free_chunks(arena->chunks->older);
    arena->chunks->older = NULL;
    arena->bulk_left = 0;
    arena->next = arena->chunks->start;
    arena->left = arena->total = arena->chunks->size;
}

void arena_free(Arena *arena) {
    free_chunks(arena->chunks);
    free_chunks(arena->adopted);
    *arena = (Arena){.escape = arena->escape, .on_large_chunk = arena->on_large_chunk};
}

void *list_enlarge(Arena *arena, void *items, size_t *capacity, size_t size) {
    size_t count = *capacity;
    size_t larger = count ? 2 * count : 4;
    void *moved = arena_raw(arena, larger, size);
    *capacity = larger;
    return count ? memcpy(moved, items, count * size) : moved;
}
