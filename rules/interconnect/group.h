/* Checks that [Interconnect Model Group] and [EMD Group] share. */
#pragma once

#include "checker/engine/check.h"
#include "checker/model/terminal.h"

typedef LIST(const Block *) BlockList;

/* Returns the models of all sets that a group names. Reports rows whose set is not found. */
BlockList models_of_group(Check *check, const Block *group);

/* Records that a terminal connects to the pin or rail `key`. Reports it if another terminal already
 * does. */
void claim(Check *check, Map *claims, const Terminal *terminal, const char *key);

/* Reports the terminal if another one connects to `wider_key`, the bus or signal that includes
 * it. */
void check_overlap(Check *check, const Map *claims, const Terminal *terminal,
                   const char *wider_key);

/* Reports a pin that is the victim of two models of one group. */
void check_victim(Check *check, Map *victims, const Terminal *terminal, const Block *group);

/* Reports interconnect/undefined-name. `entry` holds the terminal's entry and the list that lacks
 * it. */
PRINTF_LIKE(3) Finding *report_unconnected(Check *check, Datum entry, const char *format, ...);

/* Reports a terminal whose pin is of the wrong kind (supply or signal). Returns null if the kind is
 * right. `owner` is the name of the component or module. */
Finding *check_pin_role(Check *check, const Terminal *terminal, Str owner, bool is_supply,
                        bool is_signal);
