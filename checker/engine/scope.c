/* Names the blocks and the row that enclose a place. */
#include "checker/engine/scope.h"

#include "grammar/ami.h"

static void add_part(Text *scope, Str part) {
    text_join(scope, " / ", str_of(PLAIN(part)));
}

static void describe_branch(Text *scope, const AmiNode *branch) {
    if (branch && branch->parent) {
        describe_branch(scope, branch->parent);
        add_part(scope, ami_name(branch));
    }
}

static void add_block(Text *scope, const Block *block) {
    const Keyword *keyword = &keywords[block->keyword];
    add_part(scope, block->keyword ? str_of(keyword_label(block->keyword).text) : block->heading);
    /* A table that may repeat has no name, so its conditions distinguish it from the others. */
    if (block->keyword == KW_RISING_WAVEFORM || block->keyword == KW_FALLING_WAVEFORM) {
        double resistance = parameter_number(block, P_R_FIXTURE);
        double voltage = parameter_number(block, P_V_FIXTURE);
        if (is_known(resistance) && is_known(voltage))
            text_format(scope, " %.4g ohm %.4g V", resistance, voltage + 0.0);
    } else if (block->keyword == KW_SERIES_MOSFET && is_known(parameter_number(block, P_VDS))) {
        text_format(scope, " %.4g V", parameter_number(block, P_VDS));
    } else if (keyword->repeats && block_name(block).length) {
        text_format(scope, " %s", PLAIN(block_name(block)));
    }
}

static void describe_block(Text *scope, const Block *block) {
    if (!block || is_root(block->keyword) || !block->heading.length)
        return;
    describe_block(scope, block->parent);
    add_block(scope, block);
}

static void add_row(Text *scope, const Row *row) {
    if (row->parameter)
        add_part(scope, parameters[row->parameter].name);
    if (row->parameter ? parameters[row->parameter].repeats : !is_known(row_number(row, 0)))
        add_part(scope, row_word(row, 0));
}

Str scope_of_block(Arena *arena, const Block *block) {
    Text scope = {.arena = arena};
    add_block(&scope, block);
    return text_str(&scope);
}

Str scope_of_row(Arena *arena, const Row *row) {
    Text scope = {.arena = arena};
    add_row(&scope, row);
    return text_str(&scope);
}

Str scope_describe(Arena *arena, const Ast *ast, Str at) {
    Text scope = {.arena = arena};
    if (ast->kind == FILE_AMI) {
        describe_branch(&scope, ami_branch_at(ast, at.start));
        return text_str(&scope);
    }
    const Block *block = ast_block_at(ast, at.start);
    describe_block(&scope, block);
    const Row *row = block_row_at(block, at.start);
    if (row)
        add_row(&scope, row);
    if (block->steps.count && at.start > str_end(block->heading) && !str_has(at, '='))
        add_part(&scope, at);
    return text_str(&scope);
}
