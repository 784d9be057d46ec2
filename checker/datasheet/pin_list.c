/* Reads a pin list: finds its columns, and gives each pin all its names. */
#include "checker/datasheet/pin_list.h"

#include "grammar/base/label.h"
#include "grammar/number.h"

enum { MAX_NAMES = 64, MAX_RANGE = 1000 };

/* Headings for the column of pins, with the most reliable first. A column named just "No." may only
 * number the rows. */
static const char *const pin_headings[] = {
    "pinnumber pinnumbers pinno pinnum pinnr ballnumber ballno ballnum padnumber padno "
    "pindesignator "
    "packagepin packageball pinlocation balllocation pinid ballid terminalnumber terminalno",
    "pin pins ball balls", "designator location position pad terminal", "number no num nr"};

static const char name_headings[] =
    "name names pinname ballname padname signal signals signalname symbol mnemonic net netname "
    "label "
    "port portname function pinfunction pinnamefunction pinnameusage displayname terminalname";

static size_t rank_of(Arena *arena, Str heading) {
    Str plain = plain_heading(arena, heading);
    if (str_has(heading, '#') && word_index("pin ball pad", plain) >= 0)
        return 0;
    size_t rank = 0;
    while (rank < COUNT_OF(pin_headings) && word_index(pin_headings[rank], plain) < 0)
        rank++;
    return str_is(heading, "#") ? COUNT_OF(pin_headings) - 1 : rank;
}

typedef struct {
    size_t pins, alternative; /* the second is an equally likely pin column, or SIZE_MAX */
    LIST(size_t) names;
} Columns;

static Columns columns_of(const Sheet *sheet) {
    Columns columns = {SIZE_MAX, SIZE_MAX, {0}};
    size_t best = COUNT_OF(pin_headings);
    for (size_t i = 0; i < sheet->cells.count; i++) {
        size_t rank = rank_of(sheet->arena, sheet->cells.items[i]);
        columns.alternative = rank < best                                ? SIZE_MAX
                              : rank == best && columns.pins != SIZE_MAX ? i
                                                                         : columns.alternative;
        columns.pins = rank < best ? i : columns.pins;
        best = rank < best ? rank : best;
        if (word_index(name_headings, plain_heading(sheet->arena, sheet->cells.items[i])) >= 0)
            *LIST_ADD(sheet->arena, columns.names) = i;
    }
    return columns;
}

/* Splitting at spaces would cut "Pin Name" in two, so any other separator gets a higher score. */
size_t pin_list_headings(const Sheet *sheet, const void *context) {
    enum { OTHER_SEPARATOR = 100 };
    (void)context;
    Columns columns = columns_of(sheet);
    if (columns.pins == SIZE_MAX || !columns.names.count)
        return 0;
    if (sheet->separator != ' ')
        return OTHER_SEPARATOR;
    return sheet->cells.items[0].start[0] != '#' && columns.pins < 2 && columns.names.items[0] < 3;
}

static void index_under(Arena *arena, Map *index, Str key, const ListedPin *listed) {
    ListedPins *pins = GET_OR_NEW(arena, index, key, ListedPins);
    if (!pins->count || pins->items[pins->count - 1] != listed)
        *LIST_ADD(arena, *pins) = listed;
}

/* Text from a data sheet has typographic dashes. */
static Str with_plain_dashes(Arena *arena, Str cell) {
    static const char *const dashes[] = {
        "\xe2\x80\x90", "\xe2\x80\x91", "\xe2\x80\x93", "\xe2\x88\x92", " to ", " - ", ".."};
    Text plain = {.arena = arena};
    while (cell.length) {
        size_t i = 0;
        while (i < COUNT_OF(dashes) && !str_starts_with(cell, dashes[i]))
            i++;
        text_add_char(&plain, (char)(i < COUNT_OF(dashes) ? '-' : cell.start[0]));
        cell = str_skip(cell, i < COUNT_OF(dashes) ? strlen(dashes[i]) : 1);
    }
    return str_of(text_string(&plain));
}

static void add_name(Arena *arena, PinList *list, ListedPin *listed, Str written) {
    if (listed->names.count == MAX_NAMES)
        return;
    SignalName name = *LIST_ADD(arena, listed->names) = signal_name(arena, written);
    index_under(arena, &list->with_key, name.key, listed);
    FOR_EACH (const Str, word, name.words)
        if (is_identifying_word(*word))
            index_under(arena, &list->with_word, *word, listed);
}

/* If a row has as many names as pins, they are paired in order. */
static Str name_of_pin(Str cell, StrList pins, size_t index) {
    if (pins.count < 2 || str_count(cell, ',') + 1 != pins.count)
        return cell;
    while (index--)
        str_next_part(&cell, ',');
    return str_trim(str_next_part(&cell, ','));
}

static void add_pin(PinList *list, const Sheet *sheet, const Columns *columns, StrList pins,
                    size_t index) {
    Arena *arena = sheet->arena;
    Str key = pin_key(arena, pins.items[index]);
    FOR_EACH (const size_t, column, columns->names) {
        Str name = name_of_pin(with_plain_dashes(arena, sheet_cell(sheet, *column)), pins, index);
        if (is_blank_cell(name) || str_is(name, "no ball") || str_is(name, "no pin"))
            continue;
        ListedPin *listed = GET_OR_NEW(arena, &list->pins, key, ListedPin);
        if (!listed->line)
            *listed = (ListedPin){pins.items[index], key, .line = sheet->line};
        add_name(arena, list, listed, name);
        /* A(1) may be A with a footnote, or bit 1 of A. */
        Str note = name;
        Str stem = str_trim(str_next_part(&note, '('));
        if (stem.length && note.length && is_digit(note.start[0]))
            add_name(arena, list, listed, stem);
    }
}

/* "5-8" means the four pins 5 to 8. */
static void add_range(Arena *arena, StrList *pins, Str word) {
    Str rest = str_of(arena_string(arena, word));
    Str first = str_next_part(&rest, '-');
    double from = number_suffix(first).length ? NAN : number_of(first);
    double to = number_suffix(rest).length ? NAN : number_of(rest);
    if (!(from >= 0 && to > from && to < MAX_RANGE * MAX_RANGE && to - from < MAX_RANGE)) {
        *LIST_ADD(arena, *pins) = word;
        return;
    }
    for (long pin = (long)from; pin <= (long)to && pins->count < MAX_RANGE; pin++)
        *LIST_ADD(arena, *pins) = str_of(arena_format(arena, "%ld", pin));
}

/* A cell may have several pins, as in "1, 5, 9", and a footnote in parentheses. A cell with a word
 * that is not a pin is a title or a remark, such as "Power supply". */
static StrList pins_in(Arena *arena, Str cell) {
    enum { MAX_LETTERS = 4 };
    StrList pins = {0};
    cell = with_plain_dashes(arena, str_next_part(&cell, '('));
    for (size_t from = 0, to = 0; from < cell.length; from = ++to) {
        bool has_digit = false;
        while (to < cell.length && !strchr(",; \t\r\n", cell.start[to]))
            has_digit |= is_digit(cell.start[to++]);
        Str word = {cell.start + from, to - from};
        if (!has_digit && word.length > MAX_LETTERS && word.length < cell.length)
            return (StrList){0};
        if (!is_blank_cell(word) && !str_is(word, "and") &&
            (is_letter(word.start[0]) || is_digit(word.start[0])))
            add_range(arena, &pins, word);
    }
    return pins;
}

PinList *pin_list_read(const TableFile *file) {
    Arena *arena = file->arena;
    Sheet sheet = table_open(file, "pin list", pin_list_headings, NULL);
    if (!sheet.cells.count)
        escape_raise(arena->escape,
                     "%s has no row of headings; a pin list needs a column such as Pin or "
                     "Ball, and one such as Name or Signal",
                     file->shown);
    Columns columns = columns_of(&sheet);
    if (columns.alternative != SIZE_MAX)
        escape_raise(arena->escape,
                     "%s: both %s and %s may hold the pins; keep only the column of this "
                     "package, and save the table as CSV",
                     table_place(file, &sheet), QUOTED(sheet_cell(&sheet, columns.pins)),
                     QUOTED(sheet_cell(&sheet, columns.alternative)));
    PinList *list = NEW(arena, PinList);
    list->shown = file->shown;
    Str heading = sheet_cell(&sheet, columns.pins);
    while (sheet_next_row(&sheet)) {
        Str cell = sheet_cell(&sheet, columns.pins);
        /* A table from a data sheet repeats its headings on each page. */
        if (str_starts_with(cell, "#") ||
            (columns.pins && str_starts_with(sheet_cell(&sheet, 0), "# ")) ||
            str_equal(cell, heading))
            continue;
        StrList pins = pins_in(arena, cell);
        for (size_t i = 0; i < pins.count; i++)
            add_pin(list, &sheet, &columns, pins, i);
    }
    if (!list->pins.entries.count)
        escape_raise(arena->escape, "%s has its headings, but no pin below them", file->shown);
    return list;
}

NameFit listed_fit(const ListedPin *listed, const SignalName *name) {
    NameFit best = FIT_NONE;
    FOR_EACH (const SignalName, own, listed->names) {
        NameFit fit = name_fit(own, name);
        best = fit > best ? fit : best;
    }
    return best;
}

NameKind listed_kind(const ListedPin *listed) {
    FOR_EACH (const SignalName, name, listed->names)
        if (name->kind != listed->names.items[0].kind)
            return NAME_SIGNAL;
    return listed->names.items[0].kind;
}
