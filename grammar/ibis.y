/* The grammar for all keyword files. The keyword table defines which keywords nest in which, so the
 * lexer emits a token where a block ends, like DEDENT in a Python lexer. After a bad row, parsing
 * resumes at the next line; after a bad path, at the next pin or keyword. */

%require "3.6"
%define api.pure full
%define api.prefix {ibis_yy}
%define api.token.prefix {T_}
%define api.value.type union
%define parse.error custom
%expect 0
%param {Parser *parser}

%code requires {
#include "grammar/parser_state.h"
}

%code provides {
int ibis_yylex(IBIS_YYSTYPE *value, Parser *parser);
}

%code {
#include "grammar/base/limits.h"

/* With a fixed stack size, Bison never calls malloc. The nesting limits prevent an overflow. */
#define YYINITDEPTH (4 * MAX_NESTING + 8 * MAX_OPEN_BLOCKS)
#define YYMAXDEPTH YYINITDEPTH

static void ibis_yyerror(Parser *parser, const char *message) {
    escape_raise(parser->arena->escape, "%s", message);
}

static void begin_block(Parser *parser, Block *block) {
    parser->building = block;
    parser->fork_depth = 0;
    parser->fields.count = 0;
    shape_argument(parser, block);
    if (keywords[block->keyword].named)
        block->key = arena_str(parser->arena, block_name(block));
}
}

%token <Block *> KEYWORD PACKAGE_PINS_KEYWORD BOARD_PATH_KEYWORD STATES_KEYWORD
%token BLOCK_END EOL
%token <Table *> TABLE
%token <Str> WORD PIN_NAME LEN ELEMENT EQUALS SLASH FORK ENDFORK PIN NODE OPEN_END STATE

%%

file
    : rows blocks
    ;

blocks
    : %empty
    | blocks block BLOCK_END
    ;

block
    : KEYWORD              { begin_block(parser, $1); } rows blocks
    | PACKAGE_PINS_KEYWORD { begin_block(parser, $1); } package_pins blocks
    | BOARD_PATH_KEYWORD   { begin_block(parser, $1); } board_path blocks
    | STATES_KEYWORD       { begin_block(parser, $1); } states blocks
    ;

rows
    : %empty
    | rows words EOL { shape_row(parser, parser->building, parser_take_row(parser)); }
    | rows TABLE     { parser->building->table = $2; }
    ;

words
    : WORD       { parser_add_field(parser, $1); }
    | words WORD { parser_add_field(parser, $2); }
    ;

/* [Pin Numbers]: each pin, with the sections from the die to it. */
package_pins
    : %empty
    | package_pins pin_name
    | package_pins package_item
    | package_pins error { parser->fork_depth = 0; }
    ;

pin_name
    : PIN_NAME { yyerrok; path_add(parser, STEP_PIN, $1); }
    ;

package_stub
    : %empty
    | package_stub package_item
    ;

package_item
    : section
    | fork package_stub endfork
    ;

/* [Path Description]: unlike in a package, a branch may reach a pin or a node. */
board_path
    : %empty
    | board_path board_item
    | board_path error { parser->fork_depth = 0; }
    ;

board_branch
    : %empty
    | board_branch board_item
    ;

board_item
    : section
    | PIN WORD  { parser_check_case(parser, $1, str_of("Pin")); path_add(parser, STEP_PIN, $2); }
    | NODE WORD { parser_check_case(parser, $1, str_of("Node")); path_add(parser, STEP_NODE, $2); }
    | OPEN_END
    | fork board_branch endfork
    ;

section
    : length elements SLASH { path_end_section(parser, $3); }
    | length elements       { path_end_section(parser, NO_STR); }
    ;

length
    : LEN EQUALS WORD { path_begin_section(parser, $1, $3); }
    ;

elements
    : %empty
    | elements ELEMENT EQUALS WORD { path_add_element(parser, $2, $4); }
    ;

fork
    : FORK { path_fork(parser, $1); }
    ;

endfork
    : ENDFORK { parser->fork_depth--; path_add(parser, STEP_ENDFORK, $1); }
    ;

/* [Series Switch Groups]: "On 1 2 /". */
states
    : %empty
    | states state SLASH { path_add_state(parser, true); }
    | states state       { path_add_state(parser, false); }
    | states error
    ;

state
    : STATE      { yyerrok; parser->fields.count = 0; parser_add_field(parser, $1); }
    | state WORD { parser_add_field(parser, $2); }
    ;

%%

static int yyreport_syntax_error(const yypcontext_t *context, Parser *parser) {
    yysymbol_kind_t token = yypcontext_token(context);
    bool ends_path = token == YYSYMBOL_BLOCK_END || token == YYSYMBOL_PIN_NAME ||
                     token == YYSYMBOL_KEYWORD || token == YYSYMBOL_YYEOF;
    path_report_unexpected(parser, parser->last_token, ends_path);
    return 0;
}
