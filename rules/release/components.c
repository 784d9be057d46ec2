/* Components and their pins, against those of the earlier release. */
#include "rules/release/release.h"

#include <inttypes.h>

static Str partner_pin(const Pin *pin) {
    bool is_first = pin->pair && str_equal(row_word(pin->pair, DIFF_PIN), pin_name(pin));
    return is_first ? row_word(pin->pair, DIFF_INVERTING_PIN) : NO_STR;
}

static bool has_same_model(const Comparison *comparison, const Pin *old, const Pin *new) {
    Str before = row_word(old->row, PIN_MODEL_NAME);
    Str now = row_word(new->row, PIN_MODEL_NAME);
    if (old->kind == PIN_UNREADABLE || new->kind == PIN_UNREADABLE)
        return true;
    if (old->kind != PIN_SIGNAL || new->kind != PIN_SIGNAL)
        return old->kind == new->kind;
    return str_equal(before, now) || str_equal(partner_of(&comparison->now_called, before), now);
}

static void compare_number(Comparison *comparison, Moves *moves, const Row *old, const Row *new,
                           size_t column, const FieldSpec *spec) {
    Move move = {"",  spec->unit ? spec->unit : "", row_word(new, column),
                 TYP, row_number(old, column),      .new = row_number(new, column)};
    if (move.old == move.new || !(is_known(move.old) || is_known(move.new)) || old->damaged ||
        new->damaged)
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
    if (before.length && map_get(renamed, before))
        before = partner_of(renamed, before);
    bool is_swapped = !before.length && old->pair && new->pair; /* which is said at the other pin */
    if (!str_equal(before, partner_pin(new)) && !is_swapped)
        report_changed(comparison, new->pair ? new->pair->text : name,
                       arena_format(scratch, "the inverting partner of pin %s", PLAIN(name)),
                       before, partner_pin(new));
    else if (before.length)
        compare_number(comparison, moves, old->pair, new->pair, DIFF_VDIFF,
                       &keywords[KW_DIFF_PIN].columns[DIFF_VDIFF]);
    for (size_t column = PIN_R; column <= PIN_C; column++)
        compare_number(comparison, moves, old->row, new->row, column,
                       &keywords[KW_PIN].columns[column]);
}

static Map mark_pins(Arena *arena, const Component *component, const Component *other) {
    Map marks = {0};
    FOR_EACH (const Pin, pin, component->pins)
        if (!map_get(&other->pin_named, pin_name(pin)))
            add_mark(arena, &marks, pin_name(pin), pin_signal(pin));
    return marks;
}

static void compare_pins(Comparison *comparison, Moves *moves, const Component *old,
                         const Component *new) {
    Arena *scratch = comparison->check->scratch;
    Map gone = mark_pins(scratch, old, new);
    Map added = mark_pins(scratch, new, old);
    Map renamed = pair_by_marks(scratch, &gone, &added);
    Map taken = {0};
    FOR_EACH (const Pin, before, old->pins) {
        Str name = partner_of(&renamed, pin_name(before));
        const Pin *now = map_get(&new->pin_named, name.length ? name : pin_name(before));
        if ((!now || name.length) && new->pins_known)
            report_gone(comparison, now ? pin_name(now) : block_child(new->block, KW_PIN)->heading,
                        "pin", pin_name(before), name);
        if (name.length)
            set_add(scratch, &taken, name);
        if (now)
            compare_pin(comparison, moves, before, now, &renamed);
    }
    FOR_EACH (const MapEntry, entry, added.entries)
        if (!map_get(&taken, entry->key) && old->pins_known)
            report_added(comparison, entry->key, "pin", entry->key);
}

static void compare_component(Comparison *comparison, const Component *old, const Component *new) {
    const Block *before = block_child(old->block, KW_PACKAGE_MODEL);
    const Block *now = block_child(new->block, KW_PACKAGE_MODEL);
    if (!str_equal(before ? block_name(before) : NO_STR, now ? block_name(now) : NO_STR))
        report_changed(comparison, now ? block_name(now) : new->name, "the package model",
                       before ? block_name(before) : NO_STR, now ? block_name(now) : NO_STR);
    Moves moves = {0};
    compare_values(comparison, &moves, block_child(old->block, KW_PACKAGE),
                   block_child(new->block, KW_PACKAGE), NULL);
    compare_pins(comparison, &moves, old, new);
    report_moves(comparison, &moves, new->name);
}

/* A component that `other` lacks is known by its pins, or by being the only such one. */
static Map mark_components(Arena *arena, const Document *document, const Document *other) {
    Map marks = {0};
    FOR_EACH (const Component, component, document->components) {
        if (document_block(other, KW_COMPONENT, component->name))
            continue;
        uint64_t digest = 0;
        FOR_EACH (const Pin, pin, component->pins)
            digest += str_hash(str_hash(HASH_SEED, pin_name(pin)), pin_signal(pin));
        bool is_alone = document->components.count == 1 && other->components.count == 1;
        add_mark(arena, &marks, component->name,
                 str_of(arena_format(arena, "%" PRIx64, is_alone ? 0 : digest)));
    }
    return marks;
}

void compare_components(Comparison *comparison) {
    Check *check = comparison->check;
    Map gone = mark_components(check->arena, comparison->old, check->document);
    Map added = mark_components(check->arena, check->document, comparison->old);
    Map renamed = pair_by_marks(check->arena, &gone, &added);
    Map named = {0};
    Map taken = {0};
    FOR_EACH (const Component, component, check->document->components)
        map_add(check->arena, &named, component->name, component);
    FOR_EACH (const Component, old, comparison->old->components) {
        Str name = partner_of(&renamed, old->name);
        const Component *new = map_get(&named, name.length ? name : old->name);
        if (name.length || (!new && !check->ast->lost_definitions))
            report_gone(comparison, new ? new->name : file_heading(check), "component", old->name,
                        name);
        if (new &&set_add(check->arena, &taken, new->name))
            compare_component(comparison, old, new);
        arena_reuse(check->scratch);
    }
    FOR_EACH (const MapEntry, entry, added.entries)
        if (!map_get(&taken, entry->key))
            report_added(comparison, entry->key, "component", entry->key);
}
