/* Prints one rule, or the list of all. */
#include "checker/report/rule_help.h"

enum { HELP_WIDTH = 80 };

static void add_wrapped(Text *out, const char *paragraph) {
    size_t column = 0;
    for (Str rest = str_of(paragraph); rest.length;) {
        Str word = str_next_word(&rest);
        if (column && column + 1 + word.length > HELP_WIDTH) {
            text_add_char(out, '\n');
            column = 0;
        }
        text_add(out, column ? " " : "  ");
        text_add_str(out, word);
        column += (column ? 1 : 2) + word.length;
    }
    text_add_char(out, '\n');
}

bool is_message_number(Str text) {
    Str digits = str_skip(text, text.length && is_letter(text.start[0]));
    for (size_t i = 0; i < digits.length; i++)
        if (!is_digit(digits.start[i]))
            return false;
    return digits.length == 4 || digits.length == 3;
}

/* The letter is ignored, because it depends on the finding's severity. */
static bool has_number(const Rule *rule, Str text) {
    double number = number_of(str_skip(text, is_letter(text.start[0])));
    for (Str rest = str_of(rule->ibischk ? rule->ibischk : ""); rest.length;)
        if (number_of(str_skip(str_next_word(&rest), 1)) == number)
            return true;
    return rule->number == number;
}

bool help_knows_number(const Catalogue *catalogue, Str number) {
    FOR_EACH (const Rule *const, rule, catalogue->rules)
        if (has_number(*rule, number))
            return true;
    return false;
}

const QualityCheck *quality_check_named(Arena *arena, Str text) {
    return quality_check_numbered(
        arena_string(arena, str_trim(str_skip(text, str_starts_with(text, "IQ") ? 2 : 0))));
}

static void explain_check(Text *out, const Catalogue *catalogue, const QualityCheck *check) {
    Arena *arena = out->arena;
    text_format(out, "%sIBIS Quality check %s (%s)\n", out->length ? "\n" : "", check->number,
                check->level ? arena_format(arena, "level %d", check->level) : "optional");
    add_wrapped(out, arena_format(arena, "%s.", check->title));
    add_wrapped(out, check->question
                         ? arena_format(arena, "A person has to verify this: %s", check->question)
                         : "The file alone decides it.");
    Text rules = {.arena = arena};
    FOR_EACH (const Rule *const, rule, catalogue->rules)
        if ((*rule)->quality && is_listed_exactly((*rule)->quality, str_of(check->number)))
            text_join(&rules, ", ", str_of((*rule)->id));
    if (rules.length)
        add_wrapped(out, arena_format(arena, "These rules can fail it, or give a hint: %s.",
                                      text_string(&rules)));
}

void help_explain(Text *out, const Catalogue *catalogue, Str selector) {
    if (quality_check_named(out->arena, selector))
        explain_check(out, catalogue, quality_check_named(out->arena, selector));
    FOR_EACH (const Rule *const, item, catalogue->rules) {
        const Rule *rule = *item;
        if (!(is_message_number(selector) ? has_number(rule, selector)
                                          : rule_is_selected_by(rule, selector)))
            continue;
        text_format(out, "%s%s (%s)\n", out->length ? "\n" : "", rule->id,
                    severity_name(rule->severity));
        add_wrapped(out, arena_format(out->arena, "%s. %s", rule->summary, rule->explanation));
        if (rule->advice)
            add_wrapped(out, rule->advice);
        else if (rule->help)
            add_wrapped(out, arena_format(out->arena, "To correct it: %s.", rule->help));
        text_format(out, "  Effect: %s.\n", effect_words[rule->effect].title);
        if (rule->needs_runs)
            text_add(out, "  It runs only under --correlate.\n");
        if (rule->needs_pin_list || rule->needs_limits || rule->needs_answers)
            text_format(out, "  It runs only under %s.\n",
                        rule->needs_limits    ? "--limits"
                        : rule->needs_answers ? "--answers"
                                              : "--pin-list");
        if (rule->needs_rate)
            text_add(out, "  It runs only under --rate.\n");
        if (rule->ibischk)
            text_format(out, "  ibischk: %s\n", rule->ibischk);
        if (rule->quality)
            text_format(out, "  IBIS Quality: %s\n", rule->quality);
        if (rule->quality_only)
            text_add(out, "  It runs only under --quality.\n");
        if (rule->needs_earlier)
            text_add(out, "  It runs only under --against.\n");
        if (rule->repairs)
            text_add(out, "  --fix can repair it.\n");
    }
}

void help_list_rules(Text *out, const Catalogue *catalogue) {
    FOR_EACH (const Rule *const, rule, catalogue->rules)
        text_format(out, "%-34s %-8s %s\n", (*rule)->id, severity_name((*rule)->severity),
                    (*rule)->summary);
}
