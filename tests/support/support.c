/* Runs the program in a scratch folder, and asserts on what it prints. */
#define _GNU_SOURCE

#include "tests/support/support.h"

#include "tests/support/json_reader.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static Escape escape;
static Arena arena = {.escape = &escape};
static char project[PATH_MAX];
static const char *scratch;

Arena *test_arena(void) {
    return &arena;
}

const char *project_path(const char *relative) {
    return arena_format(&arena, "%s/%s", project, relative);
}

static int run_shell(const char *command) {
    pid_t child = fork();
    if (child == 0) {
        execl("/bin/sh", "sh", "-c", command, (char *)NULL);
        _exit(127);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

int scratch_enter(void **state) {
    (void)state;
    const char *program = getenv("IBISLINT");
    const char *temporary = getenv("TMPDIR");
    if (!program || !getcwd(project, sizeof project))
        return -1;
    scratch =
        mkdtemp(arena_format(&arena, "%s/ibislint-test-XXXXXX", temporary ? temporary : "/tmp"));
    if (!scratch ||
        run_shell(arena_format(&arena, "cd '%s' && mkdir bin work && ln -s '%s' bin/ibislint",
                               scratch, program)) != 0)
        return -1;
    setenv("CORPUS", project_path("corpus"), 1);
    /* A sanitizer exits with 1 by default, which a test would mistake for "has findings". */
    setenv("ASAN_OPTIONS", "exitcode=99", 1);
    setenv("UBSAN_OPTIONS", "exitcode=99", 1);
    unsetenv("NO_COLOR");
    return chdir(arena_format(&arena, "%s/work", scratch));
}

int scratch_leave(void **state) {
    (void)state;
    int status = chdir(project) || run_shell(arena_format(&arena, "rm -rf '%s'", scratch));
    arena_free(&arena);
    return status;
}

Str read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    Text text = {.arena = &arena};
    char piece[65536];
    for (size_t count; (count = fread(piece, 1, sizeof piece, file)) > 0;)
        text_add_str(&text, (Str){piece, count});
    fclose(file);
    return text_str(&text);
}

void write_file(const char *path, Str content) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(content.start, 1, content.length, file), content.length);
    assert_int_equal(fclose(file), 0);
}

Result shell(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *command = arena_vformat(&arena, format, arguments);
    va_end(arguments);
    const char *out = arena_format(&arena, "%s/out", scratch);
    const char *err = arena_format(&arena, "%s/err", scratch);
    int status =
        run_shell(arena_format(&arena, "PATH='%s/bin':$PATH; { %s\n} </dev/null >'%s' 2>'%s'",
                               scratch, command, out, err));
    Result result = {status, read_file(out).start, read_file(err).start};
    if (status == 99)
        fail_msg("%s\n%s", command, result.err);
    return result;
}

const char *driver_file(const char *name, const char *more) {
    return arena_format(&arena,
                        "[IBIS Ver] 5.1\n[File Name] %s\n[File Rev] 1.0\n"
                        "[Component] PART\n[Manufacturer] None\n"
                        "[Package]\nR_pkg 0.1 NA NA\nL_pkg 2nH NA NA\nC_pkg 0.5pF NA NA\n"
                        "[Pin] signal_name model_name\n1 A out\n"
                        "[Model] out\nModel_type Output\nVmeas = 1\nC_comp 1pF NA NA\n"
                        "[Voltage Range] 2 1.8 2.2\n"
                        "[Pulldown]\n-2 -40mA -40mA -40mA\n4 80mA 80mA 80mA\n"
                        "[Pullup]\n-2 40mA 40mA 40mA\n4 -80mA -80mA -80mA\n"
                        "[Ramp]\ndV/dt_r 0.6/0.6n NA NA\ndV/dt_f 0.6/0.6n NA NA\n%s[End]\n",
                        name, more);
}

static const char *last_part(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

void write_driver(const char *name, const char *more) {
    write_file(name, str_of(driver_file(last_part(name), more)));
}

void write_with_warning(const char *name) {
    write_file(name,
               str_of(replaced(driver_file(last_part(name), ""), "0.1 NA NA", "0.1 0.2 0.05")));
}

void write_with_error(const char *name) {
    write_file(name, str_of(replaced(driver_file(last_part(name), ""), "1 A out\n",
                                     "1 A out\n2 B otu\n")));
}

void assert_refused(const char *command, const char *reason) {
    Result result = shell("%s", command);
    assert_contains(result.err, reason);
    assert_int_equal(result.status, 2);
}

const char *replaced(const char *text, const char *old, const char *new) {
    assert_contains(text, old);
    Text result = {.arena = &arena};
    for (const char *found; (found = strstr(text, old)) != NULL; text = found + strlen(old)) {
        text_add_str(&result, str_between(text, found));
        text_add(&result, new);
    }
    text_add(&result, text);
    return text_string(&result);
}

size_t occurrences(const char *text, const char *part) {
    size_t count = 0;
    for (text = strstr(text, part); text; text = strstr(text + 1, part))
        count++;
    return count;
}

const char *single_spaced(const char *text) {
    Text result = {.arena = &arena};
    for (const char *c = text; *c; c++)
        if (*c != ' ' || (c > text && !strchr(" \n", c[-1])))
            text_add_char(&result, *c);
    return text_string(&result);
}

size_t listed_findings(const char *json) {
    size_t count = 0;
    JsonValues files = json_matches(json, "{'diagnostics': any}");
    FOR_EACH (const JsonValue *const, file, files)
        count += json_get(*file, "diagnostics")->items.count +
                 json_get(*file, "suppressed")->items.count;
    return count;
}

double json_number(const char *json, const char *key) {
    return json_get_number(json_first(json, arena_format(&arena, "{'%s': any}", key)), key);
}

void check_contains(const char *text, const char *part, bool wanted, const char *file, int line) {
    if ((strstr(text, part) != NULL) == wanted)
        return;
    fprintf(stderr, "%s \"%s\" in:\n%.3000s\n", wanted ? "no" : "unexpected", part, text);
    _fail(file, line);
}

void check_near(double actual, double expected, double tolerance, const char *file, int line) {
    if (fabs(actual - expected) <= tolerance)
        return;
    fprintf(stderr, "%.12g is not within %g of %.12g\n", actual, tolerance, expected);
    _fail(file, line);
}

/* The linear congruential generator of Knuth's MMIX, of which only the high bits are used. */
unsigned random_below(Random *random, unsigned bound) {
    random->state = random->state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (unsigned)(random->state >> 33) % bound;
}

double random_between(Random *random, double low, double high) {
    enum { STEPS = 1000000 };
    return low + (high - low) * random_below(random, STEPS) / STEPS;
}

static const char *warnings_of(const char *file) {
    write_file("a.ibs", str_of(file));
    return shell("ibislint --format json --show warning a.ibs").out;
}

const char *only_warning(const char *file, const char *rule) {
    const char *json = warnings_of(file);
    assert_json_has(json, arena_format(&arena, "{'diagnostics': [{'rule': '%s'}]}", rule));
    if (listed_findings(json) != 1)
        fail_msg("more than one finding: %s", json);
    return json;
}

void assert_no_warning(const char *file) {
    assert_json_has(warnings_of(file), "{'diagnostics': []}");
}
