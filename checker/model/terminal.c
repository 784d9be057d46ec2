/* Reads terminal lines, by the table of terminal types. */
#include "checker/model/terminal.h"

#include "grammar/base/suggest.h"

#define EVERYWHERE                                                                                 \
    { KW_INTERCONNECT_MODEL, KW_EMD_MODEL, KW_C_COMP_MODEL }
#define IN_BUFFER_MODELS                                                                           \
    { KW_INTERCONNECT_MODEL, KW_C_COMP_MODEL }

static const TerminalType terminal_types[] = {
    {"Pin_I/O", ROLE_SIGNAL, AT_PIN, "pin_name", {KW_INTERCONNECT_MODEL, KW_EMD_MODEL}},
    {"Pad_I/O", ROLE_SIGNAL, AT_PAD, "pin_name", {KW_INTERCONNECT_MODEL}},
    {"Buffer_I/O", ROLE_SIGNAL, AT_BUFFER, "pin_name", IN_BUFFER_MODELS},
    {"Buffer_I", ROLE_SIGNAL, AT_BUFFER, NULL, {KW_C_COMP_MODEL}},
    {"Pin_Rail",
     ROLE_RAIL,
     AT_PIN,
     "pin_name signal_name bus_label",
     {KW_INTERCONNECT_MODEL, KW_EMD_MODEL}},
    {"Pad_Rail", ROLE_RAIL, AT_PAD, "pad_name signal_name bus_label", {KW_INTERCONNECT_MODEL}},
    {"Buffer_Rail", ROLE_RAIL, AT_BUFFER, "signal_name bus_label", {KW_INTERCONNECT_MODEL}},
    {"Pullup_ref", ROLE_BUFFER_SUPPLY, AT_BUFFER, "pin_name", IN_BUFFER_MODELS},
    {"Pulldown_ref", ROLE_BUFFER_SUPPLY, AT_BUFFER, "pin_name", IN_BUFFER_MODELS},
    {"Power_clamp_ref", ROLE_BUFFER_SUPPLY, AT_BUFFER, "pin_name", IN_BUFFER_MODELS},
    {"Gnd_clamp_ref", ROLE_BUFFER_SUPPLY, AT_BUFFER, "pin_name", IN_BUFFER_MODELS},
    {"Ext_ref", ROLE_BUFFER_SUPPLY, AT_BUFFER, "pin_name", IN_BUFFER_MODELS},
    {"A_gnd", ROLE_GROUND, AT_PIN, NULL, EVERYWHERE},
};

const char terminal_qualifiers[] = "pin_name pad_name signal_name bus_label";

const char *terminal_qualifier(const Terminal *terminal) {
    static const char *const names[] = {"", "pin_name", "pad_name", "signal_name", "bus_label"};
    return names[1 + word_index(terminal_qualifiers, terminal->qualifier)];
}

static bool is_allowed_in(const TerminalType *type, KeywordId owner) {
    return type->owners[0] == owner || type->owners[1] == owner || type->owners[2] == owner;
}

static TerminalLine malformed(TerminalLine line, Str at, const char *problem) {
    line.terminal.type = NULL;
    line.problem = problem;
    line.at = at.length ? at : line.terminal.row->text;
    return line;
}

static TerminalLine read_type(Arena *arena, TerminalLine line, KeywordId owner) {
    Str word = row_word(line.terminal.row, 1);
    Suggestion suggestion = suggestion_for(word);
    for (size_t i = 0; i < COUNT_OF(terminal_types); i++) {
        if (!is_allowed_in(&terminal_types[i], owner))
            continue;
        if (str_is(word, terminal_types[i].name)) {
            line.terminal.type = &terminal_types[i];
            return line;
        }
        suggestion_offer(&suggestion, str_of(terminal_types[i].name));
    }
    const char *hint = suggestion.best.length
                           ? arena_format(arena, "; did you mean %s?", QUOTED(suggestion.best))
                           : "";
    return malformed(line, word,
                     arena_format(arena, "%s is not a terminal type of [%s]%s", QUOTED(word),
                                  keyword_name(owner), hint));
}

TerminalLine terminal_read(Arena *arena, const Block *network, const Row *row) {
    TerminalLine line = {.terminal = {network, row, number_of(row_word(row, 0)), NULL,
                                      row_word(row, 2), row_word(row, 3), row->count > 4}};
    if (!(line.terminal.number >= 1 && is_whole(line.terminal.number)))
        return malformed(line, row_word(row, 0),
                         "a terminal's number must be a whole number from 1");
    line = read_type(arena, line, network->keyword);
    const TerminalType *type = line.terminal.type;
    if (!type)
        return line;
    if (!type->qualifiers || network->keyword == KW_C_COMP_MODEL)
        return row->count == 2 ? line
                               : malformed(line, row_word(row, 2),
                                           arena_format(arena, "nothing may follow %s on its line",
                                                        type->name));
    if (row->count < 4 || word_index(type->qualifiers, line.terminal.qualifier) < 0)
        return malformed(line, line.terminal.qualifier,
                         arena_format(arena, "%s must be followed by %s, and then that name",
                                      type->name, CHOICES(type->qualifiers)));
    if (row->count > 5 || (row->count == 5 && !str_is(row_word(row, 4), "Aggressor_Only")))
        return malformed(line, row_word(row, row->count - 1),
                         "only Aggressor_Only may follow the name");
    if (line.terminal.aggressor_only && type->role != ROLE_SIGNAL)
        return malformed(line, row_word(row, 4), "Aggressor_Only is only for I/O terminals");
    return line;
}

TerminalList terminals_of(Arena *arena, const Block *network) {
    TerminalList terminals = {0};
    FOR_EACH_ROW (row, network) {
        if (row->parameter)
            continue;
        TerminalLine line = terminal_read(arena, network, row);
        if (line.terminal.type)
            *LIST_ADD(arena, terminals) = line.terminal;
    }
    return terminals;
}
