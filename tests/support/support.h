/* What the suites share. They run from the project's root, with IBISLINT naming the program. */
#pragma once

#include "grammar/base/text.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Memory that lasts until the test ends. */
Arena *test_arena(void);

/* A test in a scratch folder of its own, which is the working folder and is removed afterwards. */
int scratch_enter(void **state);
int scratch_leave(void **state);
#define TEST(name) cmocka_unit_test_setup_teardown(name, scratch_enter, scratch_leave)

const char *project_path(const char *relative);

typedef struct {
    int status; /* 128 plus the signal, if one ended it */
    const char *out, *err;
} Result;

/* Runs a shell command, in which `ibislint` is the program under test and $CORPUS its corpus. */
PRINTF_LIKE(1) Result shell(const char *format, ...);

Str read_file(const char *path);
void write_file(const char *path, Str content);

/* A valid file with one 50 ohm driver, `out`, on a 2 V supply; `more` is added to that model. */
const char *driver_file(const char *name, const char *more);
void write_driver(const char *name, const char *more);

/* These write that file with one finding. The warning is order/magnitude on line 7; the error is
 * pin/undefined-model on line 12. */
void write_with_warning(const char *name);
void write_with_error(const char *name);

/* Writes a.ibs, which must have one warning or error, of that rule. Returns the JSON report. */
const char *only_warning(const char *file, const char *rule);
void assert_no_warning(const char *file);

/* Runs a command that must exit with status 2 and print `reason` on standard error. */
void assert_refused(const char *command, const char *reason);

const char *replaced(const char *text, const char *old, const char *new);
size_t occurrences(const char *text, const char *part);

/* Removes the padding of a table: lines lose their indentation, and a run of blanks becomes one. */
const char *single_spaced(const char *text);

/* How many findings a JSON report lists, without those that are folded under them. */
size_t listed_findings(const char *json);

/* The number under `key` in the first JSON object that has this key. See also json_reader.h. */
double json_number(const char *json, const char *key);

void check_contains(const char *text, const char *part, bool wanted, const char *file, int line);
#define assert_contains(text, part) check_contains(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) check_contains(text, part, false, __FILE__, __LINE__)

void check_near(double actual, double expected, double tolerance, const char *file, int line);
#define assert_near(actual, expected, tolerance)                                                   \
    check_near(actual, expected, tolerance, __FILE__, __LINE__)

/* A seeded generator, so that a failure can be run again. */
typedef struct {
    uint64_t state;
} Random;

unsigned random_below(Random *random, unsigned bound);
double random_between(Random *random, double low, double high);
