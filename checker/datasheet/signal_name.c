/* Splits a signal's name into words, and compares two sets of words. */
#include "checker/datasheet/signal_name.h"

#include <stdlib.h>

enum { MAX_WORDS = 64 };

/* Last words that give the polarity of an active-low signal, or of one half of a pair. */
static const char inverting_words[] = "n b l c m neg bar";
static const char true_words[] = "p t pos";
static const char unused_words[] = "nc dnc dnu nu nf rfu rsvd rsv reserved unused nic";

static bool is_alphanumeric(char c) {
    return is_letter(c) || is_digit(c);
}

Str pin_key(Arena *arena, Str pin) {
    Text key = {.arena = arena};
    for (size_t i = 0; i < pin.length; i++) {
        bool starts_number = !key.length || !is_digit(key.bytes[key.length - 1]);
        if (!(pin.start[i] == '0' && starts_number && i + 1 < pin.length &&
              is_digit(pin.start[i + 1])))
            text_add_char(&key, lower_case(pin.start[i]));
    }
    return text_str(&key);
}

static Str without_number(Str word) {
    while (word.length && is_digit(word.start[word.length - 1]))
        word.length--;
    return word;
}

bool is_identifying_word(Str word) {
    return without_number(word).length && !str_is(word, "n");
}

/* Schematic tools draw a bar over the letters that have a backslash after them, as in C\S\. */
static Str without_bars(Arena *arena, Str name, bool *has_bar) {
    Text plain = {.arena = arena};
    for (size_t i = 0; i < name.length; i++) {
        *has_bar |= name.start[i] == '\\';
        if (name.start[i] != '\\')
            text_add_char(&plain, name.start[i]);
    }
    return text_str(&plain);
}

/* Removes the active-low n from names such as nCS and CSn. The other letters must be capitals;
 * otherwise the n is part of the word. */
static Str without_active_low_n(Str word, bool *is_inverted) {
    size_t small = 0;
    for (size_t i = 0; i < word.length; i++)
        small += word.start[i] >= 'a' && word.start[i] <= 'z';
    if (small != 1 || word.length < 3 ||
        (word.start[0] != 'n' && word.start[word.length - 1] != 'n'))
        return word;
    *is_inverted = true;
    return (Str){word.start + (word.start[0] == 'n'), word.length - 1};
}

static void add_word(Arena *arena, StrList *words, Str written, bool *is_inverted) {
    Str word = pin_key(arena, without_active_low_n(written, is_inverted));
    Str *last = words->count ? &words->items[words->count - 1] : NULL;
    if (last && word_index(inverting_words, word) >= 0)
        *is_inverted = true;
    else if (last && !without_number(word).length && is_letter(last->start[last->length - 1]))
        *last = str_of(arena_format(arena, "%.*s%.*s", (int)last->length, last->start,
                                    (int)word.length, word.start)); /* DQ[1] and DQ_1 are DQ1 */
    else if (words->count < MAX_WORDS && !(last && word_index(true_words, word) >= 0))
        *LIST_ADD(arena, *words) = word;
}

static NameKind kind_of_word(Str word) {
    Str stem = without_number(word);
    if (str_starts_with(stem, "gnd") || str_ends_with(stem, "gnd") ||
        str_starts_with(stem, "vss") || str_ends_with(stem, "vss") || str_is(stem, "ground"))
        return NAME_GROUND;
    if (str_starts_with(stem, "vdd") || str_starts_with(stem, "vcc") ||
        str_ends_with(stem, "vdd") || str_ends_with(stem, "vcc") ||
        word_index("vio vpp power", stem) >= 0)
        return NAME_POWER;
    return word_index(unused_words, stem) >= 0 ? NAME_UNUSED : NAME_SIGNAL;
}

/* The first word decides, as in VDD_CORE. VDD_EN is a signal, and so is NF/TDQS. */
static NameKind kind_of(StrList words, Str written) {
    if (!words.count || word_index("n.c. n/c n.c", written) >= 0 ||
        str_starts_with(written, "no conn") || str_starts_with(written, "not conn") ||
        str_starts_with(written, "do not "))
        return NAME_UNUSED;
    /* Supply names such as V+, 5V, +3V3 and 1V8. */
    Str first = words.items[0];
    Str letters = without_number(first);
    if (str_is(written, "V+") || (words.count == 1 && written.start[0] != '-' &&
                                  is_digit(first.start[0]) && str_ends_with(letters, "v") &&
                                  !without_number((Str){letters.start, letters.length - 1}).length))
        return NAME_POWER;
    NameKind kind = kind_of_word(first);
    FOR_EACH (const Str, word, words)
        if (kind == NAME_UNUSED ? kind_of_word(*word) != kind && is_identifying_word(*word)
                                : word_index("en ok good pg sel sense sns det on", *word) >= 0)
            return NAME_SIGNAL;
    return kind;
}

SignalName signal_name(Arena *arena, Str written) {
    bool is_inverted = str_has(written, '#') || str_has(written, '~') ||
                       str_ends_with(written, "*") || str_starts_with(written, "/") ||
                       str_starts_with(written, "!") || str_ends_with(written, "-") ||
                       str_starts_with(written, "-");
    Str name = without_bars(arena, written, &is_inverted);
    StrList words = {0};
    for (size_t from = 0, to = 0; from < name.length; from = ++to) {
        while (to < name.length && is_alphanumeric(name.start[to]))
            to++;
        if (to > from)
            add_word(arena, &words, (Str){name.start + from, to - from}, &is_inverted);
    }
    SignalName result = {written, .kind = kind_of(words, written)};
    if (is_inverted)
        *LIST_ADD(arena, words) = str_of("n");
    if (words.count)
        qsort(words.items, words.count, sizeof(Str), str_compare);
    Text key = {.arena = arena};
    FOR_EACH (const Str, word, words) {
        if (word > words.items && str_equal(word[-1], *word))
            continue;
        *LIST_ADD(arena, result.words) = *word;
        text_join(&key, " ", *word);
    }
    result.key = text_str(&key);
    return result;
}

/* Schematic symbols number the pins of one supply, as in VDD1 and VDD2. */
static bool is_same_word(Str a, Str b, bool is_supply) {
    return str_equal(a, b) ||
           (is_supply && (str_equal(without_number(a), b) || str_equal(a, without_number(b))));
}

NameFit name_fit(const SignalName *a, const SignalName *b) {
    if (a->kind == b->kind && (a->kind == NAME_UNUSED || a->kind == NAME_GROUND))
        return FIT_EQUAL;
    size_t common = 0;
    bool shares_identifying_word = false;
    FOR_EACH (const Str, word, a->words) {
        bool is_common = false;
        FOR_EACH (const Str, other, b->words)
            is_common |= is_same_word(*word, *other, a->kind == NAME_POWER);
        common += is_common;
        shares_identifying_word |= is_common && is_identifying_word(*word);
    }
    if (common == a->words.count && common == b->words.count)
        return FIT_EQUAL;
    if (!shares_identifying_word)
        return FIT_NONE;
    return common == a->words.count || common == b->words.count ? FIT_SUBSET : FIT_OVERLAP;
}
