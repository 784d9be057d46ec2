/* The subcircuits of an IBIS-ISS or SPICE file. Their content is not read. */
#pragma once

#include "checker/model/reference.h"

typedef struct {
    Str name;
    Str value; /* its first word */
} SubcircuitParameter;

typedef struct {
    Str name;
    StrList terminals;
    LIST(SubcircuitParameter) parameters;
    bool is_indented, has_params_word, has_commas; /* how its .subckt line is written */
} Subcircuit;

typedef struct {
    LIST(Subcircuit *) subcircuits;
    Map named;           /* the first of each name, in lower case */
    const char *problem; /* with an .include, which may hide further subcircuits */
    bool has_cycle;
} Netlist;

/* The top-level subcircuits of an IBIS-ISS or SPICE file and of those that it includes. */
void netlist_read(Netlist *netlist, Resolver *resolver, const char *path);
const Subcircuit *netlist_find(const Netlist *netlist, Arena *arena, Str name);

/* A subcircuit's parameter, whatever the case of `name`; all empty if it has none. */
SubcircuitParameter subcircuit_parameter(const Subcircuit *subcircuit, Str name);
