/* Flattens components, package models, boards, modules and other definitions. */
#include "checker/model/parasitics.h"
#include "checker/physics/likeness.h"
#include "checker/release/facts.h"

#include <inttypes.h>

static const char *const parasitic_names[PARASITICS] = {"the resistance", "the inductance",
                                                        "the capacitance"};
static const char *const parasitic_units[PARASITICS] = {"ohm", "H", "F"};

/* The pin's `owner` is the owner text for the facts below the pin. */
static Fact *add_pin(Arena *arena, Fact *part, Map *pins, Str name) {
    Fact *pin = add_named(arena, part, KW_PIN, "pin", name);
    pin->owner = str_of(arena_format(arena, "pin %s", PLAIN(name)));
    map_add(arena, pins, name, pin);
    return pin;
}

/* Returns the value that NA means. Only the delays of [Diff Pin] have a default (section 5). */
static double default_of_column(KeywordId list, const Row *row, size_t column) {
    enum { DIFF_DELAY_TYP = DIFF_VDIFF + 1, DIFF_DELAY_MAX = DIFF_VDIFF + 3 };
    if (list != KW_DIFF_PIN || column < DIFF_DELAY_TYP || column > DIFF_DELAY_MAX)
        return NAN;
    double typ = row_number(row, DIFF_DELAY_TYP);
    return column == DIFF_DELAY_MAX && is_known(typ) ? typ : 0;
}

static void add_columns(Arena *arena, Fact *parent, KeywordId list, const Row *row, size_t first) {
    for (size_t i = first; i < MAX_COLUMNS; i++) {
        const FieldSpec *column = &keywords[list].columns[i];
        bool is_implied = !is_known(row_number(row, i));
        double number = is_implied ? default_of_column(list, row, i) : row_number(row, i);
        if (is_known(number))
            add_fact(arena, parent,
                     (Fact){FACT_NUMBER, .name = str_of(column->name), .owner = parent->owner,
                            .at = row_word(row, i), .number = number, .unit = column->unit,
                            .is_implied = is_implied});
    }
}

static void add_pairs(Arena *arena, Fact *part, const Map *pins, const Block *list) {
    FOR_EACH_ROW (row, list) {
        Fact *pin = map_get(pins, row_word(row, DIFF_PIN));
        if (!pin) {
            add_row(arena, part, list, row, 0);
            continue;
        }
        Fact *pair = add_words(arena, pin, FACT_WORDS, "the inverting partner", pin->owner,
                               row_word(row, DIFF_INVERTING_PIN));
        pair->at = row->text;
        pair->is_unread = row->damaged;
        add_columns(arena, pair, KW_DIFF_PIN, row, DIFF_VDIFF);
    }
}

static Fact *add_component(Arena *arena, Fact *file, const Component *component) {
    Fact *part = add_named(arena, file, KW_COMPONENT, "component", block_name(component->block));
    const Block *list = block_child(component->block, KW_PIN);
    const Block *package = block_child(component->block, KW_PACKAGE_MODEL);
    part->home = list ? list->heading : part->home;
    if (package)
        add_words(arena, part, FACT_WORDS, "the package model", NO_STR, block_name(package));
    Map pins = {0};
    uint64_t digest = 0;
    FOR_EACH (const Pin, each, component->pins) {
        Fact *pin = add_pin(arena, part, &pins, pin_name(each));
        pin->may_be_renamed = true;
        pin->clues[0] = pin_signal(each);
        pin->is_unread = each->row->damaged;
        add_words(arena, pin, FACT_WORDS, "the signal", pin->owner, pin_signal(each));
        Fact *model = add_words(arena, pin, FACT_WORDS, "the model", pin->owner,
                                row_word(each->row, PIN_MODEL_NAME));
        model->meaning =
            each->kind == PIN_SIGNAL ? model->text : arena_lower_case(arena, model->text);
        add_columns(arena, pin, KW_PIN, each->row, PIN_R);
        digest += str_hash(str_hash(HASH_SEED, pin_name(each)), pin_signal(each));
    }
    part->clues[0] = str_of(arena_format(arena, "%" PRIx64, digest));
    add_pairs(arena, part, &pins, block_child(component->block, KW_DIFF_PIN));
    add_block_facts(arena, part, component->block, NULL);
    return part;
}

static void add_parasitic(Arena *arena, Fact *parent, size_t kind, const char *name, Str at,
                          double value) {
    add_fact(arena, parent,
             (Fact){FACT_OPTIONAL_NUMBER, .name = str_of(name), .owner = parent->owner, .at = at,
                    .number = value, .unit = parasitic_units[kind]});
}

/* Adds the R, L and C of a path's sections, and a hash of its shape (everything else in its
 * steps). */
static void add_path(Arena *arena, Fact *parent, const Block *block, const Step *first,
                     const Step *end) {
    size_t sections = 0;
    for (const Step *step = first; step < end; step++)
        sections += step->kind == STEP_SECTION;
    uint64_t shape = HASH_SEED;
    size_t number = 0;
    for (const Step *step = first; step < end; step++) {
        bool is_section = step->kind == STEP_SECTION;
        shape = hash_number(shape, step->kind);
        if (step->kind == STEP_PIN || step->kind == STEP_NODE)
            shape = str_hash(shape, step->text);
        number += is_section;
        for (size_t kind = 0; is_section && kind < PARASITICS; kind++) {
            double value = step_parasitic(step, kind);
            shape = hash_number(shape, value == 0 ? 0 : 1 + (step->length > 0));
            if (value != 0)
                add_parasitic(arena, parent, kind,
                              sections == 1 ? parasitic_names[kind]
                                            : arena_format(arena, "%s of section %zu",
                                                           parasitic_names[kind], number),
                              step->text, value);
        }
    }
    if (first < end)
        add_content(arena, parent, block, block->keyword == KW_PIN_NUMBERS ? parent->owner : NO_STR,
                    shape);
}

static void add_package_pins(Arena *arena, Fact *part, Map *pins, const Block *list) {
    FOR_EACH (const Step, step, list->steps) {
        const Step *end = list->steps.items + list->steps.count;
        const Step *next = step + 1;
        while (step->kind == STEP_PIN && next < end && next->kind != STEP_PIN)
            next++;
        if (step->kind == STEP_PIN)
            add_path(arena, add_pin(arena, part, pins, step->text), list, step + 1, next);
    }
}

/* A coupling is identified by its two pins, so the format of the matrix does not matter. A row that
 * is not sparse starts at its own pin, and wraps around at the end of the pin list. */
static uint64_t couplings_of_row(const Block *row, const Map *pins, size_t own) {
    bool is_sparse = str_is(block_name(row->parent), "Sparse_matrix");
    uint64_t sum = 0;
    size_t column = own;
    FOR_EACH_ROW (line, row) {
        for (size_t i = is_sparse; i < line->count; i++, column++) {
            Str other = is_sparse ? row_word(line, 0)
                                  : pins->entries.items[column % pins->entries.count].key;
            if (!str_equal(other, block_name(row)) && line->fields[i].number != 0)
                sum += hash_number(str_hash(row->parent->keyword, other) +
                                       str_hash(row->parent->keyword, block_name(row)),
                                   line->fields[i].number);
        }
    }
    return sum;
}

static void add_matrices(Arena *arena, Fact *part, const Map *pins, const Block *data) {
    uint64_t couplings = 0;
    for (size_t kind = 0; kind < PARASITICS; kind++) {
        Map rows = {0};
        FOR_EACH_CHILD (row, block_child(data, parasitic_matrices[kind]), KW_ROW)
            map_add(arena, &rows, block_name(row), row);
        for (size_t i = 0; i < pins->entries.count; i++) {
            Fact *pin = pins->entries.items[i].value;
            const Block *row = map_get(&rows, pin->name);
            const Field *own = row ? diagonal_entry(row) : NULL;
            if (own || !row || !row->damaged)
                add_parasitic(arena, pin, kind, parasitic_names[kind], own ? own->text : pin->at,
                              own ? own->number : 0);
            couplings += row ? couplings_of_row(row, pins, i) : 0;
        }
    }
    Fact *keyword = add_named(arena, part, KW_MODEL_DATA, "keyword", block_identity(arena, data));
    keyword->at = data->heading;
    add_content(arena, keyword, data, NO_STR, couplings);
}

static void add_pin_list(Arena *arena, Fact *part, Map *pins, const Block *list) {
    enum { FIRST_OTHER_COLUMN = 2 };
    FOR_EACH_ROW (row, list) {
        Fact *pin = add_pin(arena, part, pins, row_word(row, 0));
        pin->is_unread = row->damaged;
        add_words(arena, pin, FACT_WORDS, "the signal", pin->owner, row_word(row, 1));
        add_row(arena, pin, list, row, FIRST_OTHER_COLUMN);
    }
}

static Fact *add_definition(Arena *arena, Fact *file, const Block *block, const char *noun) {
    Fact *part = add_named(arena, file, block->keyword, noun, block_name(block));
    Map pins = {0};
    add_pin_list(arena, part, &pins, block_child(block, KW_PIN_LIST));
    add_pin_list(arena, part, &pins, block_child(block, KW_EMD_PIN_LIST));
    FOR_EACH_CHILD (list, block, KW_PIN_NUMBERS)
        add_package_pins(arena, part, &pins, list);
    FOR_EACH_CHILD (data, block, KW_MODEL_DATA)
        add_matrices(arena, part, &pins, data);
    FOR_EACH_CHILD (path, block, KW_PATH_DESCRIPTION) {
        Fact *fact =
            add_named(arena, part, KW_PATH_DESCRIPTION, "keyword", block_identity(arena, path));
        fact->at = path->heading;
        fact->owner = fact->name;
        fact->part_of = path->steps.count ? path->steps.items[0].text : NO_STR;
        if (path->steps.count)
            add_path(arena, fact, path, path->steps.items, path->steps.items + path->steps.count);
    }
    add_block_facts(arena, part, block, NULL);
    return part;
}

/* If each release has only one definition of a kind, the two are paired whatever their names. */
static void allow_renaming(Fact *part, bool is_alone) {
    part->may_be_renamed = true;
    part->clues[1] = is_alone ? str_of("the only one") : NO_STR;
}

void add_part_facts(Arena *arena, Fact *file, const Document *document) {
    static const struct {
        KeywordId keyword;
        const char *noun;
    } kinds[] = {{KW_DEFINE_PACKAGE_MODEL, "package model"},
                 {KW_BOARD, "board"},
                 {KW_EMD, "module"},
                 {KW_INTERCONNECT_SET, "interconnect model set"},
                 {KW_EMD_SET, "EMD set"},
                 {KW_EXTERNAL_CIRCUIT, "external circuit"}};
    FOR_EACH (const Component, component, document->components)
        allow_renaming(add_component(arena, file, component), document->components.count == 1);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        FOR_EACH_CHILD (block, document->ast.root, kinds[i].keyword)
            allow_renaming(add_definition(arena, file, block, kinds[i].noun),
                           document->block_named[kinds[i].keyword].entries.count == 1);
}
