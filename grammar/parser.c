/* Runs the lexer and the grammar over one file. */
#include "grammar/parser_state.h"

#include "ibis.tab.h"

Fault *parser_fault(Parser *parser, FaultKind kind, Str at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vformat(parser->arena, format, arguments);
    va_end(arguments);
    return fault_add(parser->arena, &parser->ast->faults, kind, at, message);
}

Fault *parser_row_fault(Parser *parser, FaultKind kind, Str at, const char *format, ...) {
    /* Rules look up a misread number by its position, so each such number gets its own fault. */
    bool is_of_number = kind == FAULT_SCALE_LETTER || kind == FAULT_DECIMAL_COMMA;
    if (!is_of_number && parser->faulty_row[kind] == parser->row_serial + 1)
        return &parser->unlisted;
    parser->faulty_row[kind] = parser->row_serial + 1;
    if (parser->ast->row_faults[kind]++ >= most_row_faults(kind))
        return &parser->unlisted;
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vformat(parser->arena, format, arguments);
    va_end(arguments);
    Fault *fault = fault_add(parser->arena, &parser->ast->faults, kind, at, message);
    fault->keyword = parser->building->keyword;
    fault->is_of_row = true;
    return fault;
}

void parser_check_case(Parser *parser, Str written, Str right) {
    fault_check_case(parser->arena, &parser->ast->faults, written, right);
}

void parser_suggest(Parser *parser, Fault *fault, Str suggestion) {
    if (suggestion.length)
        fault->help = arena_format(parser->arena, "did you mean %s?", QUOTED(suggestion));
}

void parser_too_new(Parser *parser, Str at, const char *what, int since) {
    int version = parser->ast->version;
    Fault *fault =
        parser_fault(parser, FAULT_TOO_NEW, at, "%s needs IBIS %s, but this file declares %s", what,
                     VERSION(since), VERSION(version));
    fault->help = arena_format(parser->arena, "raise [IBIS Ver] to %s or later", VERSION(since));
    fault->tolerated = since <= version_generation(version);
}

void parser_check_length(Parser *parser, Str text, const char *what, LimitKind limit) {
    int version = parser->ast->version;
    if (text.length <= version_limit(version, limit))
        return;
    bool tolerated = text.length <= version_limit(version_generation(version), limit);
    parser_fault(parser, FAULT_TOO_LONG, text, "%s %s has %zu characters; IBIS %s allows %zu", what,
                 QUOTED(text), text.length, VERSION(version), version_limit(version, limit))
        ->tolerated = tolerated;
}

void parser_add_field(Parser *parser, Str text) {
    *LIST_ADD(parser->arena, parser->fields) = (Field){text, NAN};
}

Row parser_take_row(Parser *parser) {
    size_t count = parser->fields.count;
    Field *fields = arena_copy(parser->arena, parser->fields.items, count, sizeof(Field));
    parser->fields.count = 0;
    Str text = count ? str_between(fields[0].text.start, str_end(fields[count - 1].text)) : NO_STR;
    return (Row){.text = text, .fields = fields, .count = (uint32_t)count};
}

/* A last line that has no line feed and is not [End] was truncated. It is not parsed, because the
 * remainder of "2nH" or "[Pin Mapping]" would mean something else. */
static const char *end_of_whole_lines(Str text) {
    const char *last = str_end(text);
    while (last > text.start && last[-1] != '\n')
        last--;
    Str rest = str_trim(str_between(last, str_end(text)));
    bool is_end = str_starts_with(rest, "[") && str_has(rest, ']');
    rest = str_skip(rest, is_end);
    is_end = is_end && keyword_named(str_trim(str_next_part(&rest, ']'))) == KW_END;
    return is_end || last == text.start ? str_end(text) : last;
}

void ibis_parse(Ast *ast, Arena *arena, const Source *source, FileKind kind) {
    Block *root = NEW(arena, Block);
    root->keyword = KW_IBS_FILE + kind;
    root->heading = root->argument.text = (Str){source->text.start, 0};
    root->end = str_end(source->text);
    *ast =
        (Ast){.source = source, .kind = kind, .version = NEWEST_FULLY_KNOWN_VERSION, .root = root};
    Parser parser = {
        .ast = ast,
        .arena = arena,
        .cursor = source->text.start,
        .text_end = end_of_whole_lines(source->text),
        .comment_char = '|',
        .open = {root},
        .depth = 1,
        .reading = root,
        .building = root,
    };
    parser.latest[root->keyword] = root;
    if (!source->foreign && ibis_yyparse(&parser) != 0)
        escape_raise(arena->escape, "the parser could not recover from a syntax error");
}
