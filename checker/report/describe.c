/* Prints the figures of --describe as text. */
#include "checker/report/describe.h"

#include "checker/report/quoting.h"

#include <string.h>

enum { LINE_WIDTH = 100, MAX_CELL_WIDTH = 9 };

const char *const pin_kinds[PIN_UNREADABLE + 1] = {"signal",      "power",        "ground",
                                                   "unconnected", "circuit_call", "unreadable"};
static const char *const package_units[] = {"ohm", "H", "F"};

const char uncertain_figure_note[] =
    "* is extrapolated beyond a table, or comes from a waveform that has C_fixture";

const Description *description_of(const CheckedFile *checked) {
    const FileResult *result = result_of(checked);
    const Description *description =
        result && !checked->settings->excluded ? result->description : NULL;
    return description && description->components.count + description->models.count +
                              description->definitions.count
               ? description
               : NULL;
}

size_t pin_count(const ComponentDescription *component) {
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
        if (!(component->package[i].at[TYP] > 0) && component->most[i] > 0) {
            text_format(&summary, "%spins %s to %s", separator,
                        SI(component->least[i], package_units[i]),
                        SI(component->most[i], package_units[i]));
            separator = ", ";
        } else if (range_is_known(component->package[i])) {
            text_format(&summary, "%s%s", separator,
                        SI(component->package[i].at[TYP], package_units[i]));
            separator = ", ";
        }
    }
    if (component->package_model)
        text_format(&summary, "%smodel %s", separator, QUOTED(str_of(component->package_model)));
    return text_string(&summary);
}

/* Prints three significant digits, which is already more than the accuracy of the tables. */
const char *figure_cell(Arena *arena, const ModelDescription *model, FigureId figure) {
    double value = model->figures[figure][TYP] / figure_kinds[figure].column_scale;
    if (!isfinite(value))
        return "";
    const char *star = model->is_uncertain[figure] ? "*" : "";
    if (figure == FIGURE_TERMINATION_VOLTAGE || figure == FIGURE_EMPHASIS)
        value = round(value * 100) / 100 + 0.0;
    if (value >= 9999.5 && str_is(str_of(figure_kinds[figure].unit), "ohm"))
        return arena_format(arena, "%.0fk%s", value / 1000, star);
    return arena_format(arena, fabs(value) >= 999.5 && fabs(value) < 1e7 ? "%.0f%s" : "%.3g%s",
                        value, star);
}

bool has_column(const Description *description, FigureId figure) {
    FOR_EACH (const ModelDescription, model, description->models)
        if (figure_kinds[figure].heading && isfinite(model->figures[figure][TYP]))
            return true;
    return false;
}

const char *probes_summary(Arena *arena, const ModelDescription *model) {
    Text summary = {.arena = arena};
    for (FigureId first = FIGURE_HIGH_AT_20; first < FIGURE_COUNT; first += RESISTANCE_PROBES) {
        if (!is_known(fmax(model->figures[first][TYP],
                           model->figures[first + RESISTANCE_PROBES - 1][TYP])))
            continue;
        text_format(&summary, "%s%s", summary.length ? "; " : "", figure_kinds[first].name);
        for (FigureId figure = first; figure < first + RESISTANCE_PROBES; figure++) {
            const char *cell = figure_cell(arena, model, figure);
            text_format(&summary, "%s%s", figure == first ? " " : ", ", cell[0] ? cell : "-");
        }
    }
    return text_string(&summary);
}

const char *parasitics_summary(Arena *arena, const PinDescription *pin) {
    Text summary = {.arena = arena};
    for (size_t i = 0; i < PARASITICS; i++)
        if (is_known(pin->parasitics[i]))
            text_format(&summary, "%s%s", summary.length ? ", " : "",
                        SI(pin->parasitics[i], package_units[i]));
    if (summary.length)
        text_format(&summary, " from [%s]", keyword_name(pin->source));
    if (summary.length && pin->has_interconnect)
        text_add(&summary, ", unless a simulator uses the [Interconnect Model Group]");
    return text_string(&summary);
}

const char *executable_summary(Arena *arena, const ExecutableDescription *executable) {
    Text summary = {.arena = arena};
    text_format(&summary, "%d-bit %s", executable->bits, executable->format);
    if (executable->processor)
        text_format(&summary, " for %s", executable->processor);
    if (executable->glibc)
        text_format(&summary, "; needs glibc %s", executable->glibc);
    return text_string(&summary);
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
            if (figure_kinds[figure].heading)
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
    if (layout.name + rest + gaps > LINE_WIDTH && rest + gaps + MAX_CELL_WIDTH < LINE_WIDTH)
        layout.name = LINE_WIDTH - rest - gaps;
    return layout;
}

/* A name that does not fit is printed on a separate line. */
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
    bool has_uncertain = false;
    FOR_EACH (const ModelDescription, model, description->models)
        for (FigureId figure = 0; figure < FIGURE_COUNT; figure++)
            has_uncertain |= model->is_uncertain[figure] && isfinite(model->figures[figure][TYP]) &&
                             (layout.figures[figure] || description->is_narrowed);
    if (has_uncertain)
        text_format(out, "%s\n", uncertain_figure_note);
}

static void add_line(Text *out, const char *line) {
    add_terminal_path(out, line);
    text_add_char(out, '\n');
}

static void add_probes(Text *out, const Description *description) {
    const char *heading = "\nV/I in ohms at 20%, 50% and 80% of the supply:\n";
    FOR_EACH (const ModelDescription, model, description->models) {
        const char *summary = probes_summary(out->arena, model);
        if (!summary[0])
            continue;
        text_add(out, heading);
        heading = "";
        add_line(out, arena_format(out->arena, "  %s: %s", model->name, summary));
    }
}

static void add_pins(Text *out, const ComponentDescription *component) {
    FOR_EACH (const PinDescription, pin, component->pin_list)
        add_line(out, arena_format(out->arena, "  pin %s, signal %s: %s; %s%s%s", pin->name,
                                   pin->signal, pin->model, parasitics_summary(out->arena, pin),
                                   pin->partner ? "; pair with " : "",
                                   pin->partner ? pin->partner : ""));
}

/* The entries are listed only for chosen pins, since a large part has thousands. */
static void add_selector(Text *out, const SelectorDescription *selector, bool lists_entries) {
    size_t count = selector->entries.count;
    add_line(out,
             arena_format(out->arena, "selector %s: %zu model%s, by default %s", selector->name,
                          count, plural(count), count ? selector->entries.items[0].model : "none"));
    for (size_t i = 0; lists_entries && i < count; i++)
        add_line(out, arena_format(out->arena, "  %s: %s", selector->entries.items[i].model,
                                   selector->entries.items[i].text));
}

void describe_as_text(Text *out, const CheckedFile *checked) {
    const Description *description = description_of(checked);
    if (!description)
        return;
    add_terminal_path(out, checked->path);
    text_add_char(out, '\n');
    FOR_EACH (const ComponentDescription, component, description->components) {
        text_add(out, "component ");
        add_terminal(out, PLAIN(str_of(component->name)));
        for (Str rest = str_of(component_summary(out->arena, component)); rest.length;) {
            text_add(out, "\n  ");
            add_terminal(out, arena_string(out->arena, str_next_part(&rest, '\n')));
        }
        text_add_char(out, '\n');
        if (description->is_narrowed)
            add_pins(out, component);
    }
    FOR_EACH (const SelectorDescription, selector, description->selectors)
        add_selector(out, selector, description->is_narrowed);
    FOR_EACH (const Definition, definition, description->definitions)
        add_line(out, arena_format(out->arena, "%s %s: %s", definition->kind, definition->name,
                                   definition->summary));
    FOR_EACH (const ExecutableDescription, executable, result_of(checked)->executables) {
        text_add(out, "executable ");
        add_terminal(out, PLAIN(str_of(executable->name)));
        text_add(out, "\n  ");
        add_terminal(out, executable_summary(out->arena, executable));
        text_add_char(out, '\n');
    }
    text_add_char(out, '\n');
    if (description->models.count) {
        add_table(out, description);
        if (description->is_narrowed)
            add_probes(out, description);
        text_add_char(out, '\n');
    }
}
