/* A file's bytes as text that the lexers can trust: plain ASCII, one byte for each character of
 * the original, with a record of everything that had to be replaced. */
#pragma once

#include "grammar/base/unicode.h"

/* Bytes that must be writable after the end of a file's content, for the lexers' sentinel and
 * for row_layout.c. */
enum { SOURCE_PADDING = 96 };

typedef enum {
    ODD_SPACE,
    ODD_DASH,
    ODD_CHARACTER, /* any other outside ASCII */
    ODD_CONTROL,
    ODD_FINAL_CTRL_Z,
    ODD_LINE_END, /* a carriage return alone */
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

/* Gives back the memory of a part of the text, which still stays readable. */
typedef void Forget(Str part);

typedef struct {
    Str text; /* followed by a line feed that is not part of it */
    Encoding encoding;
    bool has_byte_order_mark;
    bool has_tabs;
    bool goes_on_after_ctrl_z; /* with blanks or line ends, after the final one */
    bool has_other_script;     /* its legacy bytes come in runs, as in Cyrillic or Chinese */
    const char *foreign;       /* what the file is if it is no IBIS text: "a ZIP archive" */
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

/* For a pass from the top of the text down, which has come to `at`: lets the memory of what lies
 * behind go. `*passed` is the pass's own, and starts at 0. */
void source_pass(const Source *source, size_t *passed, const char *at);

/* Null for a legacy byte that need not mean what it does in Windows-1252. */
const Lookalike *source_lookalike(const Source *source, Character character);

bool source_contains(const Source *source, const char *at);
Position source_position(const Source *source, const char *at);

/* Adds a piece of the text with its original characters, as far as they are safe to show. */
void source_restore(const Source *source, Str piece, Text *out);
