/* Components and their pins, against those of the earlier release. */
#include "rules/release/matching.h"

#include <inttypes.h>

static Str partner_pin(const Pin *pin) {
    bool is_first = str_equal(row_word(pin->pair, DIFF_PIN), pin_name(pin));
    return is_first ? row_word(pin->pair, DIFF_INVERTING_PIN) : NO_STR;
}

static bool has_same_model(const Comparison *comparison, const Pin *old, const Pin *new) {
    Str before = row_word(old->row, PIN_MODEL_NAME);
    Str now = row_word(new->row, PIN_MODEL_NAME);
    if (old->kind == PIN_UNREADABLE || new->kind == PIN_UNREADABLE)
        return true;
    if (old->kind != PIN_SIGNAL)
        return old->kind == new->kind;
    return str_equal(before, now) || str_equal(name_now(&comparison->now_called, before), now);
}

static void compare_number(Comparison *comparison, Moves *moves, const Row *old, const Row *new,
                           size_t column, const FieldSpec *spec) {
    Move move = {"",  spec->unit ? spec->unit : "", row_word(new, column),
                 TYP, row_number(old, column),      .new = row_number(new, column)};
    bool is_same = move.old == move.new || !(is_known(move.old) || is_known(move.new));
    if (is_same || old->damaged || new->damaged)
        return;
    move.what = arena_format(comparison->check->scratch, "%s of pin %s", spec->name,
                             PLAIN(row_word(new, 0)));
    note_move(comparison, moves, move, 0);
}

static void compare_pin(Comparison *comparison, Moves *moves, const Pin *old, const Pin *new,
                        const Map *renamed) {
    Arena *scratch = comparison->check->scratch;
    Str name = pin_name(new);
    if (!str_equal(pin_signal(old), pin_signal(new)))
        report_changed(comparison, pin_signal(new),
                       arena_format(scratch, "the signal of pin %s", PLAIN(name)), pin_signal(old),
                       pin_signal(new));
    if (!has_same_model(comparison, old, new))
        report_changed(comparison, row_word(new->row, PIN_MODEL_NAME),
                       arena_format(scratch, "the model of pin %s", PLAIN(name)),
                       row_word(old->row, PIN_MODEL_NAME), row_word(new->row, PIN_MODEL_NAME));
    Str before = partner_pin(old);
    before = name_now(renamed, before);
    bool is_swapped = !before.length && old->pair && new->pair; /* which is said at the other pin */
    if (!str_equal(before, partner_pin(new)) && !is_swapped)
        report_changed(comparison, new->pair ? new->pair->text : name,
                       arena_format(scratch, "the inverting partner of pin %s", PLAIN(name)),
                       before, partner_pin(new));
    else if (before.length)
        for (size_t column = DIFF_VDIFF; column < DIFF_TDELAY + CORNER_COUNT; column++)
            compare_number(comparison, moves, old->pair, new->pair, column,
                           &keywords[KW_DIFF_PIN].columns[column]);
    for (size_t column = PIN_R; column <= PIN_C; column++)
        compare_number(comparison, moves, old->row, new->row, column,
                       &keywords[KW_PIN].columns[column]);
}

static Str name_of_pin(const void *pin) {
    return pin_name(pin);
}

static Str identity_of_pin(Arena *arena, const void *pin) {
    (void)arena;
    return pin_signal(pin);
}

static void compare_pins(Comparison *comparison, Moves *moves, const Component *old,
                         const Component *new) {
    Matching pins = {"pin",
                     &old->pin_named,
                     &new->pin_named,
                     name_of_pin,
                     new->pins_known ? block_child(new->block, KW_PIN)->heading : NO_STR,
                     .is_cut_short = !new->pins_known};
    matching_find_renames(comparison->check->scratch, &pins, identity_of_pin);
    FOR_EACH (const Pin, before, old->pins) {
        const Pin *now = matching_follow(comparison, &pins, pin_name(before));
        if (now)
            compare_pin(comparison, moves, before, now, &pins.renamed);
    }
    if (old->pins_known)
        matching_report_added(comparison, &pins);
}

static void compare_component(Comparison *comparison, const Component *old, const Component *new) {
    const Block *before = block_child(old->block, KW_PACKAGE_MODEL);
    const Block *now = block_child(new->block, KW_PACKAGE_MODEL);
    if (!str_equal(before ? block_name(before) : NO_STR, now ? block_name(now) : NO_STR))
        report_changed(comparison, now ? block_name(now) : new->name, "the package model",
                       before ? block_name(before) : NO_STR, now ? block_name(now) : NO_STR);
    Moves moves = {0};
    compare_pins(comparison, &moves, old, new);
    compare_values(comparison, &moves, old->block, new->block, NULL);
    report_moves(comparison, &moves, new->name);
}

static Str name_of_component(const void *component) {
    return ((const Component *)component)->name;
}

static Str identity_of_component(Arena *arena, const void *component) {
    uint64_t digest = 0;
    FOR_EACH (const Pin, pin, ((const Component *)component)->pins)
        digest += str_hash(str_hash(HASH_SEED, pin_name(pin)), pin_signal(pin));
    return str_of(arena_format(arena, "%" PRIx64, digest));
}

static Map components_of(Arena *arena, const Document *document) {
    Map named = {0};
    FOR_EACH (const Component, component, document->components)
        map_add(arena, &named, component->name, component);
    return named;
}

void compare_components(Comparison *comparison) {
    Check *check = comparison->check;
    Map before = components_of(check->arena, comparison->old);
    Map now = components_of(check->arena, check->document);
    Matching components = {"component",
                           &before,
                           &now,
                           name_of_component,
                           file_heading(check),
                           .is_cut_short = check->ast->lost_definitions};
    bool is_alone = before.entries.count == 1 && now.entries.count == 1;
    matching_find_renames(check->arena, &components,
                          is_alone ? identity_of_only_one : identity_of_component);
    FOR_EACH (const MapEntry, old, before.entries) {
        const Component *new = matching_follow(comparison, &components, old->key);
        if (new)
            compare_component(comparison, old->value, new);
        arena_reuse(check->scratch);
    }
    matching_report_added(comparison, &components);
}
