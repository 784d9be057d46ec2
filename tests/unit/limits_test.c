/* Size limits, and failures of the operating system. `timeout` only guards against a hang. It does
 * not measure speed. */
#include "checker/os/read.h"
#include "grammar/base/limits.h"
#include "tests/support/support.h"

#include <string.h>

/* AddressSanitizer reserves terabytes of address space, so it cannot run under ulimit -v. */
#ifdef ARENA_EXACT
#define CONFINED "timeout 120 ibislint"
#else
#define CONFINED "ulimit -v 400000; timeout 120 ibislint"
#endif

static const char *repeated(const char *piece, size_t count) {
    Text text = {.arena = test_arena()};
    while (count--)
        text_add(&text, piece);
    return text_string(&text);
}

static void a_file_past_a_limit_is_refused(void **state) {
    (void)state;
    assert_refused("truncate -s 1025M a.ibs; " CONFINED " a.ibs", "larger than 1 GiB");
    write_driver("a.ibs", repeated("|", MAX_LINE_BYTES + 1));
    assert_refused(CONFINED " a.ibs", "line 26 is longer than");
    write_file("a.ami", str_of(repeated("(a\n", 100000)));
    assert_refused(CONFINED " a.ami", "nest");
    write_file("a.ebd",
               str_of(arena_format(
                   test_arena(),
                   "[IBIS Ver] 5.1\n[Begin Board Description] b\n[Path Description] p\nPin 1\n%s",
                   repeated("Fork\n", 100000))));
    assert_refused(CONFINED " a.ebd", "nest");
    write_driver("a.ibs", repeated("[GND Clamp]\n", MAX_FINDINGS + 2));
    assert_refused(CONFINED " a.ibs", "findings");
}

static const char *report_on_driver(const char *more) {
    write_driver("a.ibs", more);
    return shell("ibislint --format json a.ibs").out;
}

static void a_model_may_have_100_waveforms(void **state) {
    (void)state;
    const char *waveform =
        "[Rising Waveform]\nR_fixture = 50\nV_fixture = 0\n0 0 NA NA\n1n 1 NA NA\n";
    assert_lacks(report_on_driver(repeated(waveform, 100)), "syntax/row-count");
    assert_contains(report_on_driver(repeated(waveform, 101)), "at most 100 such tables");
}

/* A resistance matrix whose first two pins have the negative determinant 1 - 2 x 2. */
static const char *active_package(int pins) {
    Text text = {.arena = test_arena()};
    text_format(&text, "[Define Package Model] P\n[Number Of Pins] %d\n[Pin Numbers]\n", pins);
    for (int pin = 1; pin <= pins; pin++)
        text_format(&text, "%d\n", pin);
    text_add(&text, "[Model Data]\n[Resistance Matrix] Sparse_matrix\n");
    for (int pin = 1; pin <= pins; pin++)
        text_format(&text, "[Row] %d\n%d 1\n%s", pin, pin, pin == 1 ? "2 2\n" : "");
    text_add(&text, "[End Model Data]\n[End Package Model]\n");
    return text_string(&text);
}

static void passivity_is_tested_up_to_300_pins(void **state) {
    (void)state;
    assert_contains(report_on_driver(active_package(300)), "package/not-passive");
    assert_lacks(report_on_driver(active_package(301)), "package/not-passive");
}

static void a_declared_count_is_not_used_as_an_allocation_size(void **state) {
    (void)state;
    shell("sed -E 's/^(\\[(Number Of Pins|Bandwidth)\\]).*/\\1 2000000000/I' "
          "\"$CORPUS/clean/pkg/matrix.pkg\" > matrix.pkg");
    Result result = shell(CONFINED " matrix.pkg");
    assert_contains(result.out, "2000000000");
    assert_int_equal(result.status, 1);
}

static void write_board(int number, int next) {
    write_file(arena_format(test_arena(), "b%d.ebd", number),
               str_of(arena_format(
                   test_arena(),
                   "[IBIS Ver] 5.1\n[File Name] b%d.ebd\n[File Rev] 1\n[Begin Board Description] "
                   "B\n[Manufacturer] None\n"
                   "[Number Of Pins] 1\n[Pin List] signal_name\n1 A\n[Path Description] A\nPin "
                   "1\nNode U1.1\n"
                   "[Reference Designator Map]\nU1 b%d.ebd B\n[End Board Description]\n[End]\n",
                   number, next)));
}

static void reference_cycles_and_too_long_chains_are_reported(void **state) {
    (void)state;
    for (int i = 0; i < 2 * MAX_REFERENCE_CHAIN; i++)
        write_board(i, i + 1);
    assert_refused(CONFINED " b0.ebd", "more than 32 deep");
    write_board(2, 0);
    Result result = shell(CONFINED " -j 3 b0.ebd b1.ebd b2.ebd");
    assert_contains(result.out, "[reference/cycle]");
    assert_int_equal(result.status, 1);
}

static void a_reference_never_leaves_its_folder(void **state) {
    (void)state;
    shell("mkdir kit; cp \"$CORPUS\"/clean/ebd/board.ebd kit; echo SECRET > chip.ibs; ln -s "
          "../chip.ibs kit/chip.ibs");
    const char *const commands[] = {
        "ibislint kit/board.ebd",
        "sed -i 's, chip.ibs, ../chip.ibs,' kit/board.ebd; ibislint kit/board.ebd"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        Result result = shell("%s", commands[i]);
        assert_contains(result.out, "folder");
        assert_lacks(result.out, "SECRET");
        assert_int_equal(result.status, 1);
    }
}

static void pipes_and_link_loops_are_reported_and_the_rest_is_checked(void **state) {
    (void)state;
    write_with_error("e.ibs");
    Result result =
        shell("mkfifo pipe.ibs; ln -s loop.ibs loop.ibs; ln -s . again; " CONFINED " .");
    assert_contains(result.err, "pipe.ibs: not a regular file");
    assert_contains(result.err, "loop.ibs: Too many levels");
    assert_int_equal(occurrences(result.out, "[pin/undefined-model]"), 1);
    assert_int_equal(result.status, 2);
}

static void a_report_that_cannot_be_written_fails_the_run(void **state) {
    (void)state;
    write_driver("a.ibs", "");
    assert_refused("ibislint a.ibs > /dev/full", "No space left");
    assert_refused("ibislint -o gone/report a.ibs", "cannot write to gone/report");
    assert_refused("ibislint a.ibs >&-", "cannot write to standard output");
    /* The report is larger than a pipe holds. */
    const char *closed_pipe =
        "{ ibislint --fail-on never --format json \"$CORPUS\"; echo $? >&2; } | true";
    assert_contains(shell("trap '' PIPE; %s", closed_pipe).err, "Broken pipe\n2\n");
    assert_string_not_equal(shell("%s", closed_pipe).err, "0\n");
}

static void running_out_of_memory_is_reported(void **state) {
    (void)state;
#ifdef ARENA_EXACT
    skip();
#endif
    write_with_error("e.ibs");
    Result result = shell("truncate -s 900M a.ibs; " CONFINED " a.ibs e.ibs");
    assert_contains(result.err, "a.ibs: out of memory");
    assert_contains(result.out, "pin/undefined-model");
    assert_int_equal(result.status, 2);
}

static const char *read_from_string(void *file, char *into, size_t size, size_t *count) {
    Str *rest = file;
    *count = size < rest->length ? size : rest->length;
    memcpy(into, rest->start, *count);
    *rest = str_skip(*rest, *count);
    return NULL;
}

static void a_file_that_changes_size_while_it_is_read_is_refused(void **state) {
    (void)state;
    Content content;
    ReadPlan plan = {.most = 100};
    assert_null(read_all(test_arena(), read_from_string, &(Str){"1234", 4}, 4, plan, &content));
    assert_contains(read_all(test_arena(), read_from_string, &(Str){"1234", 4}, 5, plan, &content),
                    "shrank");
    assert_contains(read_all(test_arena(), read_from_string, &(Str){"1234", 4}, 3, plan, &content),
                    "grew");
}

static void inputs_found_by_fuzzing_get_valid_reports(void **state) {
    (void)state;
    static const char *const formats[] = {"text", "json", "html"};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        Result result = shell(CONFINED " --quality 4 --format %s '%s'", formats[i],
                              project_path("tests/fuzz/reproducers"));
        assert_string_equal(result.err, "");
        assert_lacks(result.out, "nan V");
        assert_lacks(result.out, "at inf V");
        assert_int_equal(result.status, 1);
    }
}

/* A file this large is memory-mapped, and its pages are released after they have been read. */
static void a_mapped_file_has_the_same_findings_as_standard_input(void **state) {
    (void)state;
    shell("{ head -n 100 \"$CORPUS\"/faulty/demo.ibs; yes '| a remark' | head -n 2000000; tail -n "
          "+101 \"$CORPUS\"/faulty/demo.ibs; } > demo.ibs");
    const char *mapped = shell("ibislint demo.ibs").out;
    assert_contains(mapped, "demo.ibs:2000311:27: error");
    assert_string_equal(mapped, shell("ibislint --stdin-name demo.ibs - < demo.ibs").out);
}

static void write_with_submodels(int count, int rows) {
    Text more = {.arena = test_arena()};
    text_add(&more, "[Add Submodel]\n");
    for (int i = 0; i < count; i++)
        text_format(&more, "s%d All\n", i);
    for (int i = 0; i < count; i++) {
        text_format(&more, "[Submodel] s%d\nSubmodel_type Dynamic_clamp\n[GND Clamp]\n", i);
        for (int row = 0; row < rows; row++)
            text_format(&more, "%d 0 NA NA\n", row);
    }
    write_driver("a.ibs", text_string(&more));
}

static void submodels_have_their_limits(void **state) {
    (void)state;
    write_with_submodels(100, 2);
    assert_int_equal(shell("ibislint a.ibs").status, 0);
    write_with_submodels(101, 2);
    assert_refused("ibislint a.ibs", "the model 'out' adds more than 100 submodels");
    write_with_submodels(1, 1000);
    assert_int_equal(shell("ibislint a.ibs").status, 1);
    write_with_submodels(1, 1001);
    assert_refused("ibislint a.ibs", "the submodel 's0' has more than 1000 rows");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(submodels_have_their_limits),
        TEST(a_mapped_file_has_the_same_findings_as_standard_input),
        TEST(a_file_past_a_limit_is_refused),
        TEST(a_model_may_have_100_waveforms),
        TEST(passivity_is_tested_up_to_300_pins),
        TEST(a_declared_count_is_not_used_as_an_allocation_size),
        TEST(reference_cycles_and_too_long_chains_are_reported),
        TEST(a_reference_never_leaves_its_folder),
        TEST(pipes_and_link_loops_are_reported_and_the_rest_is_checked),
        TEST(a_report_that_cannot_be_written_fails_the_run),
        TEST(running_out_of_memory_is_reported),
        TEST(a_file_that_changes_size_while_it_is_read_is_refused),
        TEST(inputs_found_by_fuzzing_get_valid_reports),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
