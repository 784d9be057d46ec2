/* The executables of an [Algorithmic Model], and the libraries that they need. Offsets and values
 * are those of the ELF specification, and the order of the search is that of ld.so(8). */
#include "tests/generator/libraries.h"
#include "tests/support/support.h"

#include <string.h>

#define BOTH "AMI_Init AMI_Close"

enum { X86_64 = 62, ARM64 = 183 };

/* `exports` and `needs` are names with blanks between them. */
typedef struct {
    const char *exports, *needs, *rpath, *runpath;
    size_t machine;
    bool is_32_bit, lacks_hash;
} Elf;

enum { SEGMENTS = 64, DYNAMIC = 256, HASH = 512, SYMBOLS = 640, NAMES = 1024, IMAGE_SIZE = 2048 };

typedef struct {
    char bytes[IMAGE_SIZE];
    size_t word, names_end, entries;
} Image;

static void put(Image *image, size_t offset, size_t value, size_t width) {
    for (size_t i = 0; i < width; i++, value >>= 8)
        image->bytes[offset + i] = (char)value;
}

/* Returns the offset of the name in the string table. */
static size_t put_name(Image *image, Str name) {
    size_t place = 1 + image->names_end;
    memcpy(image->bytes + NAMES + place, name.start, name.length);
    image->names_end += name.length + 1;
    return place;
}

static void put_entry(Image *image, size_t tag, size_t value) {
    size_t at = DYNAMIC + 2 * image->word * image->entries++;
    put(image, at, tag, image->word);
    put(image, at + image->word, value, image->word);
}

static void put_segments(Image *image) {
    /* Type, offset and length of the loaded part, and of the dynamic section. */
    static const size_t segments[][3] = {{1, 0, IMAGE_SIZE}, {2, DYNAMIC, HASH - DYNAMIC}};
    size_t word = image->word;
    size_t size = word == 8 ? 56 : 32;
    put(image, 24 + word, SEGMENTS, word);
    put(image, 30 + 3 * word, size, 2);
    put(image, 32 + 3 * word, COUNT_OF(segments), 2);
    for (size_t i = 0; i < COUNT_OF(segments); i++) {
        size_t at = SEGMENTS + i * size;
        put(image, at, segments[i][0], 4);
        put(image, at + word, segments[i][1], word);
        put(image, at + 2 * word, segments[i][1], word);
        put(image, at + 4 * word, segments[i][2], word);
    }
}

static void put_exports(Image *image, const char *names) {
    bool is_wide = image->word == 8;
    size_t count = 1; /* the first symbol is empty */
    for (Str rest = str_of(names); rest.length; count++) {
        size_t at = SYMBOLS + count * (is_wide ? 24 : 16);
        put(image, at, put_name(image, str_next_word(&rest)), 4);
        at += is_wide ? 4 : 12;
        put(image, at, 0x12, 1);  /* a global function */
        put(image, at + 2, 1, 2); /* defined here */
    }
    put(image, HASH + 4, count, 4);
}

static void make_folder_of(const char *path) {
    const char *slash = strrchr(path, '/');
    if (slash)
        assert_int_equal(shell("mkdir -p %.*s", (int)(slash - path), path).status, 0);
}

static void write_so(const char *path, Elf elf) {
    enum {
        NEEDED = 1,
        PLAIN_HASH = 4,
        STRTAB = 5,
        SYMTAB = 6,
        STRSZ = 10,
        RPATH = 15,
        RUNPATH = 29
    };
    Image image = {.bytes = "\177ELF", .word = elf.is_32_bit ? 4 : 8};
    put(&image, 4, image.word / 4, 1);
    put(&image, 5, 1, 1);
    put(&image, 18, elf.machine, 2);
    put_segments(&image);
    put_exports(&image, elf.exports ? elf.exports : "");
    for (Str rest = str_of(elf.needs ? elf.needs : ""); rest.length;)
        put_entry(&image, NEEDED, put_name(&image, str_next_word(&rest)));
    if (elf.rpath)
        put_entry(&image, RPATH, put_name(&image, str_of(elf.rpath)));
    if (elf.runpath)
        put_entry(&image, RUNPATH, put_name(&image, str_of(elf.runpath)));
    if (!elf.lacks_hash)
        put_entry(&image, PLAIN_HASH, HASH);
    put_entry(&image, STRTAB, NAMES);
    put_entry(&image, SYMTAB, SYMBOLS);
    put_entry(&image, STRSZ, 1 + image.names_end);
    make_folder_of(path);
    write_file(path, (Str){image.bytes, sizeof image.bytes});
}

/* A 32-bit DLL with one or two exports. */
static void write_dll(const char *path, const char *first, const char *second, const char *needs) {
    make_folder_of(path);
    FILE *out = fopen(path, "wb");
    assert_non_null(out);
    write_pe_that_needs(out, (const char *const[]){first, second, NULL}, needs);
    assert_int_equal(fclose(out), 0);
}

static void write_model(const char *path, const char *platform, const char *executable) {
    write_driver(path, arena_format(test_arena(),
                                    "[Algorithmic Model]\nExecutable %s %s a.ami\n"
                                    "[End Algorithmic Model]\n",
                                    platform, executable));
}

static const char *report_on(const char *platform, const char *executable) {
    write_model("a.ibs", platform, executable);
    return shell("ibislint --format json a.ibs").out;
}

static const char *linux_report(Elf elf) {
    write_so("a.so", elf);
    return report_on("Linux_gcc_64", "a.so");
}

static const char *report_on_dll_that_needs(const char *library) {
    write_dll("a.dll", "AMI_Init", "AMI_Close", library);
    return report_on("Windows_VS_32", "a.dll");
}

/* `problem` is null if the libraries must load. */
static void assert_library_problem(const char *report, const char *problem) {
    assert_contains(report, "a.ibs");
    if (problem)
        assert_contains(report, problem);
    else
        assert_lacks(report, "ami/missing-library");
}

static void the_loader_looks_only_in_folders_that_start_with_origin(void **state) {
    (void)state;
    static const char misplaced[] = "link the executable with -Wl,-rpath,'$ORIGIN/lib', or";
    static const struct {
        const char *needs, *rpath, *runpath, *problem;
    } cases[] = {
        {"libx.so", "$ORIGIN/lib", NULL, NULL},
        {"libx.so", NULL, "/opt:${ORIGIN}/lib", NULL},
        {"$ORIGIN/lib/libx.so", NULL, NULL, NULL},
        {"libx.so", NULL, NULL, misplaced},
        {"libx.so", "lib", NULL, misplaced},
        {"lib/libx.so", "$ORIGIN", NULL, misplaced},
        {"libx.so", "$ORIGIN/lib", "$ORIGIN", misplaced}, /* RUNPATH hides RPATH */
        {"libX.so", "$ORIGIN/lib", NULL, "neither in the kit nor part of the system"},
    };
    write_so("lib/libx.so", (Elf){0});
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_library_problem(
            linux_report((Elf){BOTH, cases[i].needs, cases[i].rpath, .runpath = cases[i].runpath}),
            cases[i].problem);
}

static void rpath_serves_the_libraries_of_a_library_but_runpath_does_not(void **state) {
    (void)state;
    write_so("libx.so", (Elf){.needs = "liby.so"});
    write_so("liby.so", (Elf){0});
    assert_library_problem(linux_report((Elf){BOTH, "libx.so", .rpath = "$ORIGIN"}), NULL);
    assert_library_problem(linux_report((Elf){BOTH, "libx.so", .runpath = "$ORIGIN"}),
                           "link the library that needs it with -Wl,-rpath,'$ORIGIN', or");
}

static void the_first_folder_that_has_the_library_wins(void **state) {
    (void)state;
    write_so("good/libx.so", (Elf){0});
    write_so("bad/libx.so", (Elf){.needs = "liby.so"});
    assert_library_problem(
        linux_report((Elf){BOTH, "libx.so", .rpath = "$ORIGIN/good:$ORIGIN/bad"}), NULL);
    assert_library_problem(
        linux_report((Elf){BOTH, "libx.so", .rpath = "$ORIGIN/bad:$ORIGIN/good"}),
        "needs 'liby.so'");
}

static void a_library_must_be_built_for_the_same_system(void **state) {
    (void)state;
    static const struct {
        size_t machine;
        Elf library;
        const char *problem;
    } cases[] = {
        {X86_64, {.machine = X86_64}, NULL},
        {X86_64, {.machine = 0}, NULL}, /* an unknown processor may be the same */
        {0, {.machine = ARM64}, NULL},
        {X86_64, {.machine = ARM64}, "ship a 64-bit ELF build of it for x86-64\""},
        {0, {.is_32_bit = true}, "ship a 64-bit ELF build of it\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_so("libx.so", cases[i].library);
        assert_library_problem(
            linux_report((Elf){BOTH, "libx.so", "$ORIGIN", .machine = cases[i].machine}),
            cases[i].problem);
    }
    write_so("x.dll", (Elf){.is_32_bit = true});
    assert_library_problem(report_on_dll_that_needs("x.dll"), "ship a 32-bit Windows build of it");
}

static void a_library_outside_the_models_folder_only_has_to_exist(void **state) {
    (void)state;
    static const char command[] = "ibislint --format json kit/a.ibs";
    write_so("kit/a.so", (Elf){BOTH, "libx.so", .rpath = "$ORIGIN/../lib:$ORIGIN/../other"});
    write_model("kit/a.ibs", "Linux_gcc_64", "a.so");
    assert_library_problem(shell(command).out, "neither in the kit nor part of the system");
    write_so("lib/libx.so", (Elf){.is_32_bit = true});
    assert_library_problem(shell(command).out, NULL);
}

static void windows_finds_a_library_in_any_case_up_to_two_folders_down(void **state) {
    (void)state;
    static const char absent[] = "put it beside the executable, or link it statically";
    static const char *const cases[][3] = {
        {"one.dll", "ONE.DLL", NULL},
        {"lib/x86/two.dll", "two.dll", NULL},
        {"lib/x86/old/three.dll", "three.dll", absent},
        {".hidden/four.dll", "four.dll", absent},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_dll(cases[i][0], "gain", NULL, "KERNEL32.dll");
        assert_library_problem(report_on_dll_that_needs(cases[i][1]), cases[i][2]);
    }
    assert_int_equal(shell("ln -s .hidden link").status, 0);
    assert_library_problem(report_on_dll_that_needs("four.dll"), absent);
}

static void a_missing_library_is_described_by_its_kind(void **state) {
    (void)state;
    static const struct {
        const char *needs, *problem;
        bool is_note;
    } cases[] = {
        {"libm.so.6", NULL, false},
        {"libasan.so.8", "which is a debug runtime", false},
        {"libgomp.so.1", "which is a runtime that users must install", true},
        {"kernel32", "put it beside the executable and link with -Wl,-rpath,'$ORIGIN'", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_library_problem(linux_report((Elf){BOTH, .needs = cases[i].needs}),
                               cases[i].problem);
        assert_int_equal(
            shell("ibislint --select ami/missing-library --fail-on warning a.ibs").status,
            cases[i].problem && !cases[i].is_note);
    }
}

static void only_an_elf_file_may_take_its_functions_from_a_library(void **state) {
    (void)state;
    write_so("libx.so", (Elf){.exports = "AMI_Close"});
    assert_lacks(linux_report((Elf){"AMI_Init", "libx.so", .rpath = "$ORIGIN"}), "does not export");
    assert_contains(linux_report((Elf){.exports = "AMI_Init"}), "does not export AMI_Close\"");
    write_dll("x.dll", "AMI_Close", NULL, "KERNEL32.dll");
    write_dll("a.dll", "AMI_Init", NULL, "x.dll");
    assert_contains(report_on("Windows_VS_32", "a.dll"), "does not export AMI_Close\"");
}

static void a_decorated_name_is_pointed_out(void **state) {
    (void)state;
    assert_contains(linux_report((Elf){.exports = "AMI_Close _Z8AMI_Initv"}), "but decorated");
    assert_lacks(linux_report((Elf){.exports = "AMI_Close AMI_Init2"}), "but decorated");
    assert_lacks(linux_report((Elf){.exports = "AMI_Close _Z9AMI_Closev"}), "but decorated");
}

static void the_first_parameter_that_needs_a_missing_function_is_shown(void **state) {
    (void)state;
    write_file("a.ami", str_of("(a (Reserved_Parameters (GetWave_Exists (Value True))\n"
                               "(Resolve_Exists (Value True))))\n"));
    const char *report = linux_report((Elf){.exports = BOTH});
    assert_contains(report, "GetWave_Exists is True here");
    assert_lacks(report, "Resolve_Exists is True here");
}

static void an_executable_must_suit_its_platform(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"Linux_gcc_32", "a.so", "is a 64-bit ELF file, but"},
        {"Windows_VS_64", "a.so", "is a 64-bit ELF file, but"},
        {"Linux_gcc_32", "a.dll", "is a 32-bit Windows (PE) file, but"},
        {"Solaris_cc_32", "a.dll", "is a 32-bit Windows (PE) file, but"},
    };
    write_so("a.so", (Elf){.exports = BOTH});
    write_dll("a.dll", "AMI_Init", "AMI_Close", "KERNEL32.dll");
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(report_on(cases[i][0], cases[i][1]), cases[i][2]);
    assert_lacks(report_on("Other_cc_32", "a.dll"), "ami/executable-platform");
    assert_lacks(report_on("Linux", "a.so"), "ami/executable-platform");
}

static void without_an_export_table_no_function_is_missing(void **state) {
    (void)state;
    const char *report = linux_report((Elf){.lacks_hash = true});
    assert_contains(report, "has no export table");
    assert_lacks(report, "does not export");
}

static void an_executable_is_described_once_if_its_format_is_known(void **state) {
    (void)state;
    write_so("a.so", (Elf){.exports = BOTH});
    write_file("text.so", str_of("placeholder\n"));
    write_driver("a.ibs", "[Algorithmic Model]\nExecutable Linux_gcc_64 a.so a.ami\n"
                          "Executable Linux_icc_64 a.so a.ami\n"
                          "Executable Linux_gcc_32 text.so a.ami\n[End Algorithmic Model]\n");
    const char *description = shell("ibislint --describe --format json a.ibs").out;
    assert_int_equal(occurrences(description, "\"ELF\""), 1);
    assert_lacks(description, "\"PE\"");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_loader_looks_only_in_folders_that_start_with_origin),
        TEST(rpath_serves_the_libraries_of_a_library_but_runpath_does_not),
        TEST(the_first_folder_that_has_the_library_wins),
        TEST(a_library_must_be_built_for_the_same_system),
        TEST(a_library_outside_the_models_folder_only_has_to_exist),
        TEST(windows_finds_a_library_in_any_case_up_to_two_folders_down),
        TEST(a_missing_library_is_described_by_its_kind),
        TEST(only_an_elf_file_may_take_its_functions_from_a_library),
        TEST(a_decorated_name_is_pointed_out),
        TEST(the_first_parameter_that_needs_a_missing_function_is_shown),
        TEST(an_executable_must_suit_its_platform),
        TEST(without_an_export_table_no_function_is_missing),
        TEST(an_executable_is_described_once_if_its_format_is_known),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
