/* The manual is true: its examples print what they show, and the rules that it names exist. */
#include "tests/support/support.h"

#include <string.h>

/* A page leaves out the blank line at the end of an output. */
static const char *without_last_blanks(Str text) {
    while (text.length && text.start[text.length - 1] == '\n')
        text.length--;
    return arena_string(test_arena(), text);
}

/* Runs each "console" block of a page: one line of "$ COMMAND", and then what that prints. */
static size_t run_examples(const char *page) {
    static const char opening[] = "```console\n$ ";
    size_t count = 0;
    const char *text = arena_string(test_arena(), read_file(project_path(page)));
    for (; (text = strstr(text, opening)); count++) {
        const char *command = text + strlen(opening);
        const char *output = strchr(command, '\n') + 1;
        text = strstr(output, "```");
        assert_non_null(text);
        Result result = shell("{ %.*s} 2>&1", (int)(output - command), command);
        Str shown = {output, (size_t)(text - output)};
        assert_string_equal(without_last_blanks(str_of(result.out)), without_last_blanks(shown));
    }
    return count;
}

static void examples_print_what_they_show(void **state) {
    (void)state;
    assert_int_equal(shell("cp -R \"$CORPUS\" corpus && mkdir build && "
                           "sed 's/ *| expect:.*//' corpus/faulty/demo.ibs > build/demo.ibs")
                         .status,
                     0);
    write_with_error("chip.ibs");
    assert_int_equal(run_examples("README.md"), 3);
    assert_int_equal(run_examples("docs/ibischk.md"), 1);
    assert_int_equal(run_examples("docs/sign-off.md"), 2);
}

static void no_other_page_has_an_example(void **state) {
    (void)state;
    assert_string_equal(
        shell("cd '%s' && grep -l '^ *\\$ .*ibislint' *.md", project_path("docs")).out,
        "ibischk.md\nsign-off.md\n");
}

static void rules_that_are_named_exist(void **state) {
    (void)state;
    Result unknown =
        shell("cut -d ' ' -f 1 '%s' > ids && cd '%s' && "
              "grep -ohE '`[a-z]+/[a-z]+(-[a-z]+)*`' README.md docs/*.md | tr -d '`' | "
              "sort -u > \"$OLDPWD/named\" && cd \"$OLDPWD\" && grep -vxFf ids named",
              project_path("tests/unit/rule_numbers.txt"), project_path("."));
    assert_string_equal(unknown.out, "");
    assert_contains(shell("cat named").out, "dc/endpoint-mismatch\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(examples_print_what_they_show),
        TEST(no_other_page_has_an_example),
        TEST(rules_that_are_named_exist),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
