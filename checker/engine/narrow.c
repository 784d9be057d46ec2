/* Decides for each finding, by its place, whether it concerns the chosen pins. */
#include "checker/engine/narrow.h"

/* One flag for each line of the file: whether it belongs to other pins only. */
typedef struct {
    const Source *source;
    bool *is_of_others;
    size_t count;
} Lines;

static void set_line(Lines *lines, Str text, bool is_of_others) {
    size_t line = source_position(lines->source, text.start).line;
    if (line < lines->count)
        lines->is_of_others[line] = is_of_others;
}

static void note_other_pins(Lines *lines, const ChosenPins *chosen, const Component *component) {
    static const KeywordId lists[] = {KW_PIN, KW_PIN_MAPPING, KW_DIFF_PIN};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        FOR_EACH_ROW (row, block_child(component->block, lists[i])) {
            const Pin *pin = map_get(&component->pin_named, row_word(row, 0));
            /* A supply pin feeds them all. */
            if (pin && !pin_is_supply(pin) && !pins_include(chosen, pin))
                set_line(lines, row->text, true);
        }
    }
}

static Lines lines_of(Arena *arena, const Document *document, const ChosenPins *chosen) {
    Lines lines = {&document->source, .count = str_count(document->source.text, '\n') + 2};
    lines.is_of_others = NEW_ARRAY(arena, bool, lines.count);
    FOR_EACH (const Component, component, document->components)
        note_other_pins(&lines, chosen, component);
    FOR_EACH_CHILD (selector, document->ast.root, KW_MODEL_SELECTOR) {
        bool is_of_others = !map_get(&chosen->models, block_name(selector));
        set_line(&lines, selector->heading, is_of_others);
        FOR_EACH_ROW (row, selector)
            set_line(&lines, row->text, is_of_others);
    }
    return lines;
}

static bool can_affect(const Finding *finding, const LibraryFile *file, const ChosenPins *chosen,
                       const Lines *lines) {
    /* A waiver may be used by a finding that is dropped here. */
    if (finding->unless_used || !chosen->pins.entries.count)
        return false;
    /* A tool that refuses the file refuses it for every pin. */
    if (finding->place.file != file ||
        (finding->severity == ERROR && finding->rule->effect == EFFECT_REFUSAL))
        return true;
    if (finding->model)
        return map_get(&chosen->models, str_of(finding->model)) != NULL;
    if (finding->component && !map_get(&chosen->components, str_of(finding->component)))
        return false;
    return finding->rule->file_wide || finding->place.start.line >= lines->count ||
           !lines->is_of_others[finding->place.start.line];
}

void narrow_to_pins(LibraryFile *file, const Document *document, FileResult *result) {
    const ChosenPins *chosen = result->chosen;
    Lines lines = lines_of(&file->work, document, chosen);
    size_t kept = 0;
    FOR_EACH (Finding *const, finding, result->findings)
        if (can_affect(*finding, file, chosen, &lines))
            result->findings.items[kept++] = *finding;
    result->findings.count = kept;
    if (!chosen->pins.entries.count)
        file->links.count = 0;
}
