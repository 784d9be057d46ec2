/* The lexer for all keyword files. It works one line at a time. The comment is removed first,
 * because the comment character can change. The rest is split into tokens according to the body
 * shape of the current keyword. The source is plain ASCII and ends in a line feed, so no scan can
 * run past the end of a line. */
#include "grammar/base/limits.h"
#include "grammar/parser_state.h"

#include "ibis.tab.h"

#include <string.h>

/*!re2c
    re2c:define:YYCTYPE = char;
    re2c:define:YYCURSOR = p;
    re2c:define:YYMARKER = marker;
    re2c:yyfill:enable = 0;
    re2c:sentinel = 10;

    blank = [ \t\r];
*/

enum { NO_TOKEN = -1 };

static inline void note_line_length(Parser *parser, const char *start, const char *line_feed) {
    size_t length = (size_t)(line_feed - start) - (line_feed > start && line_feed[-1] == '\r');
    if (length <= parser->ast->longest_line)
        return;
    if (length > MAX_LINE_BYTES)
        escape_raise(parser->arena->escape, "line %u is longer than %d bytes, the limit for one line",
                     source_position(parser->ast->source, start).line, MAX_LINE_BYTES);
    parser->ast->longest_line = length;
}

/* Scans a row of exactly four ordinary values. Returns a pointer to its line feed, or null if the
 * line needs the slower, fully checked path. */
static const char *scan_plain_row(const char *p, Numeral *numerals, double *cells) {
    bool doubtful = false;
    for (size_t column = 0; column < TABLE_COLUMNS; column++) {
        while (is_blank(*p))
            p++;
        const char *start = p;
        /*!re2c
            [-+.0-9] { p = numeral_scan(start, &numerals[column], &doubtful);
                       if (!p) return NULL;
                       cells[column] = numeral_value(&numerals[column]);
                       doubtful |= isinf(cells[column]);
                       goto separator; }
            'NA'     { if (column == 0) return NULL;
                       numerals[column] = (Numeral){0};
                       cells[column] = NAN;
                       goto separator; }
            *        { return NULL; }
        */
    separator:
        if (!is_blank(*p) && *p != '\n')
            return NULL;
    }
    while (is_blank(*p))
        p++;
    return doubtful || *p != '\n' ? NULL : p;
}

/* The hot path. Only a row with a new layout is scanned. */
static void scan_plain_rows(Parser *parser) {
    const char *text = parser->ast->source->text.start;
    const char *line = parser->cursor;
    TableRows *rows = &parser->table_rows;
    size_t before = rows->count;
    while ((line = layout_read_rows(&parser->layout, text, line, parser->text_end, rows)) <
           parser->text_end) {
        TableRow row = {.offset = (uint32_t)(line - text)};
        Numeral numerals[TABLE_COLUMNS];
        const char *line_feed = scan_plain_row(line, numerals, row.cells);
        if (!line_feed)
            break;
        note_line_length(parser, line, line_feed);
        *LIST_ADD(parser->arena, *rows) = row;
        layout_learn(&parser->layout, str_between(line, line_feed + 1), numerals);
        line = line_feed + 1;
    }
    parser->row_serial += rows->count - before;
    parser->cursor = line;
}

static Str line_at_cursor(Parser *parser) {
    const char *start = parser->cursor;
    const char *line_feed = memchr(start, '\n', (size_t)(parser->text_end - start) + 1);
    note_line_length(parser, start, line_feed);
    return str_between(start, line_feed);
}

/* Advances to the next line, and records any directive in this line's comment. */
static void pass_line(Parser *parser, Str line, Str content) {
    parser->cursor = str_end(line) + 1;
    if (content.length < line.length)
        ast_note_comment(parser->ast, parser->arena, str_skip(line, content.length + 1),
                         !str_trim(content).length);
}

static bool is_comment_char_line(Str content) {
    Str rest = str_skip(content, 1);
    Str name = str_trim(str_next_part(&rest, ']'));
    return name.length == keywords[KW_COMMENT_CHAR].spelling.length &&
           keyword_named(name) == KW_COMMENT_CHAR;
}

/* In a table, a line is a row unless it starts with the name of a subparameter. */
static bool is_table_row(const Parser *parser, Str words) {
    if (!is_letter(words.start[0]))
        return true;
    Str before_equals = str_next_part(&words, '=');
    Str name = str_next_word(&before_equals);
    const Block *block = parser->reading;
    if (words.length || parameter_named(name, block->keyword))
        return false;
    return !block->parent || !parameter_named(name, block->parent->keyword);
}

/* Starts the next line. Returns T_TABLE if a finished table must be emitted first, and otherwise
 * NO_TOKEN. */
static int begin_line(Parser *parser, IBIS_YYSTYPE *value) {
    BodyShape body = keywords[parser->reading->keyword].body;
    if (body == BODY_TABLE)
        scan_plain_rows(parser);
    bool at_end = parser->cursor >= parser->text_end;
    Str line = at_end ? NO_STR : line_at_cursor(parser);
    Str rest = line;
    Str content = str_next_part(&rest, parser->comment_char);
    Str words = str_trim(content);
    bool is_keyword = words.length && words.start[0] == '[' &&
                      (words.start == line.start || line_is_indented_keyword(parser, words));
    bool changes_comment = is_keyword && is_comment_char_line(words);
    is_keyword = is_keyword || line_is_unopened_keyword(parser, words);
    KeywordId lost = is_keyword || body == BODY_PROSE ? KW_NONE : line_after_lost_keyword(parser, words);

    if ((at_end || lost || (is_keyword && !changes_comment)) && parser->table_rows.count) {
        value->T_TABLE = table_take(parser);
        return T_TABLE;
    }
    if (at_end) {
        nesting_end_of_text(parser);
        return NO_TOKEN;
    }
    parser->line_start = line.start;
    if (lost) {
        nesting_open_lost(parser, lost, words);
        return NO_TOKEN;
    }

    pass_line(parser, line, changes_comment ? line : content);
    if (is_keyword) {
        /* The argument of [Comment Char] may be the comment character itself. */
        nesting_keyword_line(parser, changes_comment ? str_between(words.start, str_end(line)) : words);
    } else if (words.length && body == BODY_TABLE && is_table_row(parser, words)) {
        table_add_checked_row(parser, words);
    } else if (words.length && body != BODY_PROSE) {
        parser->next_line = parser->cursor;
        parser->cursor = words.start;
        parser->content_end = str_end(words);
        parser->tokens_on_line = 0;
    }
    return NO_TOKEN;
}

static int scan_word(const char **cursor) {
    const char *p = *cursor;
    /*!re2c
        [^ \t\r\n]+ { goto done; }
        *           { goto done; }
    */
done:
    *cursor = p;
    return T_WORD;
}

/* In a subparameter line, '=' needs no spaces around it, and a quoted string is one word. */
static int scan_parameter_word(const char **cursor) {
    const char *p = *cursor;
    const char *marker;
    /*!re2c
        ["] [^"\n]* ["] { goto done; }
        [^ \t\r\n=]+    { goto done; }
        *               { goto done; }
    */
done:
    *cursor = p;
    return T_WORD;
}

static int scan_path_token(const char **cursor) {
    const char *p = *cursor;
    const char *marker;
    const char *start = p;
    int token = T_WORD;
    /*!re2c
        'Len' blank* "="        { p = start + 3; token = T_LEN; goto done; }
        [LRClrc] blank* "="     { p = start + 1; token = T_ELEMENT; goto done; }
        "="                     { token = T_EQUALS; goto done; }
        "/"                     { token = T_SLASH; goto done; }
        [^ \t\r\n=/]+           { goto done; }
        *                       { goto done; }
    */
done:
    *cursor = p;
    return token;
}

/* Recognises the reserved words of a path or of a list of switch states. */
static int classify_word(const Parser *parser, BodyShape body, Str word) {
    bool starts_line = parser->tokens_on_line == 0;
    if (body == BODY_STATES)
        return str_is(word, "On") || str_is(word, "Off") ? T_STATE : T_WORD;
    if (str_is(word, "Fork"))
        return T_FORK;
    if (str_is(word, "Endfork"))
        return T_ENDFORK;
    if (body == BODY_PACKAGE_PINS)
        return starts_line ? T_PIN_NAME : T_WORD;
    if (starts_line && str_is(word, "Pin"))
        return T_PIN;
    if (starts_line && str_is(word, "Node"))
        return T_NODE;
    return starts_line && str_is(word, "NC") ? T_OPEN_END : T_WORD;
}

static int next_on_line(Parser *parser, IBIS_YYSTYPE *value) {
    BodyShape body = keywords[parser->reading->keyword].body;
    bool spans_lines = body == BODY_PACKAGE_PINS || body == BODY_BOARD_PATH || body == BODY_STATES;
    while (parser->cursor < parser->content_end && is_blank(*parser->cursor))
        parser->cursor++;
    if (parser->cursor >= parser->content_end) {
        parser->content_end = NULL;
        parser->cursor = parser->next_line;
        return spans_lines ? NO_TOKEN : T_EOL;
    }
    const char *start = parser->cursor;
    int token;
    if (spans_lines)
        token = scan_path_token(&parser->cursor);
    else if (body == BODY_ROWS || body == BODY_WORDS || body == BODY_MATRIX_ROW)
        token = scan_word(&parser->cursor);
    else
        token = scan_parameter_word(&parser->cursor);
    if (parser->cursor > parser->content_end)
        parser->cursor = parser->content_end;
    parser->last_token = value->T_WORD = str_between(start, parser->cursor);
    if (spans_lines && token == T_WORD)
        token = classify_word(parser, body, parser->last_token);
    parser->tokens_on_line++;
    return token;
}

static int keyword_token(Parser *parser, IBIS_YYSTYPE *value) {
    value->T_KEYWORD = parser->reading = parser->opening;
    parser->opening = NULL;
    switch (keywords[parser->reading->keyword].body) {
    case BODY_PACKAGE_PINS:
        return T_PACKAGE_PINS_KEYWORD;
    case BODY_BOARD_PATH:
        return T_BOARD_PATH_KEYWORD;
    case BODY_STATES:
        return T_STATES_KEYWORD;
    default:
        return T_KEYWORD;
    }
}

int ibis_yylex(IBIS_YYSTYPE *value, Parser *parser) {
    int token = NO_TOKEN;
    while (token == NO_TOKEN) {
        if (parser->content_end) {
            token = next_on_line(parser, value);
        } else if (parser->ends_due) {
            parser->ends_due--;
            token = T_BLOCK_END;
        } else if (parser->opening) {
            token = keyword_token(parser, value);
        } else {
            token = parser->finished ? T_YYEOF : begin_line(parser, value);
        }
    }
    return token;
}
