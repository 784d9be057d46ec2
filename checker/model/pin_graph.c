/* Builds the pin graph of one file. */
#include "checker/model/pin_graph.h"

#include "checker/model/terminal.h"

typedef struct {
    Arena *kept, *scratch;
    const Document *document;
    PinGraph *graph;
    Map linked;       /* the files referred to, by their paths in lower case */
    Map package_file; /* maps the name of a package model to its file */
} Builder;

/* `owner` may be null. Whatever reaches the node reaches its owner too. */
static GraphNode *add_node(Builder *builder, GraphNode *owner) {
    GraphNode *node = NEW(builder->kept, GraphNode);
    *LIST_ADD(builder->kept, builder->graph->nodes) = node;
    node_add_edge(builder->kept, node, owner);
    return node;
}

static GraphNode *add_conductor(Builder *builder, GraphNode *owner) {
    GraphNode *node = add_node(builder, owner);
    node->is_conductor = true;
    return node;
}

static GraphNode *node_of(const PinGraph *graph, const Block *block) {
    return map_get(&graph->node_of, address_key(&block));
}

static GraphNode *set_node(Builder *builder, const Block *block, GraphNode *node) {
    map_add(builder->kept, &builder->graph->node_of, arena_str(builder->kept, address_key(&block)),
            node);
    return node;
}

static GraphNode *pin_node(const GraphPart *part, Str name) {
    const GraphPin *pin = map_get(&part->pins, name);
    return pin ? pin->node : NULL;
}

static GraphPart *add_part(Builder *builder, Map *parts, const Block *block) {
    GraphPart *part = NEW(builder->kept, GraphPart);
    part->node = set_node(builder, block, add_node(builder, builder->graph->file));
    map_add(builder->kept, parts, arena_str(builder->kept, block_name(block)), part);
    return part;
}

static GraphNode *add_pin(Builder *builder, GraphPart *part, Str name, Str signal) {
    if (!pin_node(part, name)) {
        GraphPin *pin = NEW(builder->kept, GraphPin);
        *pin = (GraphPin){add_conductor(builder, part->node), arena_str(builder->kept, name),
                          arena_str(builder->kept, signal)};
        map_add(builder->kept, &part->pins, pin->name, pin);
    }
    return pin_node(part, name);
}

static const LibraryFile *linked_file(Builder *builder, Str written) {
    return map_get(&builder->linked, arena_lower_case(builder->scratch, written));
}

static void add_open_edge(Builder *builder, OpenEdge edge) {
    if (edge.file)
        *LIST_ADD(builder->kept, builder->graph->open_edges) = edge;
}

/* Adds an edge from `node` to each file that is named in the last word of a row of `keyword`. */
static void reach_files(Builder *builder, GraphNode *node, const Block *parent, KeywordId keyword) {
    FOR_EACH_CHILD (block, parent, keyword)
        FOR_EACH_ROW (row, block)
            add_open_edge(builder,
                          (OpenEdge){TO_FILE, linked_file(builder, row_word(row, row->count - 1U)),
                                     .from = node});
}

static void reach_named(Builder *builder, GraphNode *node, const Block *list, const Map *named) {
    FOR_EACH_ROW (row, list)
        node_add_edge(builder->kept, node, map_get(named, row_word(row, 0)));
}

static void add_models(Builder *builder) {
    PinGraph *graph = builder->graph;
    const Block *root = builder->document->ast.root;
    for (const Block *block = root->first_child; block; block = block->next) {
        if (block->keyword != KW_MODEL && block->keyword != KW_MODEL_SELECTOR &&
            block->keyword != KW_SUBMODEL)
            continue;
        Map *named = block->keyword == KW_SUBMODEL ? &graph->submodels : &graph->models;
        GraphNode *node = map_get(named, block->key);
        node = set_node(builder, block, node ? node : add_node(builder, graph->file));
        node->is_model |= block->keyword == KW_MODEL;
        map_add(builder->kept, named, arena_str(builder->kept, block->key), node);
    }
    FOR_EACH_CHILD (selector, root, KW_MODEL_SELECTOR)
        reach_named(builder, node_of(graph, selector), selector, &graph->models);
    FOR_EACH_CHILD (model, root, KW_MODEL) {
        GraphNode *node = node_of(graph, model);
        reach_named(builder, node, block_child(model, KW_DRIVER_SCHEDULE), &graph->models);
        reach_named(builder, node, block_child(model, KW_ADD_SUBMODEL), &graph->submodels);
        reach_files(builder, node, model, KW_ALGORITHMIC_MODEL);
    }
}

/* Golden waveforms belong to their driver, wherever they are in the file. */
static void add_test_data(Builder *builder) {
    FOR_EACH (Block *const, block, builder->document->ast.blocks) {
        GraphNode *driver =
            (*block)->keyword == KW_TEST_DATA
                ? map_get(&builder->graph->models, parameter_word(*block, P_DRIVER_MODEL))
                : NULL;
        if (driver)
            set_node(builder, *block, driver);
    }
}

/* A supply pin is not part of a signal's net. Otherwise pull-up resistors would join all pins into
 * one net. */
static void join_pins(Builder *builder, const Component *component, const GraphPart *part,
                      const Row *row, GraphNode *model) {
    const Pin *ends[] = {map_get(&component->pin_named, row_word(row, 0)),
                         map_get(&component->pin_named, row_word(row, 1))};
    bool has_signal = false;
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        has_signal |= ends[i] && !pin_is_supply(ends[i]);
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        if (ends[i] && !(has_signal && pin_is_supply(ends[i])))
            node_add_edge(builder->kept, pin_node(part, pin_name(ends[i])), model);
    if (ends[0] && ends[1] && !pin_is_supply(ends[0]) && !pin_is_supply(ends[1]))
        node_join(builder->kept, pin_node(part, pin_name(ends[0])),
                  pin_node(part, pin_name(ends[1])));
}

static void reach_package(Builder *builder, const GraphPart *part, Str name) {
    add_open_edge(builder, (OpenEdge){TO_PACKAGE, map_get(&builder->package_file, name), part->node,
                                      part, .part = arena_str(builder->kept, name)});
}

static void add_component(Builder *builder, const Component *component) {
    const Map *models = &builder->graph->models;
    GraphPart *part = add_part(builder, &builder->graph->parts, component->block);
    FOR_EACH (const Pin, pin, component->pins) {
        GraphNode *node = add_pin(builder, part, pin_name(pin), pin_signal(pin));
        node_add_edge(builder->kept, node, map_get(models, row_word(pin->row, PIN_MODEL_NAME)));
        if (pin_is_supply(pin)) /* a supply pin feeds all other pins */
            node_add_edge(builder->kept, part->node, node);
    }
    FOR_EACH_ROW (row, block_child(component->block, KW_DIFF_PIN))
        join_pins(builder, component, part, row, NULL);
    FOR_EACH_ROW (row, block_child(component->block, KW_SERIES_PIN_MAPPING))
        join_pins(builder, component, part, row, map_get(models, row_word(row, SERIES_MODEL)));
    FOR_EACH_CHILD (package, component->block, KW_PACKAGE_MODEL)
        reach_package(builder, part, block_name(package));
    FOR_EACH_ROW (row, block_child(component->block, KW_ALTERNATE_PACKAGES))
        reach_package(builder, part, row_word(row, 0));
    reach_files(builder, part->node, component->block, KW_INTERCONNECT_GROUP);
}

static void add_package(Builder *builder, const Block *block) {
    GraphPart *part = add_part(builder, &builder->graph->packages, block);
    FOR_EACH_CHILD (list, block, KW_PIN_NUMBERS)
        FOR_EACH (const Step, step, list->steps)
            if (step->kind == STEP_PIN)
                add_pin(builder, part, step->text, NO_STR);
    map_add(builder->scratch, &builder->package_file, block_name(block), builder->document->file);
}

/* A board or a module. */
typedef struct {
    GraphPart *part;
    Map row_of;    /* maps each designator to the row that names its file and its part */
    Map part_pins; /* maps names such as U1.7 to their nodes */
} Assembly;

static GraphNode *part_pin(Builder *builder, Assembly *assembly, Str name) {
    GraphNode *node = map_get(&assembly->part_pins, name);
    if (node)
        return node;
    node = add_conductor(builder, assembly->part->node);
    map_add(builder->scratch, &assembly->part_pins, name, node);
    Str pin = arena_str(builder->kept, name);
    Str designator = str_next_part(&pin, '.');
    const Row *row = map_get(&assembly->row_of, designator);
    add_open_edge(builder,
                  (OpenEdge){TO_PIN, linked_file(builder, row_word(row, 1)), node, assembly->part,
                             .part = arena_str(builder->kept, row_word(row, 2)),
                             .designator = designator, .pin = pin});
    return node;
}

static void add_board(Builder *builder, const Block *block) {
    Assembly board = {.part = add_part(builder, &builder->graph->parts, block)};
    FOR_EACH_ROW (row, block_child(block, KW_PIN_LIST))
        add_pin(builder, board.part, row_word(row, 0), row_word(row, 1));
    FOR_EACH_ROW (row, block_child(block, KW_DESIGNATOR_MAP))
        map_add(builder->scratch, &board.row_of, row_word(row, 0), row);
    FOR_EACH_CHILD (path, block, KW_PATH_DESCRIPTION) {
        GraphNode *node = set_node(builder, path, add_conductor(builder, board.part->node));
        FOR_EACH (const Step, step, path->steps) {
            if (step->kind == STEP_PIN)
                node_join(builder->kept, node, pin_node(board.part, step->text));
            else if (step->kind == STEP_NODE)
                node_join(builder->kept, node, part_pin(builder, &board, step->text));
        }
    }
}

/* A net that has no pin of the module, such as one behind a resistor, belongs to the signals that
 * share an [EMD Model] with it. */
static void join_inner_nets(Builder *builder, const Assembly *module, const Map *outer_nets,
                            const Document *document) {
    FOR_EACH (Block *const, block, document->ast.blocks) {
        TerminalList terminals = (*block)->keyword == KW_EMD_MODEL
                                     ? terminals_of(builder->scratch, *block)
                                     : (TerminalList){0};
        GraphNodes signals = {0};
        bool has_inner_net = false;
        FOR_EACH (const Terminal, terminal, terminals) {
            GraphNode *node = pin_node(module->part, terminal->entry);
            node = node ? node : map_get(&module->part_pins, terminal->entry);
            if (!node || terminal->type->role != ROLE_SIGNAL || terminal->aggressor_only)
                continue;
            *LIST_ADD(builder->scratch, signals) = node;
            has_inner_net |= !map_get(outer_nets, terminal->entry);
        }
        for (size_t i = 1; has_inner_net && i < signals.count; i++)
            node_join(builder->kept, signals.items[0], signals.items[i]);
    }
}

/* In a module, pins with the same signal name are on the same net. */
static void add_module(Builder *builder, const Block *block) {
    Assembly module = {.part = add_part(builder, &builder->graph->parts, block)};
    Map row_of_part = {0};
    FOR_EACH_ROW (row, block_child(block, KW_EMD_PARTS))
        map_add(builder->scratch, &row_of_part, row_word(row, 0), row);
    FOR_EACH_ROW (row, block_child(block, KW_EMD_DESIGNATORS))
        if (map_get(&row_of_part, row_word(row, 1)))
            map_add(builder->scratch, &module.row_of, row_word(row, 0),
                    map_get(&row_of_part, row_word(row, 1)));
    Map first_with = {0}; /* by signal name */
    Map outer_nets = {0}; /* the pins that are on a net with a pin of the module */
    FOR_EACH_ROW (row, block_child(block, KW_EMD_PIN_LIST)) {
        GraphNode *node = add_pin(builder, module.part, row_word(row, 0), row_word(row, 1));
        node_join(builder->kept, node,
                  map_add(builder->scratch, &first_with, row_word(row, 1), node));
        set_add(builder->scratch, &outer_nets, row_word(row, 0));
    }
    Map first_inner = {0};
    FOR_EACH_ROW (row, block_child(block, KW_DESIGNATOR_PIN_LIST)) {
        GraphNode *node = part_pin(builder, &module, row_word(row, 0));
        GraphNode *outer = map_get(&first_with, row_word(row, 1));
        if (outer)
            set_add(builder->scratch, &outer_nets, row_word(row, 0));
        node_join(builder->kept, node,
                  outer ? outer : map_add(builder->scratch, &first_inner, row_word(row, 1), node));
    }
    reach_files(builder, module.part->node, block, KW_EMD_GROUP);
    join_inner_nets(builder, &module, &outer_nets, builder->document);
    FOR_EACH (const Link, link, builder->document->file->links)
        if (link->file->kind == FILE_EMS && link->file->document)
            join_inner_nets(builder, &module, &outer_nets, link->file->document);
}

PinGraph *pin_graph_build(Arena *kept, Arena *scratch, const Document *document) {
    PinGraph *graph = NEW(kept, PinGraph);
    Builder builder = {kept, scratch, document, .graph = graph};
    graph->refusals = add_node(&builder, NULL);
    graph->file = add_node(&builder, graph->refusals);
    const Block *root = document->ast.root;
    if (document->ast.kind == FILE_AMI)
        return graph;
    FOR_EACH_CHILD (block, root, KW_DEFINE_PACKAGE_MODEL)
        add_package(&builder, block);
    FOR_EACH (const Link, link, document->file->links) {
        map_add(scratch, &builder.linked, arena_lower_case(scratch, str_of(link->path)),
                link->file);
        FOR_EACH (const MapEntry, package, link->file->outlines.packages.entries)
            map_add(scratch, &builder.package_file, package->key, link->file);
    }
    add_models(&builder);
    add_test_data(&builder);
    FOR_EACH (const Component, component, document->components)
        add_component(&builder, component);
    FOR_EACH_CHILD (block, root, KW_BOARD)
        add_board(&builder, block);
    FOR_EACH_CHILD (block, root, KW_EMD)
        add_module(&builder, block);
    return graph;
}

/* Returns the name of the pin that a position in a part belongs to. The name is empty if the
 * position belongs to the whole part. */
static Str pin_at(const Block *block, const char *at) {
    static const KeywordId by_pin[] = {KW_PIN,         KW_PIN_MAPPING,        KW_DIFF_PIN,
                                       KW_PIN_EMI,     KW_SERIES_PIN_MAPPING, KW_PIN_LIST,
                                       KW_EMD_PIN_LIST};
    for (size_t i = 0; i < COUNT_OF(by_pin); i++)
        if (block->keyword == by_pin[i])
            return row_word(block_row_at(block, at), 0);
    /* The other entries of a matrix's row are couplings, which concern a second pin. */
    if (block->keyword == KW_ROW)
        return diagonal_entry(block) && diagonal_entry(block)->text.start == at ? block_name(block)
                                                                                : NO_STR;
    const Step *pin = block->keyword == KW_PIN_NUMBERS ? block_pin_before(block, at) : NULL;
    return pin ? pin->text : NO_STR;
}

GraphNode *pin_graph_node_at(const PinGraph *graph, const Ast *ast, const char *at) {
    const Block *block = ast->kind == FILE_AMI ? NULL : ast_block_at(ast, at);
    const Block *owner = block;
    while (owner && !node_of(graph, owner))
        owner = owner->parent;
    if (!owner)
        return graph->file;
    const GraphPart *part =
        map_get(owner->keyword == KW_DEFINE_PACKAGE_MODEL ? &graph->packages : &graph->parts,
                block_name(owner));
    GraphNode *pin =
        part && part->node == node_of(graph, owner) ? pin_node(part, pin_at(block, at)) : NULL;
    return pin ? pin : node_of(graph, owner);
}
