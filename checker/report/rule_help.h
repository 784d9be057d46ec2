/* What is made from the rule declarations: --explain and --list-rules. */
#pragma once

#include "checker/datasheet/quality_checks.h"
#include "checker/engine/rule.h"

void help_explain(Text *out, const Catalogue *catalogue, Str selector);
void help_list_rules(Text *out, const Catalogue *catalogue);

/* A number of ibischk's or of ours, such as E0608. */
/* "5.3.6" or "IQ 5.3.6"; null for any other text. */
const QualityCheck *quality_check_named(Arena *arena, Str text);

bool is_message_number(Str text);
bool help_knows_number(const Catalogue *catalogue, Str number);
