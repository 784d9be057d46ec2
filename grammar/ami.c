/* The actions that build the tree of an .ami file. */
#include "grammar/ami_state.h"
#include "grammar/base/limits.h"

#include "ami.tab.h"

static AmiNode *add_node(AmiParser *parser, AmiKind kind, Str text) {
    AmiNode *node = NEW(parser->arena, AmiNode);
    *node = (AmiNode){.kind = kind, .text = text, .parent = parser->open};
    if (parser->open)
        *LIST_ADD(parser->arena, parser->open->items) = node;
    return node;
}

void ami_add(AmiParser *parser, AmiKind kind, Str text) {
    add_node(parser, kind, text);
    if (kind != AMI_STRING || parser->unclosed_string.length)
        return;
    /* If the first line of a string ends in ')', its closing quote is probably missing. */
    Str rest = text;
    Str first_line = str_trim(str_next_part(&rest, '\n'));
    if (rest.length && str_ends_with(first_line, ")"))
        parser->unclosed_string = first_line;
}

void ami_open(AmiParser *parser, Str parenthesis) {
    const Source *source = parser->ast->source;
    Position here = source_position(source, parenthesis.start);
    if (++parser->depth > MAX_NESTING)
        escape_raise(parser->arena->escape,
                     "line %u: branches nest more than %d deep, which is the limit", here.line,
                     MAX_NESTING);
    if (!parser->unclosed && parser->open && parser->open->parent) {
        Position outer = source_position(source, parser->open->text.start);
        if (here.line > outer.line && here.column <= outer.column)
            parser->unclosed = parser->open;
    }
    parser->open = add_node(parser, AMI_BRANCH, parenthesis);
    if (!parser->root)
        parser->root = parser->open;
}

void ami_close(AmiParser *parser, Str parenthesis) {
    parser->open->text = str_between(parser->open->text.start, str_end(parenthesis));
    parser->open = parser->open->parent;
    parser->depth--;
}

static void report(AmiParser *parser, Str at, const char *message, const char *help) {
    fault_add(parser->arena, &parser->ast->faults, FAULT_AMI_SYNTAX, at, message)->help = help;
}

void ami_report_unexpected(AmiParser *parser, bool at_end) {
    Str token = parser->last_token;
    if (parser->ast->faults.count)
        return;
    if (!at_end && str_is_exactly(token, "\"")) {
        bool tree_goes_on = str_has(str_between(token.start, parser->text_end), ')');
        report(parser, parser->unclosed_string.length ? parser->unclosed_string : token,
               parser->unclosed_string.length || tree_goes_on
                   ? "this string has no closing quote"
                   : "the file is truncated: it stops inside this string",
               NULL);
    } else if (at_end && parser->unclosed) {
        report(
            parser, ami_name(parser->unclosed),
            arena_format(parser->arena, "the '(' before %s is never closed",
                         QUOTED(ami_name(parser->unclosed))),
            "the indentation suggests that its ')' belongs before the next branch that is indented "
            "no deeper");
    } else if (at_end && parser->open) {
        report(parser, ami_name(parser->open),
               arena_format(parser->arena,
                            "the file stops inside %s, so it is truncated or lacks a ')'",
                            QUOTED(ami_name(parser->open))),
               NULL);
    } else if (parser->root) {
        report(
            parser, token,
            arena_format(parser->arena, "%s follows the ')' that closes the root", QUOTED(token)),
            "look above for one ')' too many");
    } else {
        report(parser, token, "an .ami file starts with '(' and the name of its root", NULL);
    }
}

void ami_parse(Ast *ast, Arena *arena, const Source *source) {
    Str start = {source->text.start, 0};
    *ast = (Ast){
        .source = source, .kind = FILE_AMI, .version = NEWEST_FULLY_KNOWN_VERSION, .has_end = true};
    ast->root = NEW(arena, Block);
    ast->root->heading = ast->root->argument.text = start;
    ast->root->end = str_end(source->text);
    if (source->foreign)
        return;
    AmiParser parser = {.ast = ast,
                        .arena = arena,
                        .cursor = start.start,
                        .text_end = str_end(source->text),
                        .last_token = start};
    if (ami_yyparse(&parser) == 0 && !ast->faults.count)
        ast->ami = parser.root;
}

const AmiNode *ami_item(const AmiNode *branch, size_t index) {
    return branch && index < branch->items.count ? branch->items.items[index] : NULL;
}

Str ami_name(const AmiNode *branch) {
    const AmiNode *first = ami_item(branch, 0);
    return first && first->kind == AMI_WORD ? first->text : (Str){branch->text.start, 1};
}

const AmiNode *ami_child(const AmiNode *branch, const char *name) {
    for (size_t i = 1; ami_item(branch, i); i++) {
        const AmiNode *child = ami_item(branch, i);
        if (child->kind == AMI_BRANCH && str_is_exactly(ami_name(child), name))
            return child;
    }
    return NULL;
}

Str ami_value(const AmiNode *node) {
    if (!node || node->kind == AMI_BRANCH)
        return NO_STR;
    return node->kind == AMI_STRING ? (Str){node->text.start + 1, node->text.length - 2}
                                    : node->text;
}

static const AmiNode *last_item_from(const AmiNode *branch, const char *at) {
    size_t low = 0;
    for (size_t high = branch->items.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (branch->items.items[middle]->text.start <= at)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? branch->items.items[low - 1] : NULL;
}

const AmiNode *ami_branch_at(const Ast *ast, const char *at) {
    const AmiNode *found = NULL;
    for (const AmiNode *node = ast->ami;
         node && node->kind == AMI_BRANCH && at >= node->text.start && at < str_end(node->text);
         node = last_item_from(node, at))
        found = node;
    return found;
}
