/* What the HTML report says. tests/integration/ uses it in a browser. */
#include "tests/support/support.h"

/* The report without its style sheet, its script and its tags. */
static const char *words_of(const char *paths) {
    return shell("ibislint --format html %s | sed '/^<style>/,/<.style>/d; /^<script>/,$d' | sed "
                 "'s/<[^>]*>//g'",
                 paths)
        .out;
}

static void a_renamed_download_reads_as_just_that(void **state) {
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
                    "a.ibsPARTNone1.0passed\nb.ibsPARTNone1.01 error failed\n");
    assert_lacks(words_of("b.ibs"), "Largest impact");
}

static void a_finding_has_two_lines_on_each_side(void **state) {
    (void)state;
    write_with_error("a.ibs");
    assert_contains(words_of("a.ibs"), "10 [Pin] signal_name model_name\n11 1 A out\n12 2 B otu\n"
                                       "13 [Model] out\n14 Model_type Output\n");
    assert_lacks(words_of("a.ibs"), "9 C_pkg");
    write_file("a.ibs", str_of("|\t\r\n[IBIS Ver] 5.1\r\n"));
    assert_contains(words_of("a.ibs"), "1 | \n2 [IBIS Ver] 5.1\nHelp");
}

/* 50 ohm from 2 V into 50 ohm gives 1 V. The dot is the waveform's value on either side of that. */
static void a_plot_names_each_of_its_marks(void **state) {
    (void)state;
    static const char *const ends[][2] = {{"0.8", "0.8 V"}, {"1.2", "1.2 V"}};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        write_driver("a.ibs", arena_format(test_arena(),
                                           "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n0 0 "
                                           "NA NA\n1n %s NA NA\n2n %s NA NA\n",
                                           ends[i][0], ends[i][0]));
        const char *words = words_of("--select dc/endpoint-mismatch a.ibs");
        assert_contains(words,
                        arena_format(test_arena(), " typ  min  max  waveform: %s ", ends[i][1]));
        assert_contains(words, " I-V tables: 1 V ");
        assert_contains(words, " load line of 50 ohm to 0 V");
    }
}

static void executables_and_parameters_are_described(void **state) {
    (void)state;
    const char *words = words_of("\"$CORPUS/faulty/ami\"");
    assert_contains(words, "executable elf64.so 64-bit ELF\n");
    assert_contains(words, "parameter AMI_Version Info String, Value");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_renamed_download_reads_as_just_that),    TEST(several_files_get_a_table_of_verdicts),
        TEST(a_finding_has_two_lines_on_each_side),     TEST(a_plot_names_each_of_its_marks),
        TEST(executables_and_parameters_are_described),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
