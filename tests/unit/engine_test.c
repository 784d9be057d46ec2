/* The engine's decisions, called directly: quality verdicts, waivers, folding and baselines. */
#include "checker/engine/fold.h"
#include "checker/engine/older_baselines.h"
#include "checker/engine/quality.h"
#include "checker/engine/waivers.h"
#include "tests/support/support.h"

static const Rule first_rule = {.id = "dc/first"};
static const Rule second_rule = {.id = "wave/second"};

static size_t check_at_level(int level) {
    size_t i = 0;
    while (quality_checks[i].level != level)
        i++;
    return i;
}

static QualityVerdict all_passed(int level) {
    QualityVerdict verdict = {.asked = level, .highest = level};
    for (size_t i = 0; i < QUALITY_CHECK_COUNT; i++)
        verdict.status[i] = quality_checks[i].level <= level ? QUALITY_PASSED : QUALITY_NOT_RUN;
    return verdict;
}

static void the_score_is_the_level_below_the_first_failed_or_open_check(void **state) {
    (void)state;
    static const struct {
        QualityStatus optional, second, third;
        const char *score;
    } cases[] = {
        {QUALITY_PASSED, QUALITY_PASSED, QUALITY_PASSED, "IQ4"},
        {QUALITY_FAILED, QUALITY_PASSED, QUALITY_PASSED, "IQ4"},
        {QUALITY_MANUAL, QUALITY_PASSED, QUALITY_PASSED, "IQ4"},
        {QUALITY_PASSED, QUALITY_PASSED, QUALITY_FAILED, "IQ2"},
        {QUALITY_PASSED, QUALITY_PASSED, QUALITY_MANUAL, "IQ2"},
        {QUALITY_PASSED, QUALITY_PASSED, QUALITY_DOUBTED, "IQ2"},
        {QUALITY_PASSED, QUALITY_PASSED, QUALITY_ANSWERED, "IQ4"},
        {QUALITY_PASSED, QUALITY_FAILED, QUALITY_FAILED, "IQ1"},
        {QUALITY_PASSED, QUALITY_MANUAL, QUALITY_MANUAL, "IQ1"},
        {QUALITY_PASSED, QUALITY_PASSED, QUALITY_EXCEPTED, "IQ4X"},
        {QUALITY_PASSED, QUALITY_EXCEPTED, QUALITY_FAILED, "IQ2X"},
        {QUALITY_PASSED, QUALITY_FAILED, QUALITY_EXCEPTED, "IQ1"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        QualityVerdict verdict = all_passed(4);
        verdict.status[check_at_level(OPTIONAL_LEVEL)] = cases[i].optional;
        verdict.status[check_at_level(2)] = cases[i].second;
        verdict.status[check_at_level(3)] = cases[i].third;
        quality_conclude(&verdict);
        assert_string_equal(quality_score(test_arena(), &verdict), cases[i].score);
    }
}

static void the_score_has_each_confirmed_designator(void **state) {
    (void)state;
    QualityVerdict verdict = all_passed(2);
    verdict.designators[DESIGNATOR_S] = DESIGNATOR_CONFIRMED;
    assert_string_equal(quality_score(test_arena(), &verdict), "IQ2S");
    verdict.designators[DESIGNATOR_G] = DESIGNATOR_CONFIRMED;
    assert_string_equal(quality_score(test_arena(), &verdict), "IQ2GS");
    verdict.status[check_at_level(1)] = QUALITY_MANUAL;
    assert_string_equal(quality_score(test_arena(), &verdict), "IQ0");
}

static void an_answer_settles_an_open_check_but_not_a_failed_one(void **state) {
    (void)state;
    static const struct {
        AnswerKind kind;
        QualityStatus before, after;
    } cases[] = {
        {ANSWER_YES, QUALITY_MANUAL, QUALITY_ANSWERED},
        {ANSWER_NOT_APPLICABLE, QUALITY_DOUBTED, QUALITY_ANSWERED},
        {ANSWER_NO, QUALITY_MANUAL, QUALITY_MANUAL},
        {ANSWER_YES, QUALITY_PASSED, QUALITY_PASSED},
        {ANSWER_YES, QUALITY_FAILED, QUALITY_FAILED},
        {ANSWER_EXCEPTION, QUALITY_MANUAL, QUALITY_EXCEPTED},
        {ANSWER_EXCEPTION, QUALITY_FAILED, QUALITY_FAILED},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Answer answer = {.kind = cases[i].kind};
        QualityVerdict verdict = {.status = {cases[i].before}, .answers = {&answer}};
        quality_take_answers(&verdict);
        assert_int_equal(verdict.status[0], cases[i].after);
    }
}

/* A spreadsheet may turn 1.0 into 1, but 1.1 and 1.10 are two revisions. */
static void an_answer_for_another_revision_is_carried_over(void **state) {
    (void)state;
    static const struct {
        const char *given, *present;
        bool is_carried_over;
    } cases[] = {{"", "1.0", false}, {"1.0", "1.0", false}, {"1", "1.0", false},
                 {"2", "1.0", true}, {"1.1", "1.10", true}, {"A", "B", true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(
            answer_is_carried_over(&(QualityVerdict){.revision = cases[i].present},
                                   &(Answer){.of = {[ANSWER_REVISION] = cases[i].given}}),
            cases[i].is_carried_over);
}

static void a_rule_runs_only_with_what_it_needs(void **state) {
    (void)state;
    static const struct {
        Rule rule;
        Conditions enough;
    } cases[] = {
        {{.quality_only = true}, {.has_quality = true}},
        {{.needs_rate = true}, {.has_rate = true}},
        {{.needs_runs = true}, {.has_runs = true}},
        {{.needs_pin_list = true}, {.has_pin_list = true}},
        {{.needs_limits = true}, {.has_limits = true}},
        {{.needs_answers = true}, {.has_answers = true}},
        {{.needs_earlier = true}, {.has_earlier = true}},
        {{.needs_golden = true}, {.has_golden = true}},
        {{.needs_referrer = true}, {.has_referrer = true}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (size_t k = 0; k < COUNT_OF(cases); k++)
            assert_int_equal(rule_runs(&cases[i].rule, cases[k].enough), i == k);
}

static void a_misspelt_rule_or_one_in_the_wrong_family_gets_a_suggestion(void **state) {
    (void)state;
    const RuleSet set = {.rules = RULES(&second_rule, &first_rule)};
    const RuleSet *sets[] = {&set};
    Catalogue catalogue;
    catalogue_build(&catalogue, test_arena(), sets, 1);
    static const char *const cases[][2] = {{"wave/secnd", "wave/second"},
                                           {"package/first", "dc/first"},
                                           {"second", "wave/second"},
                                           {"unheard-of", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_true(
            str_is_exactly(catalogue_suggest(&catalogue, str_of(cases[i][0])), cases[i][1]));
}

static Waiver *add_waiver(FileResult *result, const char *selector, unsigned line, unsigned first,
                          unsigned last) {
    Waiver *waiver = NEW(test_arena(), Waiver);
    *waiver = (Waiver){.place.start.line = line,
                       .first_line = first,
                       .last_line = last,
                       .selector = str_of(selector)};
    *LIST_ADD(test_arena(), result->waivers) = waiver;
    return waiver;
}

static Waiver *waiver_at(const FileResult *result, const Rule *rule, unsigned line) {
    return waivers_use(result, &(Finding){.rule = rule, .place.start.line = line});
}

static void the_narrowest_waiver_is_named_and_then_the_first(void **state) {
    (void)state;
    FileResult result = {0};
    Waiver *inner = add_waiver(&result, "dc", 12, 12, 14);
    Waiver *file = add_waiver(&result, "dc", 2, 1, 100);
    Waiver *later = add_waiver(&result, "dc", 25, 10, 30);
    Waiver *block = add_waiver(&result, "dc", 10, 10, 30);
    Waiver *other = add_waiver(&result, "wave/second", 20, 20, 20);
    waivers_index(test_arena(), &result);
    assert_ptr_equal(waiver_at(&result, &first_rule, 9), file);
    assert_false(block->used);
    assert_ptr_equal(waiver_at(&result, &first_rule, 10), block);
    assert_true(later->used);
    assert_ptr_equal(waiver_at(&result, &first_rule, 12), inner);
    assert_ptr_equal(waiver_at(&result, &first_rule, 14), inner);
    assert_ptr_equal(waiver_at(&result, &first_rule, 31), file);
    assert_null(waiver_at(&result, &first_rule, 101));
    assert_null(waiver_at(&result, &second_rule, 21));
    assert_ptr_equal(waiver_at(&result, &second_rule, 20), other);
}

static void a_waiver_does_not_cover_the_finding_that_it_is_unused(void **state) {
    (void)state;
    FileResult result = {0};
    Waiver *one = add_waiver(&result, "dc", 1, 1, 9);
    Waiver *two = add_waiver(&result, "dc", 2, 1, 9);
    waivers_index(test_arena(), &result);
    Finding unused = {.rule = &first_rule, .place.start.line = 1, .unless_used = one};
    assert_ptr_equal(waivers_use(&result, &unused), two);
    assert_false(one->used);
    unused.unless_used = two;
    assert_ptr_equal(waivers_use(&result, &unused), one);
    assert_true(one->used);
}

static void a_finding_fails_by_its_severity_or_by_ruling_out_a_level(void **state) {
    (void)state;
    enum { NO_CHECK = -1 };
    static const struct {
        Severity severity, fail_on;
        int level;
        bool is_hint, is_excepted, fails;
    } cases[] = {
        {WARNING, ERROR, NO_CHECK, false, false, false},
        {WARNING, WARNING, NO_CHECK, false, false, true},
        {WARNING, ERROR, 2, false, false, true},
        {WARNING, ERROR, OPTIONAL_LEVEL, false, false, false},
        {WARNING, ERROR, 2, true, false, false},
        {WARNING, ERROR, 2, false, true, false},
        {ERROR, ERROR, 2, false, true, true},
        {ERROR, NEVER, 2, false, false, false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Settings settings = {.fail_on = cases[i].fail_on};
        CheckedFile checked = {.settings = &settings};
        Finding finding = {.is_hint = cases[i].is_hint};
        Item item = {&finding, &checked, cases[i].severity, .is_excepted = cases[i].is_excepted};
        if (cases[i].level != NO_CHECK)
            item.quality = quality_checks[check_at_level(cases[i].level)].number;
        assert_int_equal(item_fails(&item), cases[i].fails);
    }
}

/* Adds a finding that invalidates one datum, depends on it, or does both. */
static Item *add_item(Items *items, Severity severity, bool depends, bool invalidates) {
    static const Settings settings = {.fail_on = ERROR};
    static const CheckedFile checked = {.settings = &settings};
    Finding *finding = NEW(test_arena(), Finding);
    finding->serial = items->count;
    *LIST_ADD(test_arena(), finding->datum_uses) = (DatumUse){str_of("x"), depends, invalidates};
    Item *item = LIST_ADD(test_arena(), *items);
    *item = (Item){finding, &checked, .severity = severity};
    return item;
}

static void the_cause_is_the_most_severe_then_the_independent_then_the_first(void **state) {
    (void)state;
    static const struct {
        Severity severities[2];
        bool depends[2];
        size_t cause;
    } cases[] = {
        {{WARNING, ERROR}, {false, false}, 1},   {{ERROR, WARNING}, {true, false}, 0},
        {{WARNING, WARNING}, {true, false}, 1},  {{WARNING, WARNING}, {true, true}, 0},
        {{WARNING, WARNING}, {false, false}, 0}, {{WARNING, WARNING}, {false, true}, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Items items = {0};
        for (size_t k = 0; k < 2; k++)
            add_item(&items, cases[i].severities[k], cases[i].depends[k], true);
        add_item(&items, NOTE, true, false);
        fold_items(test_arena(), &items);
        FOR_EACH (const Item, item, items)
            assert_int_equal(item->folded.count > 0, item->finding->serial == cases[i].cause);
    }
}

static void a_finding_that_fails_the_run_is_not_folded_under_one_that_does_not(void **state) {
    (void)state;
    const char *number = quality_checks[check_at_level(2)].number;
    for (size_t is_excepted = 0; is_excepted <= 1; is_excepted++) {
        Items items = {0};
        Item *cause = add_item(&items, WARNING, false, true);
        cause->quality = number;
        cause->is_excepted = is_excepted;
        add_item(&items, WARNING, true, false)->quality = number;
        fold_items(test_arena(), &items);
        assert_int_equal(items.count, 1 + is_excepted);
    }
}

static void a_value_is_replaced_only_by_a_finite_one(void **state) {
    (void)state;
    Finding finding = {.arena = test_arena()};
    add_value(&finding, "a", 1);
    add_value(&finding, "b", 2);
    add_value(&finding, "a", 3);
    add_value(&finding, "b", NAN);
    assert_near(finding_value(&finding, "a"), 3, 0);
    assert_near(finding_value(&finding, "b"), 2, 0);
}

/* With a = 2 and b = 8, the gap is 6, which is 3 times the smaller of the two. */
static void a_size_is_a_value_a_gap_or_a_ratio(void **state) {
    (void)state;
    static const struct {
        const char *measure;
        double size;
    } cases[] = {{"a", 2}, {"a-b", 6}, {"a/b", 3}, {"b/a", 3}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Finding finding = {test_arena(), .rule = &(Rule){.size = cases[i].measure}};
        add_value(&finding, "a", 2);
        add_value(&finding, "b", 8);
        assert_near(finding_size(&finding), cases[i].size, 1e-12);
    }
}

/* A run of rows, whose fingerprints count up from `first`. */
static const Finding *run_of(uint64_t first, size_t rows) {
    Finding *run = NEW_ARRAY(test_arena(), Finding, rows);
    for (size_t i = 0; i < rows; i++) {
        run[i] = (Finding){test_arena(), &first_rule, .fingerprint = first + i};
        if (i)
            *LIST_ADD(test_arena(), run->next_rows) = &run[i];
    }
    if (rows > 1)
        add_value(run, "count", (double)rows);
    return run;
}

static void a_finding_may_grow_by_a_quarter(void **state) {
    (void)state;
    assert_near(baseline_growth(&(BaselineEntry){.size = 100}, run_of(1, 125)), 0, 0);
    assert_near(baseline_growth(&(BaselineEntry){.size = 100}, run_of(1, 126)), 1.26, 1e-12);
    assert_near(baseline_growth(&(BaselineEntry){.size = NAN}, run_of(1, 2)), 2, 0);
    assert_near(baseline_growth(&(BaselineEntry){.size = NAN}, run_of(1, 1)), 0, 0);
}

/* The entry has the fingerprint of row 1. Its size is the number of rows that it accepts in all. */
static void an_older_entry_accepts_its_number_of_rows_in_any_runs(void **state) {
    (void)state;
    static const struct {
        const char *size;
        size_t rows[2];
        Severity second;
        bool is_accepted[2];
    } cases[] = {
        {"5", {3, 2}, WARNING, {true, true}},   {"4", {3, 2}, WARNING, {true, false}},
        {"2", {3, 2}, WARNING, {false, false}}, {"5", {3, 2}, ERROR, {true, false}},
        {"5", {3, 2}, NOTE, {true, true}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("b", str_of(arena_format(test_arena(),
                                            "# ibislint baseline 2\na.ibs\tdc/first\twarning\t"
                                            "0000000000000001\tplace\tsize=%s\n",
                                            cases[i].size)));
        Settings settings = {.baseline = baseline_read(test_arena(), NULL, "b", false)};
        CheckedFile checked = {
            .path = "a.ibs", .settings = &settings, .baseline_path = str_of("a.ibs")};
        Items items = {0};
        for (size_t k = 0; k < 2; k++) {
            Item item = {run_of(1 + 100 * k, cases[i].rows[k]), &checked,
                         .severity = k ? cases[i].second : WARNING};
            *LIST_ADD(test_arena(), items) = item;
        }
        accept_by_older_entries(test_arena(), &items);
        for (size_t k = 0; k < 2; k++)
            assert_int_equal(items.items[k].accepted_by != NULL, cases[i].is_accepted[k]);
    }
}

static void an_older_entry_does_not_accept_a_finding_that_outgrew_its_newer_one(void **state) {
    (void)state;
    write_file("b", str_of("# ibislint baseline 1\na.ibs\tdc/first\twarning\t0000000000000001\n"));
    Settings settings = {.baseline = baseline_read(test_arena(), NULL, "b", false)};
    CheckedFile checked = {
        .path = "a.ibs", .settings = &settings, .baseline_path = str_of("a.ibs")};
    Items items = {0};
    for (int growth = 0; growth <= 2; growth += 2) {
        Item item = {run_of(1, 1), &checked, WARNING, .growth = growth};
        *LIST_ADD(test_arena(), items) = item;
    }
    accept_by_older_entries(test_arena(), &items);
    assert_non_null(items.items[0].accepted_by);
    assert_null(items.items[1].accepted_by);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_score_is_the_level_below_the_first_failed_or_open_check),
        TEST(the_score_has_each_confirmed_designator),
        TEST(an_answer_settles_an_open_check_but_not_a_failed_one),
        TEST(an_answer_for_another_revision_is_carried_over),
        TEST(a_rule_runs_only_with_what_it_needs),
        TEST(a_misspelt_rule_or_one_in_the_wrong_family_gets_a_suggestion),
        TEST(the_narrowest_waiver_is_named_and_then_the_first),
        TEST(a_waiver_does_not_cover_the_finding_that_it_is_unused),
        TEST(a_finding_fails_by_its_severity_or_by_ruling_out_a_level),
        TEST(the_cause_is_the_most_severe_then_the_independent_then_the_first),
        TEST(a_finding_that_fails_the_run_is_not_folded_under_one_that_does_not),
        TEST(a_value_is_replaced_only_by_a_finite_one),
        TEST(a_size_is_a_value_a_gap_or_a_ratio),
        TEST(a_finding_may_grow_by_a_quarter),
        TEST(an_older_entry_accepts_its_number_of_rows_in_any_runs),
        TEST(an_older_entry_does_not_accept_a_finding_that_outgrew_its_newer_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
