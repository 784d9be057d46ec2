/* Builds the catalogue of rules, and looks a rule up in it. */
#include "checker/engine/rule.h"

#include "grammar/base/suggest.h"

#include <stdlib.h>
#include <string.h>

const char *severity_name(Severity severity) {
    static const char *const names[] = {"note", "warning", "error", "never"};
    return names[severity];
}

bool severity_named(Str name, Severity *severity) {
    for (Severity each = NOTE; each <= NEVER; each++) {
        if (str_is_exactly(name, severity_name(each))) {
            *severity = each;
            return true;
        }
    }
    return false;
}

static int by_id(const void *a, const void *b) {
    return strcmp((*(const Rule *const *)a)->id, (*(const Rule *const *)b)->id);
}

void catalogue_build(Catalogue *catalogue, Arena *arena, const RuleSet *const *sets, size_t count) {
    *catalogue = (Catalogue){.sets = sets, .set_count = count};
    for (size_t i = 0; i < count; i++)
        for (const Rule *const *rule = sets[i]->rules; *rule; rule++)
            *LIST_ADD(arena, catalogue->rules) = *rule;
    if (catalogue->rules.count)
        qsort(catalogue->rules.items, catalogue->rules.count, sizeof(const Rule *), by_id);
}

Str rule_family(const Rule *rule) {
    Str id = str_of(rule->id);
    return str_next_part(&id, '/');
}

bool rule_is_selected_by(const Rule *rule, Str selector) {
    return rule && (str_is_exactly(selector, rule->id) || str_equal(selector, rule_family(rule)));
}

const char *rule_lacking_option(const Rule *rule, Conditions conditions) {
    if (rule->quality_only && !conditions.has_quality)
        return "--quality LEVEL";
    if (rule->needs_rate && !conditions.has_rate)
        return "--rate RATE";
    if (rule->needs_runs && !conditions.has_runs)
        return "--correlate RUNS";
    if (rule->needs_pin_list && !conditions.has_pin_list)
        return "--pin-list FILE";
    if (rule->needs_limits && !conditions.has_limits)
        return "--limits FILE";
    if (rule->needs_answers && !conditions.has_answers)
        return "--answers FILE";
    return rule->needs_earlier && !conditions.has_earlier ? "--against OLD" : NULL;
}

bool rule_runs(const Rule *rule, Conditions conditions) {
    return !rule_lacking_option(rule, conditions) &&
           (!rule->needs_golden || conditions.has_golden) &&
           (!rule->needs_referrer || conditions.has_referrer);
}

bool catalogue_knows(const Catalogue *catalogue, Str selector) {
    FOR_EACH (const Rule *const, rule, catalogue->rules)
        if (rule_is_selected_by(*rule, selector))
            return true;
    return false;
}

Str catalogue_suggest(const Catalogue *catalogue, Str selector) {
    Suggestion suggestion = suggestion_for(selector);
    Str fault = selector;
    if (str_has(selector, '/'))
        str_next_part(&fault, '/');
    Str in_another_family = NO_STR;
    FOR_EACH (const Rule *const, rule, catalogue->rules) {
        Str id = str_of((*rule)->id);
        suggestion_offer(&suggestion, id);
        suggestion_offer(&suggestion, rule_family(*rule));
        if (str_alike(str_skip(id, rule_family(*rule).length + 1), fault))
            in_another_family = id;
    }
    return suggestion.best.length ? suggestion.best : in_another_family;
}

const EffectWords effect_words[EFFECTS] = {
    [EFFECT_RESULTS] = {"results", "it changes simulated results", "Changes simulated results",
                        "A simulation runs, but its waveforms may not be those of the real part."},
    [EFFECT_REFUSAL] =
        {"refusal", "a tool may refuse the file", "A tool may refuse the file",
         "A simulator may stop at this, or leave out the part of the model that it concerns."},
    [EFFECT_TIMING] =
        {"timing", "it affects timing measurements", "Affects timing measurements",
         "The waveforms are right, but flight times and margins may be missing or wrong."},
    [EFFECT_FORM] = {"form", "it is form only", "Form only",
                     "Simulated waveforms do not change, or were measured to change by under 2% "
                     "of the swing."},
};
