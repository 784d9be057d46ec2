/* Matches the patterns of --pin and --model, and leaves out what the matches do not reach. */
#include "checker/engine/narrow.h"

#include "checker/os/glob.h"
#include "grammar/base/suggest.h"

const GraphNode *finding_node(const Finding *finding) {
    const PinGraph *graph = finding->place.file->pin_graph;
    if (!graph)
        return NULL;
    /* A tool that refuses the file refuses it for every pin. */
    if (finding->severity == ERROR && finding->rule->effect == EFFECT_REFUSAL)
        return graph->refusals;
    return finding->node ? finding->node : graph->file;
}

typedef struct {
    Arena *arena;
    Str pattern; /* in lower case */
    Suggestion suggestion;
    GraphNodes *chosen;
    Map has_match; /* by path, for the files that were searched */
} Search;

/* Consumes the digits at the start of a text. Returns NaN if there are none. */
static double next_index(Str *rest) {
    Str digits = {rest->start, 0};
    while (digits.length < rest->length && is_digit(rest->start[digits.length]))
        digits.length++;
    *rest = str_skip(*rest, digits.length);
    return digits.length ? number_of(digits) : NAN;
}

/* A bus such as dq[7:0] or dq<7:0> has DQ3, DQ_3, DQ[3] and DQ<3>. */
static bool is_in_bus(Str bus, Str name) {
    Str stem = str_next_part(&bus, str_has(bus, '<') ? '<' : '[');
    double first = next_index(&bus);
    if (!str_starts_with(bus, ":") || name.length <= stem.length ||
        !str_alike((Str){name.start, stem.length}, stem))
        return false;
    bus = str_skip(bus, 1);
    double last = next_index(&bus);
    name = str_skip(name, stem.length);
    name = str_skip(name, str_has(str_of("[<_"), name.start[0]));
    double bit = next_index(&name);
    return is_listed_exactly("] >", bus) && (!name.length || is_listed_exactly("] >", name)) &&
           (bit - first) * (bit - last) <= 0;
}

static bool matches_pin(Str pattern, Str name) {
    return is_in_bus(pattern, name) || glob_matches_name(pattern, name);
}

static bool search_file(Search *search, const CheckedFile *checked) {
    const PinGraph *graph = checked->file ? checked->file->pin_graph : NULL;
    if (!graph)
        return false;
    bool *has_match = map_get(&search->has_match, str_of(checked->file->path));
    if (has_match)
        return *has_match;
    has_match = GET_OR_NEW(search->arena, &search->has_match, str_of(checked->file->path), bool);
    FOR_EACH (const MapEntry, part, graph->parts.entries) {
        FOR_EACH (const MapEntry, entry, ((const GraphPart *)part->value)->pins.entries) {
            const GraphPin *pin = entry->value;
            if (matches_pin(search->pattern, pin->name) ||
                matches_pin(search->pattern, pin->signal)) {
                *LIST_ADD(search->arena, *search->chosen) = pin->node;
                *has_match = true;
            } else if (!search->chosen->count) {
                suggestion_offer(&search->suggestion, pin->signal);
                suggestion_offer(&search->suggestion, pin->name);
            }
        }
    }
    return *has_match;
}

/* Pin 2 of a board is not pin 2 of its parts. The parts are searched only if no board pin
 * matches. */
static void search_entry(Search *search, const FileOutcome *entry) {
    if (search_file(search, entry->checked))
        return;
    FOR_EACH (const CheckedFile *const, checked, entry->reached)
        search_file(search, *checked);
    FOR_EACH (const CheckedFile *const, checked, entry->shared)
        search_file(search, *checked);
}

static void follow_pattern(const Outcome *outcome, Arena *arena, Str pattern) {
    GraphNodes chosen = {0};
    Search search = {arena, arena_lower_case(arena, pattern), suggestion_for(pattern),
                     .chosen = &chosen};
    bool is_incomplete = false;
    FOR_EACH (const FileOutcome, entry, outcome->files) {
        search_entry(&search, entry);
        is_incomplete |= entry->incomplete;
    }
    if (!chosen.count && !is_incomplete)
        escape_raise(arena->escape, "no component has a pin or signal %s; %s", QUOTED(pattern),
                     search.suggestion.best.length
                         ? arena_format(arena, "did you mean %s?", QUOTED(search.suggestion.best))
                         : "a '*' matches any part of a name");
    pin_graph_follow(arena, chosen);
}

/* Clears `is_excluded_by_filter` on the models that match. Without --pin, the graph is followed
 * from them. */
static void choose_by_pattern(const Outcome *outcome, Arena *arena, Str pattern,
                              GraphNodes *chosen) {
    Str lower = arena_lower_case(arena, pattern);
    Suggestion suggestion = suggestion_for(pattern);
    bool is_found = false;
    FOR_EACH (const MapEntry, entry, outcome->checked_files.entries) {
        const CheckedFile *checked = entry->value;
        const PinGraph *graph = checked->file->pin_graph;
        is_found |= !graph; /* an unreadable file may have the model */
        for (size_t i = 0; graph && i < graph->models.entries.count; i++) {
            const MapEntry *model = &graph->models.entries.items[i];
            GraphNode *node = model->value;
            if (node->is_model && glob_matches_name(lower, model->key)) {
                node->is_excluded_by_filter = false;
                is_found = true;
                *LIST_ADD(arena, *chosen) = node;
            } else if (node->is_model && !is_found) {
                suggestion_offer(&suggestion, model->key);
            }
        }
    }
    if (!is_found)
        escape_raise(arena->escape, "no file has a [Model] %s; %s", QUOTED(pattern),
                     suggestion.best.length
                         ? arena_format(arena, "did you mean %s?", QUOTED(suggestion.best))
                         : "a '*' matches any part of a name");
}

static void choose_models(const Outcome *outcome, Arena *arena) {
    FOR_EACH (const MapEntry, entry, outcome->checked_files.entries) {
        const PinGraph *graph = ((const CheckedFile *)entry->value)->file->pin_graph;
        for (size_t i = 0; graph && outcome->models.count && i < graph->nodes.count; i++)
            graph->nodes.items[i]->is_excluded_by_filter = graph->nodes.items[i]->is_model;
    }
    GraphNodes chosen = {0};
    FOR_EACH (const Str, pattern, outcome->models)
        choose_by_pattern(outcome, arena, *pattern, &chosen);
    if (!outcome->pins.count)
        pin_graph_follow(arena, chosen);
}

/* A run that checks no model would pass, but that result would be meaningless. */
static void require_a_chosen_model(const Outcome *outcome, Arena *arena) {
    FOR_EACH (const MapEntry, entry, outcome->checked_files.entries) {
        const PinGraph *graph = ((const CheckedFile *)entry->value)->file->pin_graph;
        if (!graph)
            return;
        FOR_EACH (GraphNode *const, node, graph->nodes)
            if ((*node)->is_model && (*node)->is_reached)
                return;
    }
    escape_raise(arena->escape, "none of the pins of --pin has a model that --model names");
}

/* A file whose pins could not be read may have the chosen pins, so all its findings are kept. */
static void keep_unreadable_file(const CheckedFile *checked) {
    const PinGraph *graph = checked->file->pin_graph;
    FileKind kind = checked->file->kind;
    bool has_pins = false;
    FOR_EACH (const MapEntry, part, graph->parts.entries)
        has_pins |= ((const GraphPart *)part->value)->pins.entries.count > 0;
    if (!has_pins && (kind == FILE_IBS || kind == FILE_EBD || kind == FILE_EMD))
        FOR_EACH (GraphNode *const, node, graph->nodes)
            (*node)->is_reached = true;
}

bool model_is_reached(const Outcome *outcome, const CheckedFile *checked, const char *name) {
    if (!outcome_is_narrowed(outcome))
        return true;
    const GraphNode *model = map_get(&checked->file->pin_graph->models, str_of(name));
    const GraphNode *submodel = map_get(&checked->file->pin_graph->submodels, str_of(name));
    return (model && model->is_reached) || (submodel && submodel->is_reached);
}

static void narrow_component(const PinGraph *graph, ComponentDescription *component) {
    size_t kept = 0;
    FOR_EACH (const PinDescription, pin, component->pin_list) {
        const GraphPin *found = pin_graph_pin(graph, str_of(component->name), str_of(pin->name));
        if (found && found->node->is_on_chosen_net)
            component->pin_list.items[kept++] = *pin;
    }
    component->pin_list.count = kept;
}

/* The first entry is always kept, because its position marks it as the default. */
static SelectorDescription narrowed_selector(const Outcome *outcome, const CheckedFile *checked,
                                             SelectorDescription selector) {
    size_t kept = 0;
    FOR_EACH (const SelectorEntry, entry, selector.entries)
        if (!kept || !outcome->models.count || model_is_reached(outcome, checked, entry->model))
            selector.entries.items[kept++] = *entry;
    selector.entries.count = kept;
    return selector;
}

static void narrow_description(const Outcome *outcome, const CheckedFile *checked,
                               Description *description) {
    const PinGraph *graph = checked->file->pin_graph;
    description->is_narrowed = outcome->pins.count > 0;
    size_t kept = 0;
    FOR_EACH (ComponentDescription, component, description->components) {
        if (outcome->pins.count)
            narrow_component(graph, component);
        if (outcome->pins.count ? component->pin_list.count > 0 : graph->file->is_reached)
            description->components.items[kept++] = *component;
    }
    description->components.count = kept;
    kept = 0;
    FOR_EACH (const ModelDescription, model, description->models)
        if (model_is_reached(outcome, checked, model->name))
            description->models.items[kept++] = *model;
    description->models.count = kept;
    kept = 0;
    FOR_EACH (const SelectorDescription, selector, description->selectors)
        if (model_is_reached(outcome, checked, selector->name))
            description->selectors.items[kept++] = narrowed_selector(outcome, checked, *selector);
    description->selectors.count = kept;
    if (!graph->file->is_reached)
        description->definitions.count = 0;
}

void narrow_to_pins(Outcome *outcome, Arena *arena) {
    FOR_EACH (const MapEntry, entry, outcome->checked_files.entries)
        pin_graph_connect(arena, ((const CheckedFile *)entry->value)->file, &outcome->node_count);
    if (!outcome_is_narrowed(outcome))
        return;
    choose_models(outcome, arena);
    FOR_EACH (const Str, pattern, outcome->pins)
        follow_pattern(outcome, arena, *pattern);
    if (outcome->models.count)
        require_a_chosen_model(outcome, arena);
    FOR_EACH (const MapEntry, entry, outcome->checked_files.entries) {
        const FileResult *result = result_of(entry->value);
        if (result)
            keep_unreadable_file(entry->value);
        if (result && result->description)
            narrow_description(outcome, entry->value, result->description);
    }
}
