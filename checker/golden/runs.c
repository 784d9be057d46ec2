/* Reads the table of runs. */
#include "checker/golden/runs.h"

#include "checker/os/path.h"
#include "checker/readers/attachment.h"
#include "grammar/base/label.h"
#include "grammar/sheet.h"

typedef enum { MODEL, LOAD, FILE_NAME, CORNER, NEAR, FAR, HEADING_COUNT } Heading;

static const char *const headings[HEADING_COUNT] = {"model",  "load", "file",
                                                    "corner", "near", "far"};

static size_t count_headings(const Sheet *sheet, const void *context) {
    (void)context;
    size_t count = 0;
    for (Heading heading = 0; heading < HEADING_COUNT; heading++)
        count += sheet_column(sheet, headings[heading]) != SIZE_MAX;
    return count > 2 ? count : 0;
}

static Corner read_corner(Arena *arena, Str word, const char *where) {
    int corner = word.length ? word_index(corner_words, word) : TYP;
    if (corner < 0)
        escape_raise(arena->escape, "%s: the corner is typ, min or max, not %s", where,
                     QUOTED(word));
    return (Corner)corner;
}

static const char *path_of(Arena *arena, const char *table, Str written) {
    char *path = arena_string(arena, written);
    for (char *c = path; *c; c++) /* the table may have been written on Windows */
        *c = (char)(*c == '\\' ? '/' : *c);
    return path_plain(arena, path_folder(str_of(table)), str_of(path));
}

static CorrelationRun read_run(Arena *arena, const Sheet *sheet, const size_t *columns,
                               size_t width, const char *path, const char *where) {
    Str cells[HEADING_COUNT];
    if (sheet->cells.count > width)
        escape_raise(arena->escape,
                     "%s: this row has %zu cells, but there are %zu headings; put quotes around a "
                     "cell that holds the separator",
                     where, sheet->cells.count, width);
    for (Heading heading = 0; heading < HEADING_COUNT; heading++) {
        cells[heading] = str_of(arena_string(arena, sheet_cell(sheet, columns[heading])));
        if (heading <= FILE_NAME && !cells[heading].length)
            escape_raise(arena->escape, "%s: this row has no %s", where, headings[heading]);
    }
    if (!cells[NEAR].length && !cells[FAR].length)
        escape_raise(arena->escape, "%s: this row names no column under near or far", where);
    return (CorrelationRun){path,
                            where,
                            cells[MODEL],
                            cells[LOAD],
                            read_corner(arena, cells[CORNER], where),
                            cells[FILE_NAME],
                            path_of(arena, path, cells[FILE_NAME]),
                            .columns = {cells[NEAR], cells[FAR]}};
}

static Sheet open_table(Arena *arena, const Mounts *mounts, const char *path, const char *shown) {
    PathInfo info = index_inspect(&mounts->index, path);
    if (info.type != PATH_FILE)
        escape_raise(arena->escape, "cannot read the table of runs %s: %s", shown,
                     info.error ? info.error : "not a regular file");
    Str bytes = attachment_read(mounts, arena, path, 0);
    const char *kind = sheet_foreign_kind(arena, bytes);
    if (kind)
        escape_raise(arena->escape, "the table of runs %s is %s; save it as CSV", shown, kind);
    return sheet_open(arena, bytes, count_headings, NULL);
}

RunTable *run_table_read(Arena *arena, const Mounts *mounts, const char *path, const char *shown) {
    Sheet sheet = open_table(arena, mounts, path, shown);
    while (sheet_next_row(&sheet) && !count_headings(&sheet, NULL))
        continue;
    size_t columns[HEADING_COUNT];
    size_t width = sheet.cells.count;
    for (Heading heading = 0; heading < HEADING_COUNT; heading++) {
        columns[heading] = sheet_column(&sheet, headings[heading]);
        if (columns[heading] == SIZE_MAX)
            escape_raise(
                arena->escape,
                "%s has no column '%s'; a table of runs has the headings model, corner, load, "
                "file, near and far",
                shown, headings[heading]);
    }
    RunTable *table = NEW(arena, RunTable);
    table->path = path;
    bool is_tracked = index_entry(&mounts->index, path) != NULL;
    while (sheet_next_row(&sheet)) {
        if (str_starts_with(sheet_cell(&sheet, 0), "#"))
            continue;
        CorrelationRun run = read_run(arena, &sheet, columns, width, path,
                                      arena_format(arena, "%s:%u", shown, sheet.line));
        run.is_left_out_of_git = is_tracked && !index_entry(&mounts->index, run.path) &&
                                 path_is_inside(str_of(run.path), str_of(mounts->index.top));
        *LIST_ADD(arena, table->runs) = run;
    }
    if (!table->runs.count)
        escape_raise(arena->escape, "%s has its headings, but no run below them", shown);
    return table;
}
