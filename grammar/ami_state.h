/* What the AMI lexer and grammar share. Private to grammar/. */
#pragma once

#include "grammar/ami.h"

typedef struct {
    Ast *ast;
    Arena *arena;
    const char *cursor;
    const char *text_end;
    Str last_token;
    size_t depth;
    AmiNode *open;       /* the innermost branch that has not been closed */
    AmiNode *root;       /* the first branch of the file */
    AmiNode *unclosed;   /* the first branch whose indentation suggests a missing ')' */
    Str unclosed_string; /* the first string that looks as if it lacks its closing quote */
} AmiParser;

void ami_open(AmiParser *parser, Str parenthesis);
void ami_close(AmiParser *parser, Str parenthesis);
void ami_add(AmiParser *parser, AmiKind kind, Str text);
void ami_report_unexpected(AmiParser *parser, bool at_end);
