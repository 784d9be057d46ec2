/* The structure of Touchstone files. Each case is one edit of a valid file with 2 ports. */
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
            assert_int_equal(read.ports, 2);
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
    };
    assert_edits(second_version, edits, COUNT_OF(edits));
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
        TEST(the_structure_of_version_1_is_checked), TEST(the_keywords_of_version_2_are_checked),
        TEST(hybrid_parameters_need_two_ports),      TEST(lines_may_end_in_cr_alone),
        TEST(a_large_file_is_read_to_its_last_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
