/* Everyday use as a pass/fail check in CI: shared files, settings, and what other programs read. */
#include "checker/os/glob.h"
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

#include <stdio.h>

static void write_two_users_of_a_broken_package(void) {
    shell("cp \"$CORPUS\"/clean/pkg/matrix.* . && sed s/matrix.ibs/second.ibs/ matrix.ibs > "
          "second.ibs");
    shell("sed -i 's/^\\[Number Of Pins\\].*/[Number Of Pins] six/I' matrix.pkg");
}

static void an_error_in_a_shared_file_fails_all_its_users_but_is_listed_once(void **state) {
    (void)state;
    write_two_users_of_a_broken_package();
    const char *out = shell("ibislint -caution matrix.ibs second.ibs").out;
    assert_int_equal(occurrences(out, "File Failed"), 2);
    assert_int_equal(occurrences(out, "Errors  : 1"), 2);
    assert_int_equal(occurrences(out, "ERROR ("), 1);
    out = shell("ibislint --quality 1 .").out;
    assert_int_equal(occurrences(out, "level 1 is ruled out"), 2);
    assert_contains(out, "1 error,");
    assert_int_equal(
        json_matches(shell("ibislint --format json .").out, "{'verdict': 'failed'}").count, 3);
    assert_int_equal(occurrences(shell("ibislint --format junit .").out, "<failure"), 3);
}

static void globs_follow_gitignore(void **state) {
    (void)state;
    static const struct {
        const char *glob, *path;
        bool covers;
    } cases[] = {
        {"[^d]*.ibs", "/w/dc.ibs", false},
        {"[^d]*.ibs", "/w/ac.ibs", true},
        {"[[:lower:]].ibs", "/w/a.ibs", true},
        {"[[:lower:]].ibs", "/w/A.ibs", false},
        {"[]a].ibs", "/w/].ibs", true},
        {"a[.ibs", "/w/a[.ibs", true},
        {"\\*.ibs", "/w/*.ibs", true},
        {"\\*.ibs", "/w/a.ibs", false},
        {"a.ibs/", "/w/a.ibs", false},
        {"old/", "/w/x/old/a.ibs", true},
        {"/old", "/w/x/old/a.ibs", false},
        {"x/*.ibs", "/w/x/y/a.ibs", false},
        {"x/**/a.ibs", "/w/x/a.ibs", true},
        {".*", "/v/a.ibs", false},
        {"*/v/a.ibs", "/v/a.ibs", false},
        {"../v/*", "/v/a.ibs", true},
        {"**/v", "/v/a.ibs", true},
        {"w", "/w/a.ibs", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        if (glob_covers(test_arena(), str_of(cases[i].glob), str_of("/w/"),
                        str_of(cases[i].path)) != cases[i].covers)
            fail_msg("%s against %s", cases[i].glob, cases[i].path);
}

static int status_with(const char *config, const char *arguments) {
    write_file(".ibislintrc", str_of(config));
    return shell("ibislint %s", arguments).status;
}

static void settings_in_an_unusual_form_work_or_are_reported(void **state) {
    (void)state;
    shell("mkdir vendor");
    write_with_warning("a.ibs");
    assert_int_equal(status_with("[ibislint]\nfail-on = warning\nformat = gcc\n", "a.ibs"), 1);
    assert_int_equal(status_with("[!vendor/**]\nfail-on = \"warning\"\n", "a.ibs"), 1);
    assert_int_equal(status_with("[\"*.ibs\"]\nfail-on = warning\n", "a.ibs"), 1);
    assert_int_equal(status_with("[general]\nfail-on = warning\n", "a.ibs"), 0);
    assert_contains(shell("ibislint a.ibs").err, ".ibislintrc:1: [general] is a glob");
    assert_contains(shell("ibislint --exclude '{a,b}.ibs' a.ibs").err, "braces");
    write_with_error("b.ibs");
    shell("mv b.ibs vendor");
    assert_int_equal(status_with("exclude = \"vendor/*\", 'x,y'\n", "."), 0);
    assert_int_equal(status_with("exclude = vendor/*, !vendor/b.ibs\n", "."), 1);
    assert_int_equal(status_with("exclude = vendor/, !vendor/b.ibs\n", ". vendor/b.ibs"), 0);
    assert_refused("ibislint --select quality a.ibs", "runs only with --quality");
    assert_contains(shell("ibislint --select quality,dc a.ibs").err, "runs only with --quality");
}

static void a_file_is_excluded_however_it_is_reached(void **state) {
    (void)state;
    write_with_error("b.ibs");
    shell("mkdir -p w/vendor real && cp b.ibs real && mv b.ibs w/vendor && touch "
          "w/vendor/.ibislintrc && "
          "ln -s ../real w/linked && echo 'exclude = vendor, linked' > w/.ibislintrc");
    assert_contains(shell("cd w && ibislint . vendor vendor/b.ibs linked/b.ibs").out, "in 0 files");
    assert_contains(shell("cd w/vendor && ibislint b.ibs").out, "in 0 files");
}

static void a_waiver_may_follow_a_comment_or_be_above_its_row(void **state) {
    (void)state;
    write_with_warning("a.ibs");
    const char *file = read_file("a.ibs").start;
    static const char *const edits[][3] = {
        {"\nL_pkg", " | measured | ibislint: ignore order\nL_pkg",
         "0 warnings, 0 notes in 1 file; 1 waived"},
        {"R_pkg", "| ibislint: ignore order\n| why\n\nR_pkg",
         "0 warnings, 0 notes in 1 file; 1 waived"},
        {"L_pkg", "| ibislint: ignore order\nL_pkg", "2 warnings"},
        {"\nL_pkg", " | checked by ibislint: fine\nL_pkg", "0 errors, 1 warning"},
    };
    for (size_t i = 0; i < COUNT_OF(edits); i++) {
        write_file("a.ibs", str_of(replaced(file, edits[i][0], edits[i][1])));
        assert_contains(shell("ibislint a.ibs").out, edits[i][2]);
    }
}

static void a_report_does_not_overwrite_inputs_or_logs(void **state) {
    (void)state;
    shell("cp \"$CORPUS\"/clean/ims/* . && touch .ibislintrc && ln -s iss_chip.ibs link.txt && "
          "echo earlier > log");
    assert_refused("ibislint -o nets.iss iss_chip.ibs", "which this run reads");
    assert_refused("ibislint -o link.txt iss_chip.ibs", "which this run reads");
    assert_refused("ibislint -o .ibislintrc iss_chip.ibs", "which this run reads");
    assert_refused("ibislint -o b --write-baseline ./b iss_chip.ibs", "over the baseline");
    shell("ibislint -o /dev/stdout inline.ibs >> log; ibislint -o /dev/fd/3 inline.ibs 3>> log");
    assert_true(str_starts_with(read_file("log"), "earlier\n0 errors"));
    assert_int_equal(occurrences(read_file("log").start, "0 errors"), 2);
}

static void formats_suit_the_programs_that_read_them(void **state) {
    (void)state;
    shell(
        "mkdir sub && cp \"$CORPUS\"/faulty/demo.ibs sub && sed -i s/in_bfu/ERROR_n/ sub/demo.ibs");
    assert_string_equal(
        shell("ibislint -numbered sub | grep -iE 'error|warning|caution' | cut -c1-8").out,
        "Errors  \nWarnings\n");
    const char *out = shell("ibislint --format github sub").out;
    assert_contains(out, "::sub/demo.ibs:19:8: the model");
    assert_contains(out, "\n2 errors, 3 warnings");
    assert_json_has(shell("ibislint --format gitlab \"$PWD/sub/../sub\"").out,
                    "{'path': 'sub/demo.ibs'}");
    assert_contains(shell("ibislint --format junit --exclude '*' sub").out, "<testcase");
    shell("ibislint --write-baseline b sub");
    assert_json_has(shell("ibislint --baseline b --format sarif sub").out, "{'ruleId': any}");
    assert_json_has(shell("ibislint --baseline b --format sarif --no-suppressed sub").out,
                    "{'results': []}");
}

static void each_junit_test_case_has_its_own_name(void **state) {
    (void)state;
    write_file("a.ibs", str_of("[IBIS Ver] 5.1\n[File Name] a.ibs\n[File Rev] 1\n[Component] C\n"
                               "[Pin] signal_name model_name\n1 A NC\n[End]\n"));
    shell("ibislint --format junit a.ibs | grep -o '<testcase [^>]*' > names");
    assert_true(occurrences(read_file("names").start, "\n") >= 2);
    assert_string_equal(shell("sort names | uniq -d").out, "");
}

static void hiding_findings_does_not_raise_the_quality_level(void **state) {
    (void)state;
    write_with_error("a.ibs");
    Result result = shell("ibislint --quality 1 --ignore pin a.ibs");
    assert_contains(result.out, "level 1 is ruled out");
    assert_int_equal(result.status, 1);
}

static void options_known_from_other_linters_work(void **state) {
    (void)state;
    write_driver("a.ibs", "");
    assert_string_equal(shell("ibislint -q a.ibs").out, "");
    assert_string_equal(shell("ibislint -V").out, shell("ibislint --version").out);
    assert_contains(shell("ibislint -o r.html a.ibs").err, "--format html");
    assert_string_equal(shell("ibislint --format text -o r.html a.ibs").err, "");
    assert_refused("ibislint -output x a.ibs", "did you mean '--output'");
    assert_contains(shell("ibislint --explain e0608").out, "pin/undefined-model");
    assert_contains(shell("ibislint --explain E9140").out, "pin/undefined-model");
    assert_refused("ibislint --explain E8999", "no known rule");
    write_with_error("b.ibs");
    assert_contains(single_spaced(shell("ibislint --statistics .").out),
                    "\n1 error pin/undefined-model\n");
    assert_contains(single_spaced(shell("ibislint --statistics --format json .").err),
                    "1 error pin/undefined-model");
    assert_int_equal(shell("ibislint -q .").status, 1);
}

static void a_folder_run_skips_other_languages_and_says_so(void **state) {
    (void)state;
    write_driver("a.ibs", "");
    shell("printf -- '-- types\\npackage p is\\nend;\\n' > rtl.pkg");
    assert_contains(shell("ibislint .").out, "0 notes in 1 file; 1 skipped as not IBIS");
    assert_int_equal(shell("ibislint rtl.pkg").status, 1);
    assert_int_equal(shell(": > empty.pkg; ibislint .").status, 1);
    assert_int_equal(shell("printf -- '-- x\\n[IBIS Ver] 5.0\\n' > empty.pkg; ibislint .").status,
                     1);
    write_with_error("b.ibs");
    shell("rm empty.pkg; git init -q . && mkdir out && mv b.ibs out && echo out > .gitignore");
    assert_int_equal(shell("ibislint .").status, 1);
    assert_contains(shell("ibislint --gitignore .").out, "1 skipped as ignored by git");
    assert_int_equal(shell("git add -f out && ibislint --gitignore .").status, 1);
}

/* Writes a.ibs with these pins, and with the unused models `first` and `second`. Each of the two
 * lacks its thresholds, which is one warning. */
static void write_pins(const char *pins) {
    static const char input[] = "Model_type Input\nC_comp 1p NA NA\n[Voltage Range] 2 NA NA\n";
    const char *models =
        arena_format(test_arena(), "[Model] first\n%s[Model] second\n%s", input, input);
    write_file("a.ibs", str_of(replaced(driver_file("a.ibs", models), "1 A out\n", pins)));
}

static void a_bus_has_only_the_names_with_its_stem_and_an_index_in_its_range(void **state) {
    (void)state;
    static const struct {
        const char *bus, *signal;
        bool matches;
    } cases[] = {
        {"dq[3:1]", "DQ1", true},  {"dq[3:1]", "DQ<3>", true},  {"dq<1:3>", "DQ_2", true},
        {"dq[3:1]", "DQ0", false}, {"dq[3:1]", "DQ4", false},   {"dq[3:1]", "DM2", false},
        {"dq[3:1]", "DQ", false},  {"dq[3:1]", "DQ2_N", false}, {"dq[3:1", "DQ2", false},
        {"dq[3-1]", "DQ2", false}, {"dq[3:1]x", "DQ2", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_pins(arena_format(test_arena(), "1 %s out\n", cases[i].signal));
        assert_int_equal(shell("ibislint --pin '%s' a.ibs", cases[i].bus).status,
                         cases[i].matches ? 0 : 2);
    }
}

static void a_file_without_readable_pins_is_not_narrowed(void **state) {
    (void)state;
    write_driver("b.ibs", "");
    write_pins("");
    static const char command[] = "ibislint --pin 1 --select model/missing-threshold a.ibs b.ibs";
    const char *out = shell(command).out;
    assert_contains(out, "first");
    assert_contains(out, "second");
    write_pins("1 A first\n");
    out = shell(command).out;
    assert_contains(out, "first");
    assert_lacks(out, "second");
    assert_refused("ibislint --model unheard_of a.ibs", "a '*' matches any part of a name");
}

static void the_pins_of_a_part_are_searched_if_the_board_has_no_match(void **state) {
    (void)state;
    shell("cp \"$CORPUS\"/clean/ebd/* .; sed -i -E 's/^(1 +)[^ ]+/\\1INNER/' chip.ibs");
    assert_int_equal(shell("ibislint --pin INNER board.ebd").status, 0);
    assert_refused("ibislint --pin OUTER board.ebd", "no component has a pin or signal 'OUTER'");
}

/* U1.2 is behind a series part: its net has no pin of the module. */
static void an_inner_net_of_a_module_belongs_to_the_signals_of_its_model(void **state) {
    (void)state;
    static const struct {
        const char *net, *terminal;
        bool is_reached;
    } cases[] = {{"INNER", "", true}, {"INNER", " Aggressor_Only", false}, {"B", "", false}};
    write_pins("1 A first\n2 B second\n");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file(
            "m.emd",
            str_of(arena_format(
                test_arena(),
                "[IBIS Ver] 7.2\n[File Name] m.emd\n[File Rev] 1\n[Begin EMD] M\n"
                "[Number Of EMD Pins] 2\n[EMD Pin List] signal_name signal_type bus_label\n"
                "P1 A\nP2 B\n[End EMD Pin List]\n[EMD Parts]\np a.ibs PART\n[End EMD Parts]\n"
                "[EMD Designator List]\nU1 p\n[End EMD Designator List]\n"
                "[Designator Pin List] signal_name signal_type bus_label\nU1.1 A\nU1.2 %s\n"
                "[End Designator Pin List]\n[EMD Group] g\ns m.ems\n[End EMD Group]\n"
                "[End EMD]\n[End]\n",
                cases[i].net)));
        write_file(
            "m.ems",
            str_of(arena_format(
                test_arena(),
                "[IBIS Ver] 7.2\n[File Name] m.ems\n[File Rev] 1\n[EMD Set] s\n[EMD Model] m\n"
                "File_IBIS-ISS a.iss c\nNumber_of_terminals = 2\n1 Pin_I/O pin_name P1\n"
                "2 Pin_I/O pin_name U1.2%s\n[End EMD Model]\n[End EMD Set]\n[End]\n",
                cases[i].terminal)));
        const char *out =
            shell("ibislint --format gcc --pin P1 --select model/missing-threshold m.emd").out;
        assert_contains(out, "first");
        assert_int_equal(occurrences(out, "second") > 0, cases[i].is_reached);
    }
}

/* The excerpt has 160 characters. If the place is past column 101, it starts 60 before the place.
 */
static void a_long_line_is_shown_around_the_place(void **state) {
    (void)state;
    static const struct {
        int before;
        size_t shown_before, shown_after;
    } cases[] = {{100, 99, 59}, {101, 60, 99}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Text line = {.arena = test_arena()};
        text_add(&line, "|");
        text_repeat(&line, '{', (size_t)cases[i].before - 1);
        text_add(&line, "\t");
        text_repeat(&line, '}', 300);
        text_add(&line, "\n");
        write_driver("a.ibs", text_string(&line));
        const char *out = shell("ibislint --show note --select syntax/tab a.ibs").out;
        assert_int_equal(occurrences(out, "{"), cases[i].shown_before);
        assert_int_equal(occurrences(out, "}"), cases[i].shown_after);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(an_error_in_a_shared_file_fails_all_its_users_but_is_listed_once),
        TEST(globs_follow_gitignore),
        TEST(settings_in_an_unusual_form_work_or_are_reported),
        TEST(a_file_is_excluded_however_it_is_reached),
        TEST(a_waiver_may_follow_a_comment_or_be_above_its_row),
        TEST(a_report_does_not_overwrite_inputs_or_logs),
        TEST(formats_suit_the_programs_that_read_them),
        TEST(each_junit_test_case_has_its_own_name),
        TEST(hiding_findings_does_not_raise_the_quality_level),
        TEST(options_known_from_other_linters_work),
        TEST(a_folder_run_skips_other_languages_and_says_so),
        TEST(a_bus_has_only_the_names_with_its_stem_and_an_index_in_its_range),
        TEST(a_file_without_readable_pins_is_not_narrowed),
        TEST(the_pins_of_a_part_are_searched_if_the_board_has_no_match),
        TEST(an_inner_net_of_a_module_belongs_to_the_signals_of_its_model),
        TEST(a_long_line_is_shown_around_the_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
