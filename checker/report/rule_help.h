/* Prints --explain and --list-rules from the rule declarations. */
#pragma once

#include "checker/datasheet/quality_checks.h"
#include "checker/engine/rule.h"

void help_explain(Text *out, const Catalogue *catalogue, Str selector);
void help_list_rules(Text *out, const Catalogue *catalogue);

/* Returns the check for a text such as "5.3.6" or "IQ 5.3.6", or null for any other text. */
const QualityCheck *quality_check_named(Arena *arena, Str text);

/* Returns whether the text has the form of an ibischk number or one of ours, such as E0608. */
bool is_message_number(Str text);
bool help_knows_number(const Catalogue *catalogue, Str number);
