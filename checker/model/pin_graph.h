/* What each pin reaches, as a graph: its pair, its selector and models, their stages, submodels and
 * parameter files, series elements, its rows of the package model, and on a board or module the
 * pins of its net. --pin and the report's search both follow these edges, and have no rules of
 * their own. The graph holds copies of names, so it outlives the file's text. */
#pragma once

#include "checker/model/library.h"

typedef struct GraphNode GraphNode;

struct GraphNode {
    LIST(GraphNode *) reaches;
    bool is_conductor; /* a pin, a path of a board, or a pin of a part on it */
    GraphNode *net;    /* union-find link to the conductor that represents the whole net */
    size_t number;     /* unique in the whole run, counted from 1 */
    bool is_model;     /* a [Model], not a [Model Selector] */
    bool is_reached, is_on_chosen_net; /* set when --pin or --model is used */
    /* --model did not select this model. It is then reached only as a stage of a selected model. */
    bool is_excluded_by_filter;
};

typedef struct {
    GraphNode *node;
    Str name, signal;
} GraphPin;

/* A component, board, module or package model. */
typedef struct {
    GraphNode *node; /* for everything in the part that belongs to no single pin */
    Map pins;        /* maps pin names to their GraphPin */
} GraphPart;

/* An edge into another file, which is added when that file has been checked. */
typedef struct {
    enum { TO_FILE, TO_PACKAGE, TO_PIN } kind;
    const LibraryFile *file;
    GraphNode *from;
    const GraphPart *owner; /* the component, board or module in which the edge starts */
    Str part;               /* the package model, or the part that has the pin */
    Str designator, pin;    /* only for TO_PIN */
} OpenEdge;

struct PinGraph {
    GraphNode *file; /* for everything that belongs to no part and no model */
    /* For errors that can make a tool reject this file, and therefore any file that refers to
     * it. */
    GraphNode *refusals;
    LIST(GraphNode *) nodes;
    Map parts, packages; /* map names to their GraphPart */
    Map models;          /* models and selectors, by name */
    Map submodels;
    Map node_of; /* by the address of a Block; valid only while the file is being checked */
    LIST(OpenEdge) open_edges;
    bool is_connected;
};

/* Builds the graph of one file. The file's links must be complete. */
PinGraph *pin_graph_build(Arena *kept, Arena *scratch, const Document *document);

/* Returns the node that a position in the graph's own file belongs to. */
GraphNode *pin_graph_node_at(const PinGraph *graph, const Ast *ast, const char *at);

/* Adds the edges between files, and numbers the nodes, continuing from `*count`. All files that
 * this file refers to must have been checked. */
void pin_graph_connect(Arena *arena, const LibraryFile *file, size_t *count);

/* Sets is_reached and is_on_chosen_net in the nodes that these pins reach. */
typedef LIST(GraphNode *) GraphNodes;
void pin_graph_follow(Arena *arena, GraphNodes pins);

/* Finds a pin of a part. Returns null if there is none. */
const GraphPin *pin_graph_pin(const PinGraph *graph, Str part, Str pin);

/* These are only for pin_graph.c and pin_reach.c. */
void node_add_edge(Arena *arena, GraphNode *from, GraphNode *to);
void node_join(Arena *arena, GraphNode *a, GraphNode *b);
GraphNode *node_net(GraphNode *node);
