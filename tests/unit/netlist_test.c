/* Finding the subcircuits of a netlist, and of the files that it includes. */
#include "checker/os/path.h"
#include "checker/readers/netlist.h"
#include "grammar/base/label.h"
#include "tests/support/support.h"

static Netlist netlist_of(const char *text) {
    write_file("a.iss", str_of(text));
    Library library;
    library_open(&library, test_arena(), NULL, NULL, NULL);
    Resolver resolver = {.arena = test_arena(), .library = &library};
    Netlist netlist = {0};
    netlist_read(&netlist, &resolver, path_located(test_arena(), "a.iss"));
    library_close(&library);
    return netlist;
}

/* Each subcircuit as "name terminal ... parameter=value ...;". */
static const char *summary_of(const char *file) {
    Netlist netlist = netlist_of(file);
    Text text = {.arena = test_arena()};
    for (size_t i = 0; i < netlist.subcircuits.count; i++) {
        const Subcircuit *subcircuit = netlist.subcircuits.items[i];
        text_add_str(&text, subcircuit->name);
        FOR_EACH (const Str, terminal, subcircuit->terminals)
            text_format(&text, " %s", PLAIN(*terminal));
        FOR_EACH (const SubcircuitParameter, parameter, subcircuit->parameters)
            text_format(&text, " %s=%s", PLAIN(parameter->name), PLAIN(parameter->value));
        text_add(&text, ";");
    }
    return text_string(&text);
}

static void comments_end_a_line_only_outside_quotes(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {".subckt c a\n$ remark\n+ b\n", "c a b;"},
        {".subckt c a\n  * remark\n\n+ b\n", "c a b;"},
        {".subckt c a r=2*3 s=1\n", "c a r=2*3 s=1;"},
        {".subckt c a r='x $' s=1\n", "c a r='x s=1;"},
        {".subckt c a r=\"x $\" s=1\n", "c a r=\"x s=1;"},
        {".subckt c a r='x' $ s=1\n", "c a r='x';"},
        {".subckt c a r=\"x' $\" s=1\n", "c a r=\"x' s=1;"},
        {".subckt c a r=\"x'\" $ s=1\n", "c a r=\"x'\";"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(summary_of(cases[i][0]), cases[i][1]);
}

static void statements_are_joined_and_split_into_words(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {".subckt c a\\\\\nb\n", "c ab;"},
        {".subckt c a\\\\\n b\n", "c a b;"},
        {".subckt c a\\\\\n+b\n", "c a b;"},
        {".subckt c a\\\\\n", "c a;"},
        {".subckt c a\nR1 a b 1\n", "c a;"},
        {".subckt c\ta,b params: r = 1\n", "c a b r=1;"},
        {".subckt c(a(0) b(1,2)) r=1\n", "c a(0) b(1,2) r=1;"},
        {".subckt c a\n.subckt d b\n.ends\n.ends\n.subckt e f\n", "c a;e f;"},
        {".ends\n.subckt c a\n", "c a;"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(summary_of(cases[i][0]), cases[i][1]);
}

static void a_file_is_included_only_outside_a_subcircuit(void **state) {
    (void)state;
    write_file("b", str_of(".subckt d e\n.ends\n"));
    static const char *const cases[][2] = {
        {".include b\n", "d e;"},
        {".inc 'b'\n", "d e;"},
        {".include \"./b\"\n", "d e;"},
        {".inc b\n.inc b\n", "d e;"},
        {".model b\n", ""},
        {".subckt c a\n.include b\n.ends\n", "c a;"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(summary_of(cases[i][0]), cases[i][1]);
        assert_null(netlist_of(cases[i][0]).problem);
    }
}

static void an_include_that_cannot_be_followed_is_a_problem(void **state) {
    (void)state;
    shell("mkdir folder");
    write_file("b", str_of(".include a.iss\n"));
    static const char *const cases[][2] = {{".include none\n", "'none', which does not exist"},
                                           {".include folder\n", "is not a file inside its folder"},
                                           {".include b\n", "includes 'a.iss' in a cycle"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Netlist netlist = netlist_of(cases[i][0]);
        assert_contains(netlist.problem, cases[i][1]);
        assert_int_equal(netlist.has_cycle, occurrences(cases[i][1], "cycle"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(comments_end_a_line_only_outside_quotes),
        TEST(statements_are_joined_and_split_into_words),
        TEST(a_file_is_included_only_outside_a_subcircuit),
        TEST(an_include_that_cannot_be_followed_is_a_problem),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
