/* The terminal lines of an [Interconnect Model], [EMD Model] or [C Comp Model]. */
#pragma once

#include "grammar/ast.h"

typedef enum { AT_PIN, AT_PAD, AT_BUFFER, INTERFACE_COUNT } Interface;

typedef enum {
    ROLE_SIGNAL,
    ROLE_RAIL,
    ROLE_BUFFER_SUPPLY, /* one supply terminal of the buffer behind a signal pin */
    ROLE_GROUND,
} TerminalRole;

typedef struct {
    const char *name;
    TerminalRole role;
    Interface interface;
    const char *qualifiers; /* null if the line ends with the type */
    KeywordId owners[3];
} TerminalType;

typedef struct {
    const Block *model;
    const Row *row;
    double number;
    const TerminalType *type; /* null if the line is malformed */
    Str qualifier, entry;
    bool aggressor_only;
} Terminal;

/* If the line is malformed, `problem` is the message and `at` is its position. */
typedef struct {
    Terminal terminal;
    const char *problem;
    Str at;
} TerminalLine;

TerminalLine terminal_read(Arena *arena, const Block *network, const Row *row);

typedef LIST(Terminal) TerminalList;

/* Returns the well-formed terminals of a network. */
TerminalList terminals_of(Arena *arena, const Block *network);

extern const char terminal_qualifiers[]; /* pin, pad, signal and bus, in that order */

/* Returns a terminal's qualifier in its standard spelling. */
const char *terminal_qualifier(const Terminal *terminal);
