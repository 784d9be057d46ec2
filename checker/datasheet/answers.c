/* Reads a table of answers. */
#include "checker/datasheet/answers.h"

#include "checker/datasheet/quality_checks.h"
#include "checker/os/path.h"
#include "grammar/base/label.h"
#include "grammar/base/map.h"

const char *const answer_headings[ANSWER_COLUMNS] = {
    "check", "what to verify", "answer", "name", "date", "comment", "file", "revision"};

static const char *const answer_words[] = {
    [ANSWER_YES] = "yes y ok pass passed true done",
    [ANSWER_NOT_APPLICABLE] = "na notapplicable",
    [ANSWER_EXCEPTION] = "exception",
    [ANSWER_NO] = "no n fail failed false",
};

const char *answer_kind_name(AnswerKind kind) {
    static const char *const names[] = {"", "yes", "n/a", "exception", "no"};
    return names[kind];
}

size_t answers_headings(const Sheet *sheet, const void *context) {
    (void)context;
    return sheet->separator != ' ' && table_column(sheet, "check") != SIZE_MAX &&
           table_column(sheet, "answer") != SIZE_MAX;
}

static Str without_prefix(Str cell, const char *prefix) {
    return str_trim(str_skip(cell, str_starts_with(cell, prefix) ? strlen(prefix) : 0));
}

static AnswerKind kind_of(Arena *arena, const Answer *answer) {
    Str written = str_of(answer->of[ANSWER_WORD]);
    if (!written.length)
        return ANSWER_NONE;
    for (AnswerKind kind = ANSWER_YES; kind <= ANSWER_NO; kind++)
        if (word_index(answer_words[kind], plain_heading(arena, written)) >= 0)
            return kind;
    escape_raise(arena->escape, "%s: the answer is yes, no, n/a or exception, not %s",
                 answer->where, QUOTED(written));
}

static Answer read_row(const TableFile *file, const Sheet *sheet, const size_t *columns) {
    static const char *const prefixes[ANSWER_COLUMNS] = {
        [ANSWER_CHECK] = "IQ", [ANSWER_FILE] = "'", [ANSWER_REVISION] = REVISION_PREFIX};
    Arena *arena = file->arena;
    Answer answer = {table_place(file, sheet), .kind = ANSWER_NONE};
    FOR_EACH (const Str, cell, sheet->cells)
        *LIST_ADD(arena, answer.cells) = *cell;
    for (AnswerColumn column = 0; column < ANSWER_COLUMNS; column++) {
        Str cell = is_comment_row(sheet) ? NO_STR : sheet_cell(sheet, columns[column]);
        answer.of[column] =
            arena_string(arena, prefixes[column] ? without_prefix(cell, prefixes[column]) : cell);
    }
    answer.kind = kind_of(arena, &answer);
    if (quality_check_numbered(answer.of[ANSWER_CHECK]) == NULL && answer.kind)
        escape_raise(arena->escape,
                     "%s: %s is not a check of IBIS Quality; write it as in 'IQ 5.3.6'",
                     answer.where, QUOTED(sheet_cell(sheet, columns[ANSWER_CHECK])));
    if (answer.kind == ANSWER_EXCEPTION && !answer.of[ANSWER_COMMENT][0])
        escape_raise(arena->escape, "%s: an exception needs its reason under 'comment'",
                     answer.where);
    return answer;
}

Answers *answers_read(const TableFile *file) {
    Arena *arena = file->arena;
    TitleRows titles = {0};
    Sheet sheet = table_open(file, "table of answers", answers_headings, &titles);
    if (!sheet.cells.count)
        escape_raise(arena->escape,
                     "%s is not a table of answers: it has no headings 'check' and 'answer'",
                     file->shown);
    Answers *answers = NEW(arena, Answers);
    *answers = (Answers){file->shown, .separator = sheet.separator, .titles = titles};
    for (AnswerColumn column = 0; column < ANSWER_COLUMNS; column++)
        answers->columns[column] =
            table_column(&sheet, plain_heading(arena, str_of(answer_headings[column])).start);
    FOR_EACH (const Str, cell, sheet.cells)
        *LIST_ADD(arena, answers->headings) = *cell;
    Map answered = {0};
    while (sheet_next_row(&sheet)) {
        Answer answer = read_row(file, &sheet, answers->columns);
        Str key = arena_lower_case(
            arena,
            str_of(arena_format(arena, "%s %s", answer.of[ANSWER_CHECK], answer.of[ANSWER_FILE])));
        const char *earlier = answer.kind ? map_add(arena, &answered, key, answer.where) : NULL;
        if (earlier)
            escape_raise(arena->escape, "%s: check %s is already answered in %s", answer.where,
                         answer.of[ANSWER_CHECK], earlier);
        *LIST_ADD(arena, answers->rows) = answer;
    }
    return answers;
}

/* A row with an answer is preferred to a row without one. Among rows with an answer, the row that
 * names this file is preferred. */
const Answer *answer_for(const Answers *answers, Str file_name, const char *check) {
    const Answer *found = NULL;
    FOR_EACH (const Answer, row, answers->rows) {
        bool is_own = str_alike(file_name, path_name(str_of(row->of[ANSWER_FILE])));
        if (strcmp(row->of[ANSWER_CHECK], check) == 0 && (is_own || !row->of[ANSWER_FILE][0]) &&
            (!found || (row->kind && (!found->kind || is_own))))
            found = row;
    }
    return found;
}
