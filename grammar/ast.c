/* Ways to walk and read the syntax tree. */
#include "grammar/ast.h"

#include <string.h>

const char corner_words[] = "Typ Min Max";

const char *corner_name(Corner corner) {
    static const char *const names[CORNER_COUNT] = {"typ", "min", "max"};
    return names[corner];
}

static const Block *first_like(const Block *block, KeywordId keyword) {
    while (block && block->keyword != keyword)
        block = block->next;
    return block;
}

const Block *block_child(const Block *block, KeywordId keyword) {
    return block ? first_like(block->first_child, keyword) : NULL;
}

const Block *block_next_like(const Block *block) {
    return block ? first_like(block->next, block->keyword) : NULL;
}

const Block *block_enclosing(const Block *block, KeywordId keyword) {
    while (block && block->keyword != keyword)
        block = block->parent;
    return block;
}

const Row *block_parameter(const Block *block, ParameterId parameter) {
    FOR_EACH_ROW (row, block)
        if (row->parameter == parameter)
            return row;
    return NULL;
}

Str parameter_word(const Block *block, ParameterId parameter) {
    const Row *row = block_parameter(block, parameter);
    return row && !row->damaged ? row_word(row, 0) : NO_STR;
}

double parameter_number(const Block *block, ParameterId parameter) {
    return row_number(block_parameter(block, parameter), 0);
}

bool block_is_whole(const Block *block) {
    return block && !block->damaged && !block->cut_off && !block->argument.damaged;
}

void block_append(Block *parent, Block *child) {
    *(parent->last_child ? &parent->last_child->next : &parent->first_child) = child;
    parent->last_child = child;
    child->parent = parent;
}

static size_t blocks_started_by(const Ast *ast, const char *at) {
    size_t low = 0;
    for (size_t high = ast->blocks.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (ast->blocks.items[middle]->heading.start <= at)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const Block *ast_block_at(const Ast *ast, const char *at) {
    size_t count = blocks_started_by(ast, at);
    return count ? ast->blocks.items[count - 1] : ast->root;
}

const Row *block_row_at(const Block *block, const char *at) {
    size_t low = 0;
    for (size_t high = block->rows.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (block->rows.items[middle].text.start <= at)
            low = middle + 1;
        else
            high = middle;
    }
    return low && at < str_end(block->rows.items[low - 1].text) ? &block->rows.items[low - 1]
                                                                : NULL;
}

const Step *block_pin_before(const Block *block, const char *at) {
    enum { MAX_STEPS_BACK = 1000 }; /* this keeps the cost linear; real paths are far shorter */
    size_t low = 0;
    for (size_t high = block->steps.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (block->steps.items[middle].text.start <= at)
            low = middle + 1;
        else
            high = middle;
    }
    for (size_t back = 1; back <= low && back <= MAX_STEPS_BACK; back++)
        if (block->steps.items[low - back].kind == STEP_PIN)
            return &block->steps.items[low - back];
    return NULL;
}

const Block *ast_block_after(const Ast *ast, const char *at) {
    size_t count = blocks_started_by(ast, at);
    return count < ast->blocks.count ? ast->blocks.items[count] : NULL;
}

char ast_comment_char_at(const Ast *ast, const char *at) {
    size_t low = 0;
    for (size_t high = ast->comment_chars.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (ast->comment_chars.items[middle].from <= at)
            low = middle + 1;
        else
            high = middle;
    }
    return (char)(low ? ast->comment_chars.items[low - 1].character : '|');
}

Str table_cell(const Ast *ast, const Table *table, size_t row, size_t column) {
    Str rest = str_skip(ast->source->text, table->offsets[row]);
    Str line = str_next_part(&rest, '\n');
    Str content = str_next_part(&line, ast_comment_char_at(ast, line.start));
    Str cell = str_next_word(&content);
    while (column--)
        cell = str_next_word(&content);
    return cell;
}

void ast_note_comment(Ast *ast, Arena *arena, Str comment, bool on_own_line) {
    static const char prefix[] = "ibislint:";
    if (!comment.length)
        return;
    char comment_char = comment.start[-1];
    /* "|| ibislint:" and "|* ibislint:" are common ways to start a comment. */
    size_t lead = 0;
    while (lead < comment.length && (is_blank(comment.start[lead]) || comment.start[lead] == '*' ||
                                     comment.start[lead] == '|'))
        lead++;
    comment = str_skip(comment, lead);
    const char *found =
        str_starts_with(comment, prefix) ? comment.start : str_find(comment, prefix);
    if (!found)
        return;
    Str text = str_trim(str_between(found + strlen(prefix), str_end(comment)));
    /* Later in a comment, only an unquoted "ibislint: ignore" is a waiver. Text that just mentions
     * the program or quotes a waiver is not. */
    if (found == comment.start || (str_starts_with(text, "ignore") && !strchr("\"'`", found[-1])))
        *LIST_ADD(arena, ast->directives) = (Directive){text, on_own_line, comment_char};
}

bool table_has_corner(const Table *table, Corner corner) {
    for (size_t row = 0; row < table->count; row++)
        if (is_known(table->y[corner][row]))
            return true;
    return false;
}
