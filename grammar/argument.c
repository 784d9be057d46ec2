/* Checks the rest of a keyword's line against the keyword table. */
#include "grammar/parser_state.h"

static void read_version(Parser *parser, Block *block) {
    Ast *ast = parser->ast;
    int version = version_of(block_name(block));
    if (ast->version_declared)
        return;
    if (!version) {
        Str at = block_name(block).length ? block_name(block) : block->heading;
        parser_fault(parser, FAULT_VERSION, at, "%s is not a version of IBIS",
                     QUOTED(block_name(block)))
            ->help = arena_format(parser->arena, "the versions are %s; the file is checked as %s",
                                  ibis_versions, VERSION(ast->version));
        return;
    }
    ast->version = version;
    ast->version_declared = true;
    int since = keywords[ast->root->keyword].since;
    if (!version_allows(version, since)) {
        parser_too_new(parser, block_name(block),
                       arena_format(parser->arena, "a .%s file", file_kind_name(ast->kind)), since);
        ast->version = since;
    }
}

static size_t column_count(const Keyword *keyword) {
    size_t count = 0;
    while (count < MAX_COLUMNS && keyword->columns[count].name)
        count++;
    return count;
}

/* Returns the column for the heading at `position`, or 0 if the heading is wrong there. R_pin,
 * L_pin and C_pin may appear in any order. */
static size_t column_headed(KeywordId id, size_t position, Str heading) {
    enum { FIRST_PARASITIC = 3 };
    const Keyword *keyword = &keywords[id];
    for (size_t column = 1; column < column_count(keyword); column++) {
        bool is_allowed_here = column == position || (id == KW_PIN && column >= FIRST_PARASITIC &&
                                                      position >= FIRST_PARASITIC);
        if (is_allowed_here && str_is(heading, keyword->columns[column].name))
            return column;
    }
    return 0;
}

static void report_headings(Parser *parser, const Block *block, Str at) {
    const Keyword *keyword = &keywords[block->keyword];
    Text expected = {.arena = parser->arena};
    for (size_t column = 1; column < column_count(keyword); column++) {
        text_format(&expected, "%s%s", column > 1 ? " " : "", keyword->columns[column].name);
        if (!keyword->headings && column + 1 < column_count(keyword) &&
            keyword->widths >> (column + 1) & 1U)
            text_add(&expected, ", then optionally");
    }
    Fault *fault =
        parser_fault(parser, FAULT_HEADINGS, at, "the column headings of [%s] are %s",
                     keyword_name(block->keyword), block->argument.count ? "wrong" : "missing");
    fault->help =
        arena_format(parser->arena, "on the keyword's line write %s", text_string(&expected));
    fault->keyword = block->keyword;
}

static void read_headings(Parser *parser, const Block *block) {
    const Keyword *keyword = &keywords[block->keyword];
    const Row *headings = &block->argument;
    size_t order[MAX_COLUMNS] = {0};
    unsigned seen = 0;
    for (size_t position = 1; position <= headings->count; position++) {
        Str heading = row_word(headings, position - 1);
        size_t column =
            position < MAX_COLUMNS ? column_headed(block->keyword, position, heading) : 0;
        if (!column || seen >> column & 1U) {
            report_headings(parser, block, heading);
            return;
        }
        if (!version_allows(parser->ast->version, keyword->columns[column].since))
            parser_too_new(parser, heading, keyword->columns[column].name,
                           keyword->columns[column].since);
        if (keyword->columns[column].exact_heading)
            parser_check_case(parser, heading, str_of(keyword->columns[column].name));
        seen |= 1U << column;
        order[position] = column;
    }
    if (keyword->headings ? headings->count != keyword->headings
                          : !(keyword->widths >> (headings->count + 1) & 1U)) {
        report_headings(parser, block, headings->count ? headings->text : block->heading);
        return;
    }
    parser->heading_count = headings->count;
    for (size_t position = 1; position <= headings->count; position++)
        parser->column_order[position] = order[position];
}

static void read_value(Parser *parser, Block *block, const char *what) {
    const Keyword *keyword = &keywords[block->keyword];
    Row *argument = &block->argument;
    if (!argument->count) {
        parser_fault(parser, FAULT_ARGUMENT, block->heading, "%s needs %s on its line", what,
                     keyword->argument == ARGUMENT_RANGE ? "typ, min and max" : "a value")
            ->keyword = block->keyword;
        argument->damaged = true;
        parser->ast->lost_definitions |= keyword->named;
    } else if (keyword->argument == ARGUMENT_RANGE) {
        shape_range(parser, argument, &keyword->value, what);
    } else if (keyword->argument == ARGUMENT_PHRASE) {
        field_check(parser, &(Field){argument->text, NAN}, &keyword->value, what);
    } else {
        if (argument->count > 1)
            parser_fault(parser, FAULT_ARGUMENT, argument->text, "%s takes one word, but has %u",
                         what, argument->count);
        argument->text = row_word(argument, 0);
        argument->damaged = !field_check(parser, &argument->fields[0], &keyword->value, what);
    }
}

static void report_ignored_text(Parser *parser, const Block *block, const char *what) {
    Fault *fault = parser_fault(parser, FAULT_IGNORED_TEXT, block->argument.text,
                                "%s takes nothing on its line", what);
    fault->help = "put data on the next line, and a remark behind the comment character";
    fault->tolerated = keywords[block->keyword].allows_trailing_text;
}

static void check_keyword_version(Parser *parser, const Block *block, const char *what) {
    int since = keywords[block->keyword].since;
    bool is_parent_too_new =
        block->parent &&
        !version_allows(parser->ast->version, keywords[block->parent->keyword].since);
    if (!version_allows(parser->ast->version, since) && !is_parent_too_new)
        parser_too_new(parser, block->heading, what, since);
}

void shape_argument(Parser *parser, Block *block) {
    const Keyword *keyword = &keywords[block->keyword];
    Label what = keyword_label(block->keyword);
    parser->row_serial++;
    parser->heading_count = 0;
    for (size_t column = 0; column < MAX_COLUMNS; column++)
        parser->column_order[column] = column;
    check_keyword_version(parser, block, what.text);
    if (block->argument.damaged)
        return;
    if (block->argument.text.length) {
        for (Str rest = block->argument.text; rest.length;)
            parser_add_field(parser, str_next_word(&rest));
        block->argument = parser_take_row(parser);
    }
    switch (keyword->argument) {
    case ARGUMENT_NONE:
        if (block->argument.count)
            report_ignored_text(parser, block, what.text);
        break;
    case ARGUMENT_TEXT:
        field_check(parser, &(Field){block->argument.text, NAN},
                    &(FieldSpec){.limit = keyword->value.limit}, what.text);
        break;
    case ARGUMENT_VERSION:
        read_version(parser, block);
        break;
    case ARGUMENT_HEADINGS:
        read_headings(parser, block);
        break;
    default:
        read_value(parser, block, what.text);
    }
}
