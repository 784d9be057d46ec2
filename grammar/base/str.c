/* Compares, trims and splits slices of text. */
#include "grammar/base/str.h"

#include <string.h>

Str str_skip(Str text, size_t count) {
    if (count > text.length)
        count = text.length;
    return count ? (Str){text.start + count, text.length - count} : text;
}

Str str_trim(Str text) {
    while (text.length && is_blank(text.start[0]))
        text = str_skip(text, 1);
    while (text.length && is_blank(text.start[text.length - 1]))
        text.length--;
    return text;
}

bool str_equal(Str a, Str b) {
    return a.length == b.length && (!a.length || memcmp(a.start, b.start, a.length) == 0);
}

bool str_is_exactly(Str text, const char *word) {
    return str_equal(text, str_of(word));
}

bool str_has(Str text, char c) {
    return text.length && memchr(text.start, c, text.length);
}

size_t str_count(Str text, char c) {
    /* Compilers can vectorise a loop of fixed length that sums into a single byte. */
    enum { RUN = 128 };
    size_t count = 0;
    size_t i = 0;
    for (; i + RUN <= text.length; i += RUN) {
        unsigned char in_run = 0;
        for (size_t k = 0; k < RUN; k++)
            in_run = (unsigned char)(in_run + (text.start[i + k] == c));
        count += in_run;
    }
    for (; i < text.length; i++)
        count += text.start[i] == c;
    return count;
}

bool str_alike(Str a, Str b) {
    if (a.length != b.length)
        return false;
    for (size_t i = 0; i < a.length; i++)
        if (lower_case(a.start[i]) != lower_case(b.start[i]))
            return false;
    return true;
}

bool str_is(Str text, const char *word) {
    for (size_t i = 0; i < text.length; i++)
        if (!word[i] || lower_case(text.start[i]) != lower_case(word[i]))
            return false;
    return !word[text.length];
}

bool str_starts_with(Str text, const char *prefix) {
    size_t length = strlen(prefix);
    return text.length >= length && str_is((Str){text.start, length}, prefix);
}

bool str_ends_with(Str text, const char *suffix) {
    size_t length = strlen(suffix);
    return text.length >= length && str_is(str_skip(text, text.length - length), suffix);
}

const char *str_find(Str text, const char *part) {
    Str wanted = str_of(part);
    for (size_t i = 0; i + wanted.length <= text.length; i++)
        if (!wanted.length || (lower_case(text.start[i]) == lower_case(part[0]) &&
                               str_alike((Str){text.start + i, wanted.length}, wanted)))
            return text.start + i;
    return NULL;
}

Str str_next_word(Str *rest) {
    while (rest->length && is_blank(rest->start[0]))
        *rest = str_skip(*rest, 1);
    Str word = {rest->start, 0};
    while (word.length < rest->length && !is_blank(word.start[word.length]))
        word.length++;
    *rest = str_skip(*rest, word.length);
    return word;
}

Str str_next_part(Str *rest, char separator) {
    const char *found = rest->length ? memchr(rest->start, separator, rest->length) : NULL;
    Str part = found ? str_between(rest->start, found) : *rest;
    *rest = str_skip(*rest, part.length + 1);
    return part;
}

static int index_by(bool (*same)(Str, Str), const char *words, Str word) {
    Str rest = str_of(words);
    for (int index = 0; rest.length; index++)
        if (same(str_next_word(&rest), word))
            return index;
    return -1;
}

int word_index(const char *words, Str word) {
    return index_by(str_alike, words, word);
}

Str word_like(const char *words, Str word) {
    for (Str rest = str_of(words); rest.length;) {
        Str listed = str_next_word(&rest);
        if (str_alike(listed, word))
            return listed;
    }
    return NO_STR;
}

bool is_listed_exactly(const char *words, Str word) {
    return index_by(str_equal, words, word) >= 0;
}

uint64_t str_hash(uint64_t seed, Str text) {
    for (size_t i = 0; i < text.length; i++)
        seed = (seed ^ (unsigned char)text.start[i]) * UINT64_C(0x100000001b3);
    return seed;
}

int str_compare(const void *a, const void *b) {
    const Str *x = a;
    const Str *y = b;
    int order = memcmp(x->start, y->start, x->length < y->length ? x->length : y->length);
    return order ? order : (x->length > y->length) - (x->length < y->length);
}
