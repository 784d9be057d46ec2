/* Converts a file's bytes to the text that the lexers expect: plain ASCII, with one byte for each
 * character of the original, and a record of everything that had to be replaced. */
#pragma once

#include "grammar/base/unicode.h"

/* Bytes that must be writable after the end of a file's content, for the lexers' sentinel and
 * for row_layout.c. */
enum { SOURCE_PADDING = 96 };

typedef enum {
    ODD_SPACE,
    ODD_DASH,
    ODD_CHARACTER, /* any other non-ASCII character */
    ODD_CONTROL,
    ODD_FINAL_CTRL_Z,
    ODD_LINE_END, /* a carriage return without a line feed */
    ODD_KINDS,
} OddityKind;

typedef struct {
    size_t offset;
    Character character;
} Oddity;

typedef struct {
    Oddity first;
    size_t count;
} OddityTally;

typedef struct {
    uint32_t line;
    uint32_t line_start;
} LineCheckpoint;

/* Releases the memory of a part of the text. That part can still be read afterwards. */
typedef void Forget(Str part);

typedef struct {
    Str text; /* followed by a line feed that is not part of it */
    Encoding encoding;
    bool has_byte_order_mark;
    bool has_tabs;
    bool goes_on_after_ctrl_z; /* spaces or line ends follow the final Ctrl-Z */
    bool has_other_script;     /* has runs of non-UTF-8 bytes, as in Cyrillic or Chinese */
    const char *foreign;       /* if it is not IBIS text, its type, e.g. "a ZIP archive" */
    OddityTally tallies[ODD_KINDS];
    LIST(Oddity) originals; /* the first replaced characters, for showing lines as they are */
    LIST(LineCheckpoint) checkpoints;
    Forget *forget; /* null unless the text is a mapped file */
} Source;

typedef struct {
    unsigned line, column; /* from 1 */
} Position;

/* `bytes` is borrowed, and has SOURCE_PADDING spare bytes after `size`. */
void source_decode(Source *source, Arena *arena, char *bytes, size_t size, Forget *forget);

/* Call this during a sequential pass over the text that has reached `at`. It releases the memory of
 * the text before `at`. Each pass has its own `*passed`, which starts at 0. */
void source_pass(const Source *source, size_t *passed, const char *at);

/* Like lookalike_of(), but returns null for a non-UTF-8 byte if the file seems to use a code page
 * other than Windows-1252. */
const Lookalike *source_lookalike(const Source *source, Character character);

bool source_contains(const Source *source, const char *at);
Position source_position(const Source *source, const char *at);

/* Adds a piece of the text with its original characters, as far as they are safe to show. */
void source_restore(const Source *source, Str piece, Text *out);
