/* Copies out of a file what its referrers need. */
#include "checker/model/outline.h"

static void add_pin(Outline *outline, Arena *arena, Str name) {
    Str copy = arena_str(arena, name);
    *LIST_ADD(arena, outline->pins) = copy;
}

/* A section's values are per length, or totals if its length is zero (section 7). A fork is a
 * stub, which adds only its capacitance. */
static void add_section(Parasitics *sum, const Step *section, bool is_in_fork) {
    const double values[PARASITICS] = {is_in_fork ? 0 : section->resistance,
                                       is_in_fork ? 0 : section->inductance, section->capacitance};
    for (size_t i = 0; i < PARASITICS; i++)
        if (is_known(values[i]))
            sum->of[i] += values[i] * (section->length > 0 ? section->length : 1);
}

static double diagonal_of(const Block *row) {
    if (!str_is(block_name(row->parent), "Sparse_matrix"))
        return row_number(row->rows.items, 0);
    FOR_EACH_ROW (entry, row)
        if (str_equal(row_word(entry, 0), block_name(row)))
            return row_number(entry, 1);
    return 0;
}

static void read_diagonals(Outline *outline, const Block *data) {
    static const KeywordId matrices[PARASITICS] = {KW_RESISTANCE_MATRIX, KW_INDUCTANCE_MATRIX,
                                                   KW_CAPACITANCE_MATRIX};
    for (size_t i = 0; i < PARASITICS; i++) {
        FOR_EACH_CHILD (row, block_child(data, matrices[i]), KW_ROW) {
            Parasitics *own = map_get(&outline->parasitics_of, block_name(row));
            if (own)
                own->of[i] = diagonal_of(row);
        }
    }
}

static void read_pins(Outline *outline, Arena *arena, const Block *pins) {
    Parasitics *own = NEW(arena, Parasitics);
    int forks = 0;
    FOR_EACH (const Step, step, pins->steps) {
        forks += (step->kind == STEP_FORK) - (step->kind == STEP_ENDFORK);
        if (step->kind == STEP_SECTION)
            add_section(own, step, forks > 0);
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
