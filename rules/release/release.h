/* Functions shared by the rules of --against. checker/release/ finds the differences. */
#pragma once

#include "checker/engine/check.h"
#include "checker/release/diff.h"

/* differences.c. Returns whether the content differs, even by less than is reported. */
bool report_differences(Check *check, Differences differences);

/* `now` is the probable new name, and `where` is a pin. Both may be empty. */
Finding *report_gone(Check *check, Str at, const char *noun, Str name, Str now);
Finding *report_added(Check *check, Str at, const char *noun, Str name);
Finding *report_differing(Check *check, Str at, const char *noun, Str name, Str where);
Finding *report_unreadable(Check *check, Str at, const char *what);

/* Returns a title such as "R_pin of pin 3". */
const char *fact_title(Arena *arena, const Fact *fact);

/* moves.c: the values of one model or part that have moved, for one finding. */
typedef struct Move Move;

typedef struct {
    LIST(Move) list;
    Str at;
} Moves;

void add_move(Check *check, Moves *moves, const Difference *difference, Severity severity);
void report_moves(Check *check, const Rule *rule, Moves *moves);
