/* JUnit XML: a suite for each file, and a case for each listed finding. A case fails exactly if
 * its finding fails the run, so the report and the exit status agree. */
#include "checker/report/quoting.h"
#include "checker/report/report.h"

typedef struct {
    size_t tests, failures, errors;
} Tally;

static bool has_case(const Item *item) {
    return item_is_listed(item) || item_fails(item);
}

/* Whether the file fails for a reason that is not among its own cases. */
static bool fails_otherwise(const FileOutcome *file) {
    FOR_EACH (const SharedVerdict *const, verdict, file->shared_verdicts)
        if ((*verdict)->failed)
            return true;
    return file->is_ruled_out_by_hidden_findings;
}

static Tally tally_of(const FileOutcome *file) {
    Tally tally = {.errors = file->incomplete};
    FOR_EACH (const Item, item, file->items) {
        tally.tests += has_case(item);
        tally.failures += item_fails(item);
    }
    tally.tests += !tally.tests || file->incomplete || fails_otherwise(file);
    tally.failures += !file->incomplete && fails_otherwise(file);
    return tally;
}

static void open_case(Text *out, const char *path, const char *name) {
    text_add(out, "    <testcase classname=\"");
    add_markup(out, path);
    text_add(out, "\" name=\"");
    add_markup(out, name);
    text_add(out, "\" file=\"");
    add_markup(out, path);
    text_add(out, "\">");
}

/* Test tools merge cases with the same name, so a second finding in one place gets a number. */
static void add_case(Text *out, const Item *item, Map *names) {
    const Finding *finding = item->finding;
    Position start = finding->place.start;
    const char *name =
        arena_format(out->arena, "%s at %u:%u", finding->rule->id, start.line, start.column);
    Str key = str_of(arena_format(out->arena, "%s %s", item->checked->path, name));
    size_t number = ++*GET_OR_NEW(out->arena, names, key, size_t);
    open_case(out, item->checked->path,
              number > 1 ? arena_format(out->arena, "%s (%zu)", name, number) : name);
    if (item_fails(item)) {
        text_format(out, "<failure type=\"%s\" message=\"", severity_name(item->severity));
        add_markup(out, item_message(out->arena, item));
        text_add(out, "\">");
    } else {
        text_add(out, "<system-out>");
    }
    add_markup(out, arena_format(out->arena, "%s:%u:%u: %s: %s", item->checked->path, start.line,
                                 start.column, severity_name(item->severity),
                                 item_description(out->arena, item)));
    text_format(out, "</%s></testcase>\n", item_fails(item) ? "failure" : "system-out");
}

static void add_suite(Text *out, const FileOutcome *file, Map *names) {
    Tally tally = tally_of(file);
    text_add(out, "  <testsuite name=\"");
    add_markup(out, file->checked->path);
    text_format(out, "\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"0\">\n",
                tally.tests, tally.failures, tally.errors);
    size_t written = 0;
    FOR_EACH (const Item, item, file->items) {
        if (has_case(item)) {
            add_case(out, item, names);
            written++;
        }
    }
    if (written < tally.tests) {
        open_case(out, file->checked->path, "ibislint");
        if (file->incomplete) {
            text_add(out, "<error message=\"");
            add_markup(out, file_failure(out->arena, file));
            text_add(out, "\"/>");
        } else if (fails_otherwise(file)) {
            text_add(out, "<failure type=\"error\" message=\"");
            add_markup(out, file->is_ruled_out_by_hidden_findings
                                ? hidden_findings_message
                                : shared_summary(out->arena, file));
            text_add(out, "\"/>");
        }
        text_add(out, "</testcase>\n");
    }
    text_add(out, "  </testsuite>\n");
}

void report_junit(Text *out, const Outcome *outcome, ReportOptions options) {
    (void)options;
    Tally total = {.tests = !outcome->files.count};
    FOR_EACH (const FileOutcome, file, outcome->files) {
        Tally tally = tally_of(file);
        total = (Tally){total.tests + tally.tests, total.failures + tally.failures,
                        total.errors + tally.errors};
    }
    text_format(out,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"ibislint\" "
                "tests=\"%zu\" failures=\"%zu\" errors=\"%zu\">\n",
                total.tests, total.failures, total.errors);
    Map names = {0};
    FOR_EACH (const FileOutcome, file, outcome->files)
        add_suite(out, file, &names);
    if (!outcome->files.count) { /* Jenkins aborts on a report without a case */
        text_add(out, "  <testsuite name=\"ibislint\" tests=\"1\" failures=\"0\" errors=\"0\" "
                      "skipped=\"0\">\n");
        open_case(out, "ibislint", "no file to check");
        text_add(out, "</testcase>\n  </testsuite>\n");
    }
    text_add(out, "</testsuites>\n");
}
