/* The syntax tree of a file. Every Str in it, except Block.key, is a slice of the source, and so
 * also gives a position in the file. */
#pragma once

#include "grammar/fault.h"
#include "grammar/model_type.h"
#include "grammar/number.h"
#include "grammar/source.h"

typedef enum { TYP, MIN, MAX, CORNER_COUNT } Corner;

#define FOR_EACH_CORNER(corner) for (Corner corner = TYP; (corner) < CORNER_COUNT; (corner)++)

const char *corner_name(Corner corner);

/* The corner names as a file spells them, separated by spaces, in the order of Corner. */
extern const char corner_words[];

typedef struct {
    Str text;
    double number; /* NaN unless a number is expected here and the text is a valid one */
} Field;

/* A line of a block. A subparameter's name and '=' are not among its fields. The fields of
 * dV/dt_r and dV/dt_f are dV and dt for each corner in turn. */
typedef struct {
    Str text;
    Field *fields;
    uint32_t count;
    uint16_t parameter; /* a ParameterId */
    bool damaged;
} Row;

/* Rows of four numbers, by column. NA is NaN. */
typedef struct {
    size_t count;
    const double *x;
    const double *y[CORNER_COUNT];
    const uint32_t *offsets;     /* the offset of each row in the source */
    bool rises;                  /* x is strictly increasing */
    bool is_curve[CORNER_COUNT]; /* x rises, and this column has no NA */
} Table;

typedef enum { STEP_PIN, STEP_SECTION, STEP_FORK, STEP_ENDFORK, STEP_NODE } StepKind;

/* One item of a package or board path, in file order. */
typedef struct {
    StepKind kind;
    Str text; /* the name of a pin or node, or the whole text of a section */
    double length, resistance, inductance, capacitance;
} Step;

typedef struct Block Block;

/* A keyword with its argument, its rows and the keywords under it. */
struct Block {
    KeywordId keyword;
    bool damaged;  /* some of its own lines could not be parsed, so rules skip its data */
    bool cut_off;  /* the block may be truncated, so rules report nothing as missing */
    bool orphaned; /* this block, or one that contains it, has no valid parent */
    Str heading;   /* from '[' to ']' */
    Row argument;  /* the rest of the keyword's line */
    const char *end;
    LIST(Row) rows;
    LIST(Step) steps;
    Table *table;
    /* These two fields let names be resolved without paging a large file's text in again. */
    Str key; /* a copy of the name of a named block; not a slice of the source */
    const ModelType *model_type; /* from its first Model_type, if that is valid */
    Block *parent, *first_child, *last_child, *next;
};

/* A comment that starts with "ibislint:". */
typedef struct {
    Str text; /* what follows the colon */
    bool on_own_line;
    char comment_char;
} Directive;

typedef struct {
    const char *from;
    char character;
} CommentChar;

typedef struct AmiNode AmiNode;

typedef struct {
    const Source *source;
    FileKind kind;
    int version; /* the declared version; if missing or invalid, the newest fully supported one */
    bool version_declared;
    bool has_end;
    bool lost_definitions; /* part of the file is missing, so no name is reported as undefined */
    size_t longest_line;
    Block *root;
    LIST(Block *) blocks; /* in file order, without the root */
    AmiNode *ami;         /* the tree of an .ami file; null if it could not be read */
    FaultList faults;
    size_t row_faults[FAULT_KINDS]; /* counts, including unlisted faults; see most_row_faults() */
    LIST(Directive) directives;
    LIST(CommentChar) comment_chars; /* each change of the comment character, which starts as '|' */
} Ast;

/* These accept a null block or row, and treat it as empty. */
const Block *block_child(const Block *block, KeywordId keyword);
const Block *block_next_like(const Block *block);
const Row *block_parameter(const Block *block, ParameterId parameter);

static inline Str row_word(const Row *row, size_t index) {
    return row && index < row->count ? row->fields[index].text : NO_STR;
}

static inline double row_number(const Row *row, size_t index) {
    return row && !row->damaged && index < row->count ? row->fields[index].number : NAN;
}

Str parameter_word(const Block *block, ParameterId parameter);
double parameter_number(const Block *block, ParameterId parameter);
const Block *block_enclosing(const Block *block, KeywordId keyword);

/* Returns whether the block's argument and all its lines were parsed. Only then may a rule report
 * that something is missing from it. */
bool block_is_whole(const Block *block);

static inline size_t block_row_count(const Block *block) {
    return block ? block->rows.count : 0;
}

static inline Str block_name(const Block *block) {
    return block->argument.text;
}

#define FOR_EACH_CHILD(child, block, keyword)                                                      \
    for (const Block *child = block_child(block, keyword); child; (child) = block_next_like(child))
#define FOR_EACH_ROW(row, block)                                                                   \
    for (const Row *row = block_row_count(block) ? (block)->rows.items : NULL;                     \
         (row) && (row) < (block)->rows.items + (block)->rows.count; (row)++)

void block_append(Block *parent, Block *child);

/* Returns the last block that starts at or before `at`, or the root. */
const Block *ast_block_at(const Ast *ast, const char *at);

/* Returns the row that contains `at`, or null. The numeric rows of a Table are not searched. */
const Row *block_row_at(const Block *block, const char *at);

/* Returns the last pin step at or before `at`, or null if there is none within 1,000 steps. */
const Step *block_pin_before(const Block *block, const char *at);

/* Returns the first block that starts after `at`, or null. */
const Block *ast_block_after(const Ast *ast, const char *at);

/* Returns the source text of a table cell. Column 0 is x, and column 1 + corner is that corner. */
Str table_cell(const Ast *ast, const Table *table, size_t row, size_t column);

char ast_comment_char_at(const Ast *ast, const char *at);

/* Records a comment, given without its comment character, if it is a directive. */
void ast_note_comment(Ast *ast, Arena *arena, Str comment, bool on_own_line);

/* Whether a table has numbers in a corner's column. */
bool table_has_corner(const Table *table, Corner corner);
