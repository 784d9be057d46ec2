/* No finding hides another: folding shortens the report, and changes no verdict. */
#include "checker/cli/run.h"
#include "rules/rules.h"
#include "tests/support/html_reader.h"
#include "tests/support/json_reader.h"
#include "tests/support/support.h"

#include <string.h>

/* The driver is 50 ohm to either rail of 2 V, so each level is halfway to the fixture's voltage. */
static const char *valid_file(void) {
    const char *file = driver_file(
        "a.ibs", "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n"
                 "0 0 NA NA\n1n 0.2 NA NA\n1.3n 0.5 NA NA\n1.6n 0.8 NA NA\n2n 1 NA NA\n"
                 "3n 1.000 NA NA\n4n 1 NA NA\n5n 1.0 NA NA\n"
                 "[Rising Waveform]\nR_fixture = 50.0\nV_fixture = 2\n"
                 "0 1.00 NA NA\n1n 1.2 NA NA\n1.3n 1.5 NA NA\n1.6n 1.8 NA NA\n2n 2 NA NA\n"
                 "3n 2.000 NA NA\n4n 2 NA NA\n5n 2.0 NA NA\n"
                 "[Falling Waveform]\nR_fixture = 50\nV_fixture = 2\n"
                 "0 2 NA NA\n1n 1.8 NA NA\n1.6n 1.2 NA NA\n2n 1 NA NA\n6n 1 NA NA\n");
    file = replaced(file, "Vmeas = 1\n", "Vmeas = 1\nCref = 5pF\n[Temperature Range] 25 100 0\n");
    file = replaced(file, "0\nC_comp 1pF NA NA\n", "0\n");
    file = replaced(file, "Output\n", "Output\nC_comp 1pF NA NA\n");
    return replaced(file, "model_name\n1 A out\n",
                    "model_name R_pin L_pin C_pin\n1 A out 0.1 2.1nH 0.51pF\n"
                    "2 B out 0.1 2.2nH 0.52pF\n3 C out 0.1 2.3nH 0.53pF\n4 D out 0.1 2.4nH 0.54pF\n"
                    "5 E out 0.1 2.5nH 0.55pF\n6 VSS GND\n7 VSS GND\n8 VSS GND\n");
}

/* Each changes one line, and is reported on that line. */
typedef struct {
    const char *old, *new, *rule;
} Mistake;

static const Mistake mistakes[] = {
    {"1 A out", "1 A nosuch", "pin/undefined-model"},
    {"2 B out", "2 B nosuch", "pin/undefined-model"},
    {"3 C out", "PIN123 C out", "syntax/too-long"},
    {"2.4nH", "240nH", "value/implausible"},
    {"2.5nH", "250nH", "value/implausible"},
    {"0.51pF", "0.51PF", "syntax/scale-letter"},
    {"0.52pF", "0.52PF", "syntax/scale-letter"},
    {"0.53pF", "none", "syntax/bad-number"},
    {"0.54pF", "none", "syntax/bad-number"},
    {"7 VSS GND", "7 VSS POWER", "pin/name-against-kind"},
    {"8 VSS GND", "8 VSS POWER", "pin/name-against-kind"},
    {"R_pkg 0.1 NA NA", "R_pkg 0.1 0.2 0.05", "order/magnitude"},
    {"C_comp 1pF", "C_comp 1fF", "value/implausible"},
    {"Cref = 5pF", "Cref = 5", "value/implausible"},
    {"Vmeas = 1", "Vmeas = 2.5", "value/outside-supply"},
    {"25 100 0", "298 373 273", "value/implausible"},
    {"dV/dt_r 0.6/0.6n", "dV/dt_r 0.6/0.6u", "dc/ramp-dt"},
    {"dV/dt_f 0.6/0.6n", "dV/dt_f 0.6/0.6u", "dc/ramp-dt"},
    {"dV/dt_r 0.6/0.6n NA", "dV/dt_r 0.6/6 0.6/-1n", "dc/ramp-value"},
    {"dV/dt_f 0.6/", "dV/dt_f 600/", "dc/ramp-dv"},
    {"1.3n 1.5 ", "1.3n 15 ", "wave/stray-row"},
    {"3n 2.000 ", "3n 20 ", "wave/stray-row"},
    {"3n 1.000 ", "3n 10 ", "wave/stray-row"},
    {"0 1.00 ", "0 0.95 ", "dc/endpoint-mismatch"},
    {"5n 2.0 ", "5n 2.05 ", "dc/endpoint-mismatch"},
    {"5n 1.0 ", "5n 1.05 ", "dc/endpoint-mismatch"},
};

static const char *line_end_of(const char *file, const char *text) {
    assert_int_equal(occurrences(file, text), 1);
    return strchr(strstr(file, text), '\n');
}

static unsigned line_of(const char *file, const char *text) {
    return (unsigned)str_count(str_between(file, line_end_of(file, text)), '\n') + 1;
}

static const char *with_waiver(const char *file, const char *text, const char *rule) {
    const char *end = line_end_of(file, text);
    return arena_format(test_arena(), "%.*s | ibislint: ignore %s%s", (int)(end - file), file, rule,
                        end);
}

static const char *with_mistake(const char *file, const Mistake *mistake) {
    return replaced(file, mistake->old, mistake->new);
}

static void assert_still_fails(const char *file, const char *options, const Mistake *mistake) {
    write_file("a.ibs", str_of(file));
    Result result = shell("ibislint --format gcc --fail-on warning %s a.ibs | grep '^a.ibs:%u:'; "
                          "ibislint --fail-on warning %s a.ibs > out",
                          options, line_of(valid_file(), mistake->old), options);
    if (!strstr(result.out, mistake->rule))
        fail_msg("%s is hidden under '%s' in:\n%s", mistake->new, options, file);
    assert_int_equal(result.status, 1);
}

static void suppressing_one_fault_does_not_hide_another(void **state) {
    (void)state;
    enum { PAIRS = 60 };
    const char *valid = valid_file();
    assert_no_warning(valid);
    Random random = {18};
    for (int pair = 0; pair < PAIRS; pair++) {
        const Mistake *first = &mistakes[random_below(&random, COUNT_OF(mistakes))];
        const Mistake *second = &mistakes[random_below(&random, COUNT_OF(mistakes))];
        if (line_of(valid, first->old) == line_of(valid, second->old))
            continue;
        const char *both = with_mistake(with_mistake(valid, first), second);
        assert_still_fails(
            with_mistake(with_mistake(with_waiver(valid, first->old, first->rule), first), second),
            "", second);
        write_file("a.ibs", str_of(with_mistake(valid, first)));
        shell("rm -f b; ibislint --write-baseline b a.ibs");
        write_file("a.ibs", str_of(both));
        assert_int_equal(shell("ibislint --baseline b --fail-on warning a.ibs").status, 1);
        if (strcmp(first->rule, second->rule) == 0)
            continue;
        assert_still_fails(both, arena_format(test_arena(), "--ignore %s", first->rule), second);
        assert_still_fails(both, arena_format(test_arena(), "--severity %s=note", first->rule),
                           second);
    }
}

static void reversed_rules(Catalogue *catalogue, Arena *arena) {
    rules_catalogue(catalogue, arena);
    const RuleSet **sets = NEW_ARRAY(arena, const RuleSet *, catalogue->set_count);
    for (size_t i = 0; i < catalogue->set_count; i++)
        sets[i] = catalogue->sets[catalogue->set_count - 1 - i];
    catalogue->sets = sets;
}

static void the_order_of_the_rules_changes_nothing(void **state) {
    (void)state;
    char *corpus = (char *)project_path("corpus");
    char *old = (char *)project_path("corpus/release/old");
    char *new = (char *)project_path("corpus/release/new");
    char *runs[][8] = {
        {"ibislint", "-o", "report", "--format", "json", "--quality", "0", corpus},
        {"ibislint", "-o", "report", "--format", "json", "--quality", "4", corpus},
        {"ibislint", "-o", "report", "--format", "html", "--show", "warning", corpus},
        {"ibislint", "-o", "report", "--format", "json", "--against", old, new},
    };
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        assert_int_equal(ibislint_run(COUNT_OF(runs[i]), runs[i]), STATUS_FINDINGS);
        Str forward = read_file("report");
        assert_int_equal(ibislint_run_with(reversed_rules, COUNT_OF(runs[i]), runs[i]),
                         STATUS_FINDINGS);
        assert_true(str_equal(read_file("report"), forward));
    }
}

/* Into 50 mohm the output cannot move, so it never crosses Vmeas. */
static const char *with_consequence(void) {
    return replaced(driver_file("a.ibs", ""), "Vmeas = 1\n", "Vmeas = 1\nRref = 50m\n");
}

static void a_folded_finding_is_named_or_counted_in_every_format(void **state) {
    (void)state;
    write_file("a.ibs", str_of(with_consequence()));
    static const char *const naming[] = {"text", "sarif", "junit", "github", "html"};
    for (size_t i = 0; i < COUNT_OF(naming); i++)
        assert_contains(shell("ibislint --format %s a.ibs", naming[i]).out,
                        "same cause, line 14: the output swings");
    static const char *const counting[] = {"gcc", "gitlab", "ibischk"};
    for (size_t i = 0; i < COUNT_OF(counting); i++)
        assert_contains(shell("ibislint --format %s a.ibs", counting[i]).out,
                        "(and 1 more finding with the same cause)");
    const char *json = shell("ibislint --format json --show warning a.ibs").out;
    assert_int_equal(listed_findings(json), 1);
    assert_json_has(json, "{'folded': [{'rule': 'dc/vmeas-unreached'}]}");
    assert_json_has(json, "{'errors': 0, 'warnings': 1}");
}

static void nothing_is_folded_under_a_less_severe_or_hidden_finding(void **state) {
    (void)state;
    write_file("a.ibs", str_of(with_consequence()));
    static const char *const options[] = {"--severity dc/vmeas-unreached=error",
                                          "--severity value=note", "--ignore value"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        Result result = shell("ibislint --fail-on warning %s a.ibs", options[i]);
        assert_contains(result.out, "a.ibs:14:9: ");
        assert_int_equal(result.status, 1);
    }
}

static void a_waiver_covers_consequences_but_not_repeats_of_the_mistake(void **state) {
    (void)state;
    write_file("a.ibs", str_of(with_waiver(with_consequence(), "Rref", "value/implausible")));
    assert_contains(shell("ibislint a.ibs").out, "0 errors, 0 warnings");
    assert_int_equal(shell("ibislint --severity dc/vmeas-unreached=error a.ibs").status, 1);
    const char *twice = with_mistake(with_mistake(valid_file(), &mistakes[0]), &mistakes[1]);
    write_file("a.ibs", str_of(twice));
    assert_contains(shell("ibislint a.ibs").out, "1 error, 0 warnings");
    write_file("a.ibs", str_of(with_waiver(twice, "1 A nosuch", "pin")));
    assert_contains(shell("ibislint a.ibs").out, "a.ibs:12:5: error: the model 'nosuch'");
}

static void a_baseline_does_not_accept_a_new_consequence(void **state) {
    (void)state;
    write_file("a.ibs", str_of(replaced(with_consequence(), "Vmeas = 1\n", "")));
    shell("ibislint --write-baseline b a.ibs");
    write_file("a.ibs", str_of(with_consequence()));
    assert_contains(shell("ibislint --baseline b a.ibs").out, "[dc/vmeas-unreached]");
    shell("ibislint --write-baseline b a.ibs");
    assert_int_equal(shell("ibislint --baseline b --fail-on warning a.ibs").status, 0);
}

static void two_faults_of_one_row_both_show(void **state) {
    (void)state;
    write_file("a.ibs", str_of(replaced(valid_file(), "1 A out", "PIN123 A nosuch")));
    assert_contains(shell("ibislint a.ibs").out, "2 errors, 0 warnings");
}

/* A [Pulldown] that stops at 1.2 V is correct within its range, so it explains neither mismatch. */
static void unrelated_mismatches_are_not_folded_under_a_short_table(void **state) {
    (void)state;
    const char *file = replaced(valid_file(), "4 80mA 80mA 80mA", "1.2 24mA 24mA 24mA");
    file = replaced(with_waiver(file, "5n 1.0 ", "dc"), "5n 1.0 ", "5n 0.5 ");
    write_file("a.ibs", str_of(replaced(file, "6n 1 ", "6n 1.3 ")));
    assert_contains(shell("ibislint a.ibs").out, "error: falling waveform ends at 1.3 V");
}

/* With twice the current, the pullup and the pulldown are 25 ohm, and only the levels at a rail
 * still match. */
static void one_waiver_covers_all_mismatches_with_the_same_verified_cause(void **state) {
    (void)state;
    const char *file = replaced(replaced(valid_file(), "80mA", "160mA"), "40mA", "80mA");
    write_file("a.ibs", str_of(file));
    const char *json = shell("ibislint --format json --select dc/endpoint-mismatch a.ibs").out;
    assert_int_equal(listed_findings(json), 1);
    assert_int_equal(json_findings(json).count, 3);
    shell("sed '%.0fs/$/ | ibislint: ignore dc/' a.ibs > b && mv b a.ibs",
          json_number(json, "line"));
    assert_int_equal(shell("ibislint a.ibs").status, 0);
}

static const char *with_pins(size_t count, const char *rest) {
    Text pins = {.arena = test_arena()};
    text_add(&pins, "model_name R_pin L_pin C_pin\n1 A out\n");
    for (size_t pin = 0; pin < count; pin++)
        text_format(&pins, "%zu B out %s\n", pin + 2, rest);
    return replaced(driver_file("a.ibs", ""), "model_name\n1 A out\n", text_string(&pins));
}

static void a_finding_repeated_in_one_table_is_shown_as_one_entry(void **state) {
    (void)state;
    Text pins = {.arena = test_arena()};
    for (int pin = 1; pin <= 84; pin++)
        text_format(&pins, "%d A out 0.1 2nH %d.00E-15\n", pin, 400 + pin);
    write_file("a.ibs", str_of(replaced(with_pins(0, ""), "1 A out\n", text_string(&pins))));
    const char *out = shell("ibislint a.ibs").out;
    assert_int_equal(occurrences(out, ": warning: "), 1);
    assert_contains(out, "and 83 more warnings of this kind, on lines 12 to 94");
    assert_contains(out, "0 errors, 84 warnings");
    assert_contains(html_text(shell("ibislint --format html a.ibs").out),
                    "83 more warnings of this kind");
}

/* One dV is off by 67%, a note, and the other by a factor of 1000, a warning. */
static void statistics_add_up_to_the_summary(void **state) {
    (void)state;
    const char *file = replaced(driver_file("a.ibs", ""), "_r 0.6/", "_r 1/");
    write_file("a.ibs", str_of(replaced(file, "_f 0.6/", "_f 0.6m/")));
    assert_contains(single_spaced(shell("ibislint --statistics --select dc a.ibs").out),
                    "\n1 warning dc/ramp-dv\n1 note dc/ramp-dv\n0 errors, 1 warning, 1 note in");
}

/* Release 0.2 stored only the first of several consecutive faulty rows, with the number of rows as
 * its size. */
static void an_older_entry_accepts_its_number_of_rows_and_no_more(void **state) {
    (void)state;
    write_file("a.ibs", str_of(with_pins(1, "0.1")));
    shell("ibislint --write-baseline new a.ibs; sed 's/\\tsite=.*/\\tsize=3/' new > old");
    write_file("a.ibs", str_of(with_pins(3, "0.1")));
    assert_int_equal(shell("ibislint --baseline new a.ibs").status, 1);
    assert_int_equal(shell("ibislint --baseline old a.ibs").status, 0);
    write_file("a.ibs", str_of(with_pins(4, "0.1")));
    assert_int_equal(shell("ibislint --baseline old a.ibs").status, 1);
}

static void findings_beyond_the_listing_limit_are_counted(void **state) {
    (void)state;
    write_file("a.ibs", str_of(with_pins(10050, "0.1")));
    Result result = shell("ibislint a.ibs");
    assert_contains(result.out, "the file has 50 more of this kind");
    assert_int_equal(result.status, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(suppressing_one_fault_does_not_hide_another),
        TEST(the_order_of_the_rules_changes_nothing),
        TEST(a_folded_finding_is_named_or_counted_in_every_format),
        TEST(nothing_is_folded_under_a_less_severe_or_hidden_finding),
        TEST(a_waiver_covers_consequences_but_not_repeats_of_the_mistake),
        TEST(a_baseline_does_not_accept_a_new_consequence),
        TEST(two_faults_of_one_row_both_show),
        TEST(unrelated_mismatches_are_not_folded_under_a_short_table),
        TEST(one_waiver_covers_all_mismatches_with_the_same_verified_cause),
        TEST(a_finding_repeated_in_one_table_is_shown_as_one_entry),
        TEST(statistics_add_up_to_the_summary),
        TEST(an_older_entry_accepts_its_number_of_rows_and_no_more),
        TEST(findings_beyond_the_listing_limit_are_counted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
