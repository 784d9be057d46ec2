/* Decodes characters from the common text encodings. */
#pragma once

#include "grammar/base/text.h"

typedef enum {
    ENCODING_UTF8, /* a byte that is not UTF-8 is read as Windows-1252 */
    ENCODING_UTF16_LE,
    ENCODING_UTF16_BE,
    ENCODING_UTF32_LE,
    ENCODING_UTF32_BE,
} Encoding;

enum { CTRL_Z = 0x1a, BYTE_ORDER_MARK = 0xfeff, REPLACEMENT_CHARACTER = 0xfffd };

typedef struct {
    uint32_t code;
    Str bytes;
    bool is_legacy; /* a byte of some 8-bit code page */
} Character;

Encoding encoding_of(Str bytes);

/* Takes one character off the front of `rest`, which is not empty. */
Character next_character(Str *rest, Encoding encoding);

void text_add_utf8(Text *text, uint32_t code);

/* Converts UTF-16 or UTF-32 to UTF-8 without a byte-order mark. Returns other input unchanged. */
Str as_utf8(Arena *arena, Str bytes);

/* Returns whether a character is safe to print: it is not a control character, and does not reorder
 * text. */
bool is_printable(uint32_t code);

/* A character that word processors put in place of plain ASCII. */
typedef struct {
    uint32_t code;
    char read_as;         /* the ASCII byte that replaces it while the file is checked */
    const char *spelling; /* what --fix writes for it in comments and notes */
    const char *name;
} Lookalike;

const Lookalike *lookalike_of(uint32_t code);
