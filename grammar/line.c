/* Recognises lines that start a block, although the keyword is malformed or missing. */
#include "grammar/parser_state.h"

/* In free text such as [Notes], an indented "[Model] names were changed" is just text. Such a line
 * is a keyword only if the keyword of the free text was indented too, or if it is the [Component]
 * that ends the header. */
bool line_is_indented_keyword(const Parser *parser, Str indented_line) {
    const Block *block = parser->reading;
    if (keywords[block->keyword].body != BODY_PROSE)
        return true;
    Str rest = str_skip(indented_line, 1);
    KeywordId keyword = keyword_named(str_next_part(&rest, ']'));
    const char *text = parser->ast->source->text.start;
    if (block->heading.start > text && block->heading.start[-1] != '\n')
        return keyword != KW_NONE;
    if (keyword != KW_COMPONENT)
        return false;
    /* A real [Component] is followed by [Manufacturer] before the next [Component] in column 1. */
    enum { LOOKAHEAD = 4096 };
    Str ahead = str_between(str_end(indented_line), parser->text_end);
    ahead.length = ahead.length < LOOKAHEAD ? ahead.length : LOOKAHEAD;
    const char *maker = str_find(ahead, "\n[Manufacturer]");
    return maker && !str_find(str_between(ahead.start, maker), "\n[Component]");
}

/* Recognises a keyword without its '['. "Pin] ..." counts anywhere except in free text. "Pulldown"
 * alone on a line counts only in a block whose rows do not contain names. */
bool line_is_unopened_keyword(const Parser *parser, Str words) {
    BodyShape body = keywords[parser->reading->keyword].body;
    bool names_are_data = body != BODY_NONE && body != BODY_PARAMETERS && body != BODY_TABLE;
    if (!words.length || !is_letter(words.start[0]) || body == BODY_PROSE ||
        (names_are_data && !str_has(words, ']')))
        return false;
    KeywordId keyword = keyword_named(str_next_part(&words, ']'));
    return keyword && keyword != KW_COMMENT_CHAR && !is_root(parser->reading->keyword);
}

/* A Model_type line that cannot belong to the current model means that a [Model] line is
 * missing. */
static bool starts_model(const Parser *parser) {
    const Block *model = block_enclosing(parser->reading, KW_MODEL);
    if (!model)
        return !parser->reading->orphaned && !block_enclosing(parser->reading, KW_SUBMODEL);
    return model != parser->reading && block_parameter(model, P_MODEL_TYPE);
}

KeywordId line_after_lost_keyword(const Parser *parser, Str words) {
    if (!words.length || parser->ast->kind != FILE_IBS)
        return KW_NONE;
    if (lower_case(words.start[0]) == 'm' &&
        str_is(str_next_word(&(Str){words.start, words.length}), parameter_name(P_MODEL_TYPE)))
        return starts_model(parser) ? KW_MODEL : KW_NONE;
    const Block *block = parser->reading;
    bool is_waveform =
        block->keyword == KW_RISING_WAVEFORM || block->keyword == KW_FALLING_WAVEFORM;
    if (!is_waveform || !(parser->table_rows.count || block->table))
        return KW_NONE;
    /* After the rows of a waveform, a repeated fixture subparameter starts the next waveform. */
    Str before_equals = str_next_part(&words, '=');
    ParameterId id = parameter_named(str_next_word(&before_equals), block->keyword);
    return id && block_parameter(block, id) ? block->keyword : KW_NONE;
}
