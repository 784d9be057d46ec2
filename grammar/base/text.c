/* A buffer that grows as text is added. */
#include "grammar/base/text.h"

#include <stdio.h>
#include <string.h>

/* Lengthens the text by `count` bytes and returns the first of them. */
static char *extend(Text *text, size_t count) {
    if (text->length + count >= text->capacity) {
        size_t capacity = 2 * (text->length + count) + 32;
        char *bytes = arena_raw(text->arena, capacity, 1);
        text->bytes = text->length ? memcpy(bytes, text->bytes, text->length) : bytes;
        text->capacity = capacity;
    }
    text->length += count;
    text->bytes[text->length] = '\0';
    return text->bytes + text->length - count;
}

void text_add_str(Text *text, Str piece) {
    if (piece.length)
        memcpy(extend(text, piece.length), piece.start, piece.length);
}

void text_add_char(Text *text, char c) {
    *extend(text, 1) = c;
}

void text_repeat(Text *text, char c, size_t count) {
    memset(extend(text, count), c, count);
}

void text_format(Text *text, const char *format, ...) {
    char piece[512];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(piece, sizeof piece, format, arguments);
    va_end(arguments);
    if (length < (int)sizeof piece) {
        text_add_str(text, (Str){piece, length < 0 ? 0 : (size_t)length});
        return;
    }
    char *room = extend(text, (size_t)length);
    va_start(arguments, format);
    vsnprintf(room, (size_t)length + 1, format, arguments);
    va_end(arguments);
}

void text_join(Text *text, const char *separator, Str piece) {
    if (text->length)
        text_add(text, separator);
    text_add_str(text, piece);
}

Str text_str(const Text *text) {
    return text->length ? (Str){text->bytes, text->length} : NO_STR;
}

const char *text_string(const Text *text) {
    return text_str(text).start;
}
