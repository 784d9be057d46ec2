/* Matches patterns to pins, and follows each pin to its models. */
#include "checker/model/chosen_pins.h"

#include "checker/os/glob.h"
#include "grammar/base/suggest.h"

static Str key_of(const Pin *const *pin) {
    return (Str){(const char *)pin, sizeof(const Pin *)};
}

bool pins_include(const ChosenPins *chosen, const Pin *pin) {
    return map_get(&chosen->pins, key_of(&pin)) != NULL;
}

static void add_model(ChosenPins *chosen, Arena *arena, const Document *document, Str name,
                      int depth) {
    enum { DEEPEST = 3 }; /* a selector, its model, a stage of that, and the stage's submodel */
    const Choice *choice = map_get(&document->choice_named, name);
    if (!set_add(arena, &chosen->models, arena_str(arena, name)) || !choice || depth == DEEPEST)
        return;
    const Block *lists[] = {choice->block->keyword == KW_MODEL_SELECTOR ? choice->block : NULL,
                            block_child(choice->block, KW_DRIVER_SCHEDULE),
                            block_child(choice->block, KW_ADD_SUBMODEL)};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (size_t row = 0; lists[i] && row < lists[i]->rows.count; row++)
            add_model(chosen, arena, document, row_word(&lists[i]->rows.items[row], 0), depth + 1);
}

static void add_pin(ChosenPins *chosen, Arena *arena, const Document *document, const Pin *pin) {
    if (pin && set_add(arena, &chosen->pins, arena_str(arena, key_of(&pin))))
        add_model(chosen, arena, document, row_word(pin->row, PIN_MODEL_NAME), 0);
}

/* A signal such as DQ[3] is taken as it is written, before it is taken as a glob. */
static bool matches(Str pattern, Str name) {
    enum { LONGEST = 64 };
    char lower[LONGEST];
    for (size_t i = 0; i < name.length && i < LONGEST; i++)
        lower[i] = lower_case(name.start[i]);
    return str_alike(pattern, name) ||
           (name.length <= LONGEST && glob_matches(pattern, (Str){lower, name.length}));
}

static bool choose_in(ChosenPins *chosen, Arena *arena, const Document *document,
                      const Component *component, Str pattern) {
    bool is_found = false;
    FOR_EACH (const Pin, pin, component->pins) {
        if (!matches(pattern, pin_name(pin)) && !matches(pattern, pin_signal(pin)))
            continue;
        is_found = true;
        add_pin(chosen, arena, document, pin);
        for (size_t side = DIFF_PIN; pin->pair && side <= DIFF_INVERTING_PIN; side++)
            add_pin(chosen, arena, document,
                    map_get(&component->pin_named, row_word(pin->pair, side)));
    }
    if (is_found)
        set_add(arena, &chosen->components, arena_str(arena, component->name));
    FOR_EACH_ROW (row, is_found ? block_child(component->block, KW_SERIES_PIN_MAPPING) : NULL)
        if (pins_include(chosen, map_get(&component->pin_named, row_word(row, SERIES_PIN))) ||
            pins_include(chosen, map_get(&component->pin_named, row_word(row, SERIES_PIN_2))))
            add_model(chosen, arena, document, row_word(row, SERIES_MODEL), 0);
    return is_found;
}

static Str similar_name(Arena *arena, const Document *document, Str pattern) {
    Suggestion suggestion = suggestion_for(pattern);
    FOR_EACH (const Component, component, document->components) {
        FOR_EACH (const Pin, pin, component->pins) {
            suggestion_offer(&suggestion, pin_signal(pin));
            suggestion_offer(&suggestion, pin_name(pin));
        }
    }
    return arena_str(arena, suggestion.best);
}

ChosenPins *pins_choose(Arena *arena, const Document *document, const StrList *patterns) {
    ChosenPins *chosen = NEW(arena, ChosenPins);
    chosen->is_found = NEW_ARRAY(arena, bool, patterns->count);
    chosen->similar = NEW_ARRAY(arena, Str, patterns->count);
    for (size_t i = 0; i < patterns->count; i++) {
        Str pattern = arena_lower_case(arena, patterns->items[i]);
        FOR_EACH (const Component, component, document->components)
            chosen->is_found[i] |= choose_in(chosen, arena, document, component, pattern);
        if (!chosen->is_found[i])
            chosen->similar[i] = similar_name(arena, document, patterns->items[i]);
    }
    return chosen;
}
