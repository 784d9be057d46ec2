/* The export tables of executables. tests/integration also checks the output of real compilers. */
#include "checker/readers/binary.h"
#include "tests/generator/libraries.h"
#include "tests/support/support.h"

#include <string.h>

typedef void Writer(FILE *out, const char *const *names);

static Str library_of(Writer *write, const char *const *names) {
    FILE *out = fopen("demo_tx.so", "wb");
    assert_non_null(out);
    write(out, names);
    assert_int_equal(fclose(out), 0);
    return read_file("demo_tx.so");
}

static const char *report_with(const char *const *names) {
    shell("cp \"$CORPUS\"/clean/ami/* .");
    library_of(write_elf, names);
    return shell("ibislint serdes.ibs").out;
}

static const char *report_on_dll(const char *library, const char *command) {
    shell("rm -rf *; cp \"$CORPUS\"/clean/ami/* . && sed -i 's/Linux_gcc_64 "
          "*demo_tx.so/Windows_VS_32 tx.dll/' serdes.ibs");
    FILE *out = fopen("tx.dll", "wb");
    assert_non_null(out);
    write_pe_that_needs(out, (const char *[]){"AMI_Init", "AMI_GetWave", "AMI_Close", NULL},
                        library);
    assert_int_equal(fclose(out), 0);
    return shell("%s; ibislint --show note --select ami --describe serdes.ibs", command).out;
}

/* The two notes that always appear are about the receiver's placeholder executable. */
static void a_needed_library_must_be_a_system_library_or_in_the_kit(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"api-ms-win-crt-heap-l1-1-0.dll", "true", "0 errors, 0 warnings, 2 notes"},
        {"VCRUNTIME140.dll", "true", "note: 'tx.dll' needs 'VCRUNTIME140.dll'"},
        {"VCRUNTIME140_1D.dll", "true",
         "warning: 'tx.dll' needs 'VCRUNTIME140_1D.dll', which is a debug"},
        {"Gain.dll", "true", "warning: 'tx.dll' needs 'Gain.dll', which is neither"},
        {"Gain.dll", "mkdir lib; cp tx.dll lib/gain.DLL", "0 errors, 0 warnings, 2 notes"},
        {"Gain.dll", "mkdir -p a/b; cp tx.dll a/b/Gain.dll", "0 errors, 0 warnings, 2 notes"},
        {"Gain.dll", "mkdir -p a/b/c; cp tx.dll a/b/c/Gain.dll", "needs 'Gain.dll'"},
        {"Gain.dll", "mkdir .git; cp tx.dll .git/Gain.dll", "needs 'Gain.dll'"},
        {"USER32.dll", "sed -i s/VS_32/VS_64/ serdes.ibs", "is a 32-bit Windows (PE) file"},
        {"USER32.dll", "truncate -s -1 tx.dll", "warning: 'tx.dll' is cut short"},
        {"USER32.dll", "true", "executable tx.dll\n  32-bit PE"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(report_on_dll(cases[i][0], cases[i][1]), cases[i][2]);
}

static void declared_functions_must_be_exported(void **state) {
    (void)state;
    assert_contains(report_with((const char *[]){"AMI_Init", "AMI_GetWave", "AMI_Close", NULL}),
                    "0 errors, 0 warnings");
    const char *out = report_with((const char *[]){"AMI_Init", "AMI_Close", "AMI_GetWave2", NULL});
    assert_contains(out, "does not export AMI_GetWave");
    assert_contains(out, "GetWave_Exists is True here");
    assert_lacks(out, "extern");
    out = report_with((const char *[]){"_Z8AMI_InitPdl", "AMI_GetWave", "AMI_Close", NULL});
    assert_contains(out, "does not export AMI_Init");
    assert_contains(out, "extern \"C\"");
}

static void a_supporting_file_may_be_a_folder_but_an_executable_may_not(void **state) {
    (void)state;
    report_with((const char *[]){"AMI_Init", "AMI_GetWave", "AMI_Close", NULL});
    write_file("demo_tx.ami",
               str_of(replaced(read_file("demo_tx.ami").start, "(Max_Init_Aggressors",
                               "(Supporting_Files (Usage Info) (Type String) (Table (\"data\")))"
                               "(Max_Init_Aggressors")));
    assert_lacks(shell("mkdir data; ibislint serdes.ibs").out, "'data'");
    assert_contains(shell("rm demo_tx.so; mkdir demo_tx.so; ibislint serdes.ibs").out,
                    "'demo_tx.so' is not a regular file");
}

static void resolve_functions_are_required_only_when_declared(void **state) {
    (void)state;
    report_with((const char *[]){"AMI_Init", "AMI_GetWave", "AMI_Close", "AMI_Resolve", NULL});
    write_file("demo_tx.ami",
               str_of(replaced(read_file("demo_tx.ami").start, "(Max_Init_Aggressors",
                               "(Resolve_Exists (Usage Info) (Type Boolean) (Value True))"
                               "(Max_Init_Aggressors")));
    assert_contains(shell("ibislint serdes.ibs").out, "does not export AMI_Resolve_Close");
}

static void an_empty_or_truncated_library_or_an_lfs_pointer_is_a_warning(void **state) {
    (void)state;
    report_with((const char *[]){"AMI_Init", "AMI_GetWave", "AMI_Close", NULL});
    write_file("demo_tx.so", (Str){read_file("demo_tx.so").start, 300});
    assert_contains(shell("ibislint serdes.ibs").out, "warning: 'demo_tx.so' is cut short");
    write_file("demo_tx.so", str_of(""));
    assert_contains(shell("ibislint serdes.ibs").out,
                    "warning: the executable 'demo_tx.so' is empty");
    write_file("demo_tx.so", str_of("version https://git-lfs.github.com/spec/v1\n"));
    assert_contains(shell("ibislint serdes.ibs").out, "git lfs pull");
}

static void a_damaged_library_causes_no_read_outside_the_file(void **state) {
    (void)state;
    Writer *const writers[] = {write_elf, write_pe};
    Random random = {7};
    for (size_t kind = 0; kind < COUNT_OF(writers); kind++) {
        Str whole = library_of(writers[kind], (const char *[]){"AMI_Init", "other", NULL});
        assert_int_equal(binary_read(test_arena(), whole, "AMI_").exports.count, 1);
        for (int round = 0; round < 2000; round++) {
            size_t length = 1 + random_below(&random, (unsigned)whole.length);
            char *bytes = arena_copy(test_arena(), whole.start, length, 1);
            for (int i = 0; i < 6; i++)
                bytes[random_below(&random, (unsigned)length)] = (char)random_below(&random, 256);
            Binary binary = binary_read(test_arena(), (Str){bytes, length}, "AMI_");
            FOR_EACH (const Str, name, binary.exports)
                assert_true(name->start >= bytes && str_end(*name) <= bytes + length);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_needed_library_must_be_a_system_library_or_in_the_kit),
        TEST(declared_functions_must_be_exported),
        TEST(resolve_functions_are_required_only_when_declared),
        TEST(a_supporting_file_may_be_a_folder_but_an_executable_may_not),
        TEST(an_empty_or_truncated_library_or_an_lfs_pointer_is_a_warning),
        TEST(a_damaged_library_causes_no_read_outside_the_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
