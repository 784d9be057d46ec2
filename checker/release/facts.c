/* Flattens any block into facts, using its description in keywords.def and parameters.def. */
#include "checker/release/facts.h"

#include "checker/physics/likeness.h"
#include "grammar/ami.h"

#include <inttypes.h>

/* The change of a voltage is taken relative to at least this fraction of the supply, because a
 * percentage of 0 V is undefined. */
static const double MIN_LEVEL = 0.1;
static const double TEMPERATURE_SPAN = 100;

Fact *add_fact(Arena *arena, Fact *parent, Fact fact) {
    fact.parent = parent;
    Fact *added = arena_copy(arena, &fact, 1, sizeof fact);
    *(parent->last_child ? &parent->last_child->next : &parent->first_child) = added;
    return parent->last_child = added;
}

Fact *add_named(Arena *arena, Fact *parent, KeywordId group, const char *noun, Str name) {
    return add_fact(
        arena, parent,
        (Fact){FACT_NAMED, group, TYP, name, noun, .at = name, .home = name, .text = name});
}

Fact *add_words(Arena *arena, Fact *parent, FactKind kind, const char *name, Str owner, Str words) {
    return add_fact(arena, parent,
                    (Fact){kind, .name = str_of(name), .owner = owner, .at = words, .text = words,
                           .meaning = words});
}

void add_range(Arena *arena, Fact *parent, Fact fact, Range range) {
    fact.is_unread = range.row && range.row->damaged;
    fact.unit = fact.unit ? fact.unit : "";
    FOR_EACH_CORNER (corner) {
        fact.corner = corner;
        fact.number = range.at[corner];
        fact.at = range.row ? range_text(range, corner) : NO_STR;
        if (fact.is_unread || is_known(fact.number))
            add_fact(arena, parent, fact);
    }
}

static Str hash_text(Arena *arena, uint64_t digest) {
    return str_of(arena_format(arena, "%016" PRIx64, digest));
}

void add_content(Arena *arena, Fact *parent, const Block *block, Str owner, uint64_t digest) {
    add_fact(arena, parent,
             (Fact){FACT_CONTENT, .name = block_identity(arena, block), .owner = owner,
                    .at = block->heading, .meaning = hash_text(arena, digest)});
}

/* In single precision, 1000m and 1.0 are the same number. The bits are spread, so that sums of
 * hashes do not cancel. */
uint64_t hash_number(uint64_t hash, double number) {
    float rounded = fabs(number) < 1e38 ? (float)number + 0.0F : 1e38F;
    uint32_t bits = 0;
    memcpy(&bits, &rounded, sizeof bits);
    hash = (hash ^ bits) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ hash >> 29;
}

uint64_t fact_digest(const Fact *fact) {
    uint64_t digest = hash_number(str_hash(HASH_SEED, fact->meaning), fact->number);
    const Table *table = fact->kind == FACT_CURVE ? ((const Block *)fact->source)->table : NULL;
    for (size_t row = 0; table && row < table->count; row++)
        digest = hash_number(digest, table->y[fact->corner][row]);
    for (const Fact *child = fact->first_child; child; child = child->next)
        digest += hash_number(str_hash(fact_digest(child), child->name), child->corner);
    return digest;
}

/* Sets the fact's text (the row with single blanks) and its meaning. The meaning leaves out any NA
 * at the end of the row. */
static void set_words(Arena *arena, Fact *fact, const Row *row, size_t first_field) {
    Text text = {.arena = arena};
    Text meaning = {.arena = arena};
    size_t length = 0;
    for (size_t i = 0; i < row->count; i++) {
        Str word = row_word(row, i);
        Str reserved = word_like("POWER GND NC NA", word);
        text_join(&text, " ", word);
        if (is_known(row->fields[i].number))
            word = str_of(arena_format(arena, "%.7g", row->fields[i].number + 0.0));
        for (Str rest = reserved.length ? reserved : word; i >= first_field && rest.length;)
            text_join(&meaning, " ", str_next_word(&rest));
        length = str_is(word, "NA") ? length : meaning.length;
    }
    meaning.length = length;
    fact->text = text_str(&text);
    fact->meaning = text_str(&meaning);
    fact->is_unread = row->damaged;
}

Fact *add_row(Arena *arena, Fact *parent, const Block *block, const Row *row, size_t first_field) {
    const Parameter *parameter = &parameters[row->parameter];
    Fact fact = {FACT_WORDS, .name = row_word(row, 0), .noun = "the row",
                 .owner = block_identity(arena, block), .at = row->text};
    if (row->parameter) {
        fact.noun = parameter->repeats ? parameter->name.start : NULL;
        fact.name = parameter->repeats ? fact.name : parameter->name;
    }
    if (block->keyword == KW_PIN_MAPPING || block->keyword == KW_PIN_EMI)
        fact.part_of = fact.name;
    set_words(arena, &fact, row, first_field);
    if (keywords[block->keyword].body != BODY_WORDS)
        return add_fact(arena, parent, fact);
    fact.meaning = NO_STR; /* each word of a list is a separate fact */
    for (size_t i = 0; i < row->count; i++) {
        fact.name = row_word(row, i);
        add_fact(arena, parent, fact);
    }
    return parent->last_child;
}

static Fact number_named(Str name, const char *unit, const Model *model) {
    bool is_level = model && unit && str_is_exactly(str_of(unit), "V");
    return (Fact){FACT_NUMBER, .name = name, .unit = unit,
                  .floor = is_level ? fmax(0, MIN_LEVEL * model_supply(model, TYP)) : 0};
}

static void add_slopes(Arena *arena, Fact *parent, const Row *row) {
    FOR_EACH_CORNER (corner) {
        for (size_t half = RAMP_DV; half <= RAMP_DT; half++) {
            Fact fact =
                number_named(str_of(arena_format(arena, "%s of %s", half == RAMP_DV ? "dV" : "dt",
                                                 parameter_name(row->parameter))),
                             half == RAMP_DV ? "V" : "s", NULL);
            fact.corner = corner;
            fact.at = ramp_text(row, corner, half);
            fact.number = ramp_number(row, corner, half);
            fact.is_unread = row->damaged;
            if (row->damaged || is_known(fact.number))
                add_fact(arena, parent, fact);
        }
    }
}

/* Adds the default values of subparameters that a waveform or [Ramp] leaves out (section 6.1). */
static void add_defaults(Arena *arena, Fact *parent, const Block *block, const Model *model) {
    const double ramp_load = 50;
    static const ParameterId ids[] = {P_R_LOAD,    P_V_FIXTURE_MIN, P_V_FIXTURE_MAX, P_C_FIXTURE,
                                      P_L_FIXTURE, P_R_DUT,         P_L_DUT,         P_C_DUT};
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        if (!parameter_belongs_in(ids[i], block->keyword) || block_parameter(block, ids[i]))
            continue;
        Fact fact = number_named(parameters[ids[i]].name, parameters[ids[i]].value.unit, model);
        fact.is_implied = true;
        add_range(arena, parent, fact,
                  ids[i] == P_V_FIXTURE_MIN || ids[i] == P_V_FIXTURE_MAX
                      ? range_of_parameter(block, P_V_FIXTURE)
                      : range_of_value(ids[i] == P_R_LOAD ? ramp_load : 0));
    }
}

static void add_rows(Arena *arena, Fact *parent, const Block *block, const Model *model) {
    FOR_EACH_ROW (row, block) {
        const Parameter *parameter = &parameters[row->parameter];
        bool is_number =
            row->parameter && parameter->shape != SHAPE_FIELD && parameter->shape != SHAPE_NAMES;
        if (is_number && parameter->shape == SHAPE_SLOPES)
            add_slopes(arena, parent, row);
        else if (is_number && !parameter_belongs_in(row->parameter, KW_C_COMP_CORNER))
            add_range(arena, parent, number_named(parameter->name, parameter->value.unit, model),
                      range_of_row(row));
        else if (!is_number && block->keyword != KW_MODEL)
            add_row(arena, parent, block, row, 0);
    }
    add_defaults(arena, parent, block, model);
}

static void add_argument(Arena *arena, Fact *parent, const Block *block, const Model *model) {
    KeywordId id = block->keyword;
    const Keyword *keyword = &keywords[id];
    Fact fact = {FACT_WORDS, .name = parent->name, .at = block->heading};
    if (keyword->argument == ARGUMENT_RANGE) {
        fact = number_named(parent->name, keyword->value.unit, model);
        fact.floor = id == KW_TEMPERATURE_RANGE ? TEMPERATURE_SPAN : fact.floor;
        add_range(arena, parent, fact, range_of_row(&block->argument));
    } else if (!keyword->named && keyword->argument != ARGUMENT_HEADINGS &&
               keyword->value.type != FIELD_COUNT && block->argument.count) {
        fact.kind =
            id == KW_MANUFACTURER || id == KW_OEM || id == KW_IBIS_VER ? FACT_REMARK : FACT_WORDS;
        set_words(arena, &fact, &block->argument, 0);
        add_fact(arena, parent, fact);
    }
}

static bool is_among(KeywordId keyword, const KeywordId *list) {
    while (*list && *list != keyword)
        list++;
    return *list;
}

/* model_facts.c and part_facts.c flatten these keywords by their meaning. */
static const KeywordId flattened_elsewhere[] = {KW_COMPONENT,
                                                KW_MODEL,
                                                KW_SUBMODEL,
                                                KW_MODEL_SELECTOR,
                                                KW_DEFINE_PACKAGE_MODEL,
                                                KW_BOARD,
                                                KW_EMD,
                                                KW_INTERCONNECT_SET,
                                                KW_EMD_SET,
                                                KW_EXTERNAL_CIRCUIT,
                                                KW_PIN,
                                                KW_DIFF_PIN,
                                                KW_PACKAGE_MODEL,
                                                KW_MODEL_DATA,
                                                KW_PATH_DESCRIPTION,
                                                KW_PIN_NUMBERS,
                                                KW_PIN_LIST,
                                                KW_EMD_PIN_LIST,
                                                KW_VOLTAGE_RANGE,
                                                KW_PULLUP_REFERENCE,
                                                KW_PULLDOWN_REFERENCE,
                                                KW_POWER_CLAMP_REFERENCE,
                                                KW_GND_CLAMP_REFERENCE,
                                                KW_C_COMP_CORNER,
                                                KW_NONE};

static const KeywordId circuit_keywords[] = {KW_DRIVER_SCHEDULE,
                                             KW_ADD_SUBMODEL,
                                             KW_EXTERNAL_MODEL,
                                             KW_C_COMP_MODEL,
                                             KW_RGND,
                                             KW_RPOWER,
                                             KW_RAC,
                                             KW_CAC,
                                             KW_R_SERIES,
                                             KW_L_SERIES,
                                             KW_RL_SERIES,
                                             KW_C_SERIES,
                                             KW_LC_SERIES,
                                             KW_RC_SERIES,
                                             KW_SERIES_CURRENT,
                                             KW_SERIES_MOSFET,
                                             KW_SERIES_PIN_MAPPING,
                                             KW_CIRCUIT_CALL,
                                             KW_NONE};

static void add_keyword(Arena *arena, Fact *parent, const Block *block, const Model *model) {
    Fact *fact = add_fact(
        arena, parent,
        (Fact){is_among(block->keyword, circuit_keywords) ? FACT_CIRCUIT_KEYWORD : FACT_KEYWORD,
               .name = block_identity(arena, block), .at = block->heading,
               .is_implied = !block->heading.length});
    add_argument(arena, fact, block, model);
    FOR_EACH_CORNER (corner)
        if (block->table || fact->is_implied)
            add_fact(arena, fact,
                     (Fact){FACT_CURVE, .corner = corner, .name = fact->name, .at = block->heading,
                            .floor = model ? model_supply(model, TYP) : NAN,
                            .unit = keywords[block->keyword].value.unit, .source = block,
                            .is_derived = true,
                            .is_unread = block->table && !table_is_usable(block)});
    add_block_facts(arena, fact, block, model);
}

void add_block_facts(Arena *arena, Fact *parent, const Block *block, const Model *model) {
    if (block->keyword != KW_ALGORITHMIC_MODEL)
        add_rows(arena, parent, block, model);
    for (const Block *child = block->first_child; child; child = child->next)
        if (child->keyword && !is_descriptive_keyword(child->keyword) &&
            !is_among(child->keyword, flattened_elsewhere))
            add_keyword(arena, parent, child, model);
    /* An I-V table that is left out carries no current. */
    for (IvTable table = 0; model && block == model->block && table < IV_TABLES; table++)
        if (!model->tables[table])
            add_keyword(
                arena, parent,
                arena_copy(arena, &(Block){iv_keyword(table), .heading = NO_STR}, 1, sizeof(Block)),
                model);
}

static uint64_t hash_lines(uint64_t hash, const Ast *ast, Str text) {
    while (text.length) {
        Str line = str_next_part(&text, '\n');
        line = str_next_part(&line, ast_comment_char_at(ast, line.start));
        for (Str word = str_next_word(&line); word.length; word = str_next_word(&line))
            hash = str_hash(hash + 1, word);
    }
    return hash;
}

/* Only the block itself is marked as unread, so that a mistake in it hides no other difference. */
static void add_unread(Arena *arena, Fact *file, const Ast *ast, const Block *block,
                       const char *end) {
    uint64_t digest = block->cut_off;
    if (block->damaged || block->orphaned || !block->keyword ||
        (block->table && !table_is_usable(block)))
        digest += hash_lines(HASH_SEED, ast, str_between(block->heading.start, end));
    if (block->argument.damaged)
        digest += hash_lines(HASH_SEED, ast, block->argument.text);
    FOR_EACH_ROW (row, block)
        digest += row->damaged ? hash_lines(HASH_SEED, ast, row->text) : 0;
    const Block *top = block;
    while (top->parent && top->parent->parent)
        top = top->parent;
    Str name = !digest ? NO_STR : block->keyword ? block_identity(arena, block) : block->heading;
    if (digest && top != block)
        name =
            str_of(arena_format(arena, "%s of %s", PLAIN(name), PLAIN(block_identity(arena, top))));
    if (digest)
        add_fact(arena, file,
                 (Fact){FACT_UNREAD, .name = name, .at = block->heading,
                        .meaning = hash_text(arena, digest)});
}

Str file_heading(const Document *document) {
    const Block *name = block_child(document->ast.root, KW_FILE_NAME);
    return name ? name->heading : (Str){document->source.text.start, 0};
}

Fact *facts_of(Arena *arena, const Document *document) {
    const Ast *ast = &document->ast;
    Fact *file = NEW(arena, Fact);
    *file = (Fact){FACT_NAMED, .at = file_heading(document), .home = file_heading(document)};
    if (ast->kind == FILE_AMI) {
        add_ami_facts(arena, file, ast->ami);
        if (ast->faults.count)
            add_fact(
                arena, file,
                (Fact){FACT_UNREAD, .name = str_of("the parameter tree"), .at = file->at,
                       .meaning = hash_text(arena, hash_lines(HASH_SEED, ast, ast->source->text))});
        return file;
    }
    add_model_facts(arena, file, document);
    add_part_facts(arena, file, document);
    add_block_facts(arena, file, ast->root, NULL);
    for (size_t i = 0; i < ast->blocks.count; i++)
        add_unread(arena, file, ast, ast->blocks.items[i],
                   i + 1 < ast->blocks.count ? ast->blocks.items[i + 1]->heading.start
                                             : str_end(ast->source->text));
    return file;
}
