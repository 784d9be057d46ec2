/* Command-line options, inputs and exit statuses. */
#include "checker/cli/options.h"
#include "tests/support/support.h"

static void the_status_follows_fail_on(void **state) {
    (void)state;
    write_driver("ok.ibs", "");
    write_with_warning("w.ibs");
    write_with_error("e.ibs");
    assert_int_equal(shell("ibislint --fail-on note ok.ibs").status, 0);
    assert_int_equal(shell("ibislint w.ibs").status, 0);
    assert_int_equal(shell("ibislint --fail-on warning w.ibs").status, 1);
    assert_int_equal(shell("ibislint e.ibs").status, 1);
    assert_int_equal(shell("ibislint --fail-on=never e.ibs").status, 0);
    assert_int_equal(shell("ibislint --show error --fail-on warning w.ibs").status, 1);
}

static void a_finding_shows_its_location_message_and_help(void **state) {
    (void)state;
    write_with_error("e.ibs");
    assert_string_equal(shell("ibislint e.ibs").out,
                        "e.ibs:12:5: error: the model 'otu' is not defined [pin/undefined-model]\n"
                        "  12 | 2 B otu\n"
                        "     |     ^~~\n"
                        "  help: did you mean 'out'?\n\n"
                        "1 error, 0 warnings, 0 notes in 1 file\n");
}

static void rules_can_be_selected_ignored_and_given_another_severity(void **state) {
    (void)state;
    write_with_warning("w.ibs");
    write_with_error("e.ibs");
    assert_contains(shell("ibislint --select order .").out, "0 errors, 1 warning");
    assert_contains(shell("ibislint --ignore order/magnitude,dc .").out, "1 error, 0 warnings");
    assert_contains(shell("ibislint --severity order=error .").out, "2 errors");
    assert_int_equal(shell("ibislint --severity pin/undefined-model=warning .").status, 0);
    assert_lacks(shell("ibislint --show error .").out, "order/magnitude");
}

static void usage_errors_are_explained(void **state) {
    (void)state;
    write_driver("a.ibs", "");
    assert_refused("ibislint", "no file to check");
    assert_refused("ibislint --formt json a.ibs", "did you mean '--format'?");
    assert_refused("ibislint --format jsno a.ibs", "did you mean 'json'?");
    assert_refused("ibislint --ignore syntax/tabs a.ibs", "did you mean 'syntax/tab'?");
    assert_refused("ibislint --severity dc a.ibs", "severity cannot be");
    assert_refused("ibislint a.ibs --format", "needs a value");
    assert_refused("ibislint --fix=yes a.ibs", "takes no value");
    assert_refused("ibislint --fix --diff a.ibs", "exclude each other");
    assert_refused("ibislint -j0 a.ibs", "jobs cannot be");
    assert_refused("ibislint -x a.ibs", "unknown option");
    assert_refused("ibislint --quality 5 a.ibs", "quality cannot be");
    assert_refused("ibislint --fix - < a.ibs", "not standard input");
    assert_refused("ibislint -o a.ibs .", "written over the IBIS file");
}

static void one_bad_path_does_not_stop_the_others(void **state) {
    (void)state;
    write_with_error("e.ibs");
    Result result = shell("mkdir empty; ibislint gone.ibs empty e.ibs");
    assert_contains(result.err, "gone.ibs: No such file");
    assert_contains(result.err, "empty: no IBIS file");
    assert_contains(result.out, "pin/undefined-model");
    assert_int_equal(result.status, 2);
}

static void folders_are_searched_in_order_for_any_spelling_of_the_extension(void **state) {
    (void)state;
    shell("mkdir -p lib/sub lib/.git; echo text > lib/readme.txt; : > lib/.git/x.ibs; : > "
          "lib/._b.ibs");
    write_file("lib/PART.IBS", str_of(driver_file("part.ibs", "")));
    write_file("lib/sub/part.ibis", str_of(driver_file("part.ibs", "")));
    write_with_warning("lib/b.ibs");
    Result result = shell("ibislint --format gcc --show note lib | cut -d: -f1");
    assert_string_equal(result.out, "lib/PART.IBS\nlib/b.ibs\nlib/sub/part.ibis\n");
    assert_int_equal(shell("ibislint lib").status, 0);
}

static void standard_input_is_checked_under_its_given_name(void **state) {
    (void)state;
    write_with_error("e.ibs");
    assert_contains(shell("cat e.ibs | ibislint -").out, "<stdin>:12:5: error");
    assert_lacks(shell("cat e.ibs | ibislint -").out, "file-name");
    assert_contains(shell("cat e.ibs | ibislint --stdin-name other.ibs -").out,
                    "other.ibs:2:13: error");
    assert_int_equal(shell("cat \"$CORPUS/clean/lvds.ibs\" | ibislint -").status, 0);
    assert_int_equal(
        shell("ibislint --stdin-name x.ami - < \"$CORPUS/clean/ami/demo_tx.ami\"").status, 0);
}

static void a_file_reached_twice_is_reported_once(void **state) {
    (void)state;
    shell("cp \"$CORPUS\"/clean/pkg/sections.* . && echo '[Nonsense]' >> sections.pkg");
    const char *out = shell("ibislint --format gcc sections.ibs ./sections.pkg sections.pkg .").out;
    assert_int_equal(occurrences(out, "sections.pkg:"), 1);
    assert_contains(shell("ibislint sections.ibs").out, "sections.pkg:");
}

static void threads_do_not_change_the_output(void **state) {
    (void)state;
    const char *alone = shell("ibislint -j 1 --format json \"$CORPUS\"").out;
    assert_true(json_number(alone, "errors") > 100);
    for (int round = 0; round < 3; round++)
        assert_string_equal(shell("ibislint -j 8 --format json \"$CORPUS\"").out, alone);
}

static void colour_is_for_terminals_unless_asked_for(void **state) {
    (void)state;
    write_with_error("e.ibs");
    assert_lacks(shell("ibislint e.ibs").out, "\033[");
    assert_contains(shell("ibislint --color always e.ibs").out, "\033[");
    assert_contains(shell("TERM=xterm script -qec 'ibislint e.ibs' /dev/null").out, "\033[");
    assert_lacks(shell("TERM=xterm NO_COLOR=1 script -qec 'ibislint e.ibs' /dev/null").out,
                 "\033[");
}

static void version_list_rules_and_explain_print_their_information(void **state) {
    (void)state;
    assert_contains(shell("ibislint --version").out, "ibislint 0.");
    assert_contains(shell("ibislint --list-rules").out, "dc/endpoint-mismatch");
    assert_contains(shell("ibislint --explain dc/endpoint-mismatch").out, "1503");
    assert_contains(shell("ibislint --explain mono").out, "mono/combined-curve");
    assert_refused("ibislint --explain dc/endpoint-mismach",
                   "did you mean 'dc/endpoint-mismatch'?");
}

static void every_option_is_in_the_help_the_manual_and_the_man_page(void **state) {
    (void)state;
    const char *help = shell("ibislint --help").out;
    const char *usage = read_file(project_path("docs/usage.md")).start;
    const char *man_page = replaced(read_file(project_path("docs/ibislint.1")).start, "\\-", "-");
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        const char *option = arena_format(test_arena(), "--%s", options[id].name);
        assert_contains(help, option);
        assert_contains(usage, option);
        assert_contains(man_page, option);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_status_follows_fail_on),
        TEST(a_finding_shows_its_location_message_and_help),
        TEST(rules_can_be_selected_ignored_and_given_another_severity),
        TEST(usage_errors_are_explained),
        TEST(one_bad_path_does_not_stop_the_others),
        TEST(folders_are_searched_in_order_for_any_spelling_of_the_extension),
        TEST(standard_input_is_checked_under_its_given_name),
        TEST(a_file_reached_twice_is_reported_once),
        TEST(threads_do_not_change_the_output),
        TEST(colour_is_for_terminals_unless_asked_for),
        TEST(version_list_rules_and_explain_print_their_information),
        TEST(every_option_is_in_the_help_the_manual_and_the_man_page),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
