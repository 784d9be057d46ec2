/* Compares what the program reported with what the choices expect. */
#include "tests/support/case_compare.h"

#include "grammar/base/label.h"
#include "tests/support/case_run.h"
#include "tests/support/support.h"

static bool has_each_text(const Reported *reported, const StrList *texts) {
    FOR_EACH (const Str, text, *texts) {
        bool is_wanted = !str_starts_with(*text, "!");
        const char *part = arena_string(test_arena(), is_wanted ? *text : str_skip(*text, 1));
        if ((strstr(reported->json, part) != NULL) != is_wanted)
            return false;
    }
    return true;
}

/* Whether both are listed, or both are folded under the same rule. */
static bool is_in_place(const Reported *reported, const Expectation *expected) {
    return expected->kind != EXPECT_NONE && str_equal(reported->cause, expected->cause);
}

static bool is_met(const Expectation *expected, const ReportedList *own) {
    if (expected->kind == EXPECT_NONE)
        return !own->count;
    size_t count = 0;
    bool has_texts = false;
    FOR_EACH (const Reported, reported, *own) {
        if (is_in_place(reported, expected)) {
            count++;
            has_texts = has_texts || has_each_text(reported, &expected->texts);
        }
    }
    return has_texts && (!expected->count || expected->count == count);
}

static bool is_expected(const Reported *reported, const Choice *choice) {
    FOR_EACH (const Expectation, expected, choice->expectations)
        if (is_in_place(reported, expected))
            return true;
    return false;
}

static const char *place_of(const Reported *reported) {
    if (!reported->cause.length)
        return reported->rule.length ? "listed" : "figures";
    return arena_format(test_arena(), "folded under %s", PLAIN(reported->cause));
}

static void compare_outcomes(const Choice *choice, const ReportedList *all, Problems *problems) {
    ReportedList own = {0};
    FOR_EACH (const Reported, reported, *all)
        if (str_equal(reported->rule, choice->rule))
            *LIST_ADD(test_arena(), own) = *reported;
    size_t length_before = problems->text.length;
    FOR_EACH (const Expectation, expected, choice->expectations)
        if (!is_met(expected, &own))
            add_problem(problems, choice->line, "expected '%s', but the rule has %zu finding%s",
                        expected->written.start, own.count, plural(own.count));
    FOR_EACH (const Reported, reported, own)
        if (problems->text.length == length_before && !is_expected(reported, choice))
            add_problem(problems, choice->line, "no outcome says '%s'", place_of(reported));
    if (problems->text.length > length_before)
        FOR_EACH (const Reported, reported, own)
            text_format(&problems->text, "    %s: %s\n", place_of(reported), reported->json);
}

/* Whether the finding says that a part of a file may not have been read. */
static bool can_stop_rules(const Reported *reported) {
    return (reported->is_error && str_starts_with(reported->rule, "syntax/")) ||
           str_is(reported->rule, "file/not-ibis") ||
           str_is(reported->rule, "release/not-compared");
}

static size_t count_stopping(const ReportedList *list, Str rule) {
    size_t count = 0;
    FOR_EACH (const Reported, reported, *list)
        if (can_stop_rules(reported) && str_equal(reported->rule, rule))
            count++;
    return count;
}

/* An error does not explain the silence if the rule fires in a choice that has it as often. */
static bool fires_despite(const CaseTable *table, const ReportedList *lists, size_t silent,
                          Str rule) {
    for (size_t i = 0; i < table->choices.count; i++) {
        const Choice *other = &table->choices.items[i];
        if (other->case_line == table->choices.items[silent].case_line &&
            !expects_no_finding(other) &&
            count_stopping(&lists[i], rule) >= count_stopping(&lists[silent], rule))
            return true;
    }
    return false;
}

static void check_silence(const CaseTable *table, const ReportedList *lists, size_t silent,
                          Problems *problems) {
    const Choice *choice = &table->choices.items[silent];
    Str despite = choice->expectations.items[0].despite;
    FOR_EACH (const Reported, reported, lists[silent])
        if (can_stop_rules(reported) &&
            word_index(arena_string(test_arena(), str_trim(despite)), reported->rule) < 0 &&
            !fires_despite(table, lists, silent, reported->rule))
            add_problem(problems, choice->line,
                        "%s may have stopped the rule; correct the file, or write "
                        "'none despite %s'\n    %s",
                        PLAIN(reported->rule), PLAIN(reported->rule), reported->json);
    while (despite.length) {
        Str rule = str_next_word(&despite);
        if (!count_stopping(&lists[silent], rule))
            add_problem(problems, choice->line, "the files have no error of %s", PLAIN(rule));
    }
}

const char *problems_of_case_table(const char *path, Str text) {
    Problems problems = {path, {.arena = test_arena()}};
    CaseTable table = read_case_table(text, &problems);
    if (problems.text.length)
        return text_string(&problems.text);
    const ReportedList *lists = run_case_table(&table, &problems);
    if (problems.text.length)
        return text_string(&problems.text);
    for (size_t i = 0; i < table.choices.count; i++) {
        compare_outcomes(&table.choices.items[i], &lists[i], &problems);
        if (expects_no_finding(&table.choices.items[i]))
            check_silence(&table, lists, i, &problems);
    }
    return text_string(&problems.text);
}
