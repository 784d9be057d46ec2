/* Reads an open file to its end, within a limit. */
#include "checker/os/read.h"

#include <string.h>

enum { FIRST_GUESS = 64 << 10 };

static const char too_large[] = "larger than 1 GiB, the limit for one file";

static const char *fill(ReadSome *read_some, void *file, Content *content, size_t capacity) {
    for (size_t count = 1; count && content->size < capacity; content->size += count) {
        const char *error =
            read_some(file, content->bytes + content->size, capacity - content->size, &count);
        if (error)
            return error;
    }
    return NULL;
}

static bool enlarge(Arena *arena, Content *content, size_t size) {
    char *bytes = arena_try(arena, size);
    if (bytes && content->size)
        memcpy(bytes, content->bytes, content->size);
    content->bytes = bytes;
    return bytes != NULL;
}

const char *read_all(Arena *arena, ReadSome *read_some, void *file, uint64_t size, ReadPlan plan,
                     Content *content) {
    bool is_sized = size != UNKNOWN_SIZE;
    if (is_sized && size > plan.most && !plan.head_only)
        return too_large;
    *content = (Content){0};
    /* Reading one byte more than expected shows whether the file is longer. */
    size_t expected = is_sized ? (size_t)(size < plan.most ? size : plan.most) : FIRST_GUESS;
    for (;; expected = expected < plan.most / 4 ? 4 * expected : plan.most) {
        if (!enlarge(arena, content, expected + 1 + plan.padding))
            return "out of memory";
        const char *error = fill(read_some, file, content, expected + 1);
        if (error)
            return error;
        if (content->size > plan.most)
            return plan.head_only ? NULL : too_large;
        if (is_sized && content->size != size)
            return content->size < size ? "it shrank while being read" : "it grew while being read";
        if (content->size <= expected)
            return NULL;
    }
}
