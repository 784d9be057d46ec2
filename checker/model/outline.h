/* What other files need to know of a component, board, module or package model. It is a copy, so
 * the large file that it came from can be released. */
#pragma once

#include "checker/model/document.h"
#include "checker/model/parasitics.h"

typedef struct {
    Str merging, merged;
} Merge;

/* The first bus label that two signal names share. That is legal before IBIS 7.0. */
typedef struct {
    Str label; /* empty if there is none */
    Str signals[2];
    const LibraryFile *file;
    Position at;
} SharedLabel;

typedef struct {
    double of[PARASITICS];
} Parasitics;

typedef struct {
    KeywordId keyword;
    Str name;
    bool pins_known;
    StrList pins;
    SharedLabel shared_label;
    LIST(Merge) merges;
    bool is_coupled;   /* true for a package model with matrices */
    Map parasitics_of; /* maps a package model's pin names to their Parasitics, without coupling */
} Outline;

typedef struct {
    LIST(Outline) all;
    Map packages, parts; /* by name */
    bool complete;       /* no syntax error can have hidden a definition */
} Outlines;

void outlines_read(Outlines *outlines, Arena *arena, const Document *document);

/* Finds a package model if `is_package`, and otherwise a component, board or module. Returns null
 * if there is none. */
const Outline *outline_named(const Outlines *outlines, Str name, bool is_package);
