/* Reading executables in the formats that linkers write. Offsets and values are those of the ELF
 * and PE/COFF specifications. */
#include "checker/readers/binary.h"
#include "grammar/base/label.h"
#include "tests/support/support.h"

#include <string.h>

typedef struct {
    char bytes[32768];
    bool is_big_endian;
    size_t word;
    size_t names_end;
} Image;

enum { SEGMENTS = 64, DYNAMIC = 256, HASH = 512, SYMBOLS = 640, NAMES = 1024, ADDRESS = 0x10000 };
enum { SPARE = 8192 }; /* nothing else uses the bytes from here on */

static void put(Image *image, size_t offset, size_t value, size_t width) {
    for (size_t i = 0; i < width; i++, value >>= 8)
        image->bytes[offset + (image->is_big_endian ? width - 1 - i : i)] = (char)value;
}

/* Returns the offset of the name in the string table. */
static size_t put_name(Image *image, const char *name) {
    size_t place = 1 + image->names_end;
    memcpy(image->bytes + NAMES + place, name, strlen(name) + 1);
    image->names_end += strlen(name) + 1;
    return place;
}

static void put_segments(Image *image) {
    /* Type, offset and length of two loaded parts, and of the dynamic section. */
    static const size_t segments[][3] = {{1, 0, HASH}, {1, HASH, 2048 - HASH}, {2, DYNAMIC, 256}};
    size_t word = image->word;
    size_t size = word == 8 ? 56 : 32;
    put(image, 24 + word, SEGMENTS, word);
    put(image, 30 + 3 * word, size, 2);
    put(image, 32 + 3 * word, COUNT_OF(segments), 2);
    for (size_t i = 0; i < COUNT_OF(segments); i++) {
        size_t at = SEGMENTS + i * size;
        put(image, at, segments[i][0], 4);
        put(image, at + word, segments[i][1], word);
        put(image, at + 2 * word, ADDRESS + segments[i][1], word);
        put(image, at + 4 * word, segments[i][2], word);
    }
}

/* Another program can find AMI_Init and AMI_Protected. */
static void put_symbols(Image *image) {
    static const struct {
        const char *name;
        size_t binding, visibility, section;
    } symbols[] = {{"AMI_Imported", 1, 0, 0}, {"AMI_Init", 1, 0, 1},   {"AMI_Local", 0, 0, 1},
                   {"AMI_Internal", 1, 1, 1}, {"AMI_Hidden", 1, 2, 1}, {"AMI_Protected", 2, 3, 1},
                   {"AMI_Beyond", 1, 0, 1}};
    bool is_wide = image->word == 8;
    for (size_t i = 0; i < COUNT_OF(symbols); i++) {
        size_t at = SYMBOLS + (1 + i) * (is_wide ? 24 : 16);
        put(image, at, put_name(image, symbols[i].name), 4);
        at += is_wide ? 4 : 12;
        put(image, at, symbols[i].binding << 4, 1);
        put(image, at + 1, symbols[i].visibility, 1);
        put(image, at + 2, symbols[i].section, 2);
    }
}

enum { PLAIN_HASH = 4, GNU_HASH = 0x6ffffef5 };

/* Both tables count seven symbols, so AMI_Beyond is not one of them. */
static void put_hash(Image *image, size_t tag) {
    if (tag == PLAIN_HASH) {
        put(image, HASH + 4, 7, 4);
        return;
    }
    /* There are three buckets, two symbols before the chains, and one word of Bloom filter. */
    put(image, HASH, 3, 4);
    put(image, HASH + 4, 2, 4);
    put(image, HASH + 8, 1, 4);
    /* The buckets start at the symbols 2 and 5. An odd value ends a chain, at 4 and at 6. */
    static const size_t buckets_and_chains[] = {2, 5, 0, 8, 8, 9, 8, 9, 9};
    for (size_t i = 0; i < COUNT_OF(buckets_and_chains); i++)
        put(image, HASH + 16 + image->word + 4 * i, buckets_and_chains[i], 4);
}

/* A library without section headers. `versions` has the names of the versions that it needs. */
static Image *elf_image(size_t word, bool is_big_endian, size_t hash, const char *versions) {
    Image *image = NEW(test_arena(), Image);
    *image = (Image){"\177ELF", is_big_endian, word, 0};
    image->bytes[4] = (char)(word / 4);
    image->bytes[5] = is_big_endian ? 2 : 1;
    put(image, 18, word == 8 ? 183 : 3, 2);
    put_segments(image);
    put_symbols(image);
    put_hash(image, hash);
    size_t needed[2];
    needed[0] = put_name(image, "libm.so.6");
    needed[1] = put_name(image, "libgain.so");
    for (Str rest = str_of(versions); rest.length;)
        put_name(image, arena_string(test_arena(), str_next_word(&rest)));
    const size_t entries[][2] = {{1, needed[0]},         {5, ADDRESS + NAMES},
                                 {6, ADDRESS + SYMBOLS}, {10, 1 + image->names_end},
                                 {hash, ADDRESS + HASH}, {1, needed[1]}};
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        put(image, DYNAMIC + 2 * i * word, entries[i][0], word);
        put(image, DYNAMIC + (2 * i + 1) * word, entries[i][1], word);
    }
    return image;
}

static Binary read_start(const Image *image, size_t length) {
    return binary_read(test_arena(), (Str){image->bytes, length}, "AMI_");
}

static Binary read_image(const Image *image) {
    return read_start(image, sizeof image->bytes);
}

static Binary stripped_elf(size_t word, bool is_big_endian, size_t hash, const char *versions) {
    return read_image(elf_image(word, is_big_endian, hash, versions));
}

static const char *joined(StrList names) {
    Text text = {.arena = test_arena()};
    FOR_EACH (const Str, name, names)
        text_join(&text, " ", *name);
    return text_string(&text);
}

static void a_stripped_library_is_read_as_the_loader_reads_it(void **state) {
    (void)state;
    for (unsigned form = 0; form < 8; form++) {
        size_t word = form & 1U ? 8 : 4;
        Binary binary = stripped_elf(word, form & 2U, form & 4U ? GNU_HASH : PLAIN_HASH, "");
        assert_int_equal(binary.format, BINARY_ELF);
        assert_int_equal(binary.bits, 8 * word);
        assert_string_equal(binary.processor, word == 8 ? "ARM64" : "x86");
        assert_int_equal(binary.state, EXPORTS_READ);
        assert_string_equal(joined(binary.exports), "AMI_Init AMI_Protected");
        assert_string_equal(joined(binary.needed), "libm.so.6 libgain.so");
    }
}

static void without_a_hash_table_the_exports_are_not_known(void **state) {
    (void)state;
    const size_t other_tag = 12;
    assert_int_equal(stripped_elf(8, false, other_tag, "").state, EXPORTS_ABSENT);
}

static void glibc_versions_are_compared_as_numbers(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"GLIBC_2.2.5 GLIBC_2.17 GLIBC_2.3", "2.17"}, {"GLIBC_2.14 GLIBC_2.17 GLIBC_2.15", "2.17"},
        {"GLIBC_2.3 GLIBC_2.3.4", "2.3.4"},           {"GLIBC_2.3.4 GLIBC_2.3", "2.3.4"},
        {"GLIBC_PRIVATE GLIBC_2.4 GCC_3.0.9", "2.4"}, {"GLIBC_ CXXABI13.1", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(PLAIN(stripped_elf(8, false, GNU_HASH, cases[i][0]).glibc),
                            cases[i][1]);
}

/* Sets one entry of the dynamic section, of which elf_image() fills the first six. */
static void put_entry(Image *image, size_t index, size_t tag, size_t value) {
    put(image, DYNAMIC + 2 * index * image->word, tag, image->word);
    put(image, DYNAMIC + (2 * index + 1) * image->word, value, image->word);
}

enum { TAG_NEEDED = 1, TAG_INIT = 12, TAG_RPATH = 15, TAG_RUNPATH = 29 };

static void the_two_search_paths_are_kept_apart(void **state) {
    (void)state;
    Image *image = elf_image(8, false, GNU_HASH, "");
    put_entry(image, 6, TAG_RPATH, put_name(image, "/old"));
    put_entry(image, 7, TAG_RUNPATH, put_name(image, "$ORIGIN:/new"));
    put_entry(image, 8, TAG_INIT, put_name(image, "other"));
    put_entry(image, 9, TAG_NEEDED, 0); /* an empty name */
    Binary binary = read_image(image);
    assert_string_equal(PLAIN(binary.rpath), "/old");
    assert_string_equal(PLAIN(binary.runpath), "$ORIGIN:/new");
    assert_int_equal(binary.needed.count, 2);
}

static void long_names_and_search_paths_are_cut(void **state) {
    (void)state;
    Image *image = elf_image(8, false, GNU_HASH, "");
    memset(image->bytes + SPARE, 'a', 5000);
    put_entry(image, 0, TAG_NEEDED, SPARE - NAMES);
    put_entry(image, 6, TAG_RUNPATH, SPARE - NAMES);
    Binary binary = read_image(image);
    assert_int_equal(binary.needed.items[0].length, 512);
    assert_int_equal(binary.runpath.length, 4096);
}

static void the_exports_need_both_the_symbols_and_their_names(void **state) {
    (void)state;
    for (size_t entry = 1; entry <= 2; entry++) {
        Image *image = elf_image(8, false, GNU_HASH, "");
        put_entry(image, entry, TAG_INIT, 0);
        Binary binary = read_image(image);
        assert_int_equal(binary.state, EXPORTS_ABSENT);
        assert_int_equal(binary.needed.count, entry == 1 ? 0 : 2);
    }
}

/* Only the three symbols before the chains are left, and the last of them is AMI_Init. */
static void a_gnu_hash_table_may_have_only_empty_buckets(void **state) {
    (void)state;
    Image *image = elf_image(8, false, GNU_HASH, "");
    put(image, HASH + 4, 3, 4);
    put(image, HASH + 24, 0, 8);
    Binary binary = read_image(image);
    assert_int_equal(binary.state, EXPORTS_READ);
    assert_string_equal(joined(binary.exports), "AMI_Init");
}

/* The section of symbols has eight entries, which is one more than the hash table counts. */
static void section_headers_are_preferred_to_the_hash_table(void **state) {
    (void)state;
    for (size_t word = 4; word <= 8; word += 4) {
        Image *image = elf_image(word, false, GNU_HASH, "");
        size_t size = 16 + 6 * word;
        size_t symbols = SPARE + size;
        put(image, 24 + 2 * word, SPARE, word);
        put(image, 34 + 3 * word, size, 2);
        put(image, 36 + 3 * word, 3, 2);
        put(image, symbols + 4, 11, 4);
        put(image, symbols + 8 + 2 * word, SYMBOLS, word);
        put(image, symbols + 8 + 3 * word, 8 * (8 + 2 * word), word);
        put(image, symbols + 8 + 4 * word, 2, 4);
        put(image, symbols + size + 8 + 2 * word, NAMES, word);
        assert_string_equal(joined(read_image(image).exports), "AMI_Init AMI_Protected AMI_Beyond");
        /* The headers do not count if they are not among the declared ones. */
        put(image, 36 + 3 * word, 1, 2);
        assert_string_equal(joined(read_image(image).exports), "AMI_Init AMI_Protected");
    }
}

static void a_truncated_elf_library_is_recognized(void **state) {
    (void)state;
    const Image *image = elf_image(8, false, GNU_HASH, "");
    size_t whole = NAMES + 1 + image->names_end;
    assert_int_equal(read_start(image, whole).state, EXPORTS_READ);
    const size_t lengths[] = {SEGMENTS, DYNAMIC + 20, HASH + 20, SYMBOLS + 30, whole - 1};
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        assert_int_equal(read_start(image, lengths[i]).state, EXPORTS_CUT_SHORT);
    Binary header = read_start(image, 20);
    assert_int_equal(header.format, BINARY_ELF);
    assert_int_equal(header.state, EXPORTS_ABSENT);
}

enum { PE_HEADER = 64, PE_OPTIONAL = PE_HEADER + 24, PE_TABLES = 512 };

/* A 64-bit DLL whose tables are in its second section. */
static Image *wide_dll(void) {
    enum { OPTIONAL_SIZE = 240, SECOND_SECTION = PE_OPTIONAL + OPTIONAL_SIZE + 40 };
    enum { IMPORTS = PE_TABLES + 64, POINTERS = PE_TABLES + 128 };
    Image *image = NEW(test_arena(), Image);
    *image = (Image){.bytes = "MZ"};
    put(image, 60, PE_HEADER, 4);
    put(image, PE_HEADER, 0x4550, 4);
    put(image, PE_HEADER + 4, 0x8664, 2);
    put(image, PE_HEADER + 6, 2, 2);
    put(image, PE_HEADER + 20, OPTIONAL_SIZE, 2);
    put(image, PE_OPTIONAL, 0x20b, 2);
    put(image, PE_OPTIONAL + 112, ADDRESS + PE_TABLES, 4);
    put(image, PE_OPTIONAL + 120, ADDRESS + IMPORTS, 4);
    put(image, SECOND_SECTION + 12, ADDRESS + PE_TABLES, 4);
    put(image, SECOND_SECTION + 16, sizeof image->bytes - PE_TABLES, 4);
    put(image, SECOND_SECTION + 20, PE_TABLES, 4);
    put(image, PE_TABLES + 24, 1, 4);
    put(image, PE_TABLES + 32, ADDRESS + POINTERS, 4);
    put(image, POINTERS, ADDRESS + NAMES + put_name(image, "AMI_Init"), 4);
    put(image, IMPORTS + 12, ADDRESS + NAMES + put_name(image, "KERNEL32.dll"), 4);
    put(image, IMPORTS + 32, ADDRESS + NAMES + put_name(image, "gain.dll"), 4);
    return image;
}

static void a_64_bit_dll_has_exports_and_imports(void **state) {
    (void)state;
    Binary binary = read_image(wide_dll());
    assert_int_equal(binary.format, BINARY_PE);
    assert_int_equal(binary.bits, 64);
    assert_string_equal(binary.processor, "x86-64");
    assert_string_equal(joined(binary.exports), "AMI_Init");
    assert_string_equal(joined(binary.needed), "KERNEL32.dll gain.dll");
}

static void each_signature_of_a_format_must_be_there(void **state) {
    (void)state;
    static const size_t signatures[] = {0, PE_HEADER, PE_OPTIONAL};
    for (size_t i = 0; i < COUNT_OF(signatures); i++) {
        Image *image = wide_dll();
        image->bytes[signatures[i]] = 'x';
        assert_int_equal(read_image(image).format, BINARY_UNKNOWN);
    }
    assert_int_equal(read_image(&(Image){.bytes = "\177ELF\003"}).format, BINARY_UNKNOWN);
    assert_int_equal(read_image(&(Image){.bytes = "\177ELG\002"}).format, BINARY_UNKNOWN);
}

static void a_32_bit_dll_has_its_tables_16_bytes_earlier(void **state) {
    (void)state;
    Image *image = wide_dll();
    put(image, PE_HEADER + 4, 0x14c, 2);
    put(image, PE_OPTIONAL, 0x10b, 2);
    memcpy(image->bytes + PE_OPTIONAL + 96, image->bytes + PE_OPTIONAL + 112, 16);
    memset(image->bytes + PE_OPTIONAL + 112, 0, 16);
    Binary binary = read_image(image);
    assert_int_equal(binary.bits, 32);
    assert_string_equal(binary.processor, "x86");
    assert_string_equal(joined(binary.exports), "AMI_Init");
    assert_string_equal(joined(binary.needed), "KERNEL32.dll gain.dll");
}

static void a_dll_needs_sections_that_are_whole(void **state) {
    (void)state;
    Image *image = wide_dll();
    assert_int_equal(read_image(image).state, EXPORTS_READ);
    assert_int_equal(read_start(image, sizeof image->bytes - 1).state, EXPORTS_CUT_SHORT);
    /* The first section is empty, so its offset means nothing. */
    put(image, PE_OPTIONAL + 240 + 20, 2 * sizeof image->bytes, 4);
    assert_int_equal(read_image(image).state, EXPORTS_READ);
    put(image, PE_HEADER + 6, 0, 2);
    assert_int_equal(read_image(image).state, EXPORTS_ABSENT);
}

/* The PE specification says that the loader limits the number of sections to 96. */
static void only_96_sections_of_a_dll_are_read(void **state) {
    (void)state;
    for (size_t count = 96; count <= 97; count++) {
        Image *image = wide_dll();
        put(image, PE_HEADER + 6, count, 2);
        put(image, PE_HEADER + 20, SPARE - PE_OPTIONAL, 2);
        memcpy(image->bytes + SPARE + 40 * (count - 1), image->bytes + PE_OPTIONAL + 240 + 40, 40);
        assert_int_equal(read_image(image).exports.count, count == 96);
    }
}

static void only_1000_needed_libraries_are_kept(void **state) {
    (void)state;
    Image *image = wide_dll();
    size_t name = ADDRESS + NAMES + put_name(image, "again.dll");
    put(image, PE_OPTIONAL + 120, ADDRESS + SPARE, 4);
    for (size_t i = 0; i < 1001; i++)
        put(image, SPARE + 20 * i + 12, name, 4);
    assert_int_equal(read_image(image).needed.count, 1000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_stripped_library_is_read_as_the_loader_reads_it),
        TEST(without_a_hash_table_the_exports_are_not_known),
        TEST(glibc_versions_are_compared_as_numbers),
        TEST(the_two_search_paths_are_kept_apart),
        TEST(long_names_and_search_paths_are_cut),
        TEST(the_exports_need_both_the_symbols_and_their_names),
        TEST(a_gnu_hash_table_may_have_only_empty_buckets),
        TEST(section_headers_are_preferred_to_the_hash_table),
        TEST(a_truncated_elf_library_is_recognized),
        TEST(a_64_bit_dll_has_exports_and_imports),
        TEST(each_signature_of_a_format_must_be_there),
        TEST(a_32_bit_dll_has_its_tables_16_bytes_earlier),
        TEST(a_dll_needs_sections_that_are_whole),
        TEST(only_96_sections_of_a_dll_are_read),
        TEST(only_1000_needed_libraries_are_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
