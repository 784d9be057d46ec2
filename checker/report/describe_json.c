/* Prints the figures of --describe as JSON. */
#include "checker/report/describe.h"
#include "checker/report/quoting.h"

static const char *number_or_null(Arena *arena, double value) {
    return isfinite(value) ? arena_format(arena, "%.6g", value) : "null";
}

static void add_corners(Text *out, const char *key, const double values[CORNER_COUNT]) {
    text_format(out, ", \"%s\": {", key);
    FOR_EACH_CORNER (corner)
        text_format(out, "%s\"%s\": %s", corner == TYP ? "" : ", ", corner_name(corner),
                    number_or_null(out->arena, values[corner]));
    text_add_char(out, '}');
}

static void add_json_after(Text *out, const char *opening, const char *value) {
    text_add(out, opening);
    add_json(out, value);
}

static void add_pins(Text *out, const ComponentDescription *component) {
    static const char *const keys[PARASITICS] = {"r_ohm", "l_h", "c_f"};
    text_add(out, ", \"pin_list\": [");
    FOR_EACH (const PinDescription, pin, component->pin_list) {
        add_json_after(
            out, pin == component->pin_list.items ? "{\"name\": " : ", {\"name\": ", pin->name);
        add_json_member(out, "signal", pin->signal);
        add_json_member(out, "model", pin->model);
        add_json_member(out, "partner", pin->partner);
        add_json_member(out, "parasitics_from", keyword_name(pin->source));
        for (size_t i = 0; i < PARASITICS; i++)
            text_format(out, ", \"%s\": %s", keys[i],
                        isfinite(pin->parasitics[i])
                            ? arena_format(out->arena, "%.6g", pin->parasitics[i])
                            : "null");
        text_add_char(out, '}');
    }
    text_add_char(out, ']');
}

static void add_uncertain(Text *out, const ModelDescription *model) {
    const char *separator = "";
    text_add(out, ", \"marked\": [");
    for (FigureId figure = 0; figure < FIGURE_COUNT; figure++) {
        if (model->is_uncertain[figure] && isfinite(model->figures[figure][TYP])) {
            add_json_after(out, separator, figure_kinds[figure].key);
            separator = ", ";
        }
    }
    text_add_char(out, ']');
}

static void add_selectors_and_definitions(Text *out, const Description *description) {
    text_add(out, ", \"selectors\": [");
    FOR_EACH (const SelectorDescription, selector, description->selectors) {
        add_json_after(out,
                       selector == description->selectors.items ? "\n     {\"name\": "
                                                                : ",\n     {\"name\": ",
                       selector->name);
        text_add(out, ", \"entries\": [");
        FOR_EACH (const SelectorEntry, entry, selector->entries) {
            add_json_after(
                out,
                entry == selector->entries.items ? "{\"model\": " : ", {\"model\": ", entry->model);
            add_json_member(out, "description", entry->text);
            text_add_char(out, '}');
        }
        text_add(out, "]}");
    }
    text_add(out, "], \"definitions\": [");
    FOR_EACH (const Definition, definition, description->definitions) {
        add_json_after(out,
                       definition == description->definitions.items ? "\n     {\"kind\": "
                                                                    : ",\n     {\"kind\": ",
                       definition->kind);
        add_json_member(out, "name", definition->name);
        add_json_member(out, "summary", definition->summary);
        text_add_char(out, '}');
    }
    text_add_char(out, ']');
}

static void add_component(Text *out, const ComponentDescription *component, bool lists_pins) {
    static const char *const package_keys[] = {"r_pkg_ohm", "l_pkg_h", "c_pkg_f"};
    static const char *const pin_keys[] = {"r_pin_ohm", "l_pin_h", "c_pin_f"};
    text_add(out, "\n     {\"name\": ");
    add_json(out, component->name);
    text_format(out, ", \"pins\": {\"total\": %zu", pin_count(component));
    for (size_t kind = 0; kind < COUNT_OF(pin_kinds); kind++)
        text_format(out, ", \"%s\": %zu", pin_kinds[kind], component->pins[kind]);
    text_format(out, "}, \"pairs\": %zu, \"package_model\": ", component->pairs);
    add_json(out, component->package_model);
    for (size_t i = 0; i < COUNT_OF(package_keys); i++)
        add_corners(out, package_keys[i], component->package[i].at);
    for (size_t i = 0; i < COUNT_OF(pin_keys); i++)
        text_format(out, ", \"%s\": {\"least\": %s, \"most\": %s}", pin_keys[i],
                    number_or_null(out->arena, component->least[i]),
                    number_or_null(out->arena, component->most[i]));
    if (lists_pins)
        add_pins(out, component);
    text_add_char(out, '}');
}

static void add_executable(Text *out, const ExecutableDescription *executable) {
    text_add(out, "\n     {\"name\": ");
    add_json(out, executable->name);
    text_format(out, ", \"format\": \"%s\", \"bits\": %d, \"processor\": ", executable->format,
                executable->bits);
    add_json(out, executable->processor);
    add_json_member(out, "glibc", executable->glibc);
    text_add_char(out, '}');
}

void describe_as_json(Text *out, const CheckedFile *checked) {
    const Description *description = description_of(checked);
    text_add(out, "\n    {\"path\": ");
    add_json(out, checked->path);
    text_add(out, ", \"components\": [");
    FOR_EACH (const ComponentDescription, component, description->components) {
        text_add(out, component == description->components.items ? "" : ",");
        add_component(out, component, description->is_narrowed);
    }
    text_add(out, "], \"models\": [");
    FOR_EACH (const ModelDescription, model, description->models) {
        text_format(out, "%s\n     {\"name\": ", model == description->models.items ? "" : ",");
        add_json(out, model->name);
        add_json_member(out, "type", model->type);
        for (FigureId figure = 0; figure < FIGURE_COUNT; figure++)
            add_corners(out, figure_kinds[figure].key, model->figures[figure]);
        add_uncertain(out, model);
        text_add_char(out, '}');
    }
    text_add(out, "], \"executables\": [");
    const FileResult *result = result_of(checked);
    FOR_EACH (const ExecutableDescription, executable, result->executables) {
        text_add(out, executable == result->executables.items ? "" : ",");
        add_executable(out, executable);
    }
    text_add_char(out, ']');
    add_selectors_and_definitions(out, description);
    text_add_char(out, '}');
}
