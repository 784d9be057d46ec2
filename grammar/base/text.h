/* Text that is built piece by piece in an arena. */
#pragma once

#include "grammar/base/arena.h"

typedef struct {
    Arena *arena;
    char *bytes;
    size_t length, capacity;
} Text;

void text_add_str(Text *text, Str piece);

static inline void text_add(Text *text, const char *piece) {
    text_add_str(text, str_of(piece));
}
void text_add_char(Text *text, char c);
void text_repeat(Text *text, char c, size_t count);
PRINTF_LIKE(2) void text_format(Text *text, const char *format, ...);

/* Adds `piece`, after `separator` unless the text is still empty. */
void text_join(Text *text, const char *separator, Str piece);

Str text_str(const Text *text);
const char *text_string(const Text *text);
