/* Runs the tables of tests/cases/, whose README.md describes them. */
#include "tests/support/case_compare.h"
#include "tests/support/support.h"

#include <stdio.h>

static void each_case_has_its_outcome(void **state) {
    const char *path = *state;
    const char *problems = problems_of_case_table(path, read_file(project_path(path)));
    fputs(problems, stderr);
    assert_false(problems[0]);
}

#define TABLE(name)                                                                                \
    { name, each_case_has_its_outcome, scratch_enter, scratch_leave, "tests/cases/" name ".txt" }

int main(void) {
    const struct CMUnitTest tests[] = {
        TABLE("values"),  TABLE("levels"), TABLE("waveforms"), TABLE("quality"), TABLE("structure"),
        TABLE("release"), TABLE("ami"),    TABLE("networks"),  TABLE("pins"),    TABLE("figures"),
        TABLE("one_pin"), TABLE("causes"), TABLE("impact"),    TABLE("clauses"),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
