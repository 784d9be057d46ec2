/* The actions that build package paths, board paths and switch states. */
#include "grammar/base/limits.h"
#include "grammar/base/suggest.h"
#include "grammar/parser_state.h"

void path_add(Parser *parser, StepKind kind, Str text) {
    Block *block = parser->building;
    parser->row_serial++;
    if (kind == STEP_FORK || kind == STEP_ENDFORK)
        parser_check_case(parser, text, str_of(kind == STEP_FORK ? "Fork" : "Endfork"));
    if (kind == STEP_ENDFORK && block->keyword == KW_PIN_NUMBERS && block->steps.count &&
        block->steps.items[block->steps.count - 1].kind == STEP_FORK)
        parser_fault(parser, FAULT_PATH, text, "this fork has no section");
    if (kind == STEP_PIN && block->keyword == KW_PIN_NUMBERS)
        parser_check_length(parser, text, "pin", LIMIT_PIN);
    *LIST_ADD(parser->arena, block->steps) = (Step){kind, text, NAN, NAN, NAN, NAN};
}

static double read_value(Parser *parser, Str text, const char *what, const char *unit) {
    Field field = {text, NAN};
    FieldSpec spec = {
        .type = FIELD_NUMBER, .unit = unit, .sign = NOT_NEGATIVE, .sign_is_strict = true};
    parser->building->damaged |= !field_check(parser, &field, &spec, what);
    parser->section.text = str_between(parser->section.text.start, str_end(text));
    return field.number;
}

void path_begin_section(Parser *parser, Str len, Str value) {
    parser->row_serial++;
    parser_check_case(parser, len, str_of("Len"));
    parser->section = (Step){STEP_SECTION, len, NAN, NAN, NAN, NAN};
    parser->section.length = read_value(parser, value, "Len", "");
}

void path_add_element(Parser *parser, Str name, Str value) {
    Step *section = &parser->section;
    const struct {
        const char *name, *unit;
        double *value;
    } elements[] = {
        {"R", "ohm", &section->resistance},
        {"L", "H", &section->inductance},
        {"C", "F", &section->capacitance},
    };
    for (size_t i = 0; i < COUNT_OF(elements); i++) {
        if (!str_is(name, elements[i].name))
            continue;
        parser_check_case(parser, name, str_of(elements[i].name));
        if (is_known(*elements[i].value))
            parser_fault(parser, FAULT_PATH, name, "this section gives %s twice", elements[i].name);
        *elements[i].value = read_value(parser, value, elements[i].name, elements[i].unit);
    }
}

void path_end_section(Parser *parser, Str slash) {
    *LIST_ADD(parser->arena, parser->building->steps) = parser->section;
    /* A stray word where the slash should be is reported by the grammar instead. */
    bool stray_word_follows = parser->last_token.start >= str_end(parser->section.text) &&
                              parser->tokens_on_line > 1 && !str_is(parser->last_token, "Len");
    if (!slash.length && !stray_word_follows)
        parser_row_fault(parser, FAULT_PATH, parser->section.text,
                         "this section does not end with '/'");
    else if (slash.length && parser->building->keyword == KW_PATH_DESCRIPTION &&
             str_has(str_between(parser->section.text.start, slash.start), '\n'))
        parser_fault(parser, FAULT_PATH, parser->section.text,
                     "a section of a board must be on one line, from Len to '/'");
}

void path_fork(Parser *parser, Str text) {
    if (++parser->fork_depth > MAX_NESTING)
        escape_raise(parser->arena->escape,
                     "line %u: forks nest more than %d deep, which is the limit",
                     source_position(parser->ast->source, text.start).line, MAX_NESTING);
    path_add(parser, STEP_FORK, text);
}

void path_add_state(Parser *parser, bool has_slash) {
    enum { GROUP_COLUMN = 3 };
    Row row = parser_take_row(parser);
    parser_check_case(parser, row_word(&row, 0), word_like("On Off", row_word(&row, 0)));
    for (size_t i = 1; i < row.count; i++)
        field_check(parser, &row.fields[i], &keywords[KW_SERIES_PIN_MAPPING].columns[GROUP_COLUMN],
                    "the group");
    *LIST_ADD(parser->arena, parser->building->rows) = row;
    if (!has_slash)
        parser_fault(parser, FAULT_SWITCH_STATE, row_word(&row, row.count - 1),
                     "this switch state does not end with '/'");
}

static Str innermost_open_fork(const Block *block) {
    size_t closed = 0;
    for (size_t i = block->steps.count; i-- > 0;) {
        const Step *step = &block->steps.items[i];
        if (step->kind == STEP_ENDFORK)
            closed++;
        else if (step->kind == STEP_FORK && !closed--)
            return step->text;
    }
    return block->heading;
}

/* Returns whether the token is a name alone on its line. Pin, Node and typos of Fork or Endfork are
 * not names. */
static bool is_alone_on_line(const Parser *parser, Str token) {
    return parser->tokens_on_line == 1 && parser->content_end == str_end(token) &&
           (is_letter(token.start[0]) || is_digit(token.start[0])) &&
           !suggest_among(token, "Fork Endfork").length && word_index("Pin Node", token) < 0;
}

void path_report_unexpected(Parser *parser, Str token, bool ends_path) {
    Block *block = parser->building;
    bool is_first = !block->damaged;
    block->damaged = true;
    if (ends_path && block->cut_off)
        return;
    if (block->keyword == KW_SERIES_SWITCH_GROUPS)
        parser_fault(parser, FAULT_SWITCH_STATE, token,
                     "a switch state is On or Off, group names and '/'; %s does not fit",
                     QUOTED(token));
    else if (ends_path && parser->fork_depth)
        parser_fault(parser, FAULT_PATH, innermost_open_fork(block), "this Fork has no Endfork");
    else if (ends_path)
        parser_fault(parser, FAULT_PATH, token, "the path cannot be read from %s", QUOTED(token));
    else if (block->keyword == KW_PATH_DESCRIPTION && is_alone_on_line(parser, token))
        parser_fault(parser, FAULT_PATH, token, "%s lacks the word Pin or Node before it",
                     QUOTED(token))
            ->help = arena_format(parser->arena, "write '%s %s'",
                                  str_has(token, '.') ? "Node" : "Pin", PLAIN(token));
    else if (!str_is(token, "Endfork"))
        parser_fault(parser, FAULT_PATH, token, "unexpected %s in [%s]", QUOTED(token),
                     keyword_name(block->keyword))
            ->help = "a section is written 'Len=1.0 L=2n C=1p R=0.1 /'";
    else if (is_first) /* recovery from an earlier mistake may have dropped its Fork */
        parser_fault(parser, FAULT_PATH, token, "this Endfork has no Fork");
}
