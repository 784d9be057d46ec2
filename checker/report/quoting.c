/* Quotes text for each output format. */
#include "checker/report/quoting.h"

#include "checker/os/path.h"
#include "grammar/base/unicode.h"

#include <math.h>

#include <string.h>

/* Copies the run of printable ASCII at the front of `rest`, up to any of `special`. */
static void copy_plain(Text *out, Str *rest, const char *special) {
    size_t length = strcspn(rest->start, special);
    size_t plain = 0;
    while (plain < length && rest->start[plain] >= ' ' && rest->start[plain] <= '~')
        plain++;
    text_add_str(out, (Str){rest->start, plain});
    *rest = str_skip(*rest, plain);
}

typedef void Escaper(Text *out, uint32_t code);

static void add_escaped(Text *out, const char *text, const char *special, Escaper *escape) {
    Str rest = str_of(text);
    for (copy_plain(out, &rest, special); rest.length; copy_plain(out, &rest, special)) {
        uint32_t code = next_character(&rest, ENCODING_UTF8).code;
        if (code >= 0x80 && is_printable(code))
            text_add_utf8(out, code);
        else
            escape(out, code);
    }
}

static void escape_for_terminal(Text *out, uint32_t code) {
    text_format(out, code < 0x100 ? "\\x%02x" : "\\u%04x", (unsigned)code);
}

void add_terminal(Text *out, const char *text) {
    add_escaped(out, text, "", escape_for_terminal);
}

void add_terminal_path(Text *out, const char *path) {
    if (str_starts_with(str_trim(str_of(path)), "::") || str_starts_with(str_of(path), "##"))
        text_add(out, "./");
    add_terminal(out, path);
}

static void escape_for_json(Text *out, uint32_t code) {
    if (code == '"' || code == '\\')
        text_format(out, "\\%c", (char)code);
    else if (code == '\n')
        text_add(out, "\\n");
    else
        text_format(out, "\\u%04x", (unsigned)code);
}

void add_json(Text *out, const char *text) {
    if (!text) {
        text_add(out, "null");
        return;
    }
    text_add_char(out, '"');
    add_escaped(out, text, "\"\\", escape_for_json);
    text_add_char(out, '"');
}

/* XML cannot hold control characters even as references. */
static void escape_for_markup(Text *out, uint32_t code) {
    if (is_printable(code) || code == '\n')
        text_format(out, "&#%u;", (unsigned)code);
    else
        escape_for_terminal(out, code);
}

void add_json_number(Text *out, const char *key, double value) {
    text_format(out, ", \"%s\": %s", key,
                isfinite(value) ? arena_format(out->arena, "%.9g", value) : "null");
}

void add_markup(Text *out, const char *text) {
    add_escaped(out, text, "<>&\"'", escape_for_markup);
}

void add_uri(Text *out, const char *path) {
    bool is_absolute = path[0] == '/' || (os_is_windows && path_is_absolute(str_of(path)));
    if (is_absolute)
        text_add(out, path[0] == '/' ? "file://" : "file:///");
    for (const char *c = path; *c; c++) {
        if (is_letter(*c) || is_digit(*c) || strchr("/-._~", *c) || (*c == ':' && is_absolute))
            text_add_char(out, *c);
        else
            text_format(out, "%%%02X", (unsigned char)*c);
    }
}

void add_remark(Text *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *remark = arena_vformat(out->arena, format, arguments);
    va_end(arguments);
    text_add(out, "ibislint: ");
    add_terminal(out, remark);
    text_add_char(out, '\n');
}

void add_json_member(Text *out, const char *key, const char *value) {
    text_add(out, ", \"");
    text_add(out, key);
    text_add(out, "\": ");
    add_json(out, value);
}

void add_csv_cell(Text *out, const char *text) {
    bool needs_quotes = strpbrk(text, ",;|\"\t\r\n") != NULL;
    text_add(out, needs_quotes ? "\"" : "");
    for (const char *c = text; *c; c++)
        text_repeat(out, *c, *c == '"' ? 2 : 1);
    text_add(out, needs_quotes ? "\"" : "");
}

/* Where the separator is a semicolon, a spreadsheet starts a cell after each one. */
const char *without_formula(Arena *arena, const char *text) {
    Text visible = {.arena = arena};
    add_terminal(&visible, text);
    Text safe = {.arena = arena};
    bool starts_cell = true;
    for (const char *c = text_string(&visible); *c; c++) {
        bool is_start = safe.length == 0 || c[-1] == ';';
        if (starts_cell && (*c == '=' || (is_start && strchr("+-@", *c))))
            text_add_char(&safe, '\'');
        text_add_char(&safe, *c);
        starts_cell = *c == ';' || (starts_cell && (*c == ' ' || *c == '"'));
    }
    return text_string(&safe);
}
