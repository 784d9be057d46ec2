/* Applies the repairs of --fix. The document's text has one byte for each character of the
 * original, so both are read in step. The text shows what kind of place a character is in, and the
 * original supplies the character. */
#include "checker/engine/repair.h"

#include <string.h>

enum { TAB_STOP = 8 };

typedef struct {
    const Ast *ast;
    RepairPlan plan;
    Encoding encoding;
    Str file_name; /* in the text, if it is to be replaced */
    unsigned line;
    size_t next_respelling; /* the first respelling on the current line or after it */
    bool in_string;         /* inside an .ami string, which may span lines */
} Repairer;

/* Ordered from the most complete repair of a line to the shortest. The first style that fits the
 * line limit is used. */
typedef enum { ALIGNED, ONE_SPACE, NO_LONGER, STYLE_COUNT } Style;

/* Returns where a line's comment or free text starts. From there on, characters may be replaced. */
static const char *start_of_prose(Repairer *repairer, Str line) {
    const Ast *ast = repairer->ast;
    const Block *block = ast_block_at(ast, str_end(line));
    bool is_descriptive_keyword = block->keyword && (keywords[block->keyword].body == BODY_PROSE ||
                                                     block->keyword == KW_DATE);
    if (is_descriptive_keyword)
        return block->heading.start >= line.start ? str_end(block->heading) : line.start;
    char comment = ast_comment_char_at(ast, line.start);
    for (const char *c = line.start; c < str_end(line); c++) {
        repairer->in_string ^= ast->kind == FILE_AMI && *c == '"';
        if (*c == comment && !repairer->in_string)
            return c + 1;
    }
    return str_end(line);
}

static void keep(const Repairer *repairer, Text *out, Character character) {
    if (repairer->encoding == ENCODING_UTF8)
        text_add_str(out, character.bytes);
    else
        text_add_utf8(out, character.code);
}

/* Returns the corrected letter for a column of the current line, or 0 if there is no correction. */
static char respelled(const Repairer *repairer, size_t column) {
    for (size_t i = repairer->next_respelling; i < repairer->plan.respellings.count; i++) {
        Respelling respelling = repairer->plan.respellings.items[i];
        if (respelling.at.line != repairer->line)
            break;
        if (column >= respelling.at.column &&
            column - respelling.at.column < strlen(respelling.word))
            return respelling.word[column - respelling.at.column];
    }
    return 0;
}

/* Writes one line, and returns its length in characters. */
static size_t write_line(const Repairer *repairer, Text *out, Str line, Str *original,
                         const char *prose, Style style) {
    char comment = ast_comment_char_at(repairer->ast, line.start);
    size_t width = 0;
    for (const char *at = line.start; at < str_end(line); at++) {
        Character character = next_character(original, repairer->encoding);
        const Lookalike *lookalike = at >= prose && repairer->plan.repairs & REPAIR_CHARACTERS
                                         ? source_lookalike(repairer->ast->source, character)
                                         : NULL;
        size_t before = out->length;
        char letter = respelled(repairer, (size_t)(at - line.start) + 1);
        if (repairer->file_name.length && at >= repairer->file_name.start &&
            at < str_end(repairer->file_name)) {
            text_add(out, at == repairer->file_name.start ? repairer->plan.file_name : "");
        } else if (letter && is_letter(*at) && lower_case(letter) == lower_case(*at) &&
                   character.code == (uint32_t)*at) {
            text_add_char(out, letter);
        } else if (character.code == '\t' && repairer->plan.repairs & REPAIR_TABS) {
            text_repeat(out, ' ', style == ALIGNED ? TAB_STOP - width % TAB_STOP : 1);
        } else if (lookalike && !strchr(lookalike->spelling, comment) &&
                   (style != NO_LONGER || strlen(lookalike->spelling) <= 1)) {
            text_add(out, lookalike->spelling);
        } else {
            keep(repairer, out, character);
            width += character.code != '\r';
            continue;
        }
        width += out->length - before;
    }
    return width;
}

static void repair_line(Repairer *repairer, Text *out, Str line, Str *original) {
    const Ast *ast = repairer->ast;
    size_t limit = ast->kind == FILE_AMI ? SIZE_MAX : version_limit(ast->version, LIMIT_LINE);
    const char *prose = start_of_prose(repairer, line);
    size_t start = out->length;
    Str from = *original;
    for (Style style = ALIGNED; style < STYLE_COUNT; style++) {
        out->length = start;
        *original = from;
        if (write_line(repairer, out, line, original, prose, style) <= limit)
            return;
    }
}

Str repair_text(Arena *arena, const Document *document, Str original, RepairPlan plan) {
    const Source *source = &document->source;
    const Block *file_name = block_child(document->ast.root, KW_FILE_NAME);
    Repairer repairer = {&document->ast, plan, source->encoding, NO_STR, 0, 0, false};
    if (source->foreign || (source->encoding != ENCODING_UTF8 && !(plan.repairs & REPAIR_ENCODING)))
        return original;
    if (file_name && plan.file_name)
        repairer.file_name = block_name(file_name);
    Text out = {.arena = arena};
    if (source->has_byte_order_mark) {
        Character mark = next_character(&original, source->encoding);
        if (!(plan.repairs & REPAIR_ENCODING))
            keep(&repairer, &out, mark);
    }
    for (Str rest = source->text; rest.length;) {
        Str line = str_next_part(&rest, '\n');
        repairer.line++;
        while (repairer.next_respelling < plan.respellings.count &&
               plan.respellings.items[repairer.next_respelling].at.line < repairer.line)
            repairer.next_respelling++;
        repair_line(&repairer, &out, line, &original);
        if (str_end(line) < str_end(source->text))
            keep(&repairer, &out, next_character(&original, source->encoding));
    }
    /* What is left is a final Ctrl-Z, and any blanks and line ends after it. */
    while (original.length) {
        Character character = next_character(&original, source->encoding);
        if (character.code != CTRL_Z || !(plan.repairs & REPAIR_CTRL_Z))
            keep(&repairer, &out, character);
    }
    return text_str(&out);
}
