/* Package models, boards, modules and interconnect sets, against those of the earlier release. */
#include "rules/release/matching.h"

#include <inttypes.h>

static const struct {
    KeywordId keyword, pins;
    const char *what;
} kinds[] = {
    {KW_DEFINE_PACKAGE_MODEL, KW_PIN_NUMBERS, "package model"},
    {KW_BOARD, KW_PIN_LIST, "board"},
    {KW_EMD, KW_EMD_PIN_LIST, "module"},
    {KW_INTERCONNECT_SET, KW_NONE, "interconnect model set"},
    {KW_EMD_SET, KW_NONE, "EMD set"},
    {KW_EXTERNAL_CIRCUIT, KW_NONE, "external circuit"},
};

/* What lies on the way from a pin: its sections added up, or its own entry in each matrix. */
typedef struct {
    Str name, signal;
    double total[PARASITICS];
} Lead;

static Lead *lead_named(Arena *arena, Map *leads, Str name) {
    Lead *lead = GET_OR_NEW(arena, leads, name, Lead);
    lead->name = lead->name.length ? lead->name : name;
    return lead;
}

static void add_sections(Arena *arena, Map *leads, const Block *block) {
    Lead *lead = NULL;
    FOR_EACH (const Step, step, block->steps) {
        if (step->kind == STEP_PIN && (!lead || block->keyword == KW_PIN_NUMBERS))
            lead = lead_named(arena, leads, step->text);
        for (size_t kind = 0; lead && kind < PARASITICS; kind++)
            lead->total[kind] += step_parasitic(step, kind);
    }
}

static void add_diagonal(Map *leads, const Block *matrix, size_t kind) {
    FOR_EACH_CHILD (block, matrix, KW_ROW) {
        Lead *lead = map_get(leads, block_name(block));
        const Field *entry = diagonal_entry(block);
        if (lead && entry)
            lead->total[kind] = entry->number;
    }
}

static Map leads_of(Arena *arena, const Block *definition, KeywordId keyword) {
    const Block *list = keyword ? block_child(definition, keyword) : NULL;
    Map leads = {0};
    FOR_EACH_ROW (row, list)
        lead_named(arena, &leads, row_word(row, 0))->signal = row_word(row, 1);
    if (list)
        add_sections(arena, &leads, list);
    FOR_EACH_CHILD (path, definition, KW_PATH_DESCRIPTION)
        add_sections(arena, &leads, path);
    for (size_t i = 0; i < PARASITICS; i++)
        add_diagonal(&leads,
                     block_child(block_child(definition, KW_MODEL_DATA), parasitic_matrices[i]), i);
    return leads;
}

static void compare_lead(Comparison *comparison, Moves *moves, const Lead *old, const Lead *new) {
    static const char *const names[] = {"resistance", "inductance", "capacitance"};
    static const char *const units[] = {"ohm", "H", "F"};
    Arena *scratch = comparison->check->scratch;
    if (new->signal.length && !str_equal(old->signal, new->signal))
        report_changed(comparison, new->signal,
                       arena_format(scratch, "the signal of pin %s", PLAIN(new->name)), old->signal,
                       new->signal);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (old->total[i] != new->total[i] && is_known(old->total[i] + new->total[i]))
            note_move(comparison, moves,
                      (Move){arena_format(scratch, "the %s of pin %s", names[i], PLAIN(new->name)),
                             units[i], new->name, TYP, old->total[i], .new = new->total[i]},
                      0);
}

/* The sums for each pin do not show couplings, or the order of a path's sections. */
static void compare_unmeasured(Comparison *comparison, const Block *old, const Block *new) {
    Arena *arena = comparison->check->scratch;
    Map before = children_by_identity(arena, old);
    Map now = children_by_identity(arena, new);
    FOR_EACH (const MapEntry, entry, now.entries) {
        const Block *block = entry->value;
        const Block *earlier = map_get(&before, entry->key);
        if ((block->keyword == KW_MODEL_DATA || block->steps.count) &&
            (!earlier || block_digest(earlier) != block_digest(block)))
            report_differing(comparison, block->heading, "content of", entry->key);
    }
    FOR_EACH (const MapEntry, entry, before.entries) {
        KeywordId keyword = ((const Block *)entry->value)->keyword;
        if ((keyword == KW_MODEL_DATA || keyword == KW_PATH_DESCRIPTION) &&
            !map_get(&now, entry->key) && !comparison->check->ast->faults.count)
            report_gone(comparison, block_name(new), "keyword", entry->key, NO_STR);
    }
}

static Str name_of_lead(const void *lead) {
    return ((const Lead *)lead)->name;
}

static void compare_definition(Comparison *comparison, const Block *old, const Block *new,
                               KeywordId pins) {
    Check *check = comparison->check;
    Map before = leads_of(check->scratch, old, pins);
    Map now = leads_of(check->scratch, new, pins);
    Matching leads = {"pin",        &before,         &now,
                      name_of_lead, block_name(new), .is_cut_short = check->ast->faults.count > 0};
    Moves moves = {0};
    size_t changes = check->result->changes;
    FOR_EACH (const MapEntry, entry, before.entries) {
        const Lead *lead = matching_follow(comparison, &leads, entry->key);
        if (lead)
            compare_lead(comparison, &moves, entry->value, lead);
    }
    matching_report_added(comparison, &leads);
    if (!moves.count && changes == check->result->changes)
        compare_unmeasured(comparison, old, new);
    compare_values(comparison, &moves, old, new, NULL);
    report_moves(comparison, &moves, block_name(new));
}

static Str name_of_definition(const void *block) {
    return block_name(block);
}

static Str identity_of_definition(Arena *arena, const void *block) {
    return str_of(arena_format(arena, "%" PRIx64, block_digest(block)));
}

static void compare_kind(Comparison *comparison, size_t kind) {
    Check *check = comparison->check;
    const Map *before = &comparison->old->block_named[kinds[kind].keyword];
    const Map *now = &check->document->block_named[kinds[kind].keyword];
    Matching definitions = {kinds[kind].what,
                            before,
                            now,
                            name_of_definition,
                            file_heading(check),
                            .is_cut_short = check->ast->lost_definitions};
    bool is_alone = before->entries.count == 1 && now->entries.count == 1;
    matching_find_renames(check->arena, &definitions,
                          is_alone ? identity_of_only_one : identity_of_definition);
    FOR_EACH (const MapEntry, old, before->entries) {
        const Block *new = matching_follow(comparison, &definitions, old->key);
        if (new)
            compare_definition(comparison, old->value, new, kinds[kind].pins);
        arena_reuse(check->scratch);
    }
    matching_report_added(comparison, &definitions);
}

void compare_definitions(Comparison *comparison) {
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++)
        compare_kind(comparison, kind);
}
