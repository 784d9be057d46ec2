/* The structure of Touchstone files. Each case is one edit of a valid file. */
#include "checker/readers/touchstone.h"
#include "tests/support/support.h"

static const char first_version[] = "! remark\n# GHz S MA R 50\n"
                                    "1 0 0 1 0 1 0 0 0\n2 0 0 1 -60 1 -60 0 0 ! remark\n";
static const char second_version[] =
    "[Version] 2.0\n# GHz S MA R 50\n[Number of Ports] 2\n[Two-Port Data Order] 21_12\n"
    "[Number of Frequencies] 2\n[Network Data]\n1 0 0 1 0 1 0 0 0\n2 0 0 1 -60\n1 -60 0 0\n[End]\n";

typedef struct {
    const char *old, *new;
    size_t line;
    const char *says; /* null if the edit is legal */
} Edit;

static Touchstone touchstone_of(const char *text) {
    write_file("a.s2p", str_of(text));
    return touchstone_read(NULL, test_arena(), "a.s2p");
}

static void assert_edits(const char *file, const Edit *edits, size_t count) {
    for (const Edit *edit = edits; edit < edits + count; edit++) {
        Touchstone read = touchstone_of(replaced(file, edit->old, edit->new));
        Text faults = {.arena = test_arena()};
        for (TouchstoneAspect aspect = 0; aspect < TOUCHSTONE_ASPECTS; aspect++)
            if (read.faults[aspect].message)
                text_format(&faults, "%zu: %s\n", read.faults[aspect].line,
                            read.faults[aspect].message);
        if (!edit->says) {
            assert_string_equal(text_string(&faults), "");
            assert_int_equal(read.ports, touchstone_of(file).ports);
            continue;
        }
        assert_contains(text_string(&faults),
                        arena_format(test_arena(), "%zu: %s", edit->line, edit->says));
        assert_int_equal(occurrences(text_string(&faults), "\n"), 1);
    }
}

static void the_structure_of_version_1_is_checked(void **state) {
    (void)state;
    static const Edit edits[] = {
        {"# GHz S MA R 50", "#", 0, NULL},
        {"# GHz S MA R 50", "# r 50 75.0\n# ignored", 0, NULL},
        {"# GHz S MA R 50", "#S R 100 khz RI", 0, NULL},
        {"\n", "\r\n", 0, NULL},
        {"1 0 0 1 0 1", "1e0 -inf .5 +1. 0E-3 1", 0, NULL},
        {"0 0 ! remark\n", "0 0\n1 0.7 0.6 69 0.4\n2 2.7 0.5 -33 0.4\n", 0, NULL},
        {"1 0 0 1 0 1", "1e+0 0 0 1 0 1", 0, NULL},
        {"0 0 ! remark\n", "0 0!remark\n\n\x1a", 0, NULL},
        {"# GHz S MA R 50\n1 0 0 1 0 1 0 0 0\n", "1 0 0 1 0 1 0 0 0\n# GHz\n", 3,
         "the option line must come before"},
        {"# GHz S MA R 50\n", "# GHz 50\n", 2, "the option line cannot have '50'"},
        {"0 0 ! remark\n", "0 0\n3 0.7 0.6 69 0.4\n", 5, "this frequency has 4 values"},
        {"# GHz S MA R 50\n", "", 1, "the option line, which starts with '#', is missing"},
        {"GHz", "THz", 2, "the option line cannot have 'THz'"},
        {"MA", "MA RI", 2, "the option line cannot have 'RI'"},
        {"R 50", "R", 2, "R of the option line has no resistance"},
        {"R 50", "R 50 50 50", 2, "R takes one resistance"},
        {"R 50", "R -50", 2, "the option line cannot have '-50'"},
        {"S MA R 50", "S R 50 75 MA", 2, "R with a resistance for each port must come last"},
        {" S ", " H ", 0, NULL},
        {"\n1 0", "\n-1 0", 3, "the frequency -1 is below zero"},
        {"-60 0 0", "-60", 4, "this frequency has 6 values, but 2 ports need 8"},
        {"1 -60 1", "1 nan 1", 4, "'nan' is not a number"},
        {"1 -60 1", "1 1.2.3 1", 4, "'1.2.3' is not a number"},
        {"1 -60 1", "1 60m 1", 4, "'60m' is not a number"},
        {"\n2 0", "\n1 0", 4, "the frequencies must rise, but 1 follows 1"},
        {"0 0 ! remark\n", "0 0\n1 0.7 0.6 69 0.4\n2 2.7\n", 6,
         "a line of noise data has 5 numbers, not 2"},
        {"! remark\n#", "\xef\xbb\xbf! remark\n#", 0, NULL},
        {"! remark\n#", "remark\n#", 1, "'remark' is not a number"},
        {"\n2 0", "\nx 0", 4, "'x' is not a number"},
        {"1 -60 1", "1 6e 1", 4, "'6e' is not a number"},
        {"1 -60 1", "1 6e+ 1", 4, "'6e+' is not a number"},
        {"1 -60 1", "1 . 1", 4, "'.' is not a number"},
        {"1 -60 1", "1 - 1", 4, "'-' is not a number"},
        {"0 0 ! remark\n", "0 x!remark\n", 4, "'x' is not a number"},
        {"0 0 ! remark\n", "0 xy", 4, "'xy' is not a number"},
        {"R 50", "R 0", 2, "the option line cannot have '0'"},
        {"\n1 0", "\n0 0", 0, NULL},
        {"\n2 0 0 1 -60", "\n2 0 0 1 -60\n", 0, NULL},
        /* Noise data may start at the last frequency. */
        {"0 0 ! remark\n", "0 0\n2 0.7 0.6 69 0.4\n3 2.7 0.5 -33 0.4\n", 0, NULL},
        {"0 0 ! remark\n", "0 0\n1 0.7 0.6 69 0.4\n1 2.7 0.5 -33 0.4\n", 6,
         "the frequencies must rise, but 1 follows 1"},
        /* After a wrong count, the order of the frequencies is not checked. */
        {"-60 0 0 ! remark\n", "-60\n1 0 0 1 0 1 0 0 0\n", 4, "this frequency has 6 values"},
    };
    assert_edits(first_version, edits, COUNT_OF(edits));
}

static void the_keywords_of_version_2_are_checked(void **state) {
    (void)state;
    static const Edit edits[] = {
        {"[Network Data]", "[reference]\n50\n75\n[NETWORK DATA]", 0, NULL},
        {"[Network Data]", "[Begin Information]\n[Any] 1\ntext\n[End Information]\n[Network Data]",
         0, NULL},
        {"[Network Data]", "[Mixed-Mode Order] D1,2\nC1,2\n[Network Data]", 0, NULL},
        {"[Network Data]\n1 0 0 1 0 1 0 0 0\n2 0 0 1 -60\n1 -60",
         "[Matrix Format] Lower\n[Network Data]\n1 0 0 1 0 0 0\n2 0 0 1 -60\n", 0, NULL},
        {"[End]", "[Noise Data]\n1 0.7 0.6 69 0.4\n[End]", 12,
         "[Number of Noise Frequencies] is missing"},
        {"[Network Data]", "[Number of Frequencies] 2\n[Network Data]", 6,
         "[Number of Frequencies] appears twice"},
        {"Frequencies] 2", "Frequencies] 2.5", 5, "[Number of Frequencies] needs a whole number"},
        {"R 50", "R 50 50", 2, "R takes one resistance"},
        {"# GHz S MA R 50\n[Number of Ports] 2\n", "[Number of Ports] 2\n# GHz\n", 3,
         "the option line must come before"},
        {"[Version] 2.0\n", "", 1, "[Version] is missing"},
        {"2.0", "3.0", 1, "[Version] is 2.0 or 2.1, not '3.0'"},
        {"[Number of Ports] 2\n", "", 9, "[Number of Ports] is missing"},
        {"[Two-Port Data Order] 21_12\n", "", 9, "[Two-Port Data Order] is missing"},
        {"[End]\n", "", 9, "[End] is missing"},
        {"[End]\n", "[End]\n3 0\n", 11, "only comments may follow [End]"},
        {"[End]\n", "[Matrix Format] Full\n[End]\n", 10, "[Matrix Format] appears too late"},
        {"[End]\n", "[Finish]\n[End]\n", 10, "'[Finish]' is not a keyword"},
        {"[Network Data]", "[Reference] 50\n[Network Data]", 6,
         "[Reference] has 1 resistances for 2 ports"},
        {"[Network Data]", "[Reference] 50 0\n[Network Data]", 6,
         "[Reference] takes resistances above zero"},
        {"[Network Data]", " [Network Data]", 6, "[Network Data] must start in the first column"},
        {"Ports] 2", "Ports]2", 3, "a space must follow [Number of Ports]"},
        {"[End]", "[End] here", 10, "nothing may follow [End] on its line"},
        {"[Network Data]", "[End Information]\n[Network Data]", 6,
         "[End Information] has no [Begin Information]"},
        {"[Network Data]", "[Mixed-Mode Order] D1,2 S1\n[Network Data]", 6, "[Mixed-Mode Order] "},
        {"[Network Data]", "[Mixed-Mode Order] S1 X2\n[Network Data]", 6,
         "[Mixed-Mode Order] cannot have 'X2'"},
        {"[Network Data]", "[Reference] 50 75\n[Mixed-Mode Order] D1,2 C1,2\n[Network Data]", 7,
         "[Mixed-Mode Order] has 'D1,2', whose ports differ in [Reference]"},
        {"Frequencies] 2", "Frequencies] 3", 5, "[Number of Frequencies] is 3, but the file has 2"},
        {"Frequencies] 2", "Frequencies] 0", 5,
         "[Number of Frequencies] needs a whole number from 1"},
        {"1 -60 0 0\n[End]\n", "", 8, "this frequency has 4 values, but 2 ports need 8"},
        {"\n2 0", "\n0.5 0", 8, "the frequencies must rise"},
        {"[Version] 2.0\n# GHz S MA R 50\n", "# GHz\n[Version] 2.0\n", 2,
         "[Version] must come before everything but comments"},
        {"[Network Data]\n1 0 0 1 0 1 0 0 0\n", "1 0 0 1 0 1 0 0 0\n[Network Data]\n", 6,
         "these numbers come before [Network Data]"},
        {"[Network Data]\n1 0 0 1 0 1 0 0 0\n2 0 0 1 -60\n",
         "1 0 0 1 0 1 0 0 0\n2 0 0 1 -60\n[Network Data]\n", 6,
         "these numbers come before [Network Data]"},
        {"[Network Data]\n", "", 9, "[Network Data] is missing"},
        {"[Network Data]", "[Reference] 50 75", 10, "[Network Data] is missing"},
        {"[End]\n", "[Begin Information]\n", 10, "[Begin Information] appears too late"},
        {"[Network Data]", "[Reference] 50 50 50\n[Network Data]", 6,
         "[Reference] has 3 resistances for 2 ports"},
        {"[Network Data]", "[Reference] 50 5k\n[Network Data]", 6,
         "[Reference] takes resistances above zero, not '5k'"},
        {"[Network Data]", "[Reference] 50 50 ! 75\n[Mixed-Mode Order] D2,1 C1,2\n[Network Data]",
         0, NULL},
        {"Frequencies] 2", "Frequencies] 1e15", 5, "[Number of Frequencies] needs a whole number"},
        {"Frequencies] 2", "Frequencies]", 5, "[Number of Frequencies] needs a whole number"},
        {"21_12", "12_21", 0, NULL},
        {"21_12", "11_22", 4, "[Two-Port Data Order] is 12_21 or 21_12, not '11_22'"},
        {" S ", " G ", 0, NULL},
        {"S MA R 50\n[Number of Ports] 2\n", "H\n[Number of Ports] 2\n[Mixed-Mode Order] S1 S2\n",
         2, "H and G parameters are only for 2 single-ended ports"},
    };
    assert_edits(second_version, edits, COUNT_OF(edits));
}

static void noise_data_of_version_2_is_checked(void **state) {
    (void)state;
    static const Edit edits[] = {
        {"\n1 0.7", "\n2 0.7", 0, NULL},
        {"\n1 0.7", "\n2.1 0.7", 12, "the noise data starts above the highest frequency"},
        {"\n1 0.7", "\n-1 0.7", 12, "the frequency -1 is below zero"},
        {"\n3 2.7", "\n0.5 2.7", 13, "the frequencies must rise, but 0.5 follows 1"},
        {"69 0.4", "69 0.4 0", 12, "a line of noise data has 5 numbers, not 6"},
        {"Noise Frequencies] 2", "Noise Frequencies] 1", 6,
         "[Number of Noise Frequencies] is 1, but the file has 2"},
    };
    const char *file = replaced(second_version, "[Network Data]",
                                "[Number of Noise Frequencies] 2\n[Network Data]");
    file = replaced(file, "[End]", "[Noise Data]\n1 0.7 0.6 69 0.4\n3 2.7 0.5 -33 0.4\n[End]");
    assert_edits(file, edits, COUNT_OF(edits));
}

static const char three_ports[] =
    "[Version] 2.1\n# GHz\n[Number of Ports] 3\n[Number of Frequencies] 1\n"
    "[Mixed-Mode Order] D1,2 C1,2 S3\n[Network Data]\n1 0 0 0 0 0 0\n0 0 0 0 0 0\n0 0 0 0 0 0\n"
    "[End]\n";

static void each_port_has_one_place_in_the_mixed_mode_order(void **state) {
    (void)state;
    static const Edit edits[] = {
        {"D1,2 C1,2 S3", "S2 c3,1 d1,3", 0, NULL},
        {"D1,2 C1,2 S3", "S3 S2 S1", 0, NULL},
        {"[Mixed", "[Reference] 50 50 75\n[Mixed", 0, NULL},
        {"[Mixed", "[Reference] 75 50 50\n[Mixed", 6, "[Mixed-Mode Order] has 'D1,2', whose ports"},
        {"S3", "S4", 5, "[Mixed-Mode Order] cannot have 'S4'"},
        {"S3", "S0", 5, "[Mixed-Mode Order] cannot have 'S0'"},
        {"S3", "S3x", 5, "[Mixed-Mode Order] cannot have 'S3x'"},
        /* This number is 2 to the 64th, plus 3. */
        {"S3", "S18446744073709551619", 5, "[Mixed-Mode Order] cannot have 'S1844"},
        {"D1,2", "X1,2", 5, "[Mixed-Mode Order] cannot have 'X1,2'"},
        {"D1,2", "D4,2", 5, "[Mixed-Mode Order] cannot have 'D4,2'"},
        {"D1,2", "D1,4", 5, "[Mixed-Mode Order] cannot have 'D1,4'"},
        {"D1,2", "D1", 5, "[Mixed-Mode Order] cannot have 'D1'"},
        {"D1,2", "D1,1", 5, "[Mixed-Mode Order] cannot have 'D1,1'"},
        {"S3", "D3,2", 5, "[Mixed-Mode Order] names a port again in 'D3,2'"},
        {"S3", "C1,3", 5, "[Mixed-Mode Order] names a port again in 'C1,3'"},
        {" S3", "", 5, "[Mixed-Mode Order] needs port 3 in an S entry"},
        {" C1,2", "", 5, "[Mixed-Mode Order] needs port 1 in an S entry"},
        {"C1,2 S3", "C1,3", 5, "[Mixed-Mode Order] needs port 1 in an S entry"},
    };
    assert_edits(three_ports, edits, COUNT_OF(edits));
}

static void some_keywords_depend_on_the_number_of_ports(void **state) {
    (void)state;
    static const Edit edits[] = {
        {"[Mixed", "[Two-Port Data Order] 12_21\n[Mixed", 5,
         "[Two-Port Data Order] is only for 2 ports"},
        /* A triangle of 3 ports has 6 entries of two numbers. */
        {"[Network Data]\n1 0 0 0 0 0 0", "[Matrix Format] Upper\n[Network Data]\n1", 0, NULL},
        {"[Network Data]\n1 0 0 0 0 0 0", "[Matrix Format] Full\n[Network Data]\n1", 8,
         "this frequency has 12 values, but 3 ports need 18"},
    };
    assert_edits(three_ports, edits, COUNT_OF(edits));
    const char *noisy = replaced(three_ports, "[Mixed", "[Number of Noise Frequencies] 1\n[Mixed");
    noisy = replaced(noisy, "[End]", "[Noise Data]\n1 0.7 0.6 69 0.4\n[End]");
    assert_contains(touchstone_of(noisy).faults[TOUCHSTONE_KEYWORDS].message,
                    "[Noise Data] is only for 2 ports");
}

static void keywords_out_of_place_are_named(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"1 0 0\n[Version] 2.0\n", "[Version] must come before everything"},
        {"[Version] 2.0\n[Begin Information]\n[End]\n", "has no [End Information]"},
        /* A file that was cut short still lacks what should have come before the cut. */
        {"[Version] 2.0\n#\n[Number of Ports] 1\n", "[Number of Frequencies] is missing"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(touchstone_of(cases[i][0]).faults[TOUCHSTONE_KEYWORDS].message,
                        cases[i][1]);
}

static void the_number_of_ports_is_declared_or_counted(void **state) {
    (void)state;
    static const struct {
        const char *text;
        size_t ports;
    } cases[] = {
        {"#\n1 0 0\n", 1},
        {"#\n1 0 0 0 0\n", 0},
        {first_version, 2},
        {second_version, 2},
        {three_ports, 3},
        {"#\n1 0 0 0 0 0 0\n0 0 0 0 0 0\n0 0 0 0 0 0\n", 3},
        {"#\n1 0 0\n2 0 0 0 0 0 0 0 0\n", 1},
        {"[Number of Ports] 2\n1 0 0\n", 2},
        {"[Number of Ports] 30000\n", 30000},
        {"[Number of Ports] 30001\n", 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(touchstone_of(cases[i].text).ports, cases[i].ports);
}

static void the_extension_gives_a_number_of_ports(void **state) {
    (void)state;
    static const struct {
        const char *name;
        size_t ports;
    } cases[] = {{"a.s2p", 2}, {"A.S12P", 12}, {"a.s1024p", 1024}, {"a.s10240p", 0}, {"a.sp", 0},
                 {"a.y2p", 0}, {"a.s2", 0},    {"2p", 0},          {"p", 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(touchstone_ports_by_name(str_of(cases[i].name)), cases[i].ports);
}

static void hybrid_parameters_need_two_ports(void **state) {
    (void)state;
    assert_null(touchstone_of("# S\n1 0 0\n2 0 0\n").faults[TOUCHSTONE_OPTIONS].message);
    assert_contains(touchstone_of("# G\n1 0 0\n2 0 0\n").faults[TOUCHSTONE_OPTIONS].message,
                    "only for 2 single-ended ports");
}

static void lines_may_end_in_cr_alone(void **state) {
    (void)state;
    Touchstone read = touchstone_of(replaced(first_version, "\n", "\r"));
    assert_true(read.has_cr_line_endings);
    assert_int_equal(read.ports, 2);
    assert_false(touchstone_of(first_version).has_cr_line_endings);
    assert_false(touchstone_of("# GHz").has_cr_line_endings);
    assert_false(touchstone_of("").has_cr_line_endings);
    assert_false(touchstone_of(replaced(first_version, "\n", "\r\r\n")).has_cr_line_endings);
}

/* A file of this size is memory-mapped, and its pages are released as it is read. */
static void a_large_file_is_read_to_its_last_line(void **state) {
    (void)state;
    enum { POINTS = 300000 };
    Text text = {.arena = test_arena()};
    text_add(&text, "# Hz\n");
    for (int point = 0; point < POINTS; point++)
        text_format(&text, "%d 0.123456 -120.5\n", point);
    text_add(&text, "1e9");
    Touchstone read = touchstone_of(text_string(&text));
    assert_int_equal(read.ports, 1);
    assert_int_equal(read.faults[TOUCHSTONE_COUNTS].line, POINTS + 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_structure_of_version_1_is_checked),
        TEST(the_keywords_of_version_2_are_checked),
        TEST(hybrid_parameters_need_two_ports),
        TEST(lines_may_end_in_cr_alone),
        TEST(noise_data_of_version_2_is_checked),
        TEST(each_port_has_one_place_in_the_mixed_mode_order),
        TEST(some_keywords_depend_on_the_number_of_ports),
        TEST(keywords_out_of_place_are_named),
        TEST(the_number_of_ports_is_declared_or_counted),
        TEST(the_extension_gives_a_number_of_ports),
        TEST(a_large_file_is_read_to_its_last_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
