/* Prints the difference between a file and its repaired version. */
#include "checker/cli/patch.h"

#include "checker/os/os.h"
#include "checker/report/quoting.h"
#include "grammar/source.h"

#include <string.h>

enum { CONTEXT_LINES = 3 };

static StrList lines_of(Arena *arena, Str text) {
    StrList lines = {0};
    while (text.length) {
        const char *start = text.start;
        str_next_part(&text, '\n');
        *LIST_ADD(arena, lines) = str_between(start, text.start);
    }
    return lines;
}

static void add_patch_line(Text *patch, char sign, Str line) {
    text_add_char(patch, sign);
    /* A patch must contain the exact bytes, so they are made safe to print only for a terminal. */
    if (os_is_terminal(STREAM_OUTPUT)) {
        line.length -= str_ends_with(line, "\n");
        line.length -= str_ends_with(line, "\r");
        add_terminal(patch, arena_string(patch->arena, line));
        text_add_char(patch, '\n');
        return;
    }
    text_add_str(patch, line);
    if (!str_ends_with(line, "\n"))
        text_add(patch, "\n\\ No newline at end of file\n");
}

/* A repair never moves a line, but it may remove a last line that contains only Ctrl-Z. */
static bool differs_at(StrList old, StrList new, size_t line) {
    return line >= new.count || !str_equal(old.items[line], new.items[line]);
}

static void add_hunk(Text *patch, StrList old, StrList new, size_t from, size_t to) {
    size_t new_to = to < new.count ? to : new.count;
    text_format(patch, "@@ -%zu,%zu +%zu,%zu @@\n", from + 1, to - from, from + 1, new_to - from);
    for (size_t line = from; line < to;) {
        size_t run = line;
        for (; run < to && differs_at(old, new, run); run++)
            add_patch_line(patch, '-', old.items[run]);
        for (; line < run; line++)
            if (line < new.count)
                add_patch_line(patch, '+', new.items[line]);
        if (line < to)
            add_patch_line(patch, ' ', old.items[line++]);
    }
}

/* The patch program ends a file name at a space, unless the name is followed by a tab. A name with
 * other special characters needs C-style quoting. */
static void add_patch_name(Text *patch, const char *path) {
    Text plain = {.arena = patch->arena};
    add_terminal(&plain, path);
    if (str_is_exactly(text_str(&plain), path) && !strpbrk(path, "\"\\\t") && path[0] != ' ') {
        text_format(patch, "%s%s", path, strchr(path, ' ') ? "\t" : "");
        return;
    }
    text_add_char(patch, '"');
    for (const unsigned char *c = (const unsigned char *)path; *c; c++)
        if (*c < ' ' || *c > '~' || *c == '"' || *c == '\\')
            text_format(patch, "\\%03o", *c);
        else
            text_add_char(patch, (char)*c);
    text_add_char(patch, '"');
}

void add_patch(Text *patch, Arena *arena, const char *path, Str before, Str after) {
    if (encoding_of(before) != ENCODING_UTF8) {
        add_terminal_path(patch, path);
        text_add(patch, ": would be converted to ASCII, which a patch cannot show; the changes "
                        "below come after that\n");
        before = as_utf8(arena, before);
    }
    StrList old = lines_of(arena, before);
    StrList new = lines_of(arena, after);
    for (size_t side = 0; side < 2 && !str_equal(before, after); side++) {
        text_add(patch, side ? "+++ " : "--- ");
        add_patch_name(patch, path);
        text_add_char(patch, '\n');
    }
    for (size_t line = 0; line < old.count; line++) {
        if (!differs_at(old, new, line))
            continue;
        size_t first = line;
        for (size_t ahead = line; ahead < old.count && ahead <= line + 2 * (size_t)CONTEXT_LINES;
             ahead++)
            line = differs_at(old, new, ahead) ? ahead : line;
        size_t end = line + 1 + CONTEXT_LINES;
        add_hunk(patch, old, new, first > CONTEXT_LINES ? first - CONTEXT_LINES : 0,
                 end < old.count ? end : old.count);
    }
}
