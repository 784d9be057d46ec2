/* Reads small recordings, as tables of text and as rawfiles. */
#include "checker/golden/recording.h"
#include "tests/support/support.h"

#include <math.h>

#define ROWS "0,1,10\n1e-3,2,20\n2e-3,4,40\n"
#define SPACED_ROWS "0 1 10\n1e-3 2 20\n2e-3 4 40\n"

static Recording read_bytes(Str bytes, const char *near) {
    return recording_read(test_arena(), arena_str(test_arena(), bytes),
                          (Str[]){str_of(near), str_of("")});
}

static const char *problem_of(const char *text, const char *near) {
    const char *problem = read_bytes(str_of(text), near).problem;
    return problem ? problem : "";
}

static void assert_last_of_three(Recording recording, double time, double voltage) {
    assert_string_equal(recording.problem ? recording.problem : "", "");
    assert_int_equal(recording.at[0].count, 3);
    assert_int_equal(recording.at[1].count, 0);
    assert_near(recording.at[0].x[2], time, 1e-9 * time);
    assert_near(recording.at[0].y[2], voltage, 1e-9);
}

static void a_column_is_found_by_its_name_or_number(void **state) {
    (void)state;
    static const struct {
        const char *text, *wanted;
        double voltage;
    } cases[] = {
        {ROWS, "3", 40},
        {ROWS, "3 - 2", 36},
        {"t,3,b\n" ROWS, "3", 4},
        {"t,v(a),a\n" ROWS, "a", 40},
        {"t,a,b\n" ROWS, "v(b)", 40},
        {"t,i(a),v(a)\n" ROWS, "a", 40},
        {"t,v(ab,v(a)\n" ROWS, "a", 40},
        {"t,a-b,c\n" ROWS, "c-a-b", 36},
        {"t,a-b,c\n" ROWS, "a-b-c", -36},
        {"t,v(mV),b\n" ROWS, "mV", 4},
        {"t,v(a) (mV),b\n" ROWS, "a", 4e-3},
        {"t,a(mV),b\n" ROWS, "a", 4e-3},
        {"t,a/mV,b\n" ROWS, "a/mV", 4e-3},
        {"t,a,b\ns,mV,V\n" ROWS, "a", 4e-3},
        {"t a b\n(s) (mV) (V)\n" SPACED_ROWS, "a", 4e-3},
        {"t a [mV] b\n" SPACED_ROWS, "a", 4e-3},
        {"t a b\n0\t1\t10\n1e-3\t2\t20\n2e-3\t4\t40\n", "b", 40},
        {"#t,#a,b\n" ROWS, "#a", 4},
        {"t,a\n" ROWS, "a", 4},
        {"t,a,b,remark\n" ROWS, "b", 40},
        {"t,a,b\nx,x,x\nx,x,x\n" ROWS, "b", 40},
        /* Words before the time, and a setting above the data. */
        {"x,0,1\nx,1e-3,2\nx,2e-3,4\n", "3", 4},
        {"Points,3,1,1,1\nt,a,b\n" ROWS, "b", 40},
        {"3,points\nt,a,b\n" ROWS, "b", 40},
        /* A repeated time, an empty cell, repeated headings and an unused cell are left out. */
        {ROWS "2e-3,5,50\n", "2", 4},
        {ROWS "3e-3,,50\n", "2", 4},
        {ROWS "3e-3,5\n", "3", 40},
        {"t,a,b\n0,1,10\nt,a,b\n1e-3,2,20\n2e-3,4,high", "a", 4},
        /* A voltage may equal the time in one row. */
        {"0,1\n1e-3,1e-3\n2e-3,4\n", "2", 4},
        {"0,1\n1e-3,2\n2e-3,2e-3\n", "2", 2e-3},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_last_of_three(read_bytes(str_of(cases[i].text), cases[i].wanted), 2e-3,
                             cases[i].voltage);
}

static void a_missing_column_is_reported_with_those_that_exist(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {ROWS, "4", "has no column '4'; its 3 columns have no names"},
        {ROWS, "0", "has no column '0'"},
        {ROWS, "2.5", "has no column '2.5'"},
        {ROWS, "2V", "has no column '2V'"},
        {ROWS, "2-x", "has no column '2-x'"},
        {"t,,b\n" ROWS, "a", "of its 3 columns, 1 is 't', 3 is 'b'"},
        {"(s),(V),(V)\n" ROWS, "a", "have no names"},
        /* Headings are within three rows of the data, and only the last may have another width. */
        {"t,a,b\nx,x,x\nx,x,x\nx,x,x\n" ROWS, "a", "1 is 'x'"},
        {"t,a\nx,y,z\n" ROWS, "a", "1 is 'x'"},
        {"t a\n" SPACED_ROWS, "a", "have no names"},
        {"title\n" ROWS, "a", "have no names"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(problem_of(cases[i][0], cases[i][1]), cases[i][2]);
    const char *wide = problem_of("a,b,c,d,e,f,g,h,i,j,k,l,m\n0,0,0,0,0,0,0,0,0,0,0,0,0\n", "z");
    assert_contains(wide, "12 is 'l'");
    assert_lacks(wide, "13 is");
}

static void a_recording_is_shorter_than_a_second_and_below_a_megavolt(void **state) {
    (void)state;
    assert_string_equal(problem_of("5,0\n5.5,1\n5.99,999999\n", "2"), "");
    assert_contains(problem_of("5,0\n5.5,1\n6.01,1\n", "2"), "lasts 1.01 s");
    assert_contains(problem_of("0,0\n0.1,-1000001\n0.2,1\n", "2"), "no usable value at line 2");
    assert_string_equal(problem_of("", "2"), "is empty");
}

static const char transient[] = "Title: x\nPlotname: Transient Analysis\nFlags: real\n"
                                "No. Variables: 2\nNo. Points: 3\n"
                                "Variables:\n\t0\ttime\ttime\n\t1\tv(a)\tvoltage\n"
                                "Values:\n0 0 1\n1 1e-3 2\n2 2e-3 4\n";

static void a_damaged_rawfile_is_refused(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"Variables: 2", "Variables: 3", "counts are wrong"},
        {"No. Points: 3\n", "", "counts are wrong"},
        {"Points: 3", "Points: -3", "counts are wrong"},
        {"2\nNo. Points: 3\nVariables:\n\t0\ttime\ttime\n\t1\tv(a)\tvoltage", "0\nNo. Points: 3",
         "counts are wrong"},
        {"Points: 3", "Points: 0", "its header counts no points"},
        {"v(a)", "v(b)", "has no column 'a'"},
        {"2 2e-3", "2 0", "goes back in time at point 3"},
        {"1e-3 2", "1e-3 x", "no usable value at point 2"},
        {"1 1e-3", "1 x", "no usable value at point 2"},
        {"time\ttime\n\t1\tv(a)\tvoltage", "v(a)\tvoltage\n\t1\ttime\ttime", "no transient"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(problem_of(replaced(transient, cases[i][0], cases[i][1]), "a"),
                        cases[i][2]);
}

static void a_rawfile_is_known_by_its_title_and_a_plot_name_or_date(void **state) {
    (void)state;
    assert_last_of_three(read_bytes(str_of(transient), "a"), 2e-3, 4);
    assert_last_of_three(read_bytes(str_of(replaced(transient, "Plotname", "Date")), "a"), 2e-3, 4);
    assert_last_of_three(read_bytes(str_of("Title: x\n" ROWS), "2"), 2e-3, 4);
    assert_last_of_three(read_bytes(str_of("Scope\nDate: today\n" ROWS), "2"), 2e-3, 4);
    Text wide = {.arena = test_arena()};
    text_add(&wide, "\xff\xfe");
    for (const char *c = transient; *c; c++)
        text_add_str(&wide, (Str){(char[]){*c, 0}, 2});
    assert_contains(read_bytes(text_str(&wide), "a").problem, "a rawfile in UTF-16");
}

/* A binary plot with one point of `numbers` numbers. */
static Text plot_of_frequency(const char *name, const char *flags, size_t numbers) {
    Text text = {.arena = test_arena()};
    text_format(&text,
                "Title: complex filter\nPlotname: %s\nFlags: %s\nNo. Variables: 1\nNo. Points: 1\n"
                "Variables:\n\t0\tfrequency\tfrequency\nBinary:\n",
                name, flags);
    for (size_t i = 0; i < numbers * sizeof(double); i++)
        text_add(&text, "@");
    return text;
}

static void other_plots_before_the_transient_are_skipped(void **state) {
    (void)state;
    Text plots[] = {plot_of_frequency("AC", "complex", 2), plot_of_frequency("Noise", "real", 1)};
    const char *ac = text_string(&plots[0]);
    const char *noise = text_string(&plots[1]);
    const char *empty = replaced(replaced(noise, "Points: 1", "Points: 0"), "@", "");
    const char *all = arena_format(test_arena(), "%s%s%s%s", ac, empty, noise, transient);
    assert_last_of_three(read_bytes(str_of(all), "a"), 2e-3, 4);
    assert_contains(problem_of(arena_format(test_arena(), "%s%s\n\n", ac, noise), "a"),
                    "has no transient analysis, only 'AC'");
    Text half = plot_of_frequency("AC", "complex", 1);
    assert_contains(problem_of(text_string(&half), "a"), "it has 0 of its 1 points");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_column_is_found_by_its_name_or_number),
        TEST(a_missing_column_is_reported_with_those_that_exist),
        TEST(a_recording_is_shorter_than_a_second_and_below_a_megavolt),
        TEST(a_damaged_rawfile_is_refused),
        TEST(a_rawfile_is_known_by_its_title_and_a_plot_name_or_date),
        TEST(other_plots_before_the_transient_are_skipped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
