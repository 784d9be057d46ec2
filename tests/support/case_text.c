/* Writes out the placeholders and the names in the text of a case. */
#include "tests/support/case_text.h"

#include "tests/support/support.h"

static const char *with_each(const char *text, const char *old, const char *new) {
    return strstr(text, old) ? replaced(text, old, new) : text;
}

const Block *definition_of(const Blocks *names, Str name) {
    FOR_EACH (const Block, block, *names)
        if (str_equal(block->word, name))
            return block;
    return NULL;
}

const char *with_values(const char *text, const Substitutions *substitutions) {
    Arena *arena = test_arena();
    if (substitutions->lines)
        text = with_each(text, "<lines>", substitutions->lines);
    else
        text = with_each(with_each(text, "<lines>\n", ""), "\n<lines>", "");
    for (size_t i = 0; i < substitutions->values.count; i++)
        text = with_each(text, arena_format(arena, "<%zu>", i + 1),
                         arena_string(arena, substitutions->values.items[i]));
    return text;
}

const char *with_names(const char *text, const Blocks *names) {
    Text result = {.arena = test_arena()};
    for (const char *start; (start = strchr(text, '$')) != NULL;) {
        text_add_str(&result, str_between(text, start));
        text = start + 1;
        while (is_letter(*text) || is_digit(*text) || *text == '_')
            text++;
        const Block *definition = definition_of(names, str_between(start, text));
        if (definition)
            text_add(&result, with_names(text_of_block(definition), names));
        else
            text_add_str(&result, str_between(start, text));
    }
    text_add(&result, text);
    return text_string(&result);
}

const char *with_white_space(const char *text) {
    return with_each(with_each(with_each(text, "<nothing>", ""), "<space>", " "), "<tab>", "\t");
}
