/* Compares the program's findings with the markers in corpus/:
 *
 *   | expect: RULE, RULE=SEVERITY   this line has exactly these findings, folded or not
 *   | near: RULE                    this line comes close to the rule, and must not trigger it */
#include "checker/os/path.h"
#include "grammar/source.h"
#include "rules/rules.h"
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Catalogue catalogue;
    StrList expected; /* "path:line rule severity" */
    Map triggered, nearly_triggered;
} Markers;

static const Rule *rule_named(const Markers *markers, Str id, const char *path) {
    FOR_EACH (const Rule *const, rule, markers->catalogue.rules)
        if (str_is_exactly(id, (*rule)->id))
            return *rule;
    fail_msg("%s marks the unknown rule %s", path, QUOTED(id));
    abort();
}

static Str marker_list(Str line, const char *label) {
    const char *found = str_find(line, label);
    Str rest = found ? str_between(found + strlen(label), str_end(line)) : NO_STR;
    return str_next_part(&rest, '|');
}

static void read_line(Markers *markers, const char *path, unsigned number, Str line) {
    Arena *arena = test_arena();
    for (Str list = marker_list(line, "| expect:"); list.length;) {
        Str entry = str_trim(str_next_part(&list, ','));
        const Rule *rule = rule_named(markers, str_next_part(&entry, '='), path);
        Str expected =
            str_of(arena_format(arena, "%s:%u %s %s", path, number, rule->id,
                                entry.length ? PLAIN(entry) : severity_name(rule->severity)));
        *LIST_ADD(arena, markers->expected) = expected;
        set_add(arena, &markers->triggered, str_of(rule->id));
    }
    for (Str list = marker_list(line, "| near:"); list.length;) {
        const Rule *rule = rule_named(markers, str_trim(str_next_part(&list, ',')), path);
        assert_null(str_find(marker_list(line, "| expect:"), rule->id));
        set_add(arena, &markers->nearly_triggered, str_of(rule->id));
    }
}

static void read_folder(Markers *markers, const char *folder) {
    Arena *arena = test_arena();
    StrList names = {0};
    assert_null(folder_names(arena, project_path(folder), &names));
    FOR_EACH (const Str, name, names) {
        const char *path = path_join(arena, str_of(folder), *name);
        if (os_inspect(project_path(path)).type == PATH_FOLDER)
            read_folder(markers, path);
        if (file_kind_of(*name) == FILE_KINDS)
            continue;
        Content content;
        Source source;
        assert_null(os_read_file(arena, project_path(path),
                                 (ReadPlan){.most = 1 << 24, .padding = SOURCE_PADDING}, &content));
        source_decode(&source, arena, content.bytes, content.size, NULL);
        unsigned number = 1;
        for (Str rest = source.text; rest.length; number++)
            read_line(markers, path, number, str_next_part(&rest, '\n'));
    }
}

static Markers markers_in(const char *folder) {
    Markers markers = {0};
    rules_catalogue(&markers.catalogue, test_arena());
    read_folder(&markers, folder);
    return markers;
}

/* Adds each finding of a run as "path:line rule severity". */
static void add_findings(StrList *findings, const char *options) {
    Result result =
        shell("cd \"$CORPUS/..\" && ibislint --format json --no-suppressed %s", options);
    assert_string_equal(result.err, "");
    assert_int_equal(result.status, 1);
    JsonValues found = json_findings(result.out);
    FOR_EACH (const JsonValue *const, each, found)
        *LIST_ADD(test_arena(), *findings) = str_of(arena_format(
            test_arena(), "%s:%s %s %s", json_get_text(*each, "path"), json_get_text(*each, "line"),
            json_get_text(*each, "rule"), json_get_text(*each, "severity")));
}

static void findings_are_exactly_those_marked(void **state) {
    (void)state;
    StrList expected = markers_in("corpus").expected;
    StrList actual = {0};
    add_findings(&actual, "--exclude release/ corpus");
    add_findings(
        &actual,
        "--select wave/too-long-for-rate --rate 600M --fail-on warning corpus/faulty/rate.ibs");
    add_findings(&actual, "--select release corpus/release/new --against corpus/release/old");
    if (!expected.items || !actual.items)
        abort();
    qsort(expected.items, expected.count, sizeof(Str), str_compare);
    qsort(actual.items, actual.count, sizeof(Str), str_compare);
    size_t differences = 0;
    for (size_t e = 0, a = 0; e < expected.count || a < actual.count;) {
        int order = e == expected.count ? 1 : -1;
        if (e < expected.count && a < actual.count)
            order = str_compare(&expected.items[e], &actual.items[a]);
        if (order)
            fprintf(stderr, "%s %s\n", order < 0 ? "missing:" : "extra:  ",
                    order < 0 ? expected.items[e].start : actual.items[a].start);
        differences += order != 0;
        e += order <= 0;
        a += order >= 0;
    }
    assert_int_equal(differences, 0);
}

static void every_rule_has_a_fixture_and_a_near_miss(void **state) {
    (void)state;
    Markers markers = markers_in("corpus");
    size_t lacking = 0;
    FOR_EACH (const Rule *const, rule, markers.catalogue.rules) {
        bool is_triggered = map_get(&markers.triggered, str_of((*rule)->id));
        if (is_triggered && map_get(&markers.nearly_triggered, str_of((*rule)->id)))
            continue;
        fprintf(stderr, "%s has no %s\n", (*rule)->id, is_triggered ? "near miss" : "fixture");
        lacking++;
    }
    assert_int_equal(lacking, 0);
}

static void the_clean_corpus_passes_with_no_warning(void **state) {
    (void)state;
    Result result = shell("ibislint --fail-on warning \"$CORPUS/clean\"");
    assert_contains(result.out, "0 errors, 0 warnings");
    assert_lacks(result.out, "waived");
    assert_int_equal(result.status, 0);
}

/* Users' scripts, waivers and baselines contain these ids and numbers, so a line of
 * rule_numbers.txt never changes. */
static void released_ids_and_numbers_are_kept(void **state) {
    (void)state;
    Catalogue catalogue;
    rules_catalogue(&catalogue, test_arena());
    Text declared = {.arena = test_arena()};
    Map numbers = {0};
    FOR_EACH (const Rule *const, rule, catalogue.rules) {
        text_format(&declared, "%s %d\n", (*rule)->id, (*rule)->number);
        assert_in_range((*rule)->number, 9001, 9999);
        assert_int_not_equal((*rule)->effect, NO_EFFECT_GIVEN);
        assert_true(set_add(test_arena(), &numbers,
                            str_of(arena_format(test_arena(), "%d", (*rule)->number))));
    }
    assert_string_equal(text_string(&declared),
                        read_file(project_path("tests/unit/rule_numbers.txt")).start);
}

static void findings_cite_only_numbers_that_their_rule_declares(void **state) {
    (void)state;
    Catalogue catalogue;
    rules_catalogue(&catalogue, test_arena());
    size_t cited = 0;
    JsonValues found = json_findings(shell("ibislint --format json \"$CORPUS\"").out);
    FOR_EACH (const JsonValue *const, finding, found) {
        const JsonValue *number = json_get(*finding, "ibischk");
        FOR_EACH (const Rule *const, rule, catalogue.rules) {
            if (number->kind != JSON_STRING ||
                strcmp(json_get_text(*finding, "rule"), (*rule)->id) != 0)
                continue;
            assert_contains((*rule)->ibischk ? (*rule)->ibischk : (*rule)->id, number->text);
            cited++;
        }
    }
    assert_true(cited > 100);
}

/* This also covers the ibischk numbers that no file of the corpus triggers. */
static void each_number_in_the_source_is_declared_by_a_rule(void **state) {
    (void)state;
    Catalogue catalogue;
    rules_catalogue(&catalogue, test_arena());
    Map declared = {0};
    FOR_EACH (const Rule *const, rule, catalogue.rules)
        for (Str rest = str_of((*rule)->ibischk ? (*rule)->ibischk : ""); rest.length;)
            set_add(test_arena(), &declared, str_next_word(&rest));
    Str rest =
        str_of(shell("grep -rhoE '\"[EWC][0-9]{4}\"' \"$CORPUS/../rules\" | tr -d '\"'").out);
    assert_true(str_count(rest, '\n') > 200);
    while (rest.length) {
        Str number = str_next_part(&rest, '\n');
        if (!map_get(&declared, number))
            fail_msg("no rule declares the ibischk number %s", PLAIN(number));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(findings_are_exactly_those_marked),
        TEST(every_rule_has_a_fixture_and_a_near_miss),
        TEST(the_clean_corpus_passes_with_no_warning),
        TEST(released_ids_and_numbers_are_kept),
        TEST(findings_cite_only_numbers_that_their_rule_declares),
        TEST(each_number_in_the_source_is_declared_by_a_rule),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
