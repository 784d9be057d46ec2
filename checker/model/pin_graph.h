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
    GraphNode *net;    /* leads to one conductor that stands for all that are joined */
    size_t number;     /* in the whole run, from 1 */
    bool is_model;     /* and no selector */
    bool is_reached, is_on_chosen_net; /* under --pin or --model */
    bool is_barred; /* by --model; then only a chosen model leads to it, as its stage */
};

typedef struct {
    GraphNode *node;
    Str name, signal;
} GraphPin;

/* A component, board, module or package model. */
typedef struct {
    GraphNode *node; /* for all of it that belongs to no single pin */
    Map pins;        /* by name, to their GraphPin */
} GraphPart;

/* An edge into another file, which is added when that file has been checked. */
typedef struct {
    enum { TO_FILE, TO_PACKAGE, TO_PIN } kind;
    const LibraryFile *file;
    GraphNode *from;
    const GraphPart *owner; /* the component, board or module that it starts in */
    Str part;               /* the package model, or the part that has the pin */
    Str designator, pin;    /* TO_PIN */
} OpenEdge;

struct PinGraph {
    GraphNode *file; /* all that belongs to no part and no model */
    GraphNode
        *refusals; /* errors at which a tool may refuse this file, and so one that refers to it */
    LIST(GraphNode *) nodes;
    Map parts, packages; /* by name, to their GraphPart */
    Map models;          /* and selectors, by name */
    Map submodels;
    Map node_of; /* by the address of a Block; valid only while the file is being checked */
    LIST(OpenEdge) open_edges;
    bool is_connected;
};

/* The file's links must be complete. */
PinGraph *pin_graph_build(Arena *kept, Arena *scratch, const Document *document);

/* The node that a place in the graph's own file belongs to. */
GraphNode *pin_graph_node_at(const PinGraph *graph, const Ast *ast, const char *at);

/* Adds the edges between files, and numbers the nodes on from `*count`. All files that this one
 * refers to must have been checked. */
void pin_graph_connect(Arena *arena, const LibraryFile *file, size_t *count);

/* Sets the flags of all that these pins reach. */
typedef LIST(GraphNode *) GraphNodes;
void pin_graph_follow(Arena *arena, GraphNodes pins);

/* Null if there is none. */
const GraphPin *pin_graph_pin(const PinGraph *graph, Str part, Str pin);

/* For the two files that make the graph. */
void node_add_edge(Arena *arena, GraphNode *from, GraphNode *to);
void node_join(Arena *arena, GraphNode *a, GraphNode *b);
GraphNode *node_net(GraphNode *node);
