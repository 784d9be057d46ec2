/* Decodes a file, and turns a position into a line and column. */
#include "grammar/source.h"

#include "grammar/foreign.h"
#include "grammar/survey.h"

#include <string.h>

enum {
    CHECKPOINT_SPACING = MAX_STRETCH, /* bytes from one checkpoint to the next */
    MAX_ORIGINALS = 1 << 16,
};

/* Returns the start of the line that contains `offset`. The search stops at `floor`, whose line
 * starts at `start_at_floor`. */
static size_t line_start_of(Str text, size_t offset, size_t floor, size_t start_at_floor) {
    for (size_t i = offset; i > floor; i--)
        if (text.start[i - 1] == '\n')
            return i;
    return start_at_floor;
}

/* Like source_pass(), but keeps the first `kept` bytes in memory. */
static void release_behind(const Source *source, size_t kept, size_t *passed, size_t offset) {
    enum { STRIDE = 8 << 20 };
    if (source->forget && offset > kept && offset > *passed + STRIDE &&
        source->text.length > 2 * (size_t)STRIDE) {
        source->forget((Str){source->text.start + kept, offset - kept});
        *passed = offset;
    }
}

/* One pass that records where lines are. Returns whether the text is plain ASCII. */
static bool index_lines(Source *source, Arena *arena) {
    Str text = source->text;
    Survey survey = {0};
    size_t line_start = 0;
    /* Keep two thirds of the text in memory, because the parser reads it next. This does not raise
     * the peak: the parsed tables that replace the text need about as much. */
    size_t kept = text.length / 3 * 2;
    size_t passed = 0;
    source->checkpoints.count = text.length / CHECKPOINT_SPACING + 1;
    source->checkpoints.items = arena_raw(arena, source->checkpoints.count, sizeof(LineCheckpoint));
    for (size_t i = 0; i < source->checkpoints.count; i++) {
        size_t from = i * CHECKPOINT_SPACING;
        size_t to =
            from + CHECKPOINT_SPACING < text.length ? from + CHECKPOINT_SPACING : text.length;
        source->checkpoints.items[i] =
            (LineCheckpoint){(uint32_t)survey.line_feeds + 1, (uint32_t)line_start};
        survey_stretch(&survey, (Str){text.start + from, to - from});
        line_start = line_start_of(text, to, from, line_start);
        release_behind(source, kept, &passed, to);
    }
    source->has_tabs = survey.tabs;
    return !survey.oddities;
}

static uint32_t peek(Str rest, Encoding encoding) {
    return rest.length ? next_character(&rest, encoding).code : 0;
}

/* Records a character that IBIS forbids, and returns the byte to read in its place. */
static char replace(Source *source, Arena *arena, Oddity oddity, bool doubled_return) {
    uint32_t code = oddity.character.code;
    const Lookalike *lookalike = lookalike_of(code);
    char byte = (char)(lookalike ? lookalike->read_as : 'x');
    OddityKind kind = ODD_CHARACTER;
    if (code == '\r') {
        kind = ODD_LINE_END;
        byte = doubled_return ? '\r' : '\n';
    } else if (code < 0x80) {
        kind = ODD_CONTROL;
        byte = '\r'; /* a blank that does not count as indentation */
    } else if (is_blank(byte)) {
        kind = ODD_SPACE;
    } else if (byte == '-') {
        kind = ODD_DASH;
    }
    if (!source->tallies[kind].count++)
        source->tallies[kind].first = oddity;
    if (code != '\r' && source->originals.count < MAX_ORIGINALS)
        *LIST_ADD(arena, source->originals) = oddity;
    return byte;
}

/* Whether only blanks and further Ctrl-Zs are left. */
static bool only_padding(Str rest, Encoding encoding) {
    while (rest.length) {
        uint32_t code = next_character(&rest, encoding).code;
        if (code != CTRL_Z && code != '\r' && code != '\n' && code != ' ')
            return false;
    }
    return true;
}

/* Whether the carriage return before `rest` is part of CR LF, or of a doubled CR CR LF. */
static bool ends_in_line_feed(Str rest, Encoding encoding) {
    if (peek(rest, encoding) == '\r')
        next_character(&rest, encoding);
    return peek(rest, encoding) == '\n';
}

static void transcribe(Source *source, Arena *arena, Str rest) {
    char *text = arena_raw(arena, rest.length + SOURCE_PADDING, 1);
    size_t length = 0;
    Encoding encoding = source->encoding;
    source->has_byte_order_mark = peek(rest, encoding) == BYTE_ORDER_MARK;
    if (source->has_byte_order_mark)
        next_character(&rest, encoding);
    bool in_ctrl_z_run = false;
    Character previous = {0};
    while (rest.length) {
        Oddity oddity = {length, next_character(&rest, encoding)};
        uint32_t code = oddity.character.code;
        if (code == CTRL_Z && !in_ctrl_z_run && only_padding(rest, encoding)) {
            source->tallies[ODD_FINAL_CTRL_Z] = (OddityTally){oddity, 1};
            source->goes_on_after_ctrl_z = str_has(rest, '\n') || str_has(rest, ' ');
            break;
        }
        source->has_other_script |= previous.is_legacy && oddity.character.is_legacy &&
                                    !(lookalike_of(previous.code) && lookalike_of(code));
        previous = oddity.character;
        in_ctrl_z_run = code == CTRL_Z || (in_ctrl_z_run && code <= ' ');
        bool plain = (code >= ' ' && code <= '~') || code == '\n' || code == '\t' ||
                     (code == '\r' && peek(rest, encoding) == '\n');
        bool doubled = code == '\r' && ends_in_line_feed(rest, encoding);
        text[length++] = (char)(plain ? (char)code : replace(source, arena, oddity, doubled));
    }
    memset(text + length, 0, SOURCE_PADDING);
    source->text = (Str){text, length};
}

void source_decode(Source *source, Arena *arena, char *bytes, size_t size, Forget *forget) {
    memset(bytes + size, 0, SOURCE_PADDING);
    Str raw = {bytes, size};
    *source = (Source){.text = raw, .encoding = encoding_of(raw), .forget = forget};
    source->foreign = source->encoding == ENCODING_UTF8 ? foreign_binary_kind(raw) : NULL;
    if (source->foreign) {
        source->text = (Str){bytes + size, 0};
        index_lines(source, arena);
    } else if (!index_lines(source, arena)) {
        source->forget = NULL;
        transcribe(source, arena, raw);
        index_lines(source, arena);
    }
    if (!source->foreign)
        source->foreign = foreign_text_kind(source->text);
    ((char *)source->text.start)[source->text.length] = '\n';
}

void source_pass(const Source *source, size_t *passed, const char *at) {
    if (source_contains(source, at))
        release_behind(source, 0, passed, (size_t)(at - source->text.start));
}

const Lookalike *source_lookalike(const Source *source, Character character) {
    return character.is_legacy && source->has_other_script ? NULL : lookalike_of(character.code);
}

bool source_contains(const Source *source, const char *at) {
    return (uintptr_t)at - (uintptr_t)source->text.start <= source->text.length;
}

Position source_position(const Source *source, const char *at) {
    size_t offset = (size_t)(at - source->text.start);
    size_t floor = offset / CHECKPOINT_SPACING * CHECKPOINT_SPACING;
    LineCheckpoint checkpoint = source->checkpoints.items[offset / CHECKPOINT_SPACING];
    size_t lines = str_count((Str){source->text.start + floor, offset - floor}, '\n');
    size_t line_start = line_start_of(source->text, offset, floor, checkpoint.line_start);
    return (Position){checkpoint.line + (unsigned)lines, (unsigned)(offset - line_start) + 1};
}

void source_restore(const Source *source, Str piece, Text *out) {
    size_t offset = (size_t)(piece.start - source->text.start);
    size_t next = 0;
    for (size_t high = source->originals.count; next < high;) {
        size_t middle = (next + high) / 2;
        if (source->originals.items[middle].offset < offset)
            next = middle + 1;
        else
            high = middle;
    }
    for (size_t i = 0; i < piece.length; i++) {
        if (next < source->originals.count && source->originals.items[next].offset == offset + i) {
            uint32_t code = source->originals.items[next++].character.code;
            text_add_utf8(out, is_printable(code) ? code : REPLACEMENT_CHARACTER);
        } else {
            text_add_char(out, (char)(is_blank(piece.start[i]) ? ' ' : piece.start[i]));
        }
    }
}
