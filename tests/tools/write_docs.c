/* Writes the parts of the manual that come from the rules' declarations.
 * Usage: write_docs rules | numbers | ranges */
#include "checker/physics/quantity.h"
#include "rules/rules.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_markdown(const char *text) {
    for (; *text; text++)
        printf("%s%c", strchr("*<|\\`", *text) ? "\\" : "", *text);
}

static void print_rule(const Rule *rule) {
    printf("\n### %s\n\n**", rule->id);
    print_markdown(rule->summary);
    printf(".** ");
    print_markdown(rule->explanation);
    if (rule->advice) {
        printf("\n\n");
        print_markdown(rule->advice);
    }
    printf("\n\nSeverity: %s. Effect: %s. Number: %d.", severity_name(rule->severity),
           effect_words[rule->effect].title, rule->number);
    if (rule->ibischk)
        printf(" ibischk: %s.", rule->ibischk);
    if (rule->quality)
        printf(" IBIS Quality: %s.", rule->quality);
    printf("%s%s\n", rule->quality_only ? " Runs only under `--quality`." : "",
           rule->repairs ? " `--fix` can repair it." : "");
}

static bool starts_family(const Catalogue *catalogue, size_t index) {
    return !index || !str_equal(rule_family(catalogue->rules.items[index]),
                                rule_family(catalogue->rules.items[index - 1]));
}

static void print_rules(const Catalogue *catalogue) {
    printf("# Rules\n\n<!-- Written by `make docs` from the declarations in rules/. -->\n\n"
           "There are %zu rules. The severity given is the highest that a rule reports; a milder "
           "case\n"
           "gets a lower one. `ibislint --explain RULE` prints the same text.\n\nFamilies:",
           catalogue->rules.count);
    for (size_t i = 0; i < catalogue->rules.count; i++) {
        Str family = rule_family(catalogue->rules.items[i]);
        if (starts_family(catalogue, i))
            printf("\n[%s](#%s)", PLAIN(family), PLAIN(family));
    }
    printf("\n");
    for (size_t i = 0; i < catalogue->rules.count; i++) {
        if (starts_family(catalogue, i))
            printf("\n## %s\n", PLAIN(rule_family(catalogue->rules.items[i])));
        print_rule(catalogue->rules.items[i]);
    }
}

/* Each line starts with the four digits of its number, to be sorted by. */
static void print_numbers(const Catalogue *catalogue, Arena *arena) {
    enum { DIGITS = 4 };
    StrList lines = {0};
    FOR_EACH (const Rule *const, rule, catalogue->rules) {
        for (Str rest = str_of((*rule)->ibischk ? (*rule)->ibischk : ""); rest.length;) {
            Str number = str_next_word(&rest);
            Str line = str_of(arena_format(arena, "%s| %s | `%s` |", PLAIN(str_skip(number, 1)),
                                           PLAIN(number), (*rule)->id));
            *LIST_ADD(arena, lines) = line;
        }
    }
    if (lines.count)
        qsort(lines.items, lines.count, sizeof(Str), str_compare);
    printf("\n| ibischk | Rule |\n|---|---|\n");
    FOR_EACH (const Str, line, lines)
        puts(line->start + DIGITS);
}

static void print_ranges(void) {
    printf("\n| Quantity | Least | Most | Corners apart | Source |\n|---|---|---|---|---|\n");
    for (const Quantity *each = quantities + 1; each < quantities + QUANTITY_COUNT; each++) {
        printf("| %s | %s | %s | ", each->name, each->least > 0 ? SI(each->least, each->unit) : "",
               isfinite(each->most) ? SI(each->most, each->unit) : "");
        if (each->spread > 0)
            printf("%g times", each->spread);
        printf(" | %s |\n", each->source);
    }
}

int main(int count, char **arguments) {
    Escape escape;
    Arena arena = {.escape = &escape};
    if (count != 2)
        return 2;
    if (setjmp(escape.jump))
        return 1;
    Catalogue catalogue;
    rules_catalogue(&catalogue, &arena);
    if (strcmp(arguments[1], "rules") == 0)
        print_rules(&catalogue);
    else if (strcmp(arguments[1], "ranges") == 0)
        print_ranges();
    else
        print_numbers(&catalogue, &arena);
    arena_free(&arena);
    return fflush(stdout) != 0;
}
