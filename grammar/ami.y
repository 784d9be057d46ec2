/* The grammar of an .ami file: one tree of parenthesised branches. The rules check what the
 * branches mean. Once the parentheses are unbalanced, the structure of the remaining text is
 * unknown, so error recovery skips to the end, and the file gets one message. */

%require "3.6"
%define api.pure full
%define api.prefix {ami_yy}
%define api.token.prefix {A_}
%define api.value.type {Str}
%define parse.error custom
%expect 0
%param {AmiParser *parser}

%code requires {
#include "grammar/ami_state.h"
}

%code provides {
int ami_yylex(Str *value, AmiParser *parser);
}

%code {
#include "grammar/base/limits.h"

/* With a fixed stack size, Bison never calls malloc. The nesting limit prevents an overflow. */
#define YYINITDEPTH (4 * MAX_NESTING)
#define YYMAXDEPTH YYINITDEPTH

static void ami_yyerror(AmiParser *parser, const char *message) {
    escape_raise(parser->arena->escape, "%s", message);
}
}

%token OPEN CLOSE WORD STRING OPEN_STRING

%%

file
    : branch
    | error
    ;

branch
    : OPEN { ami_open(parser, $1); } items CLOSE { ami_close(parser, $4); }
    ;

items
    : %empty
    | items WORD   { ami_add(parser, AMI_WORD, $2); }
    | items STRING { ami_add(parser, AMI_STRING, $2); }
    | items branch
    ;

%%

static int yyreport_syntax_error(const yypcontext_t *context, AmiParser *parser) {
    ami_report_unexpected(parser, yypcontext_token(context) == YYSYMBOL_YYEOF);
    return 0;
}
