/* Joins a component's pins to their models, pairs and rails. */
#include "checker/model/component.h"

PinKind pin_kind_of(Str model_name) {
    static const char *const reserved[] = {[PIN_POWER] = "POWER",
                                           [PIN_GND] = "GND",
                                           [PIN_NC] = "NC",
                                           [PIN_CIRCUITCALL] = "CIRCUITCALL"};
    for (PinKind kind = PIN_POWER; kind <= PIN_CIRCUITCALL; kind++)
        if (str_is(model_name, reserved[kind]))
            return kind;
    return PIN_SIGNAL;
}

const Model *pin_model(const Pin *pin) {
    return pin && pin->choice && pin->choice->models.count ? pin->choice->models.items[0] : NULL;
}

Str pin_mapped_label(const Pin *pin) {
    size_t own = pin->kind == PIN_GND ? MAP_PULLDOWN : MAP_PULLUP;
    if (pin->mapping && !str_is(row_word(pin->mapping, own), "NC"))
        return row_word(pin->mapping, own);
    for (size_t column = MAP_PULLDOWN; pin->mapping && column < pin->mapping->count; column++)
        if (!str_is(row_word(pin->mapping, column), "NC"))
            return row_word(pin->mapping, column);
    return NO_STR;
}

Str pin_bus_label(const Pin *pin) {
    Str label = pin_mapped_label(pin);
    return label.length ? label : pin_signal(pin);
}

/* In a damaged row, any field could be the model name. Every model that the row names is marked as
 * used, so that it is not reported as unused. */
static void mark_named_as_used(const Map *choices, const Row *row) {
    for (size_t i = 0; i < row->count; i++) {
        Choice *choice = map_get(choices, row_word(row, i));
        if (choice)
            choice->used = true;
    }
}

static void read_pins(Component *component, Arena *arena, const Map *choices) {
    const Block *list = block_child(component->block, KW_PIN);
    size_t count = block_row_count(list);
    component->pins_known = count && !list->cut_off;
    component->pins.items = arena_raw(arena, count, sizeof(Pin));
    map_reserve(arena, &component->pin_named, count);
    FOR_EACH_ROW (row, list) {
        Pin *pin = &component->pins.items[component->pins.count];
        bool is_readable =
            keywords[KW_PIN].widths >> (row->count <= MAX_COLUMNS ? row->count : 0) & 1U;
        *pin = (Pin){.row = row,
                     .kind =
                         is_readable ? pin_kind_of(row_word(row, PIN_MODEL_NAME)) : PIN_UNREADABLE};
        if (pin->kind == PIN_SIGNAL)
            pin->choice = map_get(choices, row_word(row, PIN_MODEL_NAME));
        if (pin->choice)
            pin->choice->used = true;
        if (!is_readable)
            mark_named_as_used(choices, row);
        if (map_add(arena, &component->pin_named, pin_name(pin), pin))
            continue;
        component->pins.count++;
        if (pin_is_supply(pin))
            map_add(arena, &component->supply_named, pin_signal(pin), pin);
    }
}

/* Other lists usually have the same order as [Pin], so this first tries the pin after the one that
 * was found last. */
static Pin *next_pin_named(const Component *component, size_t *next, Str name) {
    Pin *pins = component->pins.items;
    bool is_next = *next < component->pins.count && str_equal(pin_name(&pins[*next]), name);
    Pin *pin = is_next ? &pins[*next] : map_get(&component->pin_named, name);
    if (pin)
        *next = (size_t)(pin - pins) + 1;
    return pin;
}

static void read_mapping(Component *component) {
    const Block *mapping = block_child(component->block, KW_PIN_MAPPING);
    size_t next = 0;
    FOR_EACH_ROW (row, mapping) {
        Pin *pin = next_pin_named(component, &next, row_word(row, MAP_PIN));
        if (pin && !pin->mapping)
            pin->mapping = row;
    }
}

static void read_pairs(Component *component, Arena *arena) {
    const Block *list = block_child(component->block, KW_DIFF_PIN);
    size_t next = 0;
    component->pairs.items = arena_raw(arena, block_row_count(list), sizeof(DiffPair));
    FOR_EACH_ROW (row, list) {
        DiffPair *pair = &component->pairs.items[component->pairs.count++];
        pair->row = row;
        for (size_t side = DIFF_PIN; side <= DIFF_INVERTING_PIN; side++) {
            Pin *pin = next_pin_named(component, &next, row_word(row, side));
            pair->pins[side] = pin;
            if (pin && !pin->pair)
                pin->pair = row;
            if (pin && pin->choice && !pin->choice->diff_pair)
                pin->choice->diff_pair = row;
        }
    }
}

const DiffPair *component_pair(const Component *component, const Row *row) {
    return &component->pairs.items[row - component->pairs.items->row];
}

static void add_bus(Component *component, Arena *arena, Str label, const Pin *supply) {
    if (!label.length || !supply)
        return;
    Bus *bus = map_get(&component->bus_named, label);
    if (!bus) {
        bus = NEW(arena, Bus);
        *bus = (Bus){.label = label, .signal = pin_signal(supply)};
        map_add(arena, &component->bus_named, label, bus);
    }
    bus->is_mapped |= supply->mapping && label.start > supply->mapping->text.start &&
                      label.start < str_end(supply->mapping->text);
    bus->has_power |= supply->kind == PIN_POWER;
    bus->has_ground |= supply->kind == PIN_GND;
}

static void read_buses(Component *component, Arena *arena, int version) {
    FOR_EACH (const Pin, pin, component->pins) {
        if (!pin_is_supply(pin))
            continue;
        for (size_t column = MAP_PULLDOWN; pin->mapping && column < pin->mapping->count; column++)
            if (!str_is(row_word(pin->mapping, column), "NC"))
                add_bus(component, arena, row_word(pin->mapping, column), pin);
        /* Before 7.0, a missing [Pin Mapping] row is reported as a separate error. The bus is still
         * defined, so that no further errors follow. */
        if (version >= 70 || !pin->mapping)
            add_bus(component, arena, pin_bus_label(pin), pin);
    }
    FOR_EACH_ROW (row, block_child(component->block, KW_BUS_LABEL))
        add_bus(component, arena, row_word(row, 0),
                map_get(&component->supply_named, row_word(row, 1)));
    FOR_EACH_ROW (row, block_child(component->block, KW_DIE_SUPPLY_PADS)) {
        map_add(arena, &component->pad_named, row_word(row, 0), row);
        add_bus(component, arena, row_word(row, row->count - 1),
                map_get(&component->supply_named, row_word(row, 1)));
    }
}

void component_read(Component *component, Arena *arena, const Block *block, const Map *choices,
                    int version) {
    *component = (Component){.block = block, .name = block_name(block)};
    read_pins(component, arena, choices);
    read_mapping(component);
    read_pairs(component, arena);
    const Block *series = block_child(block, KW_SERIES_PIN_MAPPING);
    FOR_EACH_ROW (row, series)
        mark_named_as_used(choices, row);
    read_buses(component, arena, version);
}
