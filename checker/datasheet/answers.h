/* A person's answers to the checks of the IBIS Quality Specification. */
#pragma once

#include "checker/datasheet/table.h"

typedef enum {
    ANSWER_NONE,
    ANSWER_YES,
    ANSWER_NOT_APPLICABLE,
    ANSWER_EXCEPTION,
    ANSWER_NO
} AnswerKind;

typedef enum {
    ANSWER_CHECK,
    ANSWER_QUESTION,
    ANSWER_WORD,
    ANSWER_NAME,
    ANSWER_DATE,
    ANSWER_COMMENT,
    ANSWER_FILE,
    ANSWER_REVISION,
    ANSWER_COLUMNS
} AnswerColumn;

extern const char *const answer_headings[ANSWER_COLUMNS];

/* Excel would read "5.3.6" as a date and "1.10" as a number, so each is written with a prefix. */
#define CHECK_PREFIX "IQ "
#define REVISION_PREFIX "Rev "

typedef struct {
    const char *where;
    StrList cells; /* all cells of the row, as written */
    /* The value of each column, without its prefix. The check is empty in a title or comment
     * row. */
    const char *of[ANSWER_COLUMNS];
    AnswerKind kind;
} Answer;

typedef struct {
    const char *shown;
    char separator;
    size_t columns[ANSWER_COLUMNS]; /* SIZE_MAX for a column that the table does not have */
    TitleRows titles;
    StrList headings;
    LIST(Answer) rows;
} Answers;

Answers *answers_read(const TableFile *file);
RowScore answers_headings;

/* Returns the row for a check of the file with this name, or null. A row that names no file applies
 * to every file. */
const Answer *answer_for(const Answers *answers, Str file_name, const char *check);

const char *answer_kind_name(AnswerKind kind);
