/* Reads a recording that is a table of text: title rows, headings, units, and then the numbers. */
#include "checker/golden/recorder.h"

#include "grammar/base/label.h"
#include "grammar/sheet.h"

enum { ROWS_SAMPLED = 200, MAX_HEADING_ROWS = 3 };

static size_t count_numbers(const Sheet *sheet) {
    size_t count = 0;
    FOR_EACH (const Str, cell, sheet->cells)
        count += is_known(sheet_number(*cell));
    return count;
}

/* Scores a separator. A wrong separator leaves cells that are not numbers. */
static size_t score_row(const Sheet *sheet, const void *context) {
    (void)context;
    size_t numbers = count_numbers(sheet);
    return numbers < 2 ? 0 : numbers == sheet->cells.count ? 2 : 1;
}

/* The first number of a row of data is its time, unless a heading says otherwise. */
static void find_shape(Recorder *recorder, Sheet sheet) {
    size_t width = 0;
    for (size_t rows = 0; (rows < ROWS_SAMPLED || !width) && sheet_next_row(&sheet); rows++) {
        if (count_numbers(&sheet) < 2)
            continue;
        size_t first = 0;
        while (!is_known(sheet_number(sheet_cell(&sheet, first))))
            first++;
        width =
            first == recorder->time_column && width > sheet.cells.count ? width : sheet.cells.count;
        recorder->time_column = first;
    }
    while (recorder->columns.count < width)
        LIST_ADD(recorder->arena, recorder->columns)->scale = 1;
}

/* Returns the scale factor of a unit such as "ns" or "mV", or NaN if the text is not a unit. */
static double scale_of(Str unit) {
    static const struct {
        const char *units;
        double scale;
    } scales[] = {{"s sec second seconds V volt volts", 1},
                  {"ms mV", 1e-3},
                  {"us \xc2\xb5s \xce\xbcs uV", 1e-6},
                  {"ns nsec", 1e-9},
                  {"ps psec", 1e-12},
                  {"fs", 1e-15}};
    for (size_t i = 0; i < COUNT_OF(scales); i++)
        if (word_index(scales[i].units, unit) >= 0)
            return scales[i].scale;
    return NAN;
}

/* Adds a heading, and reads the unit in "time (ns)", "near [mV]" or "time/ps". "v(ns)" is the
 * voltage of a node named ns, so it has no unit. */
static void add_heading(Arena *arena, Column *column, Str heading) {
    size_t open = heading.length;
    while (open && !strchr("([/", heading.start[open - 1]))
        open--;
    Str unit = str_skip(heading, open);
    unit.length -= str_ends_with(unit, ")") || str_ends_with(unit, "]");
    bool has_unit =
        is_known(scale_of(str_trim(unit))) && !(open == 2 && str_starts_with(heading, "v("));
    column->scale = has_unit ? scale_of(str_trim(unit)) : column->scale;
    if (heading.length && (open > 1 || !has_unit))
        *LIST_ADD(arena, column->names) = heading;
    if (has_unit && open > 1)
        *LIST_ADD(arena, column->names) = str_trim((Str){heading.start, open - 1});
}

static bool is_data(const Recorder *recorder, const Sheet *sheet) {
    return is_known(sheet_number(sheet_cell(sheet, recorder->time_column))) &&
           count_numbers(sheet) > 1;
}

/* A simulator may put tabs between its numbers, but blanks between its headings. A '#' makes the
 * line a comment for other tools. */
static void split_headings(const Sheet *sheet, StrList *row) {
    bool has_words = sheet->cells.count == 1 || sheet->separator == ' ';
    row->count = 0;
    FOR_EACH (const Str, cell, sheet->cells) {
        Str rest = str_trim(str_skip(*cell, !row->count && str_starts_with(*cell, "#")));
        if (!has_words)
            *LIST_ADD(sheet->arena, *row) = rest;
        for (Str word; has_words && (word = sheet->cells.count == 1 ? str_next_word(&rest)
                                                                    : str_next_part(&rest, '\n'))
                                        .length;) {
            Str *last = row->count ? &row->items[row->count - 1] : NULL;
            if (last && strchr("([", word.start[0]) && !strchr("([", last->start[0])) /* a unit */
                *last = str_of(arena_format(sheet->arena, "%s %s", PLAIN(*last), PLAIN(word)));
            else
                *LIST_ADD(sheet->arena, *row) = word;
        }
    }
}

/* The last rows above the data are headings if they have as many columns as the data. Leaves the
 * sheet at the first row of data. */
static void read_headings(Recorder *recorder, Sheet *sheet) {
    Arena *arena = recorder->arena;
    StrList rows[MAX_HEADING_ROWS] = {0};
    size_t count = 0;
    while (sheet_next_row(sheet) && !is_data(recorder, sheet))
        split_headings(sheet, &rows[count++ % MAX_HEADING_ROWS]);
    for (size_t i = count > MAX_HEADING_ROWS ? count - MAX_HEADING_ROWS : 0; i < count; i++) {
        const StrList *row = &rows[i % MAX_HEADING_ROWS];
        bool fits = row->count == recorder->columns.count ||
                    (i + 1 == count && sheet->separator != ' ' && row->count > 1);
        for (size_t k = 0; fits && k < row->count && k < recorder->columns.count; k++)
            add_heading(arena, &recorder->columns.items[k], row->items[k]);
    }
    for (size_t k = recorder->columns.count; k-- > 0;)
        FOR_EACH (const Str, name, recorder->columns.items[k].names)
            recorder->time_column = str_is(*name, "time") ? k : recorder->time_column;
}

/* A row with an empty cell has no sample for that channel, and is skipped. */
static bool read_row(Recorder *recorder, const Sheet *sheet, double *row) {
    bool is_whole = true;
    if (!sheet->ends_with_newline && sheet->cells.count < recorder->columns.count)
        return recorder_fail(recorder, "export or copy the file again",
                             "is cut short: its last line has %zu of %zu columns",
                             sheet->cells.count, recorder->columns.count);
    for (size_t k = 0; k < recorder->columns.count; k++) {
        Str cell = recorder_uses(recorder, k) ? sheet_cell(sheet, k) : str_of("0");
        row[k] = sheet_number(cell);
        if (cell.length && !is_known(row[k]))
            return recorder_fail(recorder, "correct or remove that line",
                                 "has %s in line %u, which is not a number", QUOTED(cell),
                                 sheet->line);
        is_whole &= cell.length > 0;
    }
    return !is_whole || recorder_add(recorder, row, "line", sheet->line);
}

bool columns_read(Recorder *recorder, Str bytes, const Str wanted[RECORDED_ENDS]) {
    Sheet sheet = sheet_open(recorder->arena, bytes, score_row, NULL);
    find_shape(recorder, sheet);
    if (!recorder->columns.count)
        return recorder_fail(recorder,
                             "export the waveforms as text, with the time and one column for each",
                             "has no row with a time and a voltage");
    read_headings(recorder, &sheet);
    if (!recorder_choose(recorder, wanted))
        return false;
    double *row = NEW_ARRAY(recorder->arena, double, recorder->columns.count);
    /* A simulator repeats its headings on each page. */
    do
        if (is_known(sheet_number(sheet_cell(&sheet, recorder->time_column))) &&
            !read_row(recorder, &sheet, row))
            return false;
    while (sheet_next_row(&sheet));
    return true;
}
