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

/* Excel would take "5.3.6" for a date and "1.10" for a number, so each is written after a word. */
#define CHECK_PREFIX "IQ "
#define REVISION_PREFIX "Rev "

typedef struct {
    const char *where;
    StrList cells; /* all of the row, as it was written */
    const char
        *of[ANSWER_COLUMNS]; /* without prefixes; the check is empty in a title or a remark */
    AnswerKind kind;
} Answer;

typedef struct {
    const char *shown;
    char separator;
    size_t columns[ANSWER_COLUMNS]; /* SIZE_MAX for one that the table lacks */
    TitleRows titles;
    StrList headings;
    LIST(Answer) rows;
} Answers;

Answers *answers_read(const TableFile *file);
RowScore answers_headings;

/* The row for a check of a file with this name. A row without a file is for every file. */
const Answer *answer_for(const Answers *answers, Str file_name, const char *check);

const char *answer_kind_name(AnswerKind kind);
