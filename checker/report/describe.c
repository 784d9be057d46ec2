/* Prints the figures of --describe as a table or as JSON. */
#include "checker/report/describe.h"

#include "checker/report/quoting.h"

#include <string.h>

enum { LINE_WIDTH = 100, LONGEST_CELL = 9 };

static const char *const pin_kinds[] = {"signal",      "power",        "ground",
                                        "unconnected", "circuit_call", "unreadable"};
static const char *const package_units[] = {"ohm", "H", "F"};

const Description *description_of(const Subject *subject) {
    const FileResult *result = subject_result(subject);
    const Description *description =
        result && !subject->settings->excluded ? result->description : NULL;
    return description && description->components.count + description->models.count ? description
                                                                                    : NULL;
}

static size_t pin_count(const ComponentDescription *component) {
    size_t count = 0;
    for (size_t kind = 0; kind < COUNT_OF(pin_kinds); kind++)
        count += component->pins[kind];
    return count;
}

const char *component_summary(Arena *arena, const ComponentDescription *component) {
    Text summary = {.arena = arena};
    const char *separator = ": ";
    text_format(&summary, "%zu pin%s", pin_count(component), plural(pin_count(component)));
    for (size_t kind = 0; kind < COUNT_OF(pin_kinds); kind++) {
        if (component->pins[kind]) {
            text_format(&summary, "%s%zu %s", separator, component->pins[kind],
                        kind == PIN_CIRCUITCALL ? "circuit call" : pin_kinds[kind]);
            separator = ", ";
        }
    }
    if (component->pairs)
        text_format(&summary, "; %zu pair%s", component->pairs, plural(component->pairs));
    separator = "\npackage ";
    for (size_t i = 0; i < COUNT_OF(package_units); i++) {
        if (range_is_known(component->package[i])) {
            text_format(&summary, "%s%s", separator,
                        SI(component->package[i].at[TYP], package_units[i]));
            separator = ", ";
        }
    }
    if (component->package_model)
        text_format(&summary, "%smodel %s", separator, QUOTED(str_of(component->package_model)));
    return text_string(&summary);
}

/* Three digits, which is more than the tables deserve. */
const char *figure_cell(Arena *arena, const ModelDescription *model, FigureId figure) {
    double value = model->figures[figure][TYP] / figure_kinds[figure].column_scale;
    if (!isfinite(value))
        return "";
    if (figure == FIGURE_TERMINATION_VOLTAGE)
        value = round(value * 100) / 100 + 0.0;
    if (value >= 9999.5 && str_is(str_of(figure_kinds[figure].unit), "ohm"))
        return arena_format(arena, "%.0fk", value / 1000);
    return arena_format(arena, fabs(value) >= 999.5 && fabs(value) < 1e7 ? "%.0f" : "%.3g", value);
}

typedef struct {
    size_t name, type;
    size_t figures[FIGURE_COUNT]; /* 0 for a column that is empty */
    size_t gap;
} Layout;

static size_t wider(size_t width, const char *text) {
    return strlen(text) > width ? strlen(text) : width;
}

static const char *shown_name(Arena *arena, const ModelDescription *model) {
    Text name = {.arena = arena};
    add_terminal(&name, PLAIN(str_of(model->name)));
    return text_string(&name);
}

static Layout layout_of(Arena *arena, const Description *description) {
    Layout layout = {strlen("model"), strlen("type"), .gap = 2};
    FOR_EACH (const ModelDescription, model, description->models) {
        layout.name = wider(layout.name, shown_name(arena, model));
        layout.type = wider(layout.type, model->type ? model->type : "");
        for (FigureId figure = 0; figure < FIGURE_COUNT; figure++)
            layout.figures[figure] =
                wider(layout.figures[figure], figure_cell(arena, model, figure));
    }
    size_t rest = layout.type;
    size_t gaps = 1;
    for (FigureId figure = 0; figure < FIGURE_COUNT; figure++) {
        if (!layout.figures[figure])
            continue;
        layout.figures[figure] = wider(wider(layout.figures[figure], figure_kinds[figure].heading),
                                       figure_kinds[figure].column_unit);
        rest += layout.figures[figure];
        gaps++;
    }
    if (layout.name + rest + gaps * layout.gap > LINE_WIDTH)
        layout.gap = 1;
    if (layout.name + rest + gaps > LINE_WIDTH && rest + gaps + LONGEST_CELL < LINE_WIDTH)
        layout.name = LINE_WIDTH - rest - gaps;
    return layout;
}

/* A name that does not fit gets a line to itself. */
static void add_row(Text *out, const Layout *layout, const char *name, const char *type,
                    const char *const cells[FIGURE_COUNT]) {
    if (strlen(name) > layout->name) {
        text_format(out, "%s\n", name);
        name = "";
    }
    text_format(out, "%-*s%-*s", (int)(layout->name + layout->gap), name, (int)layout->type, type);
    for (FigureId figure = 0; figure < FIGURE_COUNT; figure++)
        if (layout->figures[figure])
            text_format(out, "%*s", (int)(layout->gap + layout->figures[figure]), cells[figure]);
    while (out->bytes[out->length - 1] == ' ')
        out->length--;
    text_add_char(out, '\n');
}

static void add_table(Text *out, const Description *description) {
    Layout layout = layout_of(out->arena, description);
    const char *cells[FIGURE_COUNT];
    for (int line = 0; line < 2; line++) {
        for (FigureId figure = 0; figure < FIGURE_COUNT; figure++)
            cells[figure] = line ? figure_kinds[figure].column_unit : figure_kinds[figure].heading;
        add_row(out, &layout, line ? "(typ)" : "model", line ? "" : "type", cells);
    }
    FOR_EACH (const ModelDescription, model, description->models) {
        for (FigureId figure = 0; figure < FIGURE_COUNT; figure++)
            cells[figure] = figure_cell(out->arena, model, figure);
        Text name = {.arena = out->arena};
        add_terminal_path(&name, PLAIN(str_of(model->name)));
        add_row(out, &layout, text_string(&name), model->type ? model->type : "", cells);
    }
}

void describe_as_text(Text *out, const Subject *subject) {
    const Description *description = description_of(subject);
    if (!description)
        return;
    add_terminal_path(out, subject->path);
    text_add_char(out, '\n');
    FOR_EACH (const ComponentDescription, component, description->components) {
        text_add(out, "component ");
        add_terminal(out, PLAIN(str_of(component->name)));
        for (Str rest = str_of(component_summary(out->arena, component)); rest.length;) {
            text_add(out, "\n  ");
            add_terminal(out, arena_string(out->arena, str_next_part(&rest, '\n')));
        }
        text_add_char(out, '\n');
    }
    FOR_EACH (const ExecutableDescription, executable, subject_result(subject)->executables) {
        text_add(out, "executable ");
        add_terminal(out, PLAIN(str_of(executable->name)));
        text_format(out, "\n  %d-bit %s", executable->bits, executable->format);
        if (executable->processor)
            text_format(out, " for %s", executable->processor);
        if (executable->glibc) {
            text_add(out, "; needs glibc ");
            add_terminal(out, executable->glibc);
        }
        text_add_char(out, '\n');
    }
    text_add_char(out, '\n');
    if (description->models.count) {
        add_table(out, description);
        text_add_char(out, '\n');
    }
}

static void add_corners(Text *out, const char *key, const double values[CORNER_COUNT]) {
    text_format(out, ", \"%s\": {", key);
    FOR_EACH_CORNER (corner) {
        text_format(out, "%s\"%s\": ", corner == TYP ? "" : ", ", corner_name(corner));
        text_add(out, isfinite(values[corner]) ? arena_format(out->arena, "%.6g", values[corner])
                                               : "null");
    }
    text_add_char(out, '}');
}

static void add_component(Text *out, const ComponentDescription *component) {
    static const char *const package_keys[] = {"r_pkg_ohm", "l_pkg_h", "c_pkg_f"};
    text_add(out, "\n     {\"name\": ");
    add_json(out, component->name);
    text_format(out, ", \"pins\": {\"total\": %zu", pin_count(component));
    for (size_t kind = 0; kind < COUNT_OF(pin_kinds); kind++)
        text_format(out, ", \"%s\": %zu", pin_kinds[kind], component->pins[kind]);
    text_format(out, "}, \"pairs\": %zu, \"package_model\": ", component->pairs);
    add_json(out, component->package_model);
    for (size_t i = 0; i < COUNT_OF(package_keys); i++)
        add_corners(out, package_keys[i], component->package[i].at);
    text_add_char(out, '}');
}

static void add_executable(Text *out, const ExecutableDescription *executable) {
    text_add(out, "\n     {\"name\": ");
    add_json(out, executable->name);
    text_format(out, ", \"format\": \"%s\", \"bits\": %d, \"processor\": ", executable->format,
                executable->bits);
    add_json(out, executable->processor);
    text_add(out, ", \"glibc\": ");
    add_json(out, executable->glibc);
    text_add_char(out, '}');
}

void describe_as_json(Text *out, const Subject *subject) {
    const Description *description = description_of(subject);
    text_add(out, "\n    {\"path\": ");
    add_json(out, subject->path);
    text_add(out, ", \"components\": [");
    FOR_EACH (const ComponentDescription, component, description->components) {
        text_add(out, component == description->components.items ? "" : ",");
        add_component(out, component);
    }
    text_add(out, "], \"models\": [");
    FOR_EACH (const ModelDescription, model, description->models) {
        text_format(out, "%s\n     {\"name\": ", model == description->models.items ? "" : ",");
        add_json(out, model->name);
        text_add(out, ", \"type\": ");
        add_json(out, model->type);
        for (FigureId figure = 0; figure < FIGURE_COUNT; figure++)
            add_corners(out, figure_kinds[figure].key, model->figures[figure]);
        text_add_char(out, '}');
    }
    text_add(out, "], \"executables\": [");
    const FileResult *result = subject_result(subject);
    FOR_EACH (const ExecutableDescription, executable, result->executables) {
        text_add(out, executable == result->executables.items ? "" : ",");
        add_executable(out, executable);
    }
    text_add(out, "]}");
}
