/* Reading IBIS numbers. */
#include "grammar/number.h"
#include "tests/support/support.h"

#include <stdlib.h>

static double read(const char *word) {
    return number_of(str_of(word));
}

static void scale_letters_multiply_and_units_do_not(void **state) {
    (void)state;
    static const struct {
        const char *word;
        double value;
    } cases[] = {
        {"1T", 1e12},   {"2GHz", 2e9},  {"3Mohm", 3e6}, {"4.7k", 4700}, {"5mA", 5e-3},
        {"6uF", 6e-6},  {"7nH", 7e-9},  {"8pF", 8e-12}, {"9fF", 9e-15}, {"3.3V", 3.3},
        {"50Ohms", 50}, {"-.5", -0.5},  {"+5.", 5},     {"1e3mV", 1},   {"1.0PF", 1},
        {"4.7K", 4.7},  {"1meg", 1e-3}, {"5MA", 5e6},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_near(read(cases[i].word), cases[i].value, 0);
}

static void a_word_that_is_not_a_finite_number_is_unknown(void **state) {
    (void)state;
    static const char *const words[] = {
        "",       "-",    ".",   "nan",   "inf", "1e999", "-1e999",
        "1e308k", "0x10", "1,5", "1.2.3", "NA",  "e5",    "1e99999999999999999999"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        assert_false(is_known(read(words[i])));
}

static void add_digits(Text *text, Random *random, unsigned count) {
    while (count--)
        text_add_char(text, (char)('0' + random_below(random, 10)));
}

static void conversion_equals_strtod_to_the_last_bit(void **state) {
    (void)state;
    static const struct {
        const char *letters;
        int exponent;
    } scales[] = {{"", 0},   {"V", 0},   {"G", 9},   {"k", 3},  {"mA", -3},
                  {"u", -6}, {"ns", -9}, {"p", -12}, {"f", -15}};
    Random random = {1};
    for (int round = 0; round < 100000; round++) {
        Text digits = {.arena = test_arena()};
        unsigned most = round % 8 ? 9 : 30;
        text_add(&digits, random_below(&random, 2) ? "-" : "");
        add_digits(&digits, &random, 1 + random_below(&random, most));
        text_add(&digits, random_below(&random, 4) ? "." : "");
        add_digits(&digits, &random, random_below(&random, most));
        int exponent = round % 16 ? (int)random_below(&random, 50) - 25
                                  : (int)random_below(&random, 590) - 360;
        unsigned scale = random_below(&random, COUNT_OF(scales));
        const char *mantissa = text_string(&digits);
        double expected = strtod(
            arena_format(test_arena(), "%se%d", mantissa, exponent + scales[scale].exponent), NULL);
        const char *word =
            arena_format(test_arena(), "%se%d%s", mantissa, exponent, scales[scale].letters);
        if (read(word) != expected)
            fail_msg("%s is read as %.17g, not %.17g", word, read(word), expected);
    }
}

static void a_misleading_letter_is_reported_with_the_value_as_read(void **state) {
    (void)state;
    write_file("a.ibs", str_of(replaced(driver_file("a.ibs", ""), "R_pkg 0.1", "R_pkg 1meg")));
    assert_contains(shell("ibislint a.ibs").out,
                    "warning: '1meg' is read as 1 mohm [syntax/scale-letter]");
}

static void overflow_and_nan_are_findings_in_a_table_too(void **state) {
    (void)state;
    static const char *const rows[] = {"4 1e999 80mA", "4 nan 80mA", "1e999 80mA 80mA",
                                       "4 inf 80mA"};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        write_file("a.ibs", str_of(replaced(driver_file("a.ibs", ""), "4 80mA 80mA", rows[i])));
        Result result = shell("ibislint --format gcc --show note a.ibs");
        assert_contains(result.out, "a.ibs:19:");
        assert_int_equal(occurrences(result.out, "\n"), 1);
        assert_int_equal(result.status, 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(scale_letters_multiply_and_units_do_not),
        TEST(a_word_that_is_not_a_finite_number_is_unknown),
        TEST(conversion_equals_strtod_to_the_last_bit),
        TEST(a_misleading_letter_is_reported_with_the_value_as_read),
        TEST(overflow_and_nan_are_findings_in_a_table_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
