/* Decodes and encodes single characters. */
#include "grammar/base/unicode.h"

static const Lookalike lookalikes[] = {
    {0x00a0, ' ', " ", "non-breaking space"},
    {0x00a9, 'c', "(c)", "copyright sign"},
    {0x00ad, '-', "-", "soft hyphen"},
    {0x00ae, 'R', "(R)", "registered sign"},
    {0x00b0, 'o', "deg", "degree sign"},
    {0x00b1, 'x', "+/-", "plus-minus sign"},
    {0x00b4, 'x', "'", "acute accent"},
    {0x00b5, 'u', "u", "micro sign"},
    {0x00b7, 'x', "*", "middle dot"},
    {0x00d7, 'x', "x", "multiplication sign"},
    {0x03a9, 'O', "Ohm", "omega"},
    {0x03bc, 'u', "u", "Greek mu"},
    {0x2002, ' ', " ", "en space"},
    {0x2003, ' ', " ", "em space"},
    {0x2007, ' ', " ", "figure space"},
    {0x2009, ' ', " ", "thin space"},
    {0x200b, '\r', "", "zero-width space"},
    {0x2010, '-', "-", "typographic hyphen"},
    {0x2011, '-', "-", "non-breaking hyphen"},
    {0x2012, '-', "-", "figure dash"},
    {0x2013, '-', "-", "en dash"},
    {0x2014, '-', "-", "em dash"},
    {0x2018, 'x', "'", "curly quote"},
    {0x2019, 'x', "'", "curly quote"},
    {0x201c, '"', "\"", "curly double quote"},
    {0x201d, '"', "\"", "curly double quote"},
    {0x2022, 'x', "*", "bullet"},
    {0x2026, 'x', "...", "ellipsis"},
    {0x202f, ' ', " ", "narrow non-breaking space"},
    {0x2122, 'x', "(TM)", "trade mark sign"},
    {0x2126, 'O', "Ohm", "ohm sign"},
    {0x2212, '-', "-", "Unicode minus sign"},
    {0x2264, 'x', "<=", "less-or-equal sign"},
    {0x2265, 'x', ">=", "greater-or-equal sign"},
    {0x3000, ' ', " ", "ideographic space"},
    {BYTE_ORDER_MARK, '\r', "", "stray byte-order mark"},
};

/* Where Windows-1252 departs from Latin-1: bytes 0x80 to 0x9f. */
static const uint16_t windows_1252[32] = {
    0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
    0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
};

const Lookalike *lookalike_of(uint32_t code) {
    for (size_t i = 0; i < COUNT_OF(lookalikes); i++)
        if (lookalikes[i].code == code)
            return &lookalikes[i];
    return NULL;
}

static uint32_t unit_at(Str bytes, size_t width, bool big_endian) {
    uint32_t unit = 0;
    for (size_t i = 0; i < width; i++)
        unit = unit << 8 | (unsigned char)bytes.start[big_endian ? i : width - 1 - i];
    return unit;
}

/* UTF-16 or UTF-32 text starts with a byte-order mark or, in an IBIS file, with ASCII
 * characters. */
static bool starts_wide(Str bytes, size_t width, bool big_endian) {
    if (bytes.length >= width && unit_at(bytes, width, big_endian) == BYTE_ORDER_MARK)
        return true;
    for (size_t i = 0; i < 4; i++, bytes = str_skip(bytes, width)) {
        uint32_t unit = bytes.length >= width ? unit_at(bytes, width, big_endian) : 0;
        if (unit < '\t' || unit > '~')
            return false;
    }
    return true;
}

Encoding encoding_of(Str bytes) {
    if (starts_wide(bytes, 4, false))
        return ENCODING_UTF32_LE;
    if (starts_wide(bytes, 4, true))
        return ENCODING_UTF32_BE;
    if (starts_wide(bytes, 2, false))
        return ENCODING_UTF16_LE;
    return starts_wide(bytes, 2, true) ? ENCODING_UTF16_BE : ENCODING_UTF8;
}

static bool is_scalar(uint32_t code) {
    return code < 0xd800 || (code >= 0xe000 && code <= 0x10ffff);
}

static Character read_utf8(Str bytes) {
    static const uint32_t least_code[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t first = (unsigned char)bytes.start[0];
    if (first < 0x80)
        return (Character){first, {bytes.start, 1}, false};
    size_t length = 2U + (first >= 0xe0) + (first >= 0xf0);
    bool valid = first >= 0xc2 && first <= 0xf4 && length <= bytes.length;
    uint32_t code = first & (0x7fU >> length);
    for (size_t i = 1; valid && i < length; i++) {
        valid = (bytes.start[i] & 0xc0) == 0x80;
        code = code << 6 | ((unsigned char)bytes.start[i] & 0x3fU);
    }
    if (valid && code >= least_code[length] && is_scalar(code))
        return (Character){code, {bytes.start, length}, false};
    return (Character){first < 0xa0 ? windows_1252[first - 0x80] : first, {bytes.start, 1}, true};
}

static Character read_wide(Str bytes, size_t width, bool big_endian) {
    if (bytes.length < width)
        return (Character){bytes.start[0] == CTRL_Z ? CTRL_Z : REPLACEMENT_CHARACTER, bytes, false};
    uint32_t code = unit_at(bytes, width, big_endian);
    if (width == 2 && code >= 0xd800 && code < 0xdc00 && bytes.length >= 4) {
        uint32_t low = unit_at(str_skip(bytes, 2), 2, big_endian);
        if (low >= 0xdc00 && low < 0xe000)
            return (Character){
                0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00), {bytes.start, 4}, false};
    }
    return (Character){is_scalar(code) ? code : REPLACEMENT_CHARACTER, {bytes.start, width}, false};
}

Character next_character(Str *rest, Encoding encoding) {
    size_t width = encoding >= ENCODING_UTF32_LE ? 4 : 2;
    bool big_endian = encoding == ENCODING_UTF16_BE || encoding == ENCODING_UTF32_BE;
    Character character =
        encoding == ENCODING_UTF8 ? read_utf8(*rest) : read_wide(*rest, width, big_endian);
    *rest = str_skip(*rest, character.bytes.length);
    return character;
}

void text_add_utf8(Text *text, uint32_t code) {
    static const uint32_t lead[] = {0, 0xc0, 0xe0, 0xf0};
    unsigned more = 0U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    text_add_char(text, (char)(lead[more] | code >> (6 * more)));
    while (more--)
        text_add_char(text, (char)(0x80 | ((code >> (6 * more)) & 0x3f)));
}

bool is_printable(uint32_t code) {
    bool control = code < ' ' || (code >= 0x7f && code < 0xa0);
    bool affects_layout = (code >= 0x200b && code <= 0x200f) ||
                          (code >= 0x2028 && code <= 0x202e) ||
                          (code >= 0x2066 && code <= 0x2069) || code == BYTE_ORDER_MARK;
    return !control && !affects_layout && code != 0xfffe && code != 0xffff;
}

Str as_utf8(Arena *arena, Str bytes) {
    Encoding encoding = encoding_of(bytes);
    Text text = {.arena = arena};
    while (encoding != ENCODING_UTF8 && bytes.length) {
        uint32_t code = next_character(&bytes, encoding).code;
        if (code != BYTE_ORDER_MARK)
            text_add_utf8(&text, code);
    }
    return encoding == ENCODING_UTF8 ? bytes : text_str(&text);
}
