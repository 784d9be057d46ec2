/* --fix and --diff. */
#include "tests/support/support.h"

static const char *clean(void) {
    return driver_file("a.ibs", "");
}

static const char *with_comment(const char *comment) {
    return driver_file("a.ibs", arena_format(test_arena(), "| %s\n", comment));
}

/* --diff writes nothing, --fix writes `after`, and a second run has nothing to do. */
static void assert_repair(const char *before, const char *after) {
    write_file("a.ibs", str_of(before));
    int diff_status = shell("ibislint --diff a.ibs").status;
    assert_string_equal(read_file("a.ibs").start, before);
    shell("ibislint --fix a.ibs");
    assert_string_equal(read_file("a.ibs").start, after);
    assert_int_equal(diff_status, !str_equal(str_of(before), str_of(after)));
    Result again = shell("ibislint --diff a.ibs");
    assert_string_equal(again.out, "");
    assert_int_equal(again.status, 0);
}

static void mechanical_faults_are_repaired(void **state) {
    (void)state;
    assert_repair(driver_file("other.ibs", ""), clean());
    assert_repair(replaced(clean(), "1 A out", "1\tA\tout"),
                  replaced(clean(), "1 A out", "1       A       out"));
    assert_repair(arena_format(test_arena(), "\xef\xbb\xbf%s\x1a", clean()), clean());
    assert_repair(with_comment("\u201c25\u00b0C\u201d \u2013 5 \u00b5A"),
                  with_comment("\"25degC\" - 5 uA"));
    assert_repair(with_comment("it\x92s \xa9"), with_comment("it's (c)"));
}

static const char *repaired(const char *name, const char *text, const char *options) {
    write_file(name, str_of(text));
    shell("ibislint --fix %s %s", options, name);
    return read_file(name).start;
}

static void free_text_is_repaired_but_an_ami_string_is_not(void **state) {
    (void)state;
    assert_repair(driver_file("a.ibs", "[Notes] it\u2019s\nthat\u2019s\n[Date] 1\u20132 May\n"),
                  driver_file("a.ibs", "[Notes] it's\nthat's\n[Date] 1-2 May\n"));
    /* A quotation mark does not start a string in an .ibs file. */
    assert_repair(driver_file("a.ibs", "[Notes] 5\"\n[TTgnd] 1n NA NA \" | \u2013\n"),
                  driver_file("a.ibs", "[Notes] 5\"\n[TTgnd] 1n NA NA \" | -\n"));
    assert_string_equal(repaired("a.ami", "(a (Description \"x | \u2013\")) | \u2013\n", ""),
                        "(a (Description \"x | \u2013\")) | -\n");
}

/* IBIS 5.1 allows 120 characters. The degree sign would take three, and the dash takes one. */
static void a_repair_makes_no_line_too_long(void **state) {
    (void)state;
    const char *full = arena_format(test_arena(), "%0116d", 0);
    const char *before = with_comment(arena_format(test_arena(), "%s\u00b0\u2013", full));
    assert_repair(before, replaced(before, "\u2013", "-"));
    assert_contains(repaired("a.ami", arena_format(test_arena(), "(a) | %s\u00b0\n", full), ""),
                    "deg");
}

static void what_is_ignored_stays_while_the_rest_is_repaired(void **state) {
    (void)state;
    const char *marked = arena_format(test_arena(), "%s\x1a\n", driver_file("other.ibs", ""));
    assert_contains(repaired("a.ibs", marked, "--select syntax/file-name"), "[End]\n\x1a\n");
    assert_string_equal(repaired("a.ibs", marked, ""), arena_format(test_arena(), "%s\n", clean()));
    write_driver("b.ibs", "|\ttab\n");
    assert_int_equal(shell("iconv -f ascii -t utf-16 b.ibs > wide; cp wide b.ibs; "
                           "ibislint --fix --ignore file/encoding b.ibs; cmp wide b.ibs")
                         .status,
                     0);
}

static void line_ends_are_preserved(void **state) {
    (void)state;
    assert_repair(replaced(driver_file("other.ibs", ""), "\n", "\r\n"),
                  replaced(clean(), "\n", "\r\n"));
    assert_repair(replaced(driver_file("other.ibs", ""), "\n", "\r"),
                  replaced(clean(), "\n", "\r"));
    assert_repair(replaced(driver_file("other.ibs", ""), "[End]\n", "[End]"),
                  replaced(clean(), "[End]\n", "[End]"));
}

static void data_non_english_text_and_a_missing_end_are_not_changed(void **state) {
    (void)state;
    const char *const untouchable[] = {
        replaced(clean(), "-2 -40mA", "\u22122 -40mA"),
        replaced(clean(), "2nH", "2\u00b5H"),
        replaced(clean(), "[End]\n", ""),
        with_comment("M\u00fcller"),
        driver_file("\xf6\xb5\xce.ibs", "| \xb7\n"),
        with_comment("\xb4\xa8\xb3\xe1"), /* GBK; in Windows-1252 the first byte is an accent */
    };
    for (size_t i = 0; i < COUNT_OF(untouchable); i++) {
        assert_repair(untouchable[i], untouchable[i]);
        assert_int_equal(shell("ibislint --fix a.ibs").status, 1);
    }
}

static void a_line_that_is_joined_to_the_file_name_is_not_deleted(void **state) {
    (void)state;
    const char *joined = driver_file("other.ibs [Date] 1 May 2020", "");
    assert_repair(joined, joined);
}

static void a_file_name_with_a_tab_is_repaired_beside_cyrillic_text(void **state) {
    (void)state;
    const char *remark = "| \xc4\xe0\xed\xed\xfb\xe5\n[End]";
    assert_repair(replaced(driver_file("other\tname.ibs", ""), "[End]", remark),
                  replaced(clean(), "[End]", remark));
}

static void utf16_becomes_ascii(void **state) {
    (void)state;
    write_driver("a.ibs", "");
    shell("iconv -f ascii -t utf-16 a.ibs > wide && mv wide a.ibs");
    assert_contains(shell("ibislint --diff a.ibs").out, "would be converted to ASCII");
    assert_int_equal(shell("ibislint --fix a.ibs").status, 0);
    assert_string_equal(read_file("a.ibs").start, clean());
}

static void the_patch_is_a_unified_diff(void **state) {
    (void)state;
    write_file("a.ibs", str_of(driver_file("other.ibs", "")));
    assert_string_equal(shell("ibislint --diff a.ibs").out,
                        "--- a.ibs\n+++ a.ibs\n@@ -1,5 +1,5 @@\n [IBIS Ver] 5.1\n-[File Name] "
                        "other.ibs\n+[File Name] a.ibs\n"
                        " [File Rev] 1.0\n [Component] PART\n [Manufacturer] None\n");
}

static void permissions_and_links_are_kept_and_ignored_rules_are_not_repaired(void **state) {
    (void)state;
    write_file("a.ibs", str_of(with_comment("\tx")));
    shell("chmod 640 a.ibs; mkdir links; ln -s ../a.ibs links/a.ibs; ibislint --fix --ignore "
          "syntax/tab a.ibs");
    assert_contains(read_file("a.ibs").start, "\t");
    assert_string_equal(
        shell("ibislint --fix links/a.ibs > /dev/null; stat -c '%%a %%F' a.ibs links/a.ibs").out,
        "640 regular file\n777 symbolic link\n");
    assert_lacks(read_file("a.ibs").start, "\t");
}

static void a_failed_write_leaves_the_original_unchanged(void **state) {
    (void)state;
    shell("cp \"$CORPUS/clean/cmos.ibs\" a.ibs");
    assert_refused("ulimit -f 8; GCOV_PREFIX=/dev/null ibislint --fix a.ibs", "a.ibs");
    assert_int_equal(shell("cmp a.ibs \"$CORPUS/clean/cmos.ibs\"").status, 0);
    assert_string_equal(shell("ls -A").out, "a.ibs\n");
}

static void linked_and_read_only_files_are_not_damaged(void **state) {
    (void)state;
    write_file("a.ibs", str_of(clean()));
    shell("ln -s a.ibs latest.ibs; ibislint --fix . latest.ibs; ibislint --fix latest.ibs; rm "
          "latest.ibs");
    assert_string_equal(read_file("a.ibs").start, clean());
    write_file("a.ibs", str_of(with_comment("\t")));
    assert_contains(shell("mkdir tree; ln -s .. tree/up; ibislint --fix tree").err,
                    "a link leads out");
    assert_refused("ln a.ibs other; ibislint --fix a.ibs", "hard links");
    assert_refused("rm other; chmod a-w a.ibs; ibislint --fix a.ibs", "read-only");
    assert_string_equal(read_file("a.ibs").start, with_comment("\t"));
}

static void the_patch_applies_to_paths_with_blanks_and_quotes(void **state) {
    (void)state;
    write_file("a.ibs", str_of(with_comment("\t")));
    shell("mkdir 'my models' 'say \"so\"'; cp a.ibs my*; mv a.ibs say*");
    assert_int_equal(shell("ibislint --diff . | patch -s -f -p0 && ibislint --diff .").status, 0);
}

/* The line has 120 characters, so the tab cannot be filled up to column 8. */
static void a_tab_becomes_one_blank_if_the_line_is_full(void **state) {
    (void)state;
    const char *before = with_comment(arena_format(test_arena(), "\t%0117d", 0));
    assert_repair(before, replaced(before, "\t", " "));
}

static void an_ignored_tab_or_byte_order_mark_stays_while_the_name_is_repaired(void **state) {
    (void)state;
    const char *text = arena_format(test_arena(), "\xef\xbb\xbf%s", driver_file("b.ibs", "|\t\n"));
    assert_string_equal(repaired("a.ibs", text, "--select syntax/file-name"),
                        replaced(text, "b.ibs", "a.ibs"));
}

/* The apostrophe would become the comment character. */
static void a_character_is_not_replaced_by_the_comment_character(void **state) {
    (void)state;
    const char *text = driver_file("a.ibs", "[Comment Char] '_char\n[Notes] it\u2019s 1\u20132\n");
    assert_string_equal(repaired("a.ibs", text, ""), replaced(text, "\u2013", "-"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(mechanical_faults_are_repaired),
        TEST(free_text_is_repaired_but_an_ami_string_is_not),
        TEST(a_repair_makes_no_line_too_long),
        TEST(what_is_ignored_stays_while_the_rest_is_repaired),
        TEST(line_ends_are_preserved),
        TEST(data_non_english_text_and_a_missing_end_are_not_changed),
        TEST(a_line_that_is_joined_to_the_file_name_is_not_deleted),
        TEST(a_file_name_with_a_tab_is_repaired_beside_cyrillic_text),
        TEST(utf16_becomes_ascii),
        TEST(the_patch_is_a_unified_diff),
        TEST(permissions_and_links_are_kept_and_ignored_rules_are_not_repaired),
        TEST(linked_and_read_only_files_are_not_damaged),
        TEST(the_patch_applies_to_paths_with_blanks_and_quotes),
        TEST(a_failed_write_leaves_the_original_unchanged),
        TEST(a_tab_becomes_one_blank_if_the_line_is_full),
        TEST(an_ignored_tab_or_byte_order_mark_stays_while_the_name_is_repaired),
        TEST(a_character_is_not_replaced_by_the_comment_character),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
