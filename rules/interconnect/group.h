/* What the groups of components and of modules share. */
#pragma once

#include "checker/engine/check.h"
#include "checker/model/terminal.h"

typedef LIST(const Block *) BlockList;

/* The models of all sets that a group names. Rows that lead nowhere are reported. */
BlockList models_of_group(Check *check, const Block *group);

/* Records that a terminal takes what `key` stands for, and reports it if another already has. */
void claim(Check *check, Map *claims, const Terminal *terminal, const char *key);

/* Reports a terminal that takes part of what `wider_key` stands for, if that is claimed. */
void check_overlap(Check *check, const Map *claims, const Terminal *terminal,
                   const char *wider_key);

/* Reports a pin that is the victim of two models of one group. */
void check_victim(Check *check, Map *victims, const Terminal *terminal, const Block *group);

/* `entry` names the terminal's entry, and the list that lacks it. */
PRINTF_LIKE(3) Finding *report_unconnected(Check *check, Datum entry, const char *format, ...);

/* Reports a terminal whose pin is not of the kind that it needs, a supply or a signal; null if it
 * is. `owner` is the component or module. */
Finding *check_pin_role(Check *check, const Terminal *terminal, Str owner, bool is_supply,
                        bool is_signal);
