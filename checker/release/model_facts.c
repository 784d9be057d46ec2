/* Flattens models, submodels and selectors. */
#include "checker/figures/description.h"
#include "checker/release/facts.h"

static void add_sense(Arena *arena, Fact *fact, const Model *model, ParameterId id,
                      const char *usual) {
    Str word = parameter_word(model->block, id);
    Fact *sense = add_words(arena, fact, FACT_WORDS, parameter_name(id), NO_STR, word);
    sense->meaning = arena_lower_case(arena, word.length ? word : str_of(usual));
    sense->at = word.length ? word : model->name;
}

/* Each rail is compared by the value that a simulator uses, whichever keyword gives it. */
static void add_rails(Arena *arena, Fact *fact, const Model *model) {
    const double min_level = 0.1; /* of the supply, because a percentage of 0 V is undefined */
    Fact rail = {FACT_OPTIONAL_NUMBER, .name = str_of("[Voltage Range]"), .unit = "V",
                 .floor = fmax(0, min_level * model_supply(model, TYP))};
    add_range(arena, fact, rail, range_of_keyword(model->block, KW_VOLTAGE_RANGE));
    for (IvTable table = 0; table < IV_TABLES; table++) {
        const Block *written = block_child(model->block, iv_reference_keyword(table));
        rail.kind = FACT_NUMBER;
        rail.name = arena_str(arena, str_of(keyword_label(iv_reference_keyword(table)).text));
        rail.is_implied = !written;
        add_range(arena, fact, rail, model->rails[table]);
    }
}

/* Adds the individual C_comp values. The effective total is added by add_figures(). */
static void add_c_comp_parts(Arena *arena, Fact *fact, const Model *model) {
    const Block *by_corner = block_child(model->block, KW_C_COMP_CORNER);
    const Block *blocks[] = {model->block, by_corner};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        FOR_EACH_ROW (row, blocks[i])
            if (parameter_belongs_in(row->parameter, KW_C_COMP_CORNER) &&
                (row->parameter != P_C_COMP || (by_corner && blocks[i] != by_corner)))
                add_range(arena, fact,
                          (Fact){FACT_OPTIONAL_NUMBER, blocks[i]->keyword,
                                 .name = parameters[row->parameter].name, .unit = "F"},
                          range_of_row(row));
}

typedef struct {
    const Model *model;
    Arena *arena;
    ModelDescription description;
} Measurement;

static void measure(void *context) {
    Measurement *measurement = context;
    Circuit circuit;
    circuit_build(&circuit, measurement->arena, measurement->model);
    measurement->description = describe_circuit(measurement->arena, &circuit);
}

/* C_comp and the bit rate (from the length of the waveforms) are FACT_OPTIONAL_NUMBER, so they can
 * cause a finding. No other fact would show that they changed. */
static void add_figures(Arena *arena, Fact *fact, const Model *model) {
    Escape escape;
    Arena scratch = {.escape = &escape};
    Measurement measurement = {model, .arena = &scratch};
    bool is_measured = escape_guard(&escape, measure, &measurement);
    arena_free(&scratch);
    if (!is_measured)
        escape_raise(arena->escape, "%s", escape.reason);
    for (FigureId id = 0; id < FIGURE_COUNT; id++) {
        Fact figure = {id == FIGURE_C_COMP || id == FIGURE_BIT_RATE ? FACT_OPTIONAL_NUMBER
                                                                    : FACT_FIGURE,
                       .name = str_of(figure_kinds[id].name), .unit = figure_kinds[id].unit,
                       .floor = id == FIGURE_TERMINATION_VOLTAGE ? model_supply(model, TYP) : 0,
                       .is_derived = id != FIGURE_C_COMP};
        Range range = {0};
        memcpy(range.at, measurement.description.figures[id], sizeof range.at);
        if (figure_kinds[id].is_compared)
            add_range(arena, fact, figure, range);
    }
    /* An unknown figure gives no difference, so this fact is needed to show a removed C_comp. */
    bool has_c_comp = block_child(model->block, KW_C_COMP_CORNER);
    FOR_EACH_ROW (row, model->block)
        has_c_comp |= parameter_belongs_in(row->parameter, KW_C_COMP_CORNER);
    if (has_c_comp)
        add_fact(arena, fact, (Fact){FACT_KEYWORD, .name = parameters[P_C_COMP].name});
}

/* Users need an executable for their system and word size, whichever compiler made it. */
static void add_executables(Arena *arena, Fact *fact, const Block *block) {
    enum { SYSTEM_LETTERS = 3 };
    static const char *const names[] = {"the platform", "the executable", "the parameter file"};
    Map platforms = {0};
    FOR_EACH_ROW (row, block) {
        Str rest = row_word(row, 0);
        Str system = str_next_part(&rest, '_');
        str_next_part(&rest, '_');
        system.length = system.length < SYSTEM_LETTERS ? system.length : SYSTEM_LETTERS;
        Str platform = arena_lower_case(
            arena,
            str_of(arena_format(arena, "%u %s %s", row->parameter, PLAIN(system), PLAIN(rest))));
        if (!set_add(arena, &platforms, platform))
            continue;
        Fact *executable = add_named(arena, fact, KW_NONE, "executable for", row_word(row, 0));
        executable->name = platform;
        executable->is_unread = row->damaged;
        for (size_t i = 0; i < COUNT_OF(names); i++)
            add_words(arena, executable, i ? FACT_FILE_NAME : FACT_REMARK, names[i], NO_STR,
                      row_word(row, i));
    }
    fact->home = block ? block->heading : fact->home;
}

static Fact *add_model(Arena *arena, Fact *file, const Model *model) {
    Fact *fact = add_named(arena, file, model->block->keyword,
                           model->is_submodel ? "submodel" : "model", block_name(model->block));
    fact->source = model;
    add_block_facts(arena, fact, model->block, model);
    if (model->is_submodel)
        return fact;
    Fact *type = add_words(arena, fact, FACT_TYPE, "Model_type", NO_STR,
                           parameter_word(model->block, P_MODEL_TYPE));
    type->text = type->meaning = model->type ? str_of(model->type->name) : type->text;
    add_sense(arena, fact, model, P_POLARITY, "Non-Inverting");
    add_sense(arena, fact, model, P_ENABLE, "Active-High");
    add_rails(arena, fact, model);
    add_c_comp_parts(arena, fact, model);
    add_figures(arena, fact, model);
    add_executables(arena, fact, block_child(model->block, KW_ALGORITHMIC_MODEL));
    return fact;
}

static Fact *add_selector(Arena *arena, Fact *file, const Block *block) {
    Fact *fact = add_named(arena, file, KW_MODEL, "selector", block_name(block));
    Map offered = {0};
    FOR_EACH_ROW (row, block) {
        Str name = row_word(row, 0);
        if (!offered.entries.count)
            add_words(arena, fact, FACT_WORDS, "the default",
                      arena_str(arena, str_of(QUOTED(fact->name))), name);
        if (set_add(arena, &offered, name))
            add_named(arena, fact, KW_NONE, "selector entry", name)->part_of = name;
    }
    return fact;
}

static void set_clue(const Map *choices, Str name, size_t clue, Str value) {
    Fact *fact = map_get(choices, name);
    if (fact && !fact->clues[clue].length)
        fact->clues[clue] = value;
}

/* A renamed model is recognized by its content, its first pin, or its description in a selector. */
void add_model_facts(Arena *arena, Fact *file, const Document *document) {
    enum { BY_PIN, BY_DESCRIPTION };
    Map choices = {0};
    FOR_EACH (const Model, model, document->models) {
        Fact *fact = add_model(arena, file, model);
        fact->may_be_renamed = !model->is_submodel;
        if (!model->is_submodel)
            map_add(arena, &choices, fact->name, fact);
    }
    FOR_EACH_CHILD (block, document->ast.root, KW_MODEL_SELECTOR) {
        Fact *fact = add_selector(arena, file, block);
        fact->may_be_renamed = true;
        map_add(arena, &choices, fact->name, fact);
        FOR_EACH_ROW (row, block)
            set_clue(&choices, row_word(row, 0), BY_DESCRIPTION, row_word(row, 1));
    }
    FOR_EACH (const Component, component, document->components)
        FOR_EACH (const Pin, pin, component->pins)
            set_clue(&choices, row_word(pin->row, PIN_MODEL_NAME), BY_PIN, pin_name(pin));
}
