/* Reads a table into choices, and refuses the cases that could not prove anything. */
#include "tests/support/case_table.h"

#include "grammar/base/label.h"
#include "tests/support/support.h"

#include <stdlib.h>

typedef struct {
    CaseTable table;
    Str rule;
    Blocks names;
    const char *rule_numbers; /* with a line break before each id */
    Problems *problems;
} Reader;

bool expects_no_finding(const Choice *choice) {
    return choice->expectations.count && choice->expectations.items[0].kind == EXPECT_NONE;
}

static void check_rule_id(Reader *reader, Str id, unsigned line) {
    if (!strstr(reader->rule_numbers, arena_format(test_arena(), "\n%s ", PLAIN(id))))
        add_problem(reader->problems, line, "there is no rule %s", QUOTED(id));
}

/* Reads the words before the texts of an outcome. False if they are not one of its forms. */
static bool read_form(Reader *reader, Expectation *expected, Str words, unsigned line) {
    Str word = str_next_word(&words);
    if (!reader->rule.length) {
        expected->kind = EXPECT_FIGURES;
        return str_is(word, "figures") && !words.length && expected->texts.count;
    }
    if (str_is(word, "none")) {
        expected->kind = EXPECT_NONE;
        if (words.length && !str_is(str_next_word(&words), "despite"))
            return false;
        expected->despite = words;
        while (words.length)
            check_rule_id(reader, str_next_word(&words), line);
        return !expected->texts.count;
    }
    if (word.length && is_digit(word.start[0]) && word.start[0] != '0') {
        expected->count = strtoul(word.start, NULL, 10);
        word = str_next_word(&words);
    }
    if (str_is(word, "folded") && str_is(str_next_word(&words), "under")) {
        expected->kind = EXPECT_FOLDED;
        expected->cause = str_trim(words);
        check_rule_id(reader, expected->cause, line);
        return true;
    }
    expected->kind = EXPECT_LISTED;
    return str_is(word, "listed") && !words.length;
}

static void add_expectation(Reader *reader, Choice *choice, const char *written, unsigned line) {
    Expectation *expected = LIST_ADD(test_arena(), choice->expectations);
    expected->written = str_of(written);
    Str form = {written, strcspn(written, ":\n")};
    Str texts = str_skip(str_of(with_names(written, &reader->names)), form.length + 1);
    while (texts.length)
        for (Str row = str_next_part(&texts, '\n'); row.length;)
            *LIST_ADD(test_arena(), expected->texts) = str_trim(take_until(&row, " & "));
    if (!read_form(reader, expected, form, line))
        add_problem(reader->problems, line, "'%s' is not an outcome", written);
}

static void check_expectations(Reader *reader, const Choice *choice) {
    if (!choice->expectations.count)
        add_problem(reader->problems, choice->line, "there is no outcome");
    FOR_EACH (const Expectation, expected, choice->expectations)
        if (expected->kind == EXPECT_NONE && choice->expectations.count > 1)
            add_problem(reader->problems, choice->line, "'none' must be the only outcome");
}

static void check_values_are_used(Reader *reader, const Block *whole, const Block *block,
                                  const Substitutions *substitutions) {
    for (size_t i = 1; i <= substitutions->values.count; i++)
        if (!str_find(whole->body, arena_format(test_arena(), "<%zu>", i)))
            add_problem(reader->problems, block->line, "the case has no <%zu> for this value", i);
    if (substitutions->lines && !str_find(whole->body, "<lines>"))
        add_problem(reader->problems, block->line, "the case has no <lines> for these lines");
}

/* `block` is a choice of the case `whole`, or that case itself if it has no alternatives. */
static void read_choice(Reader *reader, const Block *whole, const Block *block,
                        const Blocks *shared_edits) {
    Arena *arena = test_arena();
    Choice *choice = LIST_ADD(arena, reader->table.choices);
    *choice = (Choice){.line = block->line, .case_line = whole->line, .rule = reader->rule};
    Substitutions substitutions = {.names = &reader->names};
    Str outcome = block->rest;
    for (Str values = str_trim(take_until(&outcome, "-> ")); values.length;)
        *LIST_ADD(arena, substitutions.values) = str_trim(take_until(&values, " | "));
    if (outcome.length)
        add_expectation(reader, choice, arena_string(arena, outcome), block->line);

    Blocks edits = {0};
    FOR_EACH (const Block, edit, *shared_edits)
        *LIST_ADD(arena, edits) = *edit;
    Blocks parts = blocks_under(block, reader->problems);
    FOR_EACH (const Block, part, parts) {
        if (str_is(part->word, "->"))
            add_expectation(reader, choice, text_of_block(part), part->line);
        else if (str_is(part->word, "lines"))
            substitutions.lines = text_of_block(part);
        else
            *LIST_ADD(arena, edits) = *part;
    }
    choice->files = edited_files(&edits, &substitutions, reader->problems);
    check_expectations(reader, choice);
    check_values_are_used(reader, whole, block, &substitutions);
}

static bool have_same_files(const Choice *a, const Choice *b) {
    bool same = a->files.count == b->files.count;
    for (size_t i = 0; same && i < a->files.count; i++)
        same = strcmp(a->files.items[i].name, b->files.items[i].name) == 0 &&
               strcmp(a->files.items[i].text, b->files.items[i].text) == 0;
    return same;
}

/* Looks at the choices of the last case together. */
static void check_choices(Reader *reader, size_t first) {
    const Choice *choices = reader->table.choices.items;
    bool any_fires = false;
    for (size_t i = first; i < reader->table.choices.count; i++) {
        any_fires = any_fires || !expects_no_finding(&choices[i]);
        for (size_t j = first; j < i; j++)
            if (have_same_files(&choices[i], &choices[j]))
                add_problem(reader->problems, choices[i].line,
                            "the choice has the same files as that of line %u", choices[j].line);
    }
    if (!any_fires)
        add_problem(reader->problems, choices[first].case_line,
                    "every outcome is 'none', so the case would pass if %s never ran; "
                    "add a choice that differs little and has a finding",
                    PLAIN(reader->rule));
}

static void read_case(Reader *reader, const Block *whole) {
    size_t first = reader->table.choices.count;
    Blocks shared_edits = {0};
    Blocks parts = blocks_under(whole, reader->problems);
    FOR_EACH (const Block, part, parts) {
        if (str_is(part->word, "choice"))
            read_choice(reader, whole, part, &shared_edits);
        else if (reader->table.choices.count == first)
            *LIST_ADD(test_arena(), shared_edits) = *part;
        else
            add_problem(reader->problems, part->line, "only a choice can follow a choice");
    }
    if (reader->table.choices.count == first)
        read_choice(reader, whole, whole, &(Blocks){0});
    check_choices(reader, first);
}

CaseTable read_case_table(Str text, Problems *problems) {
    Arena *arena = test_arena();
    Reader reader = {.table.options = "", .rule = NO_STR, .problems = problems};
    reader.rule_numbers =
        arena_format(arena, "\n%s", read_file(project_path("tests/unit/rule_numbers.txt")).start);
    const char *path = problems->path;
    problems->path = "tests/cases/names.txt";
    reader.names = blocks_of_file(read_file(project_path(problems->path)), problems);
    problems->path = path;

    Blocks blocks = blocks_of_file(text, problems);
    FOR_EACH (const Block, block, blocks) {
        if (str_is(block->word, "case")) {
            read_case(&reader, block);
        } else if (str_count(block->body, '\n') != block->body.length) {
            add_problem(problems, block->line, "only a case can have lines under it");
        } else if (str_is(block->word, "options")) {
            reader.table.options = arena_string(arena, block->rest);
        } else if (str_is(block->word, "figures")) {
            reader.rule = NO_STR;
        } else if (str_is(block->word, "rule")) {
            reader.rule = block->rest;
            check_rule_id(&reader, reader.rule, block->line);
        } else {
            add_problem(problems, block->line, "expected 'case', 'rule', 'figures' or 'options'");
        }
    }
    if (!reader.table.choices.count)
        add_problem(problems, 1, "the table has no case");
    return reader.table;
}
