/* The output formats. tests/integration also passes them to the programs that read them. */
#include "grammar/base/unicode.h"
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

static const char *hostile_report(const char *format) {
    shell("rm -rf in; mkdir in");
    write_file("in/x\n::error::<b>&\"\033[2J,%\xff.ibs",
               str_of(replaced(driver_file("a.ibs", ""), "1 A out",
                               "1 A out\n2 B </script>\xe2\x80\xae\xe2\x80\xac\"%0A | \033]0;")));
    Result result = shell("ibislint --format %s in", format);
    assert_int_equal(result.status, 1);
    return result.out;
}

static void every_format_is_utf8_without_control_characters(void **state) {
    (void)state;
    static const char *const formats[] = {"text",   "gcc",    "json", "sarif",  "junit",
                                          "github", "gitlab", "html", "ibischk"};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const char *report = hostile_report(formats[i]);
        assert_contains(report, "pin/undefined-model");
        assert_lacks(report, "\n::error::");
        for (Str rest = str_of(report); rest.length;) {
            Character character = next_character(&rest, ENCODING_UTF8);
            assert_false(character.is_legacy);
            assert_true(character.code == '\n' || is_printable(character.code));
        }
    }
}

static void markup_in_a_file_is_escaped(void **state) {
    (void)state;
    assert_int_equal(occurrences(hostile_report("html"), "</script>"), 1);
    assert_lacks(hostile_report("html"), "<b>&");
    assert_lacks(hostile_report("junit"), "<b>");
    assert_contains(hostile_report("github"), "%250A");
    assert_contains(hostile_report("github"), "%3A%3Aerror%3A%3A");
}

static void a_file_that_was_not_checked_is_never_shown_as_passed(void **state) {
    (void)state;
    assert_json_has(shell("ibislint --format json gone.ibs").out,
                    "{'complete': false, 'passed': false}");
    assert_json_has(shell("ibislint --format sarif gone.ibs").out,
                    "{'executionSuccessful': false}");
    assert_contains(shell("ibislint --format junit gone.ibs").out, "<error ");
    assert_contains(shell("ibislint --format html gone.ibs").out, "Incomplete");
    assert_contains(shell("ibislint --format github gone.ibs").out, "::error ");
    assert_contains(shell("ibislint -numbered gone.ibs").out, "File Failed");
}

static void columns_count_characters(void **state) {
    (void)state;
    write_file("a.ibs", str_of(replaced(driver_file("a.ibs", ""), "1 A out",
                                        "1 A out\n2\t\u00e4\u20ac otu")));
    assert_json_has(shell("ibislint --format json --select pin a.ibs").out,
                    "{'line': 12, 'column': 6, 'end_line': 12, 'end_column': 9}");
}

static void the_ibischk_format_has_the_lines_that_scripts_look_for(void **state) {
    (void)state;
    write_with_error("e.ibs");
    write_with_warning("w.ibs");
    Result failed = shell("ibislint -caution e.ibs");
    assert_contains(failed.out, "\nERROR (line   12) - ");
    assert_contains(failed.out, "\nErrors  : 1\n");
    assert_contains(failed.out, "\nFile Failed\n");
    assert_int_equal(failed.status, 1);
    const char *passed = shell("ibislint -numbered w.ibs").out;
    assert_contains(passed, "\nW9200 (line    7) - ");
    assert_contains(passed, "\nErrors  : 0\nWarnings: 1\n\nFile Passed\n");
    assert_contains(shell("ibislint -numbered \"$CORPUS/faulty/demo.ibs\"").out, "\nE1503 (line ");
    assert_contains(shell("cp \"$CORPUS/clean/pkg/ring.pkg\" . && ibislint -pkg ring.pkg").out,
                    "File Passed");
}

static void cautions_are_listed_only_with_their_flag(void **state) {
    (void)state;
    const char *with = shell("ibislint -caution \"$CORPUS/faulty/dc.ibs\"").out;
    assert_contains(with, "\nCAUTION (line   32) - ");
    assert_contains(with, "\nCautions: ");
    assert_lacks(shell("ibislint --format ibischk \"$CORPUS/faulty/dc.ibs\"").out, "CAUTION");
}

static void under_the_name_ibischk_a_completed_check_exits_0(void **state) {
    (void)state;
    write_with_error("e.ibs");
    Result result = shell("ln -s \"$IBISLINT\" ibischk7_64 && ./ibischk7_64 e.ibs");
    assert_contains(result.out, "ibislint ");
    assert_contains(result.out, "File Failed");
    assert_int_equal(result.status, 0);
    assert_int_equal(shell("./ibischk7_64 gone.ibs").status, 2);
}

static void the_html_report_draws_findings_on_their_plots(void **state) {
    (void)state;
    const char *page =
        shell("ibislint --format html -o r.html --quality 2 \"$CORPUS\"; cat r.html").out;
    assert_contains(page, "Combined curve, high state");
    assert_contains(page, "I-V tables: ");
    assert_contains(page, "left for a person");
    assert_lacks(page, "src=");
    assert_lacks(page, "href=\"http");
}

static void a_quality_level_is_ruled_out_or_needs_manual_checks(void **state) {
    (void)state;
    write_driver("a.ibs", "");
    assert_contains(shell("ibislint a.ibs").out, "0 errors, 0 warnings");
    assert_int_equal(shell("ibislint --quality 1 a.ibs").status, 0);
    Result result = shell("ibislint --quality 2 a.ibs");
    assert_contains(result.out, "level 2 is ruled out; the highest level not ruled out is IQ1");
    assert_contains(result.out, "(IQ 3.1.1)"); /* [Package] has no min and max */
    assert_int_equal(result.status, 1);
    result = shell("ibislint --quality 4 --format json \"$CORPUS/clean/cmos.ibs\"");
    assert_near(json_number(result.out, "highest_not_ruled_out"), 4, 0);
    assert_json_has(result.out, "{'number': '5.1.1', 'level': 2, 'status': 'manual'}");
    assert_int_equal(result.status, 0);
}

static void an_error_rules_out_level_1_even_if_its_rule_is_ignored(void **state) {
    (void)state;
    write_with_error("e.ibs");
    assert_contains(shell("ibislint --quality 1 e.ibs").out, "level 1 is ruled out");
    assert_lacks(shell("ibislint --quality 1 --ignore pin e.ibs").out, "not ruled out is IQ1\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_format_is_utf8_without_control_characters),
        TEST(markup_in_a_file_is_escaped),
        TEST(a_file_that_was_not_checked_is_never_shown_as_passed),
        TEST(columns_count_characters),
        TEST(the_ibischk_format_has_the_lines_that_scripts_look_for),
        TEST(cautions_are_listed_only_with_their_flag),
        TEST(under_the_name_ibischk_a_completed_check_exits_0),
        TEST(the_html_report_draws_findings_on_their_plots),
        TEST(a_quality_level_is_ruled_out_or_needs_manual_checks),
        TEST(an_error_rules_out_level_1_even_if_its_rule_is_ignored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
