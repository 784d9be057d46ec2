/* Files with a wrong encoding, a wrong format or a missing end. One finding names the cause, and
 * the rest is checked as usual. */
#include "tests/support/support.h"

static const char *findings_of(const char *path) {
    return shell("ibislint --format gcc --show note %s", path).out;
}

/* `filter` rewrites a file that has one error of its own. */
static void assert_one_more(const char *filter, const char *cause) {
    write_with_error("a.ibs");
    assert_int_equal(shell("{ %s; } < a.ibs > new && mv new a.ibs", filter).status, 0);
    const char *out = findings_of("a.ibs");
    assert_contains(out, "a.ibs:12:5: error: the model 'otu'");
    assert_contains(out, cause);
    assert_int_equal(occurrences(out, "\n"), 2);
}

static void a_forbidden_form_is_one_finding(void **state) {
    (void)state;
    assert_one_more("printf '\\357\\273\\277'; cat", "byte-order mark");
    assert_one_more("iconv -t utf-16", "UTF-16");
    assert_one_more("iconv -t utf-16be", "UTF-16");
    assert_one_more("iconv -t utf-32", "UTF-32");
    assert_one_more("LC_ALL=C sed 's/$/ | 25\\xb0C/'", "legacy code page");
    assert_one_more("sed 's/ /\u00a0/g'", "non-breaking space");
    assert_one_more("sed 's/-/\u2212/g'", "Unicode minus");
    assert_one_more("tr '\\n' '\\r'", "carriage return");
    assert_one_more("sed '4,$s/\\./,/g'", "decimal comma");
    assert_one_more("cat; printf '\\032'", "Ctrl-Z");
}

static void an_ami_file_is_read_in_the_same_way(void **state) {
    (void)state;
    shell("iconv -t utf-16 \"$CORPUS/clean/ami/demo_tx.ami\" > a.ami");
    assert_contains(findings_of("a.ami"), "UTF-16");
    assert_int_equal(occurrences(findings_of("a.ami"), "\n"), 1);
}

static void another_kind_of_file_is_named_in_one_message(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "it is empty"},
        {" \r\n\n", "it is empty"},
        {"PK\3\4[IBIS Ver]", "ZIP archive"},
        {"%PDF-1.7\n", "PDF"},
        {"\n<!DOCTYPE html>\n<p>[Model]\n", "HTML page"},
        {"version https://git-lfs.github.com/spec/v1\noid sha256:0\n", "Git LFS pointer"},
    };
    static const char *const names[] = {"a.ibs", "a.ami", "a.pkg"};
    for (size_t i = 0; i < COUNT_OF(cases) * COUNT_OF(names); i++) {
        const char *name = names[i % COUNT_OF(names)];
        write_file(name, str_of(cases[i / COUNT_OF(names)][0]));
        assert_contains(findings_of(name), cases[i / COUNT_OF(names)][1]);
        assert_int_equal(occurrences(findings_of(name), "\n"), 1);
    }
}

/* Wherever the file is cut, the only finding is that it is truncated. */
static void assert_truncated_anywhere(const char *path, const char *name, size_t first, size_t step,
                                      size_t spared) {
    Str whole = read_file(project_path(path));
    size_t cuts = 0;
    for (size_t length = first; length + spared < whole.length; length += step) {
        shell("mkdir -p cut/%zu", ++cuts);
        write_file(arena_format(test_arena(), "cut/%zu/%s", cuts, name),
                   (Str){whole.start, length});
    }
    const char *out = shell("ibislint --format gcc cut; rm -r cut").out;
    assert_string_equal(shell("grep -v truncated <<'END'\n%sEND", out).out, "");
    assert_int_equal(occurrences(out, "\n"), cuts);
}

static void a_truncated_file_is_reported_as_truncated(void **state) {
    (void)state;
    assert_truncated_anywhere("corpus/clean/cmos.ibs", "cmos.ibs", 40, 997, 6);
    assert_truncated_anywhere("corpus/clean/pkg/matrix.pkg", "matrix.pkg", 40, 29, 6);
    assert_truncated_anywhere("corpus/clean/ami/demo_tx.ami", "demo_tx.ami", 200, 41, 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_forbidden_form_is_one_finding),
        TEST(an_ami_file_is_read_in_the_same_way),
        TEST(another_kind_of_file_is_named_in_one_message),
        TEST(a_truncated_file_is_reported_as_truncated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
