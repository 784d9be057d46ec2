/* .ibislintrc, --exclude and waiver comments. */
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

static void write_config(const char *path, const char *text) {
    write_file(path, str_of(text));
}

static void the_nearest_file_wins_and_the_command_line_overrides_it(void **state) {
    (void)state;
    shell("mkdir -p own/deep other");
    write_with_warning("own/deep/a.ibs");
    write_with_warning("other/a.ibs");
    write_config(".ibislintrc", "# strict\r\nfail-on = warning ; for all\r\n");
    write_config("other/.ibislintrc", "show = note\n");
    assert_int_equal(shell("ibislint own").status, 1);
    assert_int_equal(shell("cd own/deep && ibislint a.ibs").status, 1);
    assert_int_equal(shell("ibislint other").status, 0);
    assert_int_equal(shell("ibislint --fail-on error own").status, 0);
    assert_int_equal(shell("ibislint --no-config own").status, 0);
    assert_int_equal(shell("ibislint --config .ibislintrc other").status, 1);
}

static void a_section_applies_to_the_paths_that_match(void **state) {
    (void)state;
    shell("mkdir -p vendor/ti own");
    write_with_warning("vendor/ti/a.ibs");
    write_with_warning("own/a.ibs");
    write_config(".ibislintrc", "fail-on = warning\nformat = gcc\n[vendor/**]\nfail-on = error\n");
    assert_int_equal(shell("ibislint vendor").status, 0);
    assert_int_equal(shell("cd vendor/ti && ibislint a.ibs").status, 0);
    assert_int_equal(shell("ibislint own vendor").status, 1);
    assert_lacks(shell("ibislint own").out, "in 1 file");
}

static void select_on_the_command_line_overrides_ignore_in_the_file(void **state) {
    (void)state;
    write_with_warning("a.ibs");
    write_config(".ibislintrc", "\xef\xbb\xbfignore = order\n");
    assert_contains(shell("ibislint a.ibs").out, "0 warnings");
    assert_contains(shell("ibislint --select order/magnitude a.ibs").out, "1 warning");
}

static void a_rule_overrides_its_family_and_an_option_overrides_the_file(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"", "--select order/magnitude --ignore order", "0 errors, 1 warning"},
        {"", "--select order/magnitude --ignore order,order/magnitude", "0 errors, 0 warnings"},
        {"", "--select order/magnitude --ignore order/magnitude,order", "0 errors, 0 warnings"},
        {"select = order/magnitude\n", "--ignore order", "0 errors, 0 warnings"},
        {"", "--severity order/magnitude=error,order=note", "1 error, 0 warnings"},
        {"", "--severity order=note,order/magnitude=error", "1 error, 0 warnings"},
        {"", "--severity order=note,order=error", "1 error, 0 warnings"},
        {"severity = order/magnitude=note\n", "--severity order=error", "1 error, 0 warnings"},
    };
    write_with_warning("a.ibs");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_config(".ibislintrc", cases[i][0]);
        assert_contains(shell("ibislint %s a.ibs", cases[i][1]).out, cases[i][2]);
    }
}

static void a_mistake_in_the_file_is_an_error_with_its_line(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"\nfail_on = warning\n", ".ibislintrc:2: unknown key 'fail_on'; did you mean 'fail-on'?"},
        {"ignore = syntax/tabs\n", "did you mean 'syntax/tab'?"},
        {"fail-on warning\n", "expected 'key = value'"},
        {"output = elsewhere\n", "only on the command line"},
        {"[*.ibs]\nformat = json\n", "before any section"},
        {"baseline = gone.txt\n", "cannot read the baseline"},
    };
    write_driver("a.ibs", "");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_config(".ibislintrc", cases[i][0]);
        assert_refused("ibislint a.ibs", cases[i][1]);
    }
    assert_refused("ibislint --config gone a.ibs", "cannot read the configuration");
}

static void excluded_files_are_skipped_even_when_named(void **state) {
    (void)state;
    shell("mkdir old");
    write_with_error("old/a.ibs");
    write_driver("b.ibs", "");
    assert_int_equal(shell("ibislint old/a.ibs b.ibs").status, 1);
    assert_int_equal(shell("ibislint --exclude 'old/**' old/a.ibs b.ibs").status, 0);
    assert_int_equal(shell("ibislint --exclude 'a.ib?' .").status, 0);
    assert_int_equal(shell("ibislint --exclude '/*.ibs' .").status, 1);
    write_config(".ibislintrc", "exclude = old\n");
    assert_int_equal(shell("ibislint old/a.ibs").status, 0);
}

static Result with_edit(const char *old, const char *new, const char *options) {
    write_with_warning("a.ibs");
    write_file("a.ibs", str_of(replaced(read_file("a.ibs").start, old, new)));
    return shell("ibislint --fail-on warning %s a.ibs", options);
}

static void a_waiver_covers_its_line_the_next_keyword_or_the_file(void **state) {
    (void)state;
    assert_int_equal(with_edit("0.05", "0.05 | ibislint: ignore order/magnitude", "").status, 0);
    assert_int_equal(with_edit("[Package]", "| ibislint: ignore order\n[Package]", "").status, 0);
    assert_int_equal(with_edit("[Component]", "| ibislint: ignore order\n[Component]", "").status,
                     0);
    assert_int_equal(with_edit("[End]", "| ibislint: ignore-file order\n[End]", "").status, 0);
    assert_int_equal(
        with_edit("[Package]", "[Comment Char] #_char\n# ibislint: ignore order\n[Package]", "")
            .status,
        0);
    const char *out = with_edit("[Model]", "| ibislint: ignore order\n[Model]", "").out;
    assert_contains(out, "[order/magnitude]");
    assert_contains(out, "[waiver/unused]");
}

static void in_an_ami_file_a_waiver_covers_the_next_branch(void **state) {
    (void)state;
    const char *faulty = replaced(read_file(project_path("corpus/clean/ami/demo_tx.ami")).start,
                                  "(Range 1.0 0.5", "(Range 1.5 0.5");
    write_file("a.ami", str_of(replaced(faulty, "(ffe", "| ibislint: ignore ami\n    (ffe")));
    assert_contains(shell("ibislint a.ami").out,
                    "0 errors, 0 warnings, 0 notes in 1 file; 1 waived");
    write_file("a.ami", str_of(replaced(faulty, "(-1 ", "| ibislint: ignore ami\n      (-1 ")));
    assert_int_equal(shell("ibislint a.ami").status, 1);
}

static void waived_findings_are_counted_and_keep_their_reason(void **state) {
    (void)state;
    const char *waiver = "0.05 | ibislint: ignore order -- as measured";
    assert_contains(with_edit("0.05", waiver, "").out, "1 waived");
    assert_json_has(with_edit("0.05", waiver, "--format json").out, "{'reason': 'as measured'}");
    assert_json_has(with_edit("0.05", waiver, "--format sarif").out,
                    "{'justification': 'as measured'}");
    assert_int_equal(with_edit("0.05", waiver, "--ignore order").status, 0);
}

static void the_narrowest_waiver_gives_the_reason(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"| ibislint: ignore-file order -- wide\n", " | ibislint: ignore order -- near", "near"},
        {"| ibislint: ignore order -- block\n", "\n| ibislint: ignore-file order -- wide", "block"},
        {"| ibislint: ignore-file order -- first\n", "\n| ibislint: ignore-file order -- last",
         "first"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *out = with_edit("[Package]\nR_pkg 0.1 0.2 0.05",
                                    arena_format(test_arena(), "%s[Package]\nR_pkg 0.1 0.2 0.05%s",
                                                 cases[i][0], cases[i][1]),
                                    "--format json")
                              .out;
        assert_json_has(out, arena_format(test_arena(), "{'reason': '%s'}", cases[i][2]));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_nearest_file_wins_and_the_command_line_overrides_it),
        TEST(a_section_applies_to_the_paths_that_match),
        TEST(a_rule_overrides_its_family_and_an_option_overrides_the_file),
        TEST(the_narrowest_waiver_gives_the_reason),
        TEST(select_on_the_command_line_overrides_ignore_in_the_file),
        TEST(a_mistake_in_the_file_is_an_error_with_its_line),
        TEST(excluded_files_are_skipped_even_when_named),
        TEST(a_waiver_covers_its_line_the_next_keyword_or_the_file),
        TEST(in_an_ami_file_a_waiver_covers_the_next_branch),
        TEST(waived_findings_are_counted_and_keep_their_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
