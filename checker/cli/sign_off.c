/* Writes the table in which people answer the quality checks. */
#include "checker/cli/sign_off.h"

#include "checker/os/path.h"
#include "checker/report/quoting.h"

static void set_cell(Arena *arena, StrList *cells, size_t column, const char *text) {
    while (cells->count <= column)
        *LIST_ADD(arena, *cells) = NO_STR;
    cells->items[column] = str_of(text);
}

/* The table is read from the disk, not from git's index, because the file on disk is
 * overwritten. */
static Answers *existing_answers(Arena *arena, const char *path, const char *shown) {
    Answers *answers = NEW(arena, Answers);
    if (os_inspect(path).type != PATH_MISSING && os_inspect(path).size)
        answers = answers_read(&(TableFile){arena, NEW(arena, Mounts), path, shown});
    for (AnswerColumn column = 0; column < ANSWER_COLUMNS; column++) {
        if (answers->separator && answers->columns[column] != SIZE_MAX)
            continue;
        answers->columns[column] = answers->headings.count;
        *LIST_ADD(arena, answers->headings) = str_of(answer_headings[column]);
    }
    if (!answers->separator)
        answers->separator = ',';
    return answers;
}

static const char *question_for(Arena *arena, const QualityCheck *check, QualityStatus status) {
    if (status == QUALITY_FAILED)
        return arena_format(
            arena,
            "%s. The file fails this check: correct it, or answer 'exception' and give the reason.",
            check->title);
    return check->question
               ? check->question
               : arena_format(arena, "%s. The file has errors, so this could not be checked.",
                              check->title);
}

/* Returns whether the check is still open. A row that has an answer keeps its recorded revision. */
static bool add_row(Arena *arena, Answers *answers, const Header *header, const QualityCheck *check,
                    QualityStatus status) {
    Answer *row = (Answer *)answer_for(answers, str_of(header->file_name), check->number);
    const size_t *columns = answers->columns;
    if (row && row->kind)
        return status == QUALITY_FAILED;
    if (!row) {
        row = LIST_ADD(arena, answers->rows);
        row->of[ANSWER_CHECK] = check->number;
        row->of[ANSWER_FILE] = header->file_name;
        set_cell(arena, &row->cells, columns[ANSWER_CHECK],
                 arena_format(arena, CHECK_PREFIX "%s", check->number));
        set_cell(arena, &row->cells, columns[ANSWER_FILE],
                 without_formula(arena, header->file_name));
    }
    set_cell(arena, &row->cells, columns[ANSWER_QUESTION], question_for(arena, check, status));
    set_cell(arena, &row->cells, columns[ANSWER_REVISION],
             header->revision[0] ? without_formula(arena, arena_format(arena, REVISION_PREFIX "%s",
                                                                       header->revision))
                                 : "");
    return true;
}

static void add_cells(Text *out, StrList cells, size_t width, char separator) {
    for (size_t i = 0; i < cells.count || i < width; i++) {
        if (i)
            text_add_char(out, separator);
        add_csv_cell(out, i < cells.count ? arena_string(out->arena, cells.items[i]) : "");
    }
    text_add(out, "\r\n");
}

size_t write_answers(Arena *arena, const Outcome *outcome, const char *path) {
    Answers *answers =
        existing_answers(arena, path_plain(arena, outcome->working_folder, str_of(path)), path);
    size_t open = 0;
    FOR_EACH (const FileOutcome, file, outcome->files) {
        for (size_t i = 0; file->quality && i < QUALITY_CHECK_COUNT; i++) {
            QualityStatus status = file->quality->status[i];
            if (status == QUALITY_MANUAL || status == QUALITY_DOUBTED || status == QUALITY_FAILED)
                open += add_row(arena, answers, &result_of(file->checked)->header,
                                &quality_checks[i], status);
        }
    }
    Text out = {.arena = arena};
    text_add(&out, CSV_START);
    FOR_EACH (const StrList, title, answers->titles)
        add_cells(&out, *title, 0, answers->separator);
    add_cells(&out, answers->headings, 0, answers->separator);
    FOR_EACH (const Answer, row, answers->rows)
        add_cells(&out, row->cells, answers->headings.count, answers->separator);
    const char *error = os_write_file(arena, path, text_str(&out));
    if (error)
        escape_raise(arena->escape, "cannot write the answers %s: %s", path, error);
    return open;
}
