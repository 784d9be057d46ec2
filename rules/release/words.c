/* What a block says in words, against its earlier release. values.c has the numbers. */
#include "rules/release/matching.h"

/* The rows that share a subparameter or a first word. */
typedef struct {
    const Row *first;
    uint64_t digest;
} Entry;

/* These have a comparison of their own, which knows what their rows mean. */
static bool has_own_comparison(const Block *block, const Row *row) {
    static const KeywordId own[] = {KW_PIN, KW_DIFF_PIN, KW_MODEL_SELECTOR, KW_PIN_LIST,
                                    KW_ALGORITHMIC_MODEL};
    for (size_t i = 0; i < COUNT_OF(own); i++)
        if (block->keyword == own[i])
            return true;
    if (block->keyword == KW_MODEL)
        return true;
    return row->parameter && is_number_parameter(row->parameter);
}

static Str key_of(Arena *arena, const Row *row, Str first_word) {
    if (!row->parameter)
        return first_word;
    return parameters[row->parameter].repeats
               ? str_of(arena_format(arena, "%s %s", parameter_name(row->parameter),
                                     PLAIN(first_word)))
               : parameters[row->parameter].name;
}

/* `renamed` maps the names of models to those that they have now. */
static Map entries_of(Arena *arena, const Block *block, const Map *renamed) {
    Map entries = {0};
    FOR_EACH_ROW (row, block) {
        if (has_own_comparison(block, row))
            continue;
        Row now = *row;
        Field *fields = arena_copy(arena, row->fields, row->count, sizeof(Field));
        for (size_t i = 0; i < row->count; i++)
            fields[i].text = name_now(renamed, fields[i].text);
        now.fields = fields;
        bool is_list = keywords[block->keyword].body == BODY_WORDS;
        for (size_t i = 0; i < (is_list ? row->count : 1U); i++) {
            Entry *entry =
                GET_OR_NEW(arena, &entries, key_of(arena, row, row_word(&now, i)), Entry);
            entry->first = entry->first ? entry->first : row;
            entry->digest += is_list ? 0 : row_meaning(&now);
        }
    }
    return entries;
}

/* A row with single blanks, as a message shows it. */
static Str spelt(Arena *arena, const Row *row) {
    Text text = {.arena = arena};
    for (size_t i = 0; row && i < row->count; i++)
        text_join(&text, " ", row_word(row, i));
    return text_str(&text);
}

static void compare_entry(Comparison *comparison, const Block *block, Str key, const Entry *old,
                          const Entry *new) {
    Arena *arena = comparison->check->scratch;
    if ((old && new && old->digest == new->digest) || (old && old->first->damaged) ||
        (new ? new->first->damaged : !block_is_whole(block)))
        return;
    /* The row of a pin that has come or gone is part of that finding. */
    if (!(old && new) && map_get(&comparison->come_or_gone, key))
        return;
    bool is_parameter = (old && old->first->parameter) || (new &&new->first->parameter);
    report_changed(comparison, new ? new->first->text : block->heading,
                   arena_format(arena, "%s%s of %s", is_parameter ? "" : "the row ", PLAIN(key),
                                block_identity(arena, block).start),
                   spelt(arena, old ? old->first : NULL), spelt(arena, new ? new->first : NULL));
}

static void compare_argument(Comparison *comparison, const Block *old, const Block *new) {
    const Keyword *keyword = &keywords[new->keyword];
    Arena *arena = comparison->check->scratch;
    if (keyword->named || keyword->argument == ARGUMENT_RANGE ||
        keyword->argument == ARGUMENT_HEADINGS || keyword->value.type == FIELD_COUNT ||
        old->argument.damaged || new->argument.damaged ||
        row_meaning(&old->argument) == row_meaning(&new->argument))
        return;
    Finding *finding = report_changed(comparison, new->heading,
                                      arena_format(arena, "[%s]", keyword->spelling.start),
                                      spelt(arena, &old->argument), spelt(arena, &new->argument));
    if (new->keyword == KW_MANUFACTURER || new->keyword == KW_OEM || new->keyword == KW_IBIS_VER)
        finding->severity = NOTE; /* no simulation depends on these */
}

void compare_words(Comparison *comparison, const Block *old, const Block *new) {
    Arena *arena = comparison->check->scratch;
    compare_argument(comparison, old, new);
    Map before = entries_of(arena, old, &comparison->now_called);
    Map now = entries_of(arena, new, &(Map){0});
    FOR_EACH (const MapEntry, entry, now.entries)
        compare_entry(comparison, new, entry->key, map_get(&before, entry->key), entry->value);
    FOR_EACH (const MapEntry, entry, before.entries)
        if (!map_get(&now, entry->key))
            compare_entry(comparison, new, entry->key, entry->value, NULL);
}
