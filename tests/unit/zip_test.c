/* Zips, written here byte by byte. tests/integration has zips made by real tools, and zip bombs. */
#include "checker/archive/unpack.h"
#include "tests/support/support.h"

#include <string.h>

typedef struct {
    const char *name;
    Str content;
    unsigned flags, method; /* a deflated member is one block without compression */
    uint32_t crc_error, claimed_size, attributes;
    bool is_zip64;
    const char *unicode_name;
} Member;

static void put(Text *out, uint64_t value, int width) {
    for (; width--; value >>= 8)
        text_add_char(out, (char)(value & 0xff));
}

static uint32_t crc_of(Str bytes) {
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < bytes.length; i++) {
        crc ^= (unsigned char)bytes.start[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    }
    return ~crc;
}

/* Writes the fields that the local and the central header share, from the flags to the length of
 * the name. */
static void put_common(Text *out, const Member *member, bool is_deferred) {
    size_t size = member->claimed_size ? member->claimed_size : member->content.length;
    put(out, member->flags, 2);
    put(out, member->method, 2);
    put(out, 0, 4);
    put(out, is_deferred ? 0 : crc_of(member->content) ^ member->crc_error, 4);
    put(out, is_deferred ? 0 : member->content.length + (member->method ? 5 : 0), 4);
    put(out, member->is_zip64 ? UINT32_MAX : size * !is_deferred, 4);
    put(out, strlen(member->name), 2);
}

static void put_member(Text *out, Text *directory, const Member *member) {
    put(directory, 0x02014b50, 4);
    put(directory, 0x00140314, 4);
    put_common(directory, member, false);
    size_t unicode = member->unicode_name ? 9 + strlen(member->unicode_name) : 0;
    put(directory, unicode + (member->is_zip64 ? 12 : 0), 8);
    put(directory, member->attributes, 4);
    put(directory, out->length, 4);
    text_add(directory, member->name);
    if (unicode) {
        put(directory, 0x7075 | (unicode - 4) << 16, 4);
        put(directory, 1, 1);
        put(directory, crc_of(str_of(member->name)), 4);
        text_add(directory, member->unicode_name);
    }
    if (member->is_zip64) {
        put(directory, 0x00080001, 4);
        put(directory, member->content.length, 8);
    }
    put(out, 0x001404034b50, 6);
    put_common(out, member, member->flags & 8);
    put(out, 0, 2);
    text_add(out, member->name);
    if (member->method) {
        put(out, 1, 1);
        put(out, member->content.length | ~member->content.length << 16, 4);
    }
    text_add_str(out, member->content);
}

/* `members` ends with one that has no name. */
static Str zip_of(const Member *members) {
    Text out = {.arena = test_arena()};
    Text directory = {.arena = test_arena()};
    size_t count = 0;
    for (; members[count].name; count++)
        put_member(&out, &directory, &members[count]);
    size_t offset = out.length;
    text_add_str(&out, text_str(&directory));
    put(&out, 0x06054b50, 8);
    put(&out, count | count << 16, 4);
    put(&out, directory.length, 4);
    put(&out, offset, 6);
    return text_str(&out);
}

#define ZIP(...) zip_of((const Member[]){__VA_ARGS__, {0}})

static Str corpus_file(const char *name) {
    if (unpack_unavailable)
        skip();
    return read_file(project_path(arena_format(test_arena(), "corpus/clean/%s", name)));
}

static void a_zip_is_checked_like_a_folder(void **state) {
    (void)state;
    Str inner =
        ZIP({"kit\\DIE.IBS", corpus_file("circuit/die.ibs"), .method = 8, .flags = 8},
            {"./kit/die.iss", corpus_file("circuit/die.iss"), .method = 8, .is_zip64 = true},
            {"kit/settings.txt", str_of("../real.txt"), .attributes = 0xa1ffU << 16},
            {"real.txt", .content = corpus_file("circuit/settings.txt")});
    write_with_error("a.ibs");
    write_file("kit.zip", ZIP({"inner.ZIP", inner, .method = 8}, {"m\x81ller/", .content = NO_STR},
                              {"m\x81ller/a.ibs", .content = read_file("a.ibs")},
                              {".ibislintrc", .content = str_of("fail-on = never")},
                              {"__MACOSX/a.ibs", .content = str_of("\1")},
                              {"notes.pdf", .content = str_of("%PDF")}));
    Result result = shell("rm a.ibs; ibislint --show note kit.zip");
    assert_contains(result.out, "kit.zip/m\xc3\xbcller/a.ibs:12:5: error");
    assert_contains(result.out, "kit.zip/inner.ZIP/kit/DIE.IBS:2:");
    assert_contains(result.out, "1 error, 0 warnings, 1 note in 2 files");
    assert_contains(result.err, "configuration files inside a zip are ignored");
    assert_int_equal(result.status, 1);
    assert_contains(shell("ibislint --write-baseline b kit.zip; ibislint --baseline b kit.zip").out,
                    "1 in the baseline");
    write_driver("b.ibs", "");
    assert_string_equal(shell("ibislint --write-baseline b .; ibislint --baseline b .").out,
                        "0 errors, 0 warnings, 0 notes in 1 file; 1 zip passed over\n");
    assert_int_equal(shell("ibislint --baseline b kit.zip").status, 0);
    assert_refused("ibislint --fix kit.zip", "unpack it first");
    assert_refused("ibislint -o kit.zip kit.zip", "over the zip");
}

static void assert_zip_refused(Str zip, const char *reason) {
    write_file("kit.zip", zip);
    assert_refused("ibislint kit.zip", reason);
    assert_int_equal(occurrences(shell("ibislint kit.zip").err, "\n"), 1);
}

static void a_damaged_or_unsafe_zip_gets_one_message(void **state) {
    (void)state;
    Str model = corpus_file("unusual.ibs");
    Member good = {"unusual.ibs", model, .method = 8};
    Str whole = ZIP(good);
    assert_zip_refused((Str){whole.start, whole.length - 30}, "cut off");
    assert_zip_refused(str_skip(whole, 1), "is damaged");
    assert_zip_refused(model, "not a zip");
    assert_zip_refused(ZIP({"a.pdf", .content = model}), "no IBIS file in this zip");
    assert_zip_refused(ZIP(good, {"a.pdf", model, .flags = 1}), "'a.pdf' is encrypted");
    assert_zip_refused(ZIP({"a.ibs", model, .method = 12}), "bzip2");
    assert_zip_refused(ZIP({"a.ibs", model, .method = 8, .crc_error = 1}),
                       "a.ibs: its CRC is wrong");
    assert_zip_refused(ZIP(good, {"a.pdf", model, .crc_error = 1}), "a.pdf: its CRC is wrong");
    assert_zip_refused(ZIP(good, good), "appears twice");
    assert_zip_refused(ZIP(good, {"unusual.ibs/a", .content = model}), "appears twice");
    assert_zip_refused(ZIP(good, {"a\\..\\..\\b", .content = model}), "leaves the archive");
    assert_zip_refused(ZIP(good, {"C:/b", .content = model}), "leaves the archive");
    assert_zip_refused(ZIP(good, {"b", str_of("../b"), .attributes = 0xa1ffU << 16}),
                       "link that leaves");
    assert_zip_refused(ZIP({"a.ibs", model, .method = 8, .claimed_size = 9}),
                       "larger than the archive says");
    assert_zip_refused(ZIP({"a.ibs", model, .method = 8, .claimed_size = 1 << 28}),
                       "cannot have the size");
    assert_zip_refused(ZIP({"a.ibs", model, .method = 8, .claimed_size = 1 << 30}), "512 MiB");
    for (int depth = 2; depth <= 4; depth++)
        whole = ZIP({"a.zip", .content = whole});
    assert_zip_refused(whole, "more than 3 deep");
}

static void two_zips_are_compared_below_their_top_folders(void **state) {
    (void)state;
    Str ring = corpus_file("pkg/ring.pkg");
    write_file("v1.zip", ZIP({"v1/ring.pkg", .content = ring}, {"v1/a/ring.pkg", .content = ring}));
    write_file("v2.zip",
               ZIP({"v2/ring.pkg", .content = ring}, {"v2/notes.txt", .content = NO_STR}));
    const char *out = shell("ibislint v2.zip --against v1.zip").out;
    assert_contains(out, "error: the file 'a/ring.pkg' is gone");
    assert_contains(out, "1 error, 0 warnings, 1 note in 1 file");
    assert_contains(shell("ibislint --show note v2.zip --against v1.zip").out,
                    "note: the file 'notes.txt' is new");
}

static void every_member_of_a_kit_is_compared(void **state) {
    (void)state;
    Str ring = corpus_file("pkg/ring.pkg");
    write_file("v1.zip",
               ZIP({"ring.pkg", .content = ring}, {"a.ckt", .content = str_of("1\n")},
                   {"b.ckt", .content = str_of("2\n")}, {"c.ckt", .content = str_of("3\n")}));
    write_file("v2.zip", ZIP({"ring.pkg", .content = ring}, {"a.ckt", .content = str_of("1\r\n")},
                             {"b.ckt", .content = str_of("4\n")}));
    const char *out = shell("ibislint v2.zip --against v1.zip").out;
    assert_contains(out, "Compared v2.zip with the earlier v1.zip: 2 changes\n");
    assert_contains(out, "warning: the file 'b.ckt' has changed");
    assert_contains(out, "error: the file 'c.ckt' is gone");
}

static void a_folder_equals_its_own_archive(void **state) {
    (void)state;
    Str ring = corpus_file("pkg/ring.pkg");
    Str matrix = corpus_file("pkg/matrix.pkg");
    Str inner = ZIP({"ring.pkg", .content = ring});
    shell("mkdir -p now/top/a now/top/b");
    write_file("now/top/a/part.pkg", ring);
    write_file("now/top/b/part.pkg", matrix);
    write_file("now/top/kit.zip", inner);
    write_file("v1.zip",
               ZIP({"top/a/part.pkg", .content = ring}, {"top/b/part.pkg", .content = matrix},
                   {"top/kit.zip", .content = inner}, {"top/README", .content = ring}));
    assert_contains(shell("ibislint now --against v1.zip").out, ": 0 changes");
}

static void padding_prefixes_unicode_names_and_links_are_supported(void **state) {
    (void)state;
    Str ring = corpus_file("pkg/ring.pkg");
    write_file("a.zip", ZIP({"ring.pkg", .content = ring}));
    static const char passes[] = "0 errors, 0 warnings, 0 notes in 1 file";
    assert_contains(shell("cp a.zip b.zip && truncate -s 200000 b.zip && ibislint b.zip").out,
                    passes);
    assert_contains(shell("echo MZ extractor | cat - a.zip > b.zip && ibislint b.zip").out, passes);
    write_file("a.zip", ZIP({"\x94\\", .unicode_name = "ring.pkg", .content = ring}));
    assert_contains(shell("ibislint a.zip").out, passes);
    const char *referrer =
        replaced(corpus_file("ims/ts_pkg.ims").start, "pair.s4p", "link/pair.s4p");
    write_file("a.zip", ZIP({"ts_pkg.ims", .content = str_of(referrer)},
                            {"link", .content = str_of("data"), .attributes = 0xa1ff0000},
                            {"data/up", .content = str_of(".."), .attributes = 0xa1ff0000},
                            {"data/pair.s4p", .content = corpus_file("ims/pair.s4p")}));
    assert_contains(shell("ibislint a.zip").out, "0 errors, 0 warnings");
    /* A chain of links is followed to its end, in whatever order the zip lists them. */
    write_file("a.zip", ZIP({"ts_pkg.ims", .content = corpus_file("ims/ts_pkg.ims")},
                            {"pair.s4p", .content = str_of("second"), .attributes = 0xa1ff0000},
                            {"second", .content = str_of("third"), .attributes = 0xa1ff0000},
                            {"third", .content = corpus_file("ims/pair.s4p")}));
    assert_contains(shell("ibislint a.zip").out, "0 errors, 0 warnings");
}

static void archives_that_are_not_opened_are_reported(void **state) {
    (void)state;
    Str ring = corpus_file("pkg/ring.pkg");
    write_file("a.zip", ZIP({"bad.zip", .content = ZIP({"x.pkg", .content = ring, .crc_error = 1})},
                            {"more.tar.gz", .content = NO_STR}, {"ring.pkg", .content = ring}));
    Result result = shell("ibislint --describe a.zip");
    assert_int_equal(result.status, 2);
    assert_contains(result.err, "a.zip/bad.zip: x.pkg: its CRC is wrong");
    assert_contains(
        result.out,
        "in 2 files; 1 tar, gzip, 7z or rar archive not opened; 1 could not be checked");
    assert_contains(shell("tar cf kit a.zip && ibislint kit").out, "it is a tar archive");
    assert_refused("cp kit kit.zip && truncate -s 512 kit.zip && ibislint kit.zip",
                   "a tar archive, not a zip; unpack it first");
}

static void a_baseline_still_matches_a_file_inside_a_zip(void **state) {
    (void)state;
    if (unpack_unavailable)
        skip();
    shell("mkdir models");
    write_with_error("models/a.ibs");
    shell("ibislint --write-baseline known.txt models");
    Str model = read_file("models/a.ibs");
    write_file("kit_1.zip", ZIP({"v1/a.ibs", .content = model}));
    assert_int_equal(shell("ibislint --baseline known.txt kit_1.zip").status, 0);
    shell("ibislint --write-baseline of_zip.txt kit_1.zip");
    write_file("kit_2.zip", ZIP({"v2/a.ibs", .content = model}));
    assert_int_equal(shell("ibislint --baseline of_zip.txt kit_2.zip").status, 0);
    /* A second copy of the file is a new file. */
    write_file("kit_3.zip",
               ZIP({"models/a.ibs", .content = model}, {"more/a.ibs", .content = model}));
    const char *out = shell("ibislint --baseline known.txt kit_3.zip").out;
    assert_contains(out, "kit_3.zip/more/a.ibs:");
    assert_lacks(out, "kit_3.zip/models/a.ibs:");
    write_file("kit_4.zip", ZIP({"x/a.ibs", .content = model}, {"y/a.ibs", .content = model}));
    assert_int_equal(shell("ibislint --baseline known.txt kit_4.zip").status, 1);
    /* The member now corresponds to v1/a.ibs on disk, which has no baseline entry. */
    shell("mkdir v1 && touch v1/a.ibs");
    assert_int_equal(shell("ibislint --baseline known.txt kit_1.zip").status, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_zip_is_checked_like_a_folder),
        TEST(a_damaged_or_unsafe_zip_gets_one_message),
        TEST(every_member_of_a_kit_is_compared),
        TEST(a_folder_equals_its_own_archive),
        TEST(padding_prefixes_unicode_names_and_links_are_supported),
        TEST(a_baseline_still_matches_a_file_inside_a_zip),
        TEST(archives_that_are_not_opened_are_reported),
        TEST(two_zips_are_compared_below_their_top_folders),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
