/* Writes the files of choice N into new/N and old/N, and sorts the report by those folders. */
#include "tests/support/case_run.h"

#include "tests/support/json_reader.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <sys/stat.h>

static void write_files(const Choice *choice, size_t number) {
    FOR_EACH (const CaseFile, file, choice->files) {
        const char *folder = arena_format(test_arena(), "%s/%zu", file->release, number);
        mkdir(file->release, S_IRWXU);
        mkdir(folder, S_IRWXU);
        write_file(arena_format(test_arena(), "%s/%s", folder, file->name), str_of(file->text));
    }
}

static void add_findings(ReportedList *list, JsonValues findings, Str cause) {
    FOR_EACH (const JsonValue *const, finding, findings) {
        Str rule = str_of(json_get_text(*finding, "rule"));
        bool is_error = str_is(str_of(json_get_text(*finding, "severity")), "error");
        *LIST_ADD(test_arena(), *list) =
            (Reported){rule, cause, is_error, json_line(*finding, "folded")};
        add_findings(list, json_items(*finding, "folded"), rule);
    }
}

/* A description has an array for each kind of entry. */
static void add_figures(ReportedList *list, JsonValues descriptions) {
    FOR_EACH (const JsonValue *const, description, descriptions)
        FOR_EACH (const JsonValue *const, entries, (*description)->items)
            FOR_EACH (const JsonValue *const, entry, (*entries)->items)
                *LIST_ADD(test_arena(), *list) =
                    (Reported){NO_STR, NO_STR, false, json_line(*entry, "folded")};
}

ReportedList *run_case_table(const CaseTable *table, Problems *problems) {
    for (size_t i = 0; i < table->choices.count; i++)
        write_files(&table->choices.items[i], i);
    Result result = shell("ibislint --format json --fail-on never %s new", table->options);
    if (result.status != 0)
        add_problem(problems, 1, "the program ended with status %d: %s", result.status, result.err);

    ReportedList *lists = NEW_ARRAY(test_arena(), ReportedList, table->choices.count);
    JsonValues files = json_items(json_read(result.status == 0 ? result.out : "{}"), "files");
    FOR_EACH (const JsonValue *const, file, files) {
        Str path = str_of(json_get_text(*file, "path"));
        size_t number = strtoul(str_skip(path, strlen("new/")).start, NULL, 10);
        assert_true(number < table->choices.count);
        add_findings(&lists[number], json_items(*file, "diagnostics"), NO_STR);
        add_figures(&lists[number], json_items(*file, "description"));
    }
    return lists;
}
