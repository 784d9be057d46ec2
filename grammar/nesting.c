/* Places each keyword in the tree: which open blocks it ends, and which block it belongs to. A
 * misplaced keyword is reported once and leaves the enclosing blocks open, so that the text after
 * it is still parsed correctly. */
#include "grammar/base/suggest.h"
#include "grammar/parser_state.h"

#include <string.h>

enum { NO_PLACE = 0 };

/* Returns the depth of `keyword` under the innermost open block that may contain it, or
 * NO_PLACE. */
static size_t place_of(const Parser *parser, KeywordId keyword) {
    for (size_t depth = parser->depth; depth > 0; depth--)
        if (keyword_belongs_in(keyword, parser->open[depth - 1]->keyword))
            return depth;
    return NO_PLACE;
}

static void end_blocks(Parser *parser, size_t depth, const char *at) {
    for (; parser->depth > depth; parser->ends_due++)
        parser->open[--parser->depth]->end = at;
}

/* An [End ...] keyword ends its parent too, once anything else follows. */
static void end_closed_block(Parser *parser) {
    const Block *last = parser->open[parser->depth - 1];
    if (keywords[last->keyword].closes) {
        bool is_in_place = last->parent == parser->open[parser->depth - 2];
        end_blocks(parser, parser->depth - (is_in_place ? 2 : 1), parser->line_start);
    }
}

static Block *open_block(Parser *parser, KeywordId keyword, Str heading, Str argument,
                         Block *parent) {
    Block *block = NEW(parser->arena, Block);
    block->keyword = keyword;
    block->heading = heading;
    block->argument.text = argument;
    block->orphaned = !parent || parent->orphaned;
    if (parent)
        block_append(parent, block);
    if (!block->orphaned)
        parser->latest[keyword] = block;
    *LIST_ADD(parser->arena, parser->ast->blocks) = block;
    parser->open[parser->depth++] = parser->opening = block;
    return block;
}

static Block *open_in_place(Parser *parser, KeywordId keyword, Str heading, Str argument) {
    end_blocks(parser, place_of(parser, keyword), parser->line_start);
    return open_block(parser, keyword, heading, argument, parser->open[parser->depth - 1]);
}

/* Opens a misplaced block on top of the open blocks. First it ends any earlier misplaced block, and
 * any open path or header keyword. */
static Block *open_out_of_place(Parser *parser, KeywordId keyword, Str heading, Str argument,
                                Block *parent) {
    for (size_t depth = 1; depth < parser->depth; depth++) {
        const Block *block = parser->open[depth];
        BodyShape body = keywords[block->keyword].body;
        bool is_path = body == BODY_PACKAGE_PINS || body == BODY_BOARD_PATH || body == BODY_STATES;
        if (block->parent != parser->open[depth - 1] || is_path ||
            keywords[block->keyword].in_header)
            end_blocks(parser, depth, parser->line_start);
    }
    return open_block(parser, keyword, heading, argument, parent);
}

/* Returns the latest block that may contain `keyword`. Returns null if there is none, or if that
 * block already has the keyword and it may not repeat. */
static Block *fallback_parent(const Parser *parser, KeywordId keyword) {
    Block *best = NULL;
    for (size_t i = 0; i < MAX_PARENTS && keywords[keyword].parents[i] < KEYWORD_COUNT; i++) {
        Block *block = parser->latest[keywords[keyword].parents[i]];
        if (block && block->keyword && (!best || block->heading.start > best->heading.start))
            best = block;
    }
    const Block *sibling = parser->latest[keyword];
    return sibling && sibling->parent == best && !keywords[keyword].repeats ? NULL : best;
}

static void report_misplaced(Parser *parser, KeywordId keyword, Str heading) {
    KeywordId home = keywords[keyword].parents[0];
    Fault *fault;
    if (is_root(home)) {
        fault = parser_fault(parser, FAULT_MISPLACED_KEYWORD, heading,
                             "[%s] is not allowed in a .%s file", keyword_name(keyword),
                             file_kind_name(parser->ast->kind));
    } else {
        fault = parser_fault(parser, FAULT_MISPLACED_KEYWORD, heading,
                             "[%s] belongs under [%s], and none is open here",
                             keyword_name(keyword), keyword_name(home));
        if (parser->latest[home] && parser->depth > 1 && !keywords[keyword].closes)
            fault->help =
                arena_format(parser->arena, "move it up: its [%s] ended at an earlier keyword",
                             keyword_name(home));
    }
    fault->keyword = keyword;
    fault->cut_from = parser->latest[home];
}

/* If a keyword line appears twice in a row, the first block is empty. It is marked as cut off, so
 * that only the repetition is reported. */
static void tolerate_if_doubled(Parser *parser, KeywordId keyword, Str heading, Str argument) {
    Block *previous = parser->reading;
    if (previous->keyword != keyword || (keywords[keyword].repeats && !keywords[keyword].named))
        return;
    Str first = str_between(previous->heading.start, heading.start);
    Str second = str_between(heading.start, argument.length ? str_end(argument) : str_end(heading));
    Str first_line = str_next_part(&first, '\n');
    previous->cut_off |=
        !first.length &&
        str_equal(str_trim(str_next_part(&first_line, parser->comment_char)), second);
}

static void open_known(Parser *parser, KeywordId keyword, Str heading, Str argument) {
    tolerate_if_doubled(parser, keyword, heading, argument);
    if (keywords[keyword].in_header && parser->past_header) {
        parser_fault(parser, FAULT_MISPLACED_KEYWORD, heading,
                     "[%s] belongs in the header, before all other keywords",
                     keyword_name(keyword));
        open_out_of_place(parser, keyword, heading, argument, parser->ast->root);
        return;
    }
    parser->past_header |= keywords[keyword].named && place_of(parser, keyword);
    if (place_of(parser, keyword)) {
        open_in_place(parser, keyword, heading, argument);
        return;
    }
    report_misplaced(parser, keyword, heading);
    open_out_of_place(parser, keyword, heading, argument, fallback_parent(parser, keyword));
}

/* Returns the keyword that a misspelling most resembles, or KW_NONE. With `needs_place`, only
 * keywords that are allowed here are considered. */
static KeywordId keyword_resembling(const Parser *parser, Str name, bool needs_place) {
    Suggestion suggestion = suggestion_for(name);
    KeywordId best = KW_NONE;
    for (KeywordId id = KW_IBIS_VER; id < KEYWORD_COUNT; id++)
        if ((!needs_place || place_of(parser, id)) &&
            suggestion_offer(&suggestion, keywords[id].spelling))
            best = id;
    return best;
}

static void open_unchecked(Parser *parser, Str heading, Str argument) {
    if (!parser->noted_unchecked)
        parser_fault(parser, FAULT_UNCHECKED_BLOCK, heading,
                     "%s and any other IBIS 8.0 block that ibislint does not know are not checked",
                     PLAIN(heading));
    parser->noted_unchecked = true;
    open_out_of_place(parser, KW_NONE, heading, argument, NULL);
}

static void open_unknown(Parser *parser, Str name, Str heading, Str argument) {
    bool is_of_8_0 = str_find(name, "SPIM") || str_find(name, "PSIJ");
    KeywordId meant = is_of_8_0 ? KW_NONE : keyword_resembling(parser, name, true);
    if (parser->ast->version >= PARTLY_KNOWN_VERSION && !meant) {
        open_unchecked(parser, heading, argument);
        return;
    }
    Fault *fault =
        parser_fault(parser, FAULT_UNKNOWN_KEYWORD, heading, "unknown keyword %s", PLAIN(heading));
    KeywordId similar = meant ? meant : keyword_resembling(parser, name, false);
    if (is_of_8_0)
        fault->help = "this keyword needs IBIS 8.0";
    else if (similar)
        fault->help = arena_format(parser->arena, "did you mean [%s]?", keyword_name(similar));
    for (size_t depth = parser->depth; !meant && depth > 0; depth--) {
        Block *block = parser->open[depth - 1];
        ParameterId parameter = parameter_resembling(name, block->keyword);
        if (parameter) {
            fault->help =
                arena_format(parser->arena, "%s is a subparameter: write it without brackets",
                             parameter_name(parameter));
            block->damaged = true;
            break;
        }
    }
    if (meant && meant != KW_COMMENT_CHAR)
        open_in_place(parser, meant, heading, argument);
    else
        open_out_of_place(parser, KW_NONE, heading, argument, NULL);
}

static void change_comment_char(Parser *parser, Str heading, Str argument) {
    static const char allowed[] = "!\"#$%&'()*,:;<>?@\\^`{|}~";
    Str word = str_next_word(&argument);
    bool is_allowed = word.length && strchr(allowed, word.start[0]);
    if (!parser->latest[KW_IBIS_VER] && !parser->ast->blocks.count)
        parser_fault(parser, FAULT_VERSION, heading, "[IBIS Ver] must come before [Comment Char]")
            ->keyword = KW_COMMENT_CHAR;
    /* A comment may follow without a space before it. */
    Str ending = str_skip(word, 1);
    ending = str_next_part(&ending, parser->comment_char);
    ending = word.length ? str_next_part(&ending, word.start[0]) : ending;
    parser_check_case(parser, ending, str_of("_char"));
    if (!is_allowed || !str_is(ending, "_char"))
        parser_fault(parser, FAULT_COMMENT_CHAR, word.length ? word : heading,
                     "[Comment Char] takes one character followed by '_char', such as '#_char'")
            ->help = arena_format(parser->arena, "the character is one of %s", allowed);
    if (is_allowed) {
        parser->comment_char = word.start[0];
        *LIST_ADD(parser->arena, parser->ast->comment_chars) =
            (CommentChar){parser->cursor, word.start[0]};
    }
}

/* If the ']' is missing, the name is the longest sequence of words that spells a keyword. */
static Str name_without_bracket(Str text) {
    enum { MAX_WORDS = 4 };
    Str rest = text;
    Str name = str_next_word(&rest);
    for (size_t words = 1; words < MAX_WORDS; words++) {
        Str longer = str_between(text.start, str_end(str_next_word(&rest)));
        if (keyword_named(longer))
            name = longer;
    }
    return name;
}

static void report_text_after_end(Parser *parser) {
    for (Str rest = str_skip(parser->ast->source->text,
                             (size_t)(parser->cursor - parser->ast->source->text.start));
         rest.length;) {
        Str line = str_next_part(&rest, '\n');
        Str words = str_trim(str_next_part(&line, parser->comment_char));
        if (!words.length) {
            ast_note_comment(parser->ast, parser->arena, line, true);
            continue;
        }
        if (str_starts_with(words, "[End]")) {
            parser_fault(parser, FAULT_AFTER_END, words, "[End] appears twice")->help =
                "remove one";
            return;
        }
        parser_fault(
            parser, FAULT_AFTER_END, words,
            "only comments may follow [End]; this line and the rest of the file are not read")
            ->help = "move [End] to the end of the file, or remove what follows it";
        parser->ast->lost_definitions |= words.start[0] == '[';
        return;
    }
}

static bool follows_unchecked_block(const Parser *parser) {
    return parser->noted_unchecked && parser->reading->keyword == KW_NONE;
}

void nesting_keyword_line(Parser *parser, Str line) {
    bool is_opened = line.start[0] == '[';
    Str rest = str_skip(line, is_opened);
    bool has_bracket = str_has(rest, ']');
    Str written = has_bracket ? str_next_part(&rest, ']') : name_without_bracket(rest);
    Str heading = str_between(line.start, str_end(written) + has_bracket);
    Str argument = str_trim(str_skip(line, heading.length));
    Str name = str_trim(written);
    KeywordId keyword = keyword_named(name);

    if (!is_opened)
        parser_fault(parser, FAULT_MALFORMED_KEYWORD, heading, "keyword [%s] lacks its %s",
                     keyword_name(keyword), has_bracket ? "opening '['" : "brackets");
    else if (!has_bracket && keyword)
        parser_fault(parser, FAULT_MALFORMED_KEYWORD, heading, "keyword [%s] lacks its closing ']'",
                     keyword_name(keyword));
    else if (name.length != written.length && keyword)
        parser_fault(parser, FAULT_MALFORMED_KEYWORD, heading,
                     "no space is allowed just inside the brackets of [%s]", keyword_name(keyword));
    if (str_has(str_between(parser->line_start, line.start), ' ') ||
        str_has(str_between(parser->line_start, line.start), '\t')) {
        Fault *fault = parser_fault(parser, FAULT_MALFORMED_KEYWORD, heading,
                                    "a keyword must start in column 1");
        fault->help = "remove the blanks in front of it";
        fault->is_indentation = true;
    }
    if (keyword == KW_COMMENT_CHAR) {
        change_comment_char(parser, heading, argument);
        return;
    }
    end_closed_block(parser);
    if (follows_unchecked_block(parser) &&
        (keyword == KW_MANUFACTURER || keyword == KW_DESCRIPTION))
        open_unchecked(parser, heading, argument);
    else if (keyword)
        open_known(parser, keyword, heading, argument);
    else
        open_unknown(parser, name, heading, argument);

    if (parser->opening->keyword == KW_END) {
        parser->ast->has_end = true;
        report_text_after_end(parser);
        parser->cursor = parser->text_end;
    }
}

void nesting_open_lost(Parser *parser, KeywordId keyword, Str words) {
    Str nothing = {words.start, 0};
    Str name = str_next_part(&words, '=');
    parser_fault(parser, FAULT_MISSING_KEYWORD, str_trim(name),
                 keyword == KW_MODEL ? "%s starts a model here, but its [Model] line is missing"
                                     : "%s starts a waveform here, but its keyword line is missing",
                 PLAIN(str_next_word(&(Str){name.start, name.length})));
    Block *block = place_of(parser, keyword)
                       ? open_in_place(parser, keyword, nothing, nothing)
                       : open_out_of_place(parser, keyword, nothing, nothing, NULL);
    block->argument.damaged = true;
    if (keyword == KW_MODEL)
        parser->ast->lost_definitions = true;
    else
        block->cut_off = true; /* its direction is a guess, so rules must skip it */
}

/* Without [End], the file may have lost any amount of text. */
static void mark_cut_off(Parser *parser) {
    parser->ast->lost_definitions = true;
    for (size_t depth = 0; depth < parser->depth; depth++)
        parser->open[depth]->cut_off = true;
}

void nesting_end_of_text(Parser *parser) {
    if (!parser->ast->has_end)
        mark_cut_off(parser);
    end_blocks(parser, 1, parser->text_end);
    parser->finished = true;
}
