/* The pins and selectors. They are plain tables, which the script uses for its search. */
#include "checker/report/describe.h"
#include "checker/report/html/parts.h"

#include <inttypes.h>

static void add_component(Text *out, const CheckedFile *checked,
                          const ComponentDescription *component) {
    add_element(out, "<details class=pins data-component=\"", component->name, "\">");
    add_element(out, "<summary>The pins of ", component->name, "</summary>");
    text_add(out, "<table><thead><tr><th>Pin<th>Signal<th>Model or selector<th>Pair with<th>R, L "
                  "and C<tbody>\n");
    FOR_EACH (const PinDescription, pin, component->pin_list) {
        const GraphPin *found =
            pin_graph_pin(checked->file->pin_graph, str_of(component->name), str_of(pin->name));
        text_format(out, "<tr data-node=%zu>", found ? found->node->number : 0);
        add_element(out, "<td>", pin->name, "");
        add_element(out, "<td>", pin->signal, "<td>");
        if (pin_kind_of(str_of(pin->model)) == PIN_SIGNAL)
            add_model_link(out, checked, pin->model);
        else
            add_element(out, "", pin->model, "");
        add_element(out, "<td>", pin->partner ? pin->partner : "", "<td>");
        text_format(out, "%s\n", parasitics_summary(out->arena, pin));
    }
    text_add(out, "</table></details>\n");
}

static void add_selector(Text *out, const CheckedFile *checked,
                         const SelectorDescription *selector) {
    text_format(out, "<details class=selector id=m%" PRIx64 ">",
                model_anchor(checked, selector->name));
    add_element(out, "<summary>The selector ", selector->name, "</summary><table>");
    FOR_EACH (const SelectorEntry, entry, selector->entries) {
        text_add(out, "<tr><td>");
        add_model_link(out, checked, entry->model);
        add_element(out, entry == selector->entries.items ? "<td><b>default</b> " : "<td>",
                    entry->text, "\n");
    }
    text_add(out, "</table></details>\n");
}

/* Writes, for each node in the order of their numbers, the nodes that it reaches. */
static void add_graph(Text *out, const Outcome *outcome) {
    const GraphNode **nodes = NEW_ARRAY(out->arena, const GraphNode *, outcome->node_count + 1);
    FOR_EACH (const MapEntry, entry, outcome->checked_files.entries) {
        const PinGraph *graph = ((const CheckedFile *)entry->value)->file->pin_graph;
        for (size_t i = 0; graph && i < graph->nodes.count; i++)
            nodes[graph->nodes.items[i]->number] = graph->nodes.items[i];
    }
    for (size_t number = 1; number <= outcome->node_count; number++) {
        text_add_char(out, ';');
        for (size_t i = 0; nodes[number] && i < nodes[number]->reaches.count; i++)
            text_format(out, "%s%zu", i ? " " : "", nodes[number]->reaches.items[i]->number);
    }
}

void add_pin_lists(Text *out, const Outcome *outcome) {
    text_add(out, "<section id=pins data-graph=\"");
    add_graph(out, outcome);
    text_add(out, "\"><h2>Pins</h2>");
    FOR_EACH (const MapEntry, entry, outcome->checked_files.entries) {
        const Description *description = description_of(entry->value);
        if (!description)
            continue;
        FOR_EACH (const ComponentDescription, component, description->components)
            add_component(out, entry->value, component);
        FOR_EACH (const SelectorDescription, selector, description->selectors)
            add_selector(out, entry->value, selector);
    }
    text_add(out, "</section>\n");
}
