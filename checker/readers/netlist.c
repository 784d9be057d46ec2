/* Finds the .subckt and .include statements of an IBIS-ISS or SPICE file. */
#include "checker/readers/netlist.h"

#include "checker/readers/attachment.h"
#include "grammar/base/limits.h"

typedef struct {
    Netlist *netlist;
    Resolver *resolver;
    Map visited;
    const char *chain[MAX_REFERENCE_CHAIN];
    size_t chain_length;
} Reader;

/* '$' starts a comment outside quotes and names. '*' starts a comment at the start of a line. */
static Str without_comment(Str line) {
    line = str_trim(line);
    char quote = 0;
    for (size_t i = 0; i < line.length; i++) {
        char c = line.start[i];
        if (!quote &&
            ((c == '$' && (!i || is_blank(line.start[i - 1]) || line.start[i - 1] == ',')) ||
             (c == '*' && !i)))
            return str_trim((Str){line.start, i});
        if (c == '\'' || c == '"')
            quote = (char)(quote == c ? 0 : (quote ? quote : c));
    }
    return line;
}

/* Joins a statement's continuation lines. After a line that ends in two backslashes, the next line
 * is appended directly, even inside a word. A line that starts with '+' is appended after a
 * space. */
static Str join_statement(Arena *arena, Str line, Str *rest) {
    Text joined = {.arena = arena};
    for (;;) {
        bool is_continued = str_ends_with(line, "\\\\");
        text_add_str(&joined, (Str){line.start, line.length - (is_continued ? 2 : 0)});
        Str ahead = *rest;
        bool is_indented = false;
        do {
            is_indented = ahead.length && is_blank(ahead.start[0]);
            line = without_comment(str_next_part(&ahead, '\n'));
        } while (!line.length && ahead.length);
        if (!line.length || (!is_continued && line.start[0] != '+'))
            return text_str(&joined);
        if (is_indented || line.start[0] == '+')
            text_add_char(&joined, ' ');
        *rest = ahead;
        line = str_skip(line, line.start[0] == '+');
    }
}

/* Puts spaces around '=', and replaces commas and the parentheses of a list with spaces. A
 * parenthesis directly after a name, as in a(0), is part of that name, unless it is the name of the
 * subcircuit. */
static Str spaced(Arena *arena, Str statement) {
    Text text = {.arena = arena};
    size_t open_in_name = 0;
    bool is_past_name = false;
    for (size_t i = 0; i < statement.length; i++) {
        char c = statement.start[i];
        bool is_in_name =
            c == '(' ? is_past_name && text.bytes[text.length - 1] != ' ' : open_in_name > 0;
        if (c == '=')
            text_add(&text, " = ");
        else
            text_add_char(
                &text,
                (char)((c == '(' || c == ')' || c == ',' || is_blank(c)) && !is_in_name ? ' ' : c));
        open_in_name += c == '(' && is_in_name;
        open_in_name -= c == ')' && is_in_name;
        is_past_name |= text.bytes[text.length - 1] == ' ';
    }
    return text_str(&text);
}

static void read_subcircuit(Netlist *netlist, Arena *arena, Str statement, bool is_indented) {
    Str words = spaced(arena, statement);
    Subcircuit subcircuit = {.name = str_next_word(&words),
                             .is_indented = is_indented,
                             .has_commas = str_has(str_next_part(&statement, '='), ',')};
    for (Str word = str_next_word(&words); word.length;) {
        Str next = str_next_word(&words);
        Str ahead = words;
        if (str_is(next, "="))
            *LIST_ADD(arena, subcircuit.parameters) =
                (SubcircuitParameter){word, str_next_word(&ahead)};
        else if (str_is(word, "params:"))
            subcircuit.has_params_word = true;
        else if (!subcircuit.parameters.count)
            *LIST_ADD(arena, subcircuit.terminals) = word;
        word = next;
    }
    Subcircuit *kept = arena_copy(arena, &subcircuit, 1, sizeof subcircuit);
    *LIST_ADD(arena, netlist->subcircuits) = kept;
    map_add(arena, &netlist->named, arena_lower_case(arena, kept->name), kept);
}

static void read_file(Reader *reader, const char *path);

static void include(Reader *reader, const char *from, Str name) {
    Arena *arena = reader->resolver->arena;
    if (name.length >= 2 && (name.start[0] == '\'' || name.start[0] == '"'))
        name = (Str){name.start + 1, name.length - 2};
    /* SPICE allows "./", and such a path stays inside the folder. */
    Reference reference = resolver_find(reader->resolver, from,
                                        str_skip(name, str_starts_with(name, "./") ? 2 : 0), false);
    if (!reference.path) {
        reader->netlist->problem =
            arena_format(arena, "includes %s, which %s", QUOTED(name),
                         reference.status == REFERENCE_MISSING
                             ? "does not exist"
                             : "is not a file inside its folder and was not opened");
        return;
    }
    for (size_t i = 0; i < reader->chain_length; i++) {
        if (str_is_exactly(str_of(reference.path), reader->chain[i])) {
            reader->netlist->problem = arena_format(arena, "includes %s in a cycle", QUOTED(name));
            reader->netlist->has_cycle = true;
        }
    }
    read_file(reader, reference.path);
}

static void read_file(Reader *reader, const char *path) {
    Arena *arena = reader->resolver->arena;
    if (!set_add(arena, &reader->visited, str_of(path)))
        return;
    if (reader->chain_length == MAX_REFERENCE_CHAIN)
        escape_raise(arena->escape,
                     "netlists include each other more than %d deep, which is the limit",
                     MAX_REFERENCE_CHAIN);
    reader->chain[reader->chain_length++] = path;
    size_t depth = 0;
    for (Str rest = attachment_read(reader->resolver->library->mounts, arena, path, 0);
         rest.length;) {
        bool is_indented = is_blank(rest.start[0]);
        Str words = without_comment(str_next_part(&rest, '\n'));
        if (!str_starts_with(words, "."))
            continue;
        words = join_statement(arena, words, &rest);
        Str command = str_next_word(&words);
        if (str_is(command, ".subckt") && !depth++)
            read_subcircuit(reader->netlist, arena, str_trim(words), is_indented);
        else if (str_is(command, ".ends") && depth)
            depth--;
        else if ((str_is(command, ".include") || str_is(command, ".inc")) && !depth)
            include(reader, path, str_trim(words));
    }
    reader->chain_length--;
}

void netlist_read(Netlist *netlist, Resolver *resolver, const char *path) {
    Reader reader = {.netlist = netlist, .resolver = resolver};
    read_file(&reader, path);
}

const Subcircuit *netlist_find(const Netlist *netlist, Arena *arena, Str name) {
    return map_get(&netlist->named, arena_lower_case(arena, name));
}

SubcircuitParameter subcircuit_parameter(const Subcircuit *subcircuit, Str name) {
    FOR_EACH (const SubcircuitParameter, parameter, subcircuit->parameters)
        if (str_alike(parameter->name, name))
            return *parameter;
    return (SubcircuitParameter){NO_STR, NO_STR};
}
