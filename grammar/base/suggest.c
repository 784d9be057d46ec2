/* Counts the edits between two words, and keeps the nearest. */
#include "grammar/base/suggest.h"

enum { MAX_WORD_LENGTH = 64, MAX_EDITS = 2, LETTERS_PER_EDIT = 3 };

static char folded(char c) {
    return (char)(c == ' ' || c == '-' ? '_' : lower_case(c));
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours, each counted as one. */
static size_t edit_distance(Str a, Str b) {
    size_t rows[3][MAX_WORD_LENGTH + 1] = {{0}};
    for (size_t j = 0; j <= b.length; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a.length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        const size_t *two_above = rows[(i + 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b.length; j++) {
            char x = folded(a.start[i - 1]);
            char y = folded(b.start[j - 1]);
            row[j] = smaller(smaller(above[j], row[j - 1]) + 1, above[j - 1] + (x != y));
            if (i > 1 && j > 1 && x == folded(b.start[j - 2]) && y == folded(a.start[i - 2]))
                row[j] = smaller(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a.length % 3][b.length];
}

Suggestion suggestion_for(Str word) {
    return (Suggestion){word, NO_STR, smaller(word.length / LETTERS_PER_EDIT, MAX_EDITS) + 1};
}

bool suggestion_offer(Suggestion *suggestion, Str candidate) {
    Str word = suggestion->word;
    if (word.length > MAX_WORD_LENGTH || candidate.length > MAX_WORD_LENGTH ||
        word.length >= candidate.length + suggestion->distance ||
        candidate.length >= word.length + suggestion->distance)
        return false;
    size_t distance = edit_distance(word, candidate);
    if (distance >= suggestion->distance)
        return false;
    suggestion->best = candidate;
    suggestion->distance = distance;
    return true;
}

Str suggest_among(Str word, const char *words) {
    Suggestion suggestion = suggestion_for(word);
    for (Str rest = str_of(words); rest.length;)
        suggestion_offer(&suggestion, str_next_word(&rest));
    return suggestion.best;
}
