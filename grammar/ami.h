/* The parameter tree of an .ami file. */
#pragma once

#include "grammar/ast.h"

typedef enum { AMI_WORD, AMI_STRING, AMI_BRANCH } AmiKind;

struct AmiNode {
    AmiKind kind;
    Str text; /* a word; a string with its quotes; a branch from '(' to ')' */
    AmiNode *parent;
    LIST(AmiNode *) items; /* the items of a branch, including its name */
};

void ami_parse(Ast *ast, Arena *arena, const Source *source);

/* Returns a branch's first word, or its '(' if it does not start with a word. */
Str ami_name(const AmiNode *branch);
const AmiNode *ami_child(const AmiNode *branch, const char *name);

/* Returns item `index` of a branch, where item 0 is its name. Returns null if there is no such
 * item, or if `branch` is null. */
const AmiNode *ami_item(const AmiNode *branch, size_t index);

/* Returns a word, or a string without its quotes. The result is empty for null or a branch. */
Str ami_value(const AmiNode *node);

/* Returns the innermost branch that contains `at`, or null. */
const AmiNode *ami_branch_at(const Ast *ast, const char *at);
