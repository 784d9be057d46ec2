/* Runs the tables of tests/cases/, whose README.md describes them. All cases of a table are checked
 * in one run of the program. */
#include "grammar/base/label.h"
#include "grammar/base/map.h"
#include "tests/support/support.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const char *place; /* of the case in its table */
    const char *rule;
    Str outcome;
} Case;

typedef struct {
    const char *options;
    LIST(Case) cases;
} Table;

static const char *string_of(Str text) {
    return arena_string(test_arena(), text);
}

/* Takes the text up to `separator`, or all of it, from the front of `rest`. */
static Str next_until(Str *rest, const char *separator) {
    const char *found = strstr(string_of(*rest), separator) ? strstr(rest->start, separator) : NULL;
    Str part = found ? str_between(rest->start, found) : *rest;
    *rest = str_skip(*rest, part.length + (found ? strlen(separator) : 0));
    return part;
}

static const char *with_each(const char *text, const char *old, const char *new) {
    return strstr(text, old) ? replaced(text, old, new) : text;
}

static const char *as_lines(Str text) {
    return with_each(with_each(string_of(text), ", ", "\n"), "~", "NA NA");
}

static const char *with_names_written_out(const char *text) {
    for (Str names = read_file(project_path("tests/cases/names.txt")); names.length;) {
        Str line = str_next_part(&names, '\n');
        const char *name = string_of(str_next_word(&line));
        text = with_each(text, name, string_of(str_trim(line)));
    }
    return text;
}

static Str with_choice(Str edits, size_t choice) {
    Text chosen = {.arena = test_arena()};
    while (edits.length) {
        text_add_str(&chosen, str_next_part(&edits, '{'));
        Str choices = str_next_part(&edits, '}');
        for (size_t i = 0; i < choice; i++)
            str_next_part(&choices, '|');
        text_add_str(&chosen, str_next_part(&choices, '|'));
    }
    return text_str(&chosen);
}

/* Replaces the line of `name`, and for a keyword its rows too. */
static const char *with_other_lines(const char *file, const char *name, const char *lines) {
    assert_contains(file, name);
    const char *start = strstr(file, name);
    const char *end = strstr(start, name[0] == '[' ? "\n[" : "\n") + 1;
    return arena_format(test_arena(), "%.*s%s%s", (int)(start - file), file, lines, end);
}

static void write_in(const char *release, size_t number, const char *name, const char *text) {
    const char *folder = arena_format(test_arena(), "%s/%zu", release, number);
    mkdir(release, S_IRWXU);
    mkdir(folder, S_IRWXU);
    write_file(arena_format(test_arena(), "%s/%s", folder, name), str_of(text));
}

static const char *edited(const char *file, Str edit, size_t number) {
    Arena *arena = test_arena();
    if (str_starts_with(edit, "+ "))
        return replaced(file, "[End]\n",
                        arena_format(arena, "%s\n[End]\n", as_lines(str_skip(edit, 2))));
    if (str_starts_with(edit, "- "))
        return with_other_lines(file, string_of(str_skip(edit, 2)), "");
    if (str_is(edit, "earlier")) {
        write_in("old", number, "a.ibs", file);
        return file;
    }
    if (str_starts_with(edit, "file ") || str_starts_with(edit, "earlier file ")) {
        const char *release = next_until(&edit, "file ").length ? "old" : "new";
        const char *name = string_of(str_next_word(&edit));
        write_in(release, number, name, as_lines(str_trim(edit)));
        return file;
    }
    if (str_find(edit, " := ")) {
        const char *name = string_of(next_until(&edit, " := "));
        return with_other_lines(file, name, arena_format(arena, "%s %s\n", name, as_lines(edit)));
    }
    const char *old = as_lines(next_until(&edit, " => "));
    return replaced(file, old, as_lines(edit));
}

static void write_cases(Table *table, const char *place, const char *rule, Str line) {
    Str edits = next_until(&line, "  ->  ");
    assert_true(line.length);
    for (size_t choice = 0; line.length; choice++) {
        const char *file = driver_file("a.ibs", "");
        for (Str rest = with_choice(edits, choice); rest.length;)
            file = edited(file, next_until(&rest, " ; "), table->cases.count);
        write_in("new", table->cases.count, "a.ibs", file);
        Case each = {arena_format(test_arena(), "%s, choice %zu", place, choice + 1), rule,
                     next_until(&line, " | ")};
        *LIST_ADD(test_arena(), table->cases) = each;
    }
}

static Table write_table(const char *path) {
    Table table = {.options = ""};
    const char *rule = "";
    Str rest = str_of(with_names_written_out(read_file(project_path(path)).start));
    for (unsigned number = 1; rest.length; number++) {
        Str line = str_next_part(&rest, '\n');
        if (str_starts_with(line, "options ")) {
            table.options = string_of(str_skip(line, strlen("options ")));
        } else if (str_is(line, "figures")) {
            rule = "figures";
        } else if (str_starts_with(line, "rule ")) {
            rule = string_of(str_skip(line, strlen("rule ")));
            assert_contains(read_file(project_path("tests/unit/rule_numbers.txt")).start,
                            arena_format(test_arena(), "%s 9", rule));
        } else if (line.length && line.start[0] != '#') {
            write_cases(&table, arena_format(test_arena(), "%s:%u", path, number), rule, line);
        }
    }
    return table;
}

/* The lines of a JSON report, by "RULE new/NUMBER". Those of --describe have the rule "figures". */
static Map findings_by_case(Str json) {
    Arena *arena = test_arena();
    Map findings = {0};
    Str number = NO_STR;
    while (json.length) {
        Str indented = str_next_part(&json, '\n');
        Str line = str_of(string_of(str_trim(indented)));
        Str rest = line;
        Str rule = str_of("figures");
        if (str_starts_with(line, "{\"rule\": \"")) {
            next_until(&rest, ": \"");
            rule = str_next_part(&rest, '"');
            if (!str_starts_with(indented, "    {"))
                line = str_of(arena_format(arena, "(folded) %s", line.start));
        }
        next_until(&rest, "\"path\": \"new/");
        number = rest.length ? str_next_part(&rest, '/') : number;
        Str key = str_of(arena_format(arena, "%s new/%s", PLAIN(rule), PLAIN(number)));
        StrList *lines = GET_OR_NEW(arena, &findings, key, StrList);
        *LIST_ADD(arena, *lines) = line;
    }
    return findings;
}

static bool has_each_text(Str finding, Str texts) {
    while (texts.length) {
        Str text = next_until(&texts, " & ");
        bool is_wanted = !str_starts_with(text, "!");
        if ((strstr(finding.start, string_of(str_skip(text, !is_wanted))) != NULL) != is_wanted)
            return false;
    }
    return true;
}

static bool holds(Str outcome, const StrList *findings) {
    if (str_is(outcome, "-") || !findings)
        return str_is(outcome, "-") && !findings;
    if (str_starts_with(str_skip(outcome, 1), " found")) {
        if (findings->count != (size_t)(next_until(&outcome, " & ").start[0] - '0'))
            return false;
    }
    FOR_EACH (const Str, finding, *findings)
        if (str_is(outcome, "*") || has_each_text(*finding, outcome))
            return true;
    return false;
}

static void each_case_has_its_outcome(void **state) {
    Table table = write_table(*state);
    Result result = shell("ibislint --format json --fail-on never %s new", table.options);
    assert_int_equal(result.status, 0);
    Map findings = findings_by_case(str_of(result.out));
    size_t failures = 0;
    for (size_t i = 0; i < table.cases.count; i++) {
        const Case *each = &table.cases.items[i];
        const StrList *own =
            map_get(&findings, str_of(arena_format(test_arena(), "%s new/%zu", each->rule, i)));
        if (holds(each->outcome, own))
            continue;
        fprintf(stderr, "%s: expected '%s', but found %zu: %s\n", each->place, PLAIN(each->outcome),
                own ? own->count : 0, own ? own->items[own->count - 1].start : "");
        failures++;
    }
    assert_true(table.cases.count > 0);
    assert_int_equal(failures, 0);
}

#define TABLE(name)                                                                                \
    { name, each_case_has_its_outcome, scratch_enter, scratch_leave, "tests/cases/" name ".txt" }

int main(void) {
    const struct CMUnitTest tests[] = {
        TABLE("values"),  TABLE("levels"), TABLE("waveforms"), TABLE("quality"), TABLE("structure"),
        TABLE("release"), TABLE("ami"),    TABLE("networks"),  TABLE("pins"),    TABLE("figures"),
        TABLE("one_pin"), TABLE("causes"), TABLE("impact"),    TABLE("clauses"),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
