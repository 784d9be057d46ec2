/* Splits the text of a table into blocks by its indentation. */
#include "tests/support/case_block.h"

#include "tests/support/support.h"

enum { MAX_COLUMNS = 100 };

#define INDENT "    "

void add_problem(Problems *problems, unsigned line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vformat(test_arena(), format, arguments);
    va_end(arguments);
    text_format(&problems->text, "%s:%u: %s\n", problems->path, line, message);
}

static bool is_empty_or_comment(Str line) {
    return !str_trim(line).length || str_starts_with(str_trim(line), "#");
}

/* Takes the indented lines from the front of `rest`. */
static Str take_body(Str *rest) {
    Text body = {.arena = test_arena()};
    while (rest->length) {
        Str after = *rest;
        Str line = str_next_part(&after, '\n');
        if (!is_empty_or_comment(line)) {
            if (!str_starts_with(line, INDENT))
                break;
            text_add_str(&body, str_skip(line, strlen(INDENT)));
        }
        text_add_char(&body, '\n');
        *rest = after;
    }
    return text_str(&body);
}

static Blocks blocks_of(Str text, unsigned first_line, Problems *problems) {
    Blocks blocks = {0};
    for (unsigned number = first_line; text.length; number++) {
        Str line = str_next_part(&text, '\n');
        if (is_empty_or_comment(line))
            continue;
        if (is_blank(line.start[0]))
            add_problem(problems, number, "indent each level by four spaces");
        Block *block = LIST_ADD(test_arena(), blocks);
        block->line = number;
        block->word = str_next_word(&line);
        block->rest = str_trim(line);
        block->body = take_body(&text);
        number += (unsigned)str_count(block->body, '\n');
    }
    return blocks;
}

Blocks blocks_of_file(Str text, Problems *problems) {
    Str rest = text;
    for (unsigned number = 1; rest.length; number++)
        if (str_next_part(&rest, '\n').length > MAX_COLUMNS)
            add_problem(problems, number, "the line is longer than %d columns", MAX_COLUMNS);
    return blocks_of(text, 1, problems);
}

Blocks blocks_under(const Block *block, Problems *problems) {
    return blocks_of(block->body, block->line + 1, problems);
}

const char *text_of_block(const Block *block) {
    Text text = {.arena = test_arena()};
    text_add_str(&text, block->rest);
    for (Str body = block->body; body.length;) {
        Str line = str_next_part(&body, '\n');
        if (line.length)
            text_join(&text, "\n", line);
    }
    return text_string(&text);
}

Str take_until(Str *rest, const char *separator) {
    const char *found = str_find(*rest, separator);
    Str part = found ? str_between(rest->start, found) : *rest;
    *rest = str_skip(*rest, part.length + strlen(separator));
    return part;
}
