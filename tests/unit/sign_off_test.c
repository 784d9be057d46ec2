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

/* The status of one quality check, with a table for the driver of a.ibs. */
static const char *status_with(const char *option, const char *table, const char *number) {
    write_file("table.csv", str_of(table));
    const char *json = shell("ibislint --quality 3 --format json %s table.csv a.ibs", option).out;
    return json_get_text(json_first(json, arena_format(test_arena(), "{'number': '%s'}", number)),
                         "status");
}

static void a_pin_list_decides_its_check_if_most_names_of_every_component_fit(void **state) {
    (void)state;
    static const struct {
        const char *rows;
        bool passes;
    } cases[] = {
        {"1 A out\n2 B out\n", true},
        {"1 A out\n2 X out\n", false},
        {"1 A out\n2 B out\n[Component] OTHER\n[Manufacturer] M\n[Package]\nR_pkg 0.1 NA NA\n"
         "L_pkg 2n NA NA\nC_pkg 1p NA NA\n[Pin] signal_name model_name\n1 C out\n",
         false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("a.ibs", str_of(replaced(driver_file("a.ibs", ""), "1 A out\n", cases[i].rows)));
        assert_int_equal(
            occurrences(status_with("--pin-list", "Pin,Name\n1,A\n2,B\n", "3.2.1"), "passed"),
            cases[i].passes);
    }
}

static void a_pin_that_only_one_side_has_fails_the_check_unless_it_is_unconnected(void **state) {
    (void)state;
    write_file("a.ibs", str_of(replaced(driver_file("a.ibs", ""), "1 A out\n",
                                        "1 A out\n2 B out\n3 C out\n4 NC NC\n")));
    static const char *const cases[][2] = {{"3,C\n", ""},
                                           {"4,NC\n", "failed"},
                                           {"3,C\n4,NC\n5,NC\n", ""},
                                           {"3,C\n4,NC\n5,D\n", "failed"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *list = arena_format(test_arena(), "Pin,Name\n1,A\n2,B\n%s", cases[i][0]);
        assert_int_equal(occurrences(status_with("--pin-list", list, "3.2.1"), "failed"),
                         occurrences(cases[i][1], "failed"));
    }
}

static void a_limit_decides_only_the_check_of_its_quantity(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"*,supply,3.6 V", "5.1.4", "passed"}, {"*,supply,2 V", "5.1.4", "failed"},
        {"*,C_comp,2 pF", "5.1.2", "passed"},  {"*,C_comp,0.5 pF", "5.1.2", "failed"},
        {"*,Vinl,0.5 V", "5.2.1", "failed"},   {"*,Vinh,1 V", "5.2.1", "failed"},
    };
    write_file("a.ibs", str_of(replaced(driver_file("a.ibs", "[Temperature Range] 25 100 0\n"),
                                        "Output", "I/O\nVinl = 0.6\nVinh = 1.4")));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *table = arena_format(test_arena(), "model,quantity,max\n%s\n", cases[i][0]);
        assert_string_equal(status_with("--limits", table, cases[i][1]), cases[i][2]);
    }
    /* The thresholds are covered only if both have a limit. */
    const char *lower = "model,quantity,max\n*,Vinl,0.8 V\n";
    assert_string_not_equal(status_with("--limits", lower, "5.2.1"), "passed");
    assert_string_not_equal(status_with("--limits", lower, "5.1.4"), "passed");
    assert_string_not_equal(status_with("--limits", lower, "5.1.2"), "passed");
    assert_string_equal(
        status_with("--limits", "model,quantity,max\n*,Vinl,0.8 V\n*,Vinh,2 V\n", "5.2.1"),
        "passed");
}

static void a_stage_of_a_scheduled_driver_needs_no_limit(void **state) {
    (void)state;
    const char *stage = "[Model] b\nModel_type Output\nC_comp 1p NA NA\n[Voltage Range] 2 NA NA\n"
                        "[Pulldown]\n-2 -40m NA NA\n4 80m NA NA\n"
                        "[Pullup]\n-2 40m NA NA\n4 -80m NA NA\n"
                        "[Ramp]\ndV/dt_r 0.6/0.6n NA NA\ndV/dt_f 0.6/0.6n NA NA\n";
    const char *table = "model,quantity,max\nout,C_comp,5 pF\n";
    write_driver("a.ibs", stage);
    assert_string_not_equal(status_with("--limits", table, "5.1.2"), "passed");
    write_driver("a.ibs", arena_format(test_arena(), "[Driver Schedule]\nb 0 NA 0 NA\n%s", stage));
    assert_string_equal(status_with("--limits", table, "5.1.2"), "passed");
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
        TEST(a_pin_list_decides_its_check_if_most_names_of_every_component_fit),
        TEST(a_pin_that_only_one_side_has_fails_the_check_unless_it_is_unconnected),
        TEST(a_limit_decides_only_the_check_of_its_quantity),
        TEST(a_stage_of_a_scheduled_driver_needs_no_limit),
        TEST(the_signed_report_names_the_part_and_no_folder),
        TEST(the_checksum_agrees_with_sha256sum),
        TEST(text_from_a_file_cannot_become_a_spreadsheet_formula),
        TEST(a_run_ends_with_the_files_that_failed),
        TEST(the_model_option_filters_alone_and_with_the_pin_option),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
