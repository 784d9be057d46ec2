/* Turns the stored name of a member of a zip into a path in UTF-8. */
#include "checker/archive/name.h"

#include "grammar/base/label.h"
#include "grammar/base/limits.h"
#include "grammar/base/unicode.h"

/* The upper half of code page 437, in Unicode. */
static const uint16_t code_page_437[128] = {
    0x00c7, 0x00fc, 0x00e9, 0x00e2, 0x00e4, 0x00e0, 0x00e5, 0x00e7, 0x00ea, 0x00eb, 0x00e8, 0x00ef,
    0x00ee, 0x00ec, 0x00c4, 0x00c5, 0x00c9, 0x00e6, 0x00c6, 0x00f4, 0x00f6, 0x00f2, 0x00fb, 0x00f9,
    0x00ff, 0x00d6, 0x00dc, 0x00a2, 0x00a3, 0x00a5, 0x20a7, 0x0192, 0x00e1, 0x00ed, 0x00f3, 0x00fa,
    0x00f1, 0x00d1, 0x00aa, 0x00ba, 0x00bf, 0x2310, 0x00ac, 0x00bd, 0x00bc, 0x00a1, 0x00ab, 0x00bb,
    0x2591, 0x2592, 0x2593, 0x2502, 0x2524, 0x2561, 0x2562, 0x2556, 0x2555, 0x2563, 0x2551, 0x2557,
    0x255d, 0x255c, 0x255b, 0x2510, 0x2514, 0x2534, 0x252c, 0x251c, 0x2500, 0x253c, 0x255e, 0x255f,
    0x255a, 0x2554, 0x2569, 0x2566, 0x2560, 0x2550, 0x256c, 0x2567, 0x2568, 0x2564, 0x2565, 0x2559,
    0x2558, 0x2552, 0x2553, 0x256b, 0x256a, 0x2518, 0x250c, 0x2588, 0x2584, 0x258c, 0x2590, 0x2580,
    0x03b1, 0x00df, 0x0393, 0x03c0, 0x03a3, 0x03c3, 0x00b5, 0x03c4, 0x03a6, 0x0398, 0x03a9, 0x03b4,
    0x221e, 0x03c6, 0x03b5, 0x2229, 0x2261, 0x00b1, 0x2265, 0x2264, 0x2320, 0x2321, 0x00f7, 0x2248,
    0x00b0, 0x2219, 0x00b7, 0x221a, 0x207f, 0x00b2, 0x25a0, 0x00a0};

/* Tools set the flag for UTF-8 unreliably, but a legacy name is hardly ever valid UTF-8. */
static bool is_utf8(Str text) {
    unsigned pending = 0;
    for (size_t i = 0; i < text.length; i++) {
        unsigned char byte = (unsigned char)text.start[i];
        if (((byte & 0xc0) == 0x80) != (pending > 0) || byte > 0xf4 || (byte & 0xfe) == 0xc0)
            return false;
        pending =
            pending ? pending - 1 : (unsigned)((byte >= 0xc0) + (byte >= 0xe0) + (byte >= 0xf0));
    }
    return !pending;
}

static Str decoded(Arena *arena, Str raw) {
    Text name = {.arena = arena};
    bool is_legacy = !is_utf8(raw);
    for (size_t i = 0; i < raw.length; i++) {
        unsigned char byte = (unsigned char)raw.start[i];
        if (is_legacy && byte >= 0x80)
            text_add_utf8(&name, code_page_437[byte - 0x80]);
        else
            text_add_char(&name, (char)(byte == '\\' ? '/' : byte));
    }
    return text_str(&name);
}

Str member_name(Arena *arena, Str raw) {
    Str whole = decoded(arena, raw);
    if (str_has(whole, '\0'))
        escape_raise(arena->escape, "the archive is damaged: a member's name has a NUL in it");
    if (whole.length > MAX_MEMBER_NAME || str_count(whole, '/') > MAX_NESTING)
        escape_raise(arena->escape,
                     "the name %s has more than %d bytes or %d folders, which is the limit",
                     QUOTED(whole), MAX_MEMBER_NAME, MAX_NESTING);
    bool leaves = str_starts_with(whole, "/") || (whole.length > 1 && whole.start[1] == ':');
    Text name = {.arena = arena};
    for (Str rest = whole; rest.length;) {
        Str part = str_next_part(&rest, '/');
        leaves |= str_is_exactly(part, "..");
        if (part.length && !str_is_exactly(part, "."))
            text_join(&name, "/", part);
    }
    if (leaves && name.length)
        escape_raise(arena->escape, "the name %s leaves the archive, so unpacking it is unsafe",
                     QUOTED(whole));
    return text_str(&name);
}
