/* Telling IBIS files from those of other languages that use the same extensions. */
#include "checker/readers/other_language.h"
#include "tests/support/support.h"

static bool is_other(const char *name, const char *text) {
    write_file(name, str_of(text));
    return is_in_other_language(NULL, test_arena(), name);
}

static void the_first_word_shows_another_language(void **state) {
    (void)state;
    static const char *const texts[] = {
        "package p is\n",      "\n\n  LIBRARY ieee;\n",    "// types\n",
        "#!/bin/sh\necho\n",   "# remark\npackage p\nx\n", "\xef\xbb\xbf<?xml version",
        "{\"name\": \"p\"}\n",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_true(is_other("a.pkg", texts[i]));
        assert_true(is_other("a.ami", texts[i]));
        assert_false(is_other("a.ibs", texts[i]));
    }
}

static void in_doubt_a_file_is_taken_for_ibis(void **state) {
    (void)state;
    static const char *const texts[] = {
        "",
        "# remark\n",
        "text\npackage p\n",
        "// remark\n  [IBIS Ver] 5.1\n",
        "package of the part\n[Define Package Model] P\n",
        "// remark\n(root (Reserved_Parameters\n",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_false(is_other("a.pkg", texts[i]));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_first_word_shows_another_language),
        TEST(in_doubt_a_file_is_taken_for_ibis),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
