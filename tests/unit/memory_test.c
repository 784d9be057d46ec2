/* Makes the calls to malloc in a run fail in turn, once for each chain of callers. The sanitized
 * build calls malloc for every single allocation, so there this reaches every allocation site, and
 * also finds any leak. */
#define _GNU_SOURCE

#include "checker/cli/run.h"
#include "tests/support/support.h"

#include <execinfo.h>
#include <fcntl.h>
#include <unistd.h>

/* The linker's --wrap option dictates these names. */
void *__real_malloc(size_t size);
void *__wrap_malloc(size_t size);

static size_t calls, failing_call; /* counted from 1; with 0 none fails */

/* A simulation repeats a few allocations thousands of times, and to fail each would take minutes.
 */
enum { CALLERS_COMPARED = 10, MAX_CALLS = 1 << 20 };
static bool is_recording;
static uint64_t callers_of[MAX_CALLS]; /* a hash for each call of the run in which none fails */

void *__wrap_malloc(size_t size) {
    calls++;
    if (is_recording && calls < MAX_CALLS) {
        void *callers[CALLERS_COMPARED] = {0};
        backtrace(callers, CALLERS_COMPARED);
        callers_of[calls] = str_hash(HASH_SEED, (Str){(const char *)callers, sizeof callers});
    }
    return calls == failing_call ? NULL : __real_malloc(size);
}

/* Runs the program in this process, with all its output in the file "output". */
static int run_failing_at(size_t call, int count, char **arguments) {
    int saved[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
    int output = open("output", O_WRONLY | O_CREAT | O_TRUNC, 0600);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    calls = 0;
    failing_call = call;
    is_recording = call == 0;
    int status = ibislint_run(count, arguments);
    failing_call = 0;
    is_recording = false;
    dup2(saved[0], STDOUT_FILENO);
    dup2(saved[1], STDERR_FILENO);
    close(saved[0]);
    close(saved[1]);
    close(output);
    return status;
}

static void assert_every_failure_is_reported(char *path, char *option) {
    char *arguments[] = {"ibislint", "-j1", option, path};
    assert_in_range(run_failing_at(0, COUNT_OF(arguments), arguments), 0, 1);
    size_t total = calls;
    assert_in_range(total, 4, MAX_CALLS - 1);
    Map seen = {0};
    for (size_t call = 1; call <= total; call++) {
        if (!set_add(test_arena(), &seen,
                     (Str){(const char *)&callers_of[call], sizeof *callers_of}))
            continue;
        int status = run_failing_at(call, COUNT_OF(arguments), arguments);
        assert_contains(read_file("output").start, "out of memory");
        assert_int_equal(status, STATUS_TROUBLE);
    }
}

static void a_check_with_configuration_waivers_and_a_baseline(void **state) {
    (void)state;
    shell("cp -r '%s' kit", project_path("tests/released/0.1"));
    assert_every_failure_is_reported("kit", "--format=sarif");
    assert_every_failure_is_reported("kit", "--diff");
}

static void each_kind_of_file_with_those_it_refers_to(void **state) {
    (void)state;
    shell("cp -r \"$CORPUS\"/clean/*/ .");
    assert_every_failure_is_reported("pkg/matrix.ibs", "--format=json");
    assert_every_failure_is_reported("ebd/board.ebd", "--format=junit");
    assert_every_failure_is_reported("ami/demo_tx.ami", "--format=gitlab");
    assert_every_failure_is_reported("ims/iss_chip.ibs", "--format=github");
    assert_every_failure_is_reported("emd/module.emd", "--format=ibischk");
}

static void reports_and_a_new_baseline(void **state) {
    (void)state;
    shell("cp '%s' .", project_path("tests/released/0.1/chip.ibs"));
    assert_every_failure_is_reported("chip.ibs", "--format=html");
    assert_every_failure_is_reported("chip.ibs", "--quality=4");
    shell("ibislint --write-baseline known.txt chip.ibs");
    const char *baseline = read_file("known.txt").start;
    assert_every_failure_is_reported("chip.ibs", "--write-baseline=known.txt");
    assert_string_equal(read_file("known.txt").start, baseline);
}

static void simulations_and_their_runs(void **state) {
    (void)state;
    shell("cp -r \"$CORPUS\"/faulty/correlate . && sed -i '/^other/d' correlate/runs.csv && "
          "sed -i 's/^Td = 1n/Td = 2n/' correlate/runs.ibs");
    assert_every_failure_is_reported("correlate", "--format=html");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_check_with_configuration_waivers_and_a_baseline),
        TEST(each_kind_of_file_with_those_it_refers_to),
        TEST(simulations_and_their_runs),
        TEST(reports_and_a_new_baseline),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
