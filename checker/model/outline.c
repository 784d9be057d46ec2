/* Copies from a file the data that other files need when they refer to it. */
#include "checker/model/outline.h"

static void add_pin(Outline *outline, Arena *arena, Str name) {
    Str copy = arena_str(arena, name);
    *LIST_ADD(arena, outline->pins) = copy;
}

static void read_diagonals(Outline *outline, const Block *data) {
    for (size_t i = 0; i < PARASITICS; i++) {
        FOR_EACH_CHILD (row, block_child(data, parasitic_matrices[i]), KW_ROW) {
            Parasitics *own = map_get(&outline->parasitics_of, block_name(row));
            const Field *entry = diagonal_entry(row);
            if (own && entry)
                own->of[i] = entry->number;
        }
    }
}

static void read_pins(Outline *outline, Arena *arena, const Block *pins) {
    Parasitics *own = NEW(arena, Parasitics);
    int forks = 0;
    FOR_EACH (const Step, step, pins->steps) {
        forks += (step->kind == STEP_FORK) - (step->kind == STEP_ENDFORK);
        /* A fork is a stub, so it adds only its capacitance, which is the last of R, L and C. */
        for (size_t kind = forks > 0 ? PARASITICS - 1 : 0; kind < PARASITICS; kind++)
            own->of[kind] += step_parasitic(step, kind);
        if (step->kind == STEP_PIN) {
            add_pin(outline, arena, step->text);
            own = GET_OR_NEW(arena, &outline->parasitics_of,
                             outline->pins.items[outline->pins.count - 1], Parasitics);
        }
    }
}

static void read_package(Outline *outline, Arena *arena, const Block *block) {
    const Block *pins = block_child(block, KW_PIN_NUMBERS);
    outline->pins_known = block_is_whole(pins);
    outline->is_coupled = block_child(block, KW_MODEL_DATA) != NULL;
    if (pins)
        read_pins(outline, arena, pins);
    read_diagonals(outline, block_child(block, KW_MODEL_DATA));
    FOR_EACH_CHILD (merged, block, KW_MERGED_PINS) {
        Str merging = arena_str(arena, block_name(merged));
        FOR_EACH_ROW (row, merged) {
            for (size_t i = 0; i < row->count; i++) {
                Merge merge = {merging, arena_str(arena, row_word(row, i))};
                *LIST_ADD(arena, outline->merges) = merge;
                /* The merging pin's values apply to all its merged pins together (section 7.3). */
                const Parasitics *shared = map_get(&outline->parasitics_of, merging);
                if (shared)
                    map_add(arena, &outline->parasitics_of, merge.merged, shared);
            }
        }
    }
}

static SharedLabel first_shared_label(Arena *arena, const Document *document,
                                      const Component *component) {
    FOR_EACH (const Pin, pin, component->pins) {
        Str label = pin_is_supply(pin) && pin->mapping ? pin_mapped_label(pin) : NO_STR;
        const Bus *bus = label.length ? map_get(&component->bus_named, label) : NULL;
        if (bus && !str_equal(bus->signal, pin_signal(pin)))
            return (SharedLabel){arena_str(arena, label),
                                 {arena_str(arena, bus->signal), arena_str(arena, pin_signal(pin))},
                                 document->file,
                                 source_position(&document->source, label.start)};
    }
    return (SharedLabel){0};
}

static KeywordId pin_list_of(KeywordId keyword) {
    switch (keyword) {
    case KW_COMPONENT:
        return KW_PIN;
    case KW_BOARD:
        return KW_PIN_LIST;
    case KW_EMD:
        return KW_EMD_PIN_LIST;
    default:
        return KW_NONE;
    }
}

void outlines_read(Outlines *outlines, Arena *arena, const Document *document) {
    outlines->complete = !document->ast.lost_definitions && !document->source.foreign;
    size_t components = 0;
    for (const Block *block = document->ast.root->first_child; block; block = block->next) {
        if (block->keyword != KW_DEFINE_PACKAGE_MODEL && !pin_list_of(block->keyword))
            continue;
        Outline *outline = LIST_ADD(arena, outlines->all);
        outline->keyword = block->keyword;
        outline->name = arena_str(arena, block_name(block));
        if (block->keyword == KW_DEFINE_PACKAGE_MODEL) {
            read_package(outline, arena, block);
            continue;
        }
        if (components < document->components.count &&
            document->components.items[components].block == block) {
            const Component *component = &document->components.items[components++];
            if (document->ast.version < 70)
                outline->shared_label = first_shared_label(arena, document, component);
        }
        const Block *pins = block_child(block, pin_list_of(block->keyword));
        outline->pins_known = pins && !pins->cut_off;
        outline->pins.capacity = block_row_count(pins);
        outline->pins.items = arena_raw(arena, outline->pins.capacity, sizeof(Str));
        FOR_EACH_ROW (row, pins)
            add_pin(outline, arena, row_word(row, 0));
    }
    FOR_EACH (const Outline, outline, outlines->all)
        map_add(arena,
                outline->keyword == KW_DEFINE_PACKAGE_MODEL ? &outlines->packages
                                                            : &outlines->parts,
                outline->name, outline);
}

const Outline *outline_named(const Outlines *outlines, Str name, bool is_package) {
    return map_get(is_package ? &outlines->packages : &outlines->parts, name);
}
