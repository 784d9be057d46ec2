/* What the HTML report says. tests/integration/ uses it in a browser. */
#include "tests/support/html_reader.h"
#include "tests/support/support.h"

static const char *report_on(const char *arguments) {
    return shell("ibislint --format html %s", arguments).out;
}

static const char *words_of(const char *arguments) {
    return html_text(report_on(arguments));
}

static void the_summary_says_when_the_only_error_is_a_renamed_file(void **state) {
    (void)state;
    write_file("a (1).ibs", str_of(driver_file("a.ibs", "")));
    assert_contains(words_of("'a (1).ibs'"), "Failed. The only error is a file name that differs");
    write_file("b.ibs", str_of(replaced(driver_file("a.ibs", ""), "1 A out", "1 A otu")));
    assert_lacks(words_of("b.ibs"), "The only error");
}

static void several_files_get_a_table_of_verdicts(void **state) {
    (void)state;
    write_driver("a.ibs", "");
    write_with_error("b.ibs");
    assert_contains(words_of("a.ibs b.ibs"),
                    "\n| a.ibs | PART | None | 1.0 | | | passed "
                    "\n| b.ibs | PART | None | 1.0 | 1 error | | failed \n");
    assert_lacks(words_of("b.ibs"), "Largest impact");
}

static void a_finding_shows_two_source_lines_before_and_after(void **state) {
    (void)state;
    write_with_error("a.ibs");
    assert_contains(words_of("a.ibs"), "10 [Pin] signal_name model_name\n11 1 A out\n12 2 B otu\n"
                                       "13 [Model] out\n14 Model_type Output\n");
    assert_lacks(words_of("a.ibs"), "9 C_pkg");
    write_file("a.ibs", str_of("|\t\r\n[IBIS Ver] 5.1\r\n"));
    assert_contains(words_of("a.ibs"), "1 | \n2 [IBIS Ver] 5.1\nHelp");
}

/* The driver gives 1 V into 50 ohm to ground, and the waveform ends below or above that. On the
 * load line, the current into the pin is -V / 50 ohm. */
static void a_plot_shows_each_mark_at_its_value(void **state) {
    (void)state;
    static const double ends[] = {0.8, 1.2};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        double end = ends[i];
        write_driver("a.ibs", arena_format(test_arena(),
                                           "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n"
                                           "0 0 NA NA\n1n %g NA NA\n2n %g NA NA\n",
                                           end, end));
        const char *html = report_on("--select dc/endpoint-mismatch a.ibs");
        const char *mark = arena_format(test_arena(), "waveform: %g V", end);
        const char *plot = "Combined curve, high state";
        assert_contains(html_text(html), arena_format(test_arena(), " typ min max %s ", mark));
        assert_true(plot_shows(html, plot, mark, end, -end / 50));
        assert_false(plot_shows(html, plot, mark, 1, -0.02));
        assert_true(plot_shows(html, plot, "I-V tables: 1 V", 1, -0.02));
        assert_true(plot_shows(html, plot, "typ", 1, -0.02));
        assert_true(plot_shows(html, plot, "load line of 50 ohm to 0 V", 0.5, -0.01));
        assert_true(plot_shows(html, plot, "load line of 50 ohm to 0 V", 1.5, -0.03));
    }
}

static void executables_and_parameters_are_described(void **state) {
    (void)state;
    const char *words = words_of("\"$CORPUS/faulty/ami\"");
    assert_contains(words, "executable elf64.so 64-bit ELF ");
    assert_contains(words, "parameter AMI_Version Info String, Value");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_summary_says_when_the_only_error_is_a_renamed_file),
        TEST(several_files_get_a_table_of_verdicts),
        TEST(a_finding_shows_two_source_lines_before_and_after),
        TEST(a_plot_shows_each_mark_at_its_value),
        TEST(executables_and_parameters_are_described),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
