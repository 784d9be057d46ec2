/* The subcircuits of an IBIS-ISS or SPICE file. Their content is not read. */
#pragma once

#include "checker/model/reference.h"

typedef struct {
    Str name;
    Str value; /* only the first word of the value */
} SubcircuitParameter;

typedef struct {
    Str name;
    StrList terminals;
    LIST(SubcircuitParameter) parameters;
    bool is_indented, has_params_word, has_commas; /* how its .subckt line is written */
} Subcircuit;

typedef struct {
    LIST(Subcircuit *) subcircuits;
    Map named;           /* maps a lower-case name to the first subcircuit that has it */
    const char *problem; /* a problem with an .include, so that subcircuits may be missing */
    bool has_cycle;
} Netlist;

/* Reads the top-level subcircuits of an IBIS-ISS or SPICE file and of the files that it
 * includes. */
void netlist_read(Netlist *netlist, Resolver *resolver, const char *path);
const Subcircuit *netlist_find(const Netlist *netlist, Arena *arena, Str name);

/* Finds a subcircuit's parameter, ignoring letter case. Both fields are empty if there is none. */
SubcircuitParameter subcircuit_parameter(const Subcircuit *subcircuit, Str name);
