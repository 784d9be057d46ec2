/* The harness of tests/cases/ must refuse a case that proves nothing, and fail a wrong one. */
#include "tests/support/case_compare.h"
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

/* The first line of each table. The highest rail is at 2 V. */
#define RULE_LINE "rule value/outside-supply\n"

/* Vmeas is listed, and Vinh is folded under it. */
#define TWO_HIGH_LEVELS                                                                            \
    RULE_LINE "case\n"                                                                             \
              "    replace Output => I/O\n"                                                        \
              "    set Vmeas = 3\n"                                                                \
              "        Vinh = 2.5\n"

/* The rule's only finding is folded under value/implausible. */
#define IMPLAUSIBLE_LEVEL RULE_LINE "case\n    set Vmeas = 1000\n"

static const char *problems_of(const char *table) {
    assert_int_equal(shell("rm -rf new old").status, 0);
    return problems_of_case_table("t.txt", str_of(table));
}

static const char *problems_of_edit(const char *edit) {
    return problems_of(arena_format(test_arena(), RULE_LINE "case\n    %s\n    -> listed\n", edit));
}

/* A case with a choice that has a finding, and then one with this value and outcome. */
static const char *problems_of_choice(const char *choice) {
    return problems_of(arena_format(test_arena(),
                                    RULE_LINE "case\n"
                                              "    set Vmeas = <1>\n"
                                              "    choice 3 -> listed\n"
                                              "    choice %s\n",
                                    choice));
}

static void a_wrong_outcome_fails_at_its_line(void **state) {
    (void)state;
    assert_string_equal(problems_of_choice("1.5 -> none"), "");
    assert_string_equal(problems_of_choice("4 -> 1 listed: is 4 V & !below"), "");
    assert_contains(problems_of_choice("4 -> none"), "t.txt:5: expected 'none'");
    assert_contains(problems_of_choice("1.5 -> listed"), "the rule has 0 findings");
    assert_contains(problems_of_choice("4 -> 2 listed"), "expected '2 listed'");
    assert_contains(problems_of_choice("4 -> listed: is 4 V & below"), "expected 'listed");
    assert_contains(problems_of_choice("4 -> listed: !above"), "expected 'listed");
}

static void a_case_without_any_finding_is_refused(void **state) {
    (void)state;
    assert_contains(problems_of(RULE_LINE "case\n    set Vmeas = 1.5\n    -> none\n"),
                    "t.txt:2: every outcome is 'none'");
    assert_contains(problems_of(IMPLAUSIBLE_LEVEL "    -> folded under value/implausible\n"
                                                  "case\n"
                                                  "    set Vmeas = <1>\n"
                                                  "    choice 1.5 -> none\n"
                                                  "    choice 1.6 -> none\n"),
                    "t.txt:5: every outcome is 'none'");
}

static void a_syntax_error_beside_no_finding_must_be_declared(void **state) {
    (void)state;
    assert_contains(problems_of_choice("oops -> none"), "syntax/bad-number may have stopped");
    assert_string_equal(problems_of_choice("oops -> none despite syntax/bad-number"), "");
    assert_contains(problems_of_choice("1.5 -> none despite syntax/bad-number"),
                    "the files have no error of syntax/bad-number");
}

static void a_syntax_error_that_does_not_stop_the_rule_is_allowed(void **state) {
    (void)state;
    assert_string_equal(problems_of(RULE_LINE "case\n"
                                              "    set R_pkg oops NA NA\n"
                                              "    set Vmeas = <1>\n"
                                              "    choice 1.5 -> none\n"
                                              "    choice 3   -> listed\n"),
                        "");
}

static void a_folded_finding_is_not_a_listed_one(void **state) {
    (void)state;
    assert_string_equal(problems_of(IMPLAUSIBLE_LEVEL "    -> folded under value/implausible"), "");
    assert_contains(problems_of(IMPLAUSIBLE_LEVEL "    -> listed"), "expected 'listed'");
    assert_contains(problems_of(IMPLAUSIBLE_LEVEL "    -> folded under value/outlier"),
                    "expected 'folded under value/outlier'");
    assert_contains(problems_of_choice("4 -> folded under value/implausible"), "expected 'folded");
}

static void each_place_of_a_finding_needs_an_outcome(void **state) {
    (void)state;
    assert_string_equal(problems_of(TWO_HIGH_LEVELS
                                    "    -> listed: Vmeas & !Vinh\n"
                                    "    -> folded under value/outside-supply: Vinh"),
                        "");
    assert_contains(problems_of(TWO_HIGH_LEVELS "    -> listed"),
                    "no outcome says 'folded under value/outside-supply'");
    assert_contains(problems_of(TWO_HIGH_LEVELS "    -> folded under value/outside-supply"),
                    "no outcome says 'listed'");
}

static void an_edit_without_effect_is_refused(void **state) {
    (void)state;
    assert_contains(problems_of_edit("replace Input => I/O"), "t.txt:3: the edit matches nothing");
    assert_contains(problems_of_edit("set Vinl = 1"), "the edit matches nothing");
    assert_contains(problems_of_edit("remove [GND Clamp]"), "the edit matches nothing");
    assert_contains(problems_of_edit("replace Output => Output"), "the edit changes nothing");
    assert_contains(problems_of_edit("after 1 A out"), "the edit changes nothing");
    assert_contains(problems_of_edit("add"), "the edit changes nothing");
    assert_contains(problems_of_edit("file a.ibs text"), "the file a.ibs is written twice");
    assert_contains(problems_of_choice("1 -> none"), "the edit changes nothing");
    assert_contains(problems_of_choice("3 -> listed"), "the same files as that of line 4");
}

static void an_unknown_word_is_refused(void **state) {
    (void)state;
    assert_contains(problems_of("rule outside-supply\n"), "there is no rule 'outside-supply'");
    assert_contains(problems_of_choice("4 -> folded under a/b"), "there is no rule 'a/b'");
    assert_contains(problems_of_choice("0 -> none despite a/b"), "there is no rule 'a/b'");
    assert_contains(problems_of_choice("4 -> found"), "'found' is not an outcome");
    assert_contains(problems_of_choice("0 -> none: text"), "is not an outcome");
    assert_contains(problems_of_edit("insert text"), "'insert' is not an edit");
    assert_contains(problems_of_edit("$inptu"), "'$inptu' is not an edit");
    assert_contains(problems_of_edit("add $up7"), "names.txt has no $up7");
    assert_contains(problems_of("rules a/b\n"), "expected 'case'");
}

static void values_and_placeholders_must_match(void **state) {
    (void)state;
    assert_contains(problems_of_choice("-> none"), "there is no value for <1>");
    assert_contains(problems_of_choice("4 | 5 -> listed"), "the case has no <2>");
    assert_contains(problems_of_choice("4 -> listed\n        lines x"), "the case has no <lines>");
}

static void a_wrong_layout_is_refused(void **state) {
    (void)state;
    assert_lacks(problems_of(arena_format(test_arena(), "#%99s\n", "x")), "longer");
    assert_contains(problems_of(arena_format(test_arena(), "#%100s\n", "x")),
                    "t.txt:1: the line is longer than 100 columns");
    assert_contains(problems_of_edit("  set Vmeas = 3"), "indent each level by four spaces");
    assert_contains(problems_of(RULE_LINE "    set Vmeas = 3\n"), "only a case can have lines");
    assert_contains(problems_of(RULE_LINE), "the table has no case");
    assert_contains(problems_of_choice("4"), "there is no outcome");
    assert_contains(problems_of_choice("4 -> listed\n        -> none"), "the only outcome");
    assert_contains(problems_of_choice("4 -> listed\n    add x"), "only a choice can follow");
}

static void the_layout_of_json_does_not_matter(void **state) {
    (void)state;
    const char *text = "{\"a\":[1,{\"b\" :\n\t\"x, \\\"}\"}],\n  \"folded\":[{}],\"c\":null}";
    assert_string_equal(json_line(json_read(text), "folded"),
                        "{\"a\": [1, {\"b\": \"x, \\\"}\"}], \"c\": null}");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_wrong_outcome_fails_at_its_line),
        TEST(a_case_without_any_finding_is_refused),
        TEST(a_syntax_error_beside_no_finding_must_be_declared),
        TEST(a_syntax_error_that_does_not_stop_the_rule_is_allowed),
        TEST(a_folded_finding_is_not_a_listed_one),
        TEST(each_place_of_a_finding_needs_an_outcome),
        TEST(an_edit_without_effect_is_refused),
        TEST(an_unknown_word_is_refused),
        TEST(values_and_placeholders_must_match),
        TEST(a_wrong_layout_is_refused),
        TEST(the_layout_of_json_does_not_matter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
