/* String slices, which do not own their text. A slice of a source file also gives the position of
 * that text in the file. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#if defined(__MINGW32__)
#define PRINTF_LIKE(at) __attribute__((format(gnu_printf, at, (at) + 1)))
#elif defined(__GNUC__)
#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))
#else
#define PRINTF_LIKE(at)
#endif

typedef struct {
    const char *start;
    size_t length;
} Str;

#define NO_STR ((Str){"", 0})

static inline Str str_between(const char *start, const char *end) {
    return (Str){start, (size_t)(end - start)};
}

static inline const char *str_end(Str text) {
    return text.start + text.length;
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r';
}

static inline char lower_case(char c) {
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/* Inline, so that the length of a literal is known when compiling. */
static inline Str str_of(const char *text) {
    return (Str){text, strlen(text)};
}

Str str_skip(Str text, size_t count);
Str str_trim(Str text);
bool str_equal(Str a, Str b);
int str_compare(const void *a, const void *b); /* compares two Str values, for qsort() */
bool str_is_exactly(Str text, const char *word);
bool str_has(Str text, char c);
size_t str_count(Str text, char c);

/* These ignore letter case, as IBIS does for keywords and reserved words. */
bool str_alike(Str a, Str b);
bool str_is(Str text, const char *word);
bool str_starts_with(Str text, const char *prefix);
bool str_ends_with(Str text, const char *suffix);
const char *str_find(Str text, const char *part);

/* These remove the next piece from the start of `rest`, and return it. The word is empty if no word
 * is left. */
Str str_next_word(Str *rest);
Str str_next_part(Str *rest, char separator);

/* These search a list of words in one string, such as "Pin Die". word_index() ignores case, and
 * returns -1 if the word is absent. */
int word_index(const char *words, Str word);
Str word_like(const char *words, Str word); /* as the list spells it; empty if absent */
bool is_listed_exactly(const char *words, Str word);

/* FNV-1a. Stored baselines depend on these values, so the function never changes. */
#define HASH_SEED UINT64_C(0xcbf29ce484222325)
uint64_t str_hash(uint64_t seed, Str text);
