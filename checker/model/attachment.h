/* The little that a check needs from files in other formats: Touchstone and SPICE netlists. */
#pragma once

#include "checker/model/reference.h"

/* Reads a file, or its first `head` bytes if that is not zero. Failure raises the escape. */
Str attachment_read(const Mounts *mounts, Arena *arena, const char *path, size_t head);

/* The number of ports of a Touchstone file, from its content; 0 if that does not show it. */
size_t touchstone_ports(const Mounts *mounts, Arena *arena, const char *path);

/* The N of a name that ends in ".sNp", or 0. */
size_t touchstone_ports_by_name(Str name);

typedef struct {
    Str name;
    StrList terminals;
    StrList parameters;
} Subcircuit;

typedef struct {
    LIST(Subcircuit) subcircuits;
    const char *problem; /* with an .include, which may hide further subcircuits */
    bool has_cycle;
} Netlist;

/* The top-level subcircuits of an IBIS-ISS or SPICE file and of those that it includes. */
void netlist_read(Netlist *netlist, Resolver *resolver, const char *path);
const Subcircuit *netlist_find(const Netlist *netlist, Str name);

/* A parameter as the subcircuit spells it, whatever the case of `name`; empty if it has none. */
Str subcircuit_parameter(const Subcircuit *subcircuit, Str name);
