/* Connects the pin graphs of several files, and follows their edges. */
#include "checker/model/pin_graph.h"

void node_add_edge(Arena *arena, GraphNode *from, GraphNode *to) {
    if (from && to)
        *LIST_ADD(arena, from->reaches) = to;
}

GraphNode *node_net(GraphNode *node) {
    while (node->net) {
        node->net = node->net->net ? node->net->net : node->net; /* shortens the next search */
        node = node->net;
    }
    return node;
}

void node_join(Arena *arena, GraphNode *a, GraphNode *b) {
    if (!a || !b || node_net(a) == node_net(b))
        return;
    node_add_edge(arena, a, b);
    node_add_edge(arena, b, a);
    node_net(a)->net = node_net(b);
}

const GraphPin *pin_graph_pin(const PinGraph *graph, Str part, Str pin) {
    const GraphPart *found = map_get(&graph->parts, part);
    return found ? map_get(&found->pins, pin) : NULL;
}

static void connect_package(Arena *arena, const OpenEdge *edge) {
    const GraphPart *package = map_get(&edge->file->pin_graph->packages, edge->part);
    if (!package)
        return;
    node_add_edge(arena, edge->from, package->node);
    FOR_EACH (const MapEntry, entry, edge->owner->pins.entries) {
        const GraphPin *row = map_get(&package->pins, entry->key);
        node_add_edge(arena, ((const GraphPin *)entry->value)->node, row ? row->node : NULL);
    }
}

/* If two pins are joined inside a part, for example by a series resistor, their nets on the board
 * are joined too. `first_on` maps each designator and inner net to its first pin. */
static void connect_pin(Arena *arena, const OpenEdge *edge, Map *first_on) {
    const GraphPin *pin = pin_graph_pin(edge->file->pin_graph, edge->part, edge->pin);
    if (!pin)
        return;
    node_add_edge(arena, edge->from, pin->node);
    const char *key = arena_format(arena, "%p %p %s", (const void *)edge->owner,
                                   (void *)node_net(pin->node), PLAIN(edge->designator));
    node_join(arena, edge->from, map_add(arena, first_on, str_of(key), edge->from));
}

static void connect_file(Arena *arena, const LibraryFile *file, size_t *count, size_t depth) {
    PinGraph *graph = file->pin_graph;
    if (!graph || graph->is_connected || depth > MAX_REFERENCE_CHAIN)
        return;
    graph->is_connected = true;
    FOR_EACH (GraphNode *const, node, graph->nodes)
        (*node)->number = ++*count;
    FOR_EACH (const Link, link, file->links) {
        connect_file(arena, link->file, count, depth + 1);
        if (link->file->pin_graph)
            node_add_edge(arena, graph->refusals, link->file->pin_graph->refusals);
    }
    Map first_on = {0};
    FOR_EACH (const OpenEdge, edge, graph->open_edges) {
        if (!edge->file->pin_graph)
            continue;
        if (edge->kind == TO_FILE)
            node_add_edge(arena, edge->from, edge->file->pin_graph->file);
        else if (edge->kind == TO_PACKAGE)
            connect_package(arena, edge);
        else
            connect_pin(arena, edge, &first_on);
    }
}

void pin_graph_connect(Arena *arena, const LibraryFile *file, size_t *count) {
    connect_file(arena, file, count, 0);
}

/* The conductors are followed first, to distinguish the pins of the net from the supply pins. */
void pin_graph_follow(Arena *arena, GraphNodes pins) {
    GraphNodes queue = {0};
    for (size_t i = 0; i < pins.count; i++) {
        GraphNode *node = pins.items[i];
        if (node->is_on_chosen_net)
            continue;
        node->is_on_chosen_net = node->is_reached = true;
        *LIST_ADD(arena, queue) = node;
        FOR_EACH (GraphNode *const, next, node->reaches)
            if ((*next)->is_conductor)
                *LIST_ADD(arena, pins) = *next;
    }
    for (size_t i = 0; i < queue.count; i++) {
        const GraphNode *node = queue.items[i];
        FOR_EACH (GraphNode *const, next, node->reaches) {
            if ((*next)->is_excluded_by_filter && !node->is_model)
                continue;
            if (!(*next)->is_reached)
                *LIST_ADD(arena, queue) = *next;
            (*next)->is_reached = true;
        }
    }
}
