/* What the parts of the keyword parser share. Private to grammar/.
 *
 *   ibis.re        splits lines into tokens, according to the current keyword's body shape
 *   nesting.c      looks each keyword up and ends the blocks that cannot contain it
 *   ibis.y         nests blocks, rows and paths, and recovers from mistakes
 *   row.c          checks rows against the keyword table, with argument.c and field.c
 *   signal_path.c  builds the steps of package and board paths
 *   row_layout.c   converts the rows of a table that look like the one above
 *   table.c        collects rows of numbers into columns */
#pragma once

#include "grammar/parser.h"
#include "grammar/row_layout.h"

/* Valid files nest at most five deep. A misplaced or unknown block can add five more levels. */
enum { MAX_OPEN_BLOCKS = 16 };

typedef struct {
    Ast *ast;
    Arena *arena;

    /* The lexer's position. */
    const char *cursor;
    const char *text_end;
    const char *line_start;
    const char *content_end; /* where the line's comment starts; null between lines */
    const char *next_line;
    char comment_char;
    size_t tokens_on_line;
    Str last_token;
    RowLayout layout; /* the layout of the latest table row */
    bool finished;

    /* The open blocks, outermost first, and the tokens still to be emitted for the last keyword. */
    Block *open[MAX_OPEN_BLOCKS];
    size_t depth;
    Block *reading;
    Block *opening;
    size_t ends_due;
    Block *latest[KEYWORD_COUNT];
    bool past_header;

    /* What the grammar is building. */
    Block *building;
    LIST(Field) fields;
    TableRows table_rows;
    Table *last_table;
    Step section;
    size_t fork_depth;
    size_t heading_count;
    size_t column_order[MAX_COLUMNS];

    size_t passed; /* for source_pass() */
    size_t row_serial;
    size_t faulty_row[FAULT_KINDS]; /* the serial of the last row with a fault of each kind */
    Fault unlisted;
    bool noted_unchecked;
} Parser;

/* parser.c */
PRINTF_LIKE(4) Fault *parser_fault(Parser *parser, FaultKind kind, Str at, const char *format, ...);
/* Like parser_fault, but the fields of one row share a fault, and most_row_faults() applies. */
PRINTF_LIKE(4)
Fault *parser_row_fault(Parser *parser, FaultKind kind, Str at, const char *format, ...);
void parser_check_case(Parser *parser, Str written, Str right);
void parser_suggest(Parser *parser, Fault *fault, Str suggestion);
void parser_too_new(Parser *parser, Str at, const char *what, int since);
void parser_check_length(Parser *parser, Str text, const char *what, LimitKind limit);
void parser_add_field(Parser *parser, Str text);
Row parser_take_row(Parser *parser);

/* nesting.c */
void nesting_keyword_line(Parser *parser, Str line);
void nesting_open_lost(Parser *parser, KeywordId keyword, Str words);
void nesting_end_of_text(Parser *parser);

/* line.c */
bool line_is_indented_keyword(const Parser *parser, Str indented_line);
bool line_is_unopened_keyword(const Parser *parser, Str words);
/* Returns the keyword whose line is missing before `words`, or KW_NONE. */
KeywordId line_after_lost_keyword(const Parser *parser, Str words);

/* argument.c */
void shape_argument(Parser *parser, Block *block);

/* row.c */
void shape_row(Parser *parser, Block *block, Row row);
/* Checks that the row is a valid typ, min and max, and marks it as damaged otherwise. */
void shape_range(Parser *parser, Row *row, const FieldSpec *spec, const char *what);

/* field.c */
bool field_check(Parser *parser, Field *field, const FieldSpec *spec, const char *what);

/* Returns whether the text is how a program prints a failed result: "nan", "inf" or "1.#QNAN". */
bool is_failed_result(Str text);
#define FAILED_RESULT_HELP                                                                         \
    "the program that wrote this had no result here; measure or simulate it again"

/* table.c */
void table_add_checked_row(Parser *parser, Str content);
Table *table_take(Parser *parser);

/* signal_path.c */
void path_add(Parser *parser, StepKind kind, Str text);
void path_begin_section(Parser *parser, Str len, Str value);
void path_add_element(Parser *parser, Str name, Str value);
void path_end_section(Parser *parser, Str slash);
void path_fork(Parser *parser, Str text);
void path_add_state(Parser *parser, bool has_slash);
void path_report_unexpected(Parser *parser, Str token, bool ends_path);
