/* Answers, the signed report, and the tables for a library. */
#include "grammar/base/sha256.h"
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

#define ANSWERED "ibislint --quality 2 --answers answers.csv cmos.ibs"

static void set_up(const char *rows) {
    shell("cp \"$CORPUS\"/clean/cmos.ibs \"$CORPUS\"/signoff/* .");
    write_file("answers.csv",
               str_of(arena_format(test_arena(), "check,answer,comment,revision\n%s", rows)));
}

static void answering_every_check_gives_the_level(void **state) {
    (void)state;
    set_up("");
    shell("rm answers.csv; ibislint --quality 2 --write-answers answers.csv cmos.ibs");
    assert_contains(shell(ANSWERED).out, "the score IQ0;");
    shell("sed -i 's/,,,,,cmos.ibs/,yes,Ann,today,,cmos.ibs/' answers.csv");
    assert_contains(shell(ANSWERED).out, "the score IQ2\n");
    assert_contains(shell("sed -i 's/^\\[File Rev].*/[File Rev] 1.1/' cmos.ibs; " ANSWERED).out,
                    "answers carried over: 2.1 3.2.1");
    assert_contains(shell(ANSWERED " --format html").out, "carried over from revision 1.0");
}

static void writing_again_keeps_what_people_wrote(void **state) {
    (void)state;
    set_up("");
    write_file("answers.csv", str_of("Our "
                                     "checklist\nCheck;Answer;Mine;Comment;Revision\n4.1;ok;kept;"
                                     "\"a;\n\"\"b\"\"\";0.9\n9.9;;old\n"));
    shell("ibislint --quality 2 --write-answers answers.csv cmos.ibs; cp answers.csv first");
    const char *table = shell("ibislint --quality 2 --write-answers answers.csv cmos.ibs "
                              ">/dev/null; cmp first answers.csv && cat first")
                            .out;
    assert_contains(
        table, "\xef\xbb\xbfOur checklist\r\nCheck;Answer;Mine;Comment;Revision;what to verify;");
    assert_contains(table, "\r\n4.1;ok;kept;\"a;\n\"\"b\"\"\";0.9;");
    assert_contains(table, "\r\n9.9;;old;");
    assert_contains(table, "\r\nIQ 4.2;;;;Rev 1.0;The first entries");
    assert_lacks(table, "IQ 4.1");
    assert_refused("ibislint --quality 2 --write-answers pins.csv cmos.ibs",
                   "is not a table of answers");
}

static void an_answer_cannot_overrule_a_failed_check(void **state) {
    (void)state;
    set_up("IQ 5.1.3,yes\n");
    shell("sed -i '/Temperature Range/d' cmos.ibs");
    Result result = shell(ANSWERED);
    assert_contains(result.out, "failed: 5.1.3");
    assert_int_equal(result.status, 1);
    write_file("answers.csv", str_of("check,answer,comment\n5.1.3,Exception,It is not known\n"));
    result = shell(ANSWERED);
    assert_contains(result.out, "IQ2X");
    assert_contains(result.out, "has no [Temperature Range]");
    assert_int_equal(result.status, 0);
}

static void mistakes_in_the_answers_are_reported(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"4.1,maybe\n", "answers.csv:2: the answer is yes, no"},
        {"05.03.2006,yes\n", "is not a check"},
        {"4.1,exception\n", "needs its reason"},
        {"4.1,yes\nIQ 4.1,no\n", "already answered in answers.csv:2"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        set_up(cases[i][0]);
        assert_refused(ANSWERED, cases[i][1]);
    }
    set_up("");
    assert_refused("ibislint --answers answers.csv cmos.ibs", "add --quality");
}

/* The numbers of the checks that have passed because of a table, one on each line. */
static const char *checks_passed_by_tables(void) {
    const char *json =
        shell(ANSWERED " --quality 3 --pin-list pins.csv --limits limits.csv --format json").out;
    JsonValues passed = json_matches(json, "{'status': 'passed', 'decided_by': any}");
    Text numbers = {.arena = test_arena()};
    FOR_EACH (const JsonValue *const, check, passed)
        if (json_get(*check, "decided_by")->kind == JSON_STRING)
            text_format(&numbers, "%s\n", json_get_text(*check, "number"));
    return text_string(&numbers);
}

static void tables_decide_checks_only_if_they_cover_the_file(void **state) {
    (void)state;
    set_up("");
    assert_string_equal(checks_passed_by_tables(), "3.2.1\n5.1.2\n5.1.4\n5.2.1\n");
    shell("sed -i 's/^\\*,Vinh/io_buf,Vinh/; s/3 pF/1 pF/' limits.csv");
    assert_string_equal(checks_passed_by_tables(), "3.2.1\n5.1.4\n");
    assert_lacks(shell(ANSWERED " --limits limits.csv").out, "failed: 2.1");
}

static void the_signed_report_names_the_part_and_no_folder(void **state) {
    (void)state;
    set_up("");
    const char *html = shell("mkdir built_here; cp cmos.ibs built_here; ibislint --quality 1 "
                             "--format html built_here/cmos.ibs")
                           .out;
    assert_contains(html, "<h1>EXAMPLE</h1>");
    assert_contains(html, shell("sha256sum cmos.ibs | head -c 64").out);
    assert_lacks(html, "built_here");
    assert_contains(shell("ibislint --explain 5.3.6").out, "A person has to verify");
}

/* The lengths are those at which the padding changes. */
static void the_checksum_agrees_with_sha256sum(void **state) {
    (void)state;
    static const size_t lengths[] = {0, 55, 56, 63, 64, 119, 120};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        Str bytes = {driver_file("a.ibs", ""), lengths[i]};
        write_file("bytes", bytes);
        assert_string_equal(sha256_of(test_arena(), bytes),
                            shell("sha256sum bytes | head -c 64").out);
    }
}

static void text_from_a_file_cannot_become_a_spreadsheet_formula(void **state) {
    (void)state;
    write_file("a.ibs", str_of(replaced(replaced(driver_file("a.ibs", ""), "None", "=1+1;@x \"y\""),
                                        "1 A out", "1 A out\n2 B otu")));
    assert_contains(shell("ibislint --format csv --describe a.ibs").out,
                    "\r\na.ibs,\"'=1+1;'@x \"\"y\"\"\",PART,1.0,,5.1,failed,1,0,");
    assert_contains(shell("ibislint --format csv a.ibs").out,
                    "\r\na.ibs,12,5,error,pin/undefined-model,PART,");
    assert_contains(shell("ibislint --format csv a.ibs none.ibs").out,
                    "none.ibs,,,error,,,,,,not checked");
    assert_json_has(shell("ibislint --format json a.ibs").out, "{'revision': '1.0', 'date': null}");
}

static void a_run_ends_with_the_files_that_failed(void **state) {
    (void)state;
    write_driver("a.ibs", "");
    write_with_error("b.ibs");
    assert_contains(
        shell("cp a.ibs c.ibs; ibislint .").out,
        "Files that failed:\n  b.ibs: 1 error, 0 warnings\n"
        "  c.ibs: fails only because it was renamed; its [File Name] is a.ibs\n2 errors");
    assert_lacks(shell("ibislint b.ibs").out, "Files that failed");
}

static void the_model_option_filters_alone_and_with_the_pin_option(void **state) {
    (void)state;
    const char *inputs =
        "[Model Selector] any\nddr3 a\nddr4 b\nlpddr4 c\n"
        "[Model] ddr3\nModel_type Input\nC_comp 1p NA NA\n[Voltage Range] 2 NA NA\n"
        "[Model] ddr4\nModel_type Input\nC_comp 1p NA NA\n[Voltage Range] 2 NA NA\n"
        "[Model] lpddr4\nModel_type Input\nC_comp 1p NA NA\n[Voltage Range] 2 NA NA\n";
    write_file("a.ibs",
               str_of(replaced(driver_file("a.ibs", inputs), "1 A out\n", "1 A out\n2 DQ any\n")));
    assert_contains(shell("ibislint --model '*DDR4' a.ibs").out, "0 errors, 2 warnings");
    const char *out = shell("ibislint --pin DQ --model ddr4 a.ibs").out;
    assert_contains(out, "0 errors, 1 warning");
    assert_lacks(out, "lpddr4");
    assert_refused("ibislint --pin A --model ddr4 a.ibs", "none of the pins");
    assert_refused("ibislint --model lpdr4 a.ibs", "did you mean 'lpddr4'?");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(answering_every_check_gives_the_level),
        TEST(writing_again_keeps_what_people_wrote),
        TEST(an_answer_cannot_overrule_a_failed_check),
        TEST(mistakes_in_the_answers_are_reported),
        TEST(tables_decide_checks_only_if_they_cover_the_file),
        TEST(the_signed_report_names_the_part_and_no_folder),
        TEST(the_checksum_agrees_with_sha256sum),
        TEST(text_from_a_file_cannot_become_a_spreadsheet_formula),
        TEST(a_run_ends_with_the_files_that_failed),
        TEST(the_model_option_filters_alone_and_with_the_pin_option),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
