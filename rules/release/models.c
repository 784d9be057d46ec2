/* Models and selectors, against those of the earlier release. */
#include "checker/model/description.h"
#include "checker/os/path.h"
#include "rules/release/matching.h"

#include <inttypes.h>

enum { PLATFORM = 0, PARAMETER_FILE = 2 };

/* Resampling moves the figures that come from a curve by a little. */
static const double SAMPLING_SHARE = 0.1;

static void compare_figures(Comparison *comparison, Moves *moves, const Circuit *old,
                            const Circuit *new) {
    ModelDescription before = describe_circuit(old);
    ModelDescription now = describe_circuit(new);
    for (FigureId figure = 0; figure < FIGURE_COUNT; figure++) {
        if (!figure_kinds[figure].is_compared)
            continue;
        bool is_of_curve = figure > FIGURE_C_COMP && figure != FIGURE_BIT_RATE;
        FOR_EACH_CORNER (corner) {
            Move move = {figure_kinds[figure].name,
                         figure_kinds[figure].unit,
                         NO_STR,
                         corner,
                         before.figures[figure][corner],
                         .new = now.figures[figure][corner],
                         .is_derived = figure > FIGURE_C_COMP};
            bool is_noise =
                is_of_curve && !comparison->curves_differ &&
                !(fabs(move.new / move.old - 1) > SAMPLING_SHARE &&
                  figure != FIGURE_TERMINATION_VOLTAGE && figure != FIGURE_TRIMMED_BIT_RATE);
            if (!is_noise &&
                (is_known(move.new) || (new->solvable && !comparison->check->ast->faults.count)))
                note_move(comparison, moves, move,
                          figure == FIGURE_TERMINATION_VOLTAGE ? model_supply(old->model, TYP) : 0);
        }
    }
}

/* An .ami file that has the version in its name is matched by the model that uses it. */
static void compare_renamed_tree(Comparison *comparison, const Row *old, const Row *new) {
    Check *check = comparison->check;
    Str name = row_word(new, PARAMETER_FILE);
    if (str_equal(row_word(old, PARAMETER_FILE), name) || file_kind_of(name) != FILE_AMI)
        return;
    Reference now = resolver_find(&check->resolver, check->file->path, name, false);
    Reference before =
        resolver_find(&check->resolver, comparison->old_path, row_word(old, PARAMETER_FILE), false);
    bool is_new = false;
    if (!now.path || !before.path || map_get(&check->plan->earlier->counterparts, str_of(now.path)))
        return;
    check_remember(check, arena_format(check->scratch, "compared %s", now.path), 1, &is_new);
    const LibraryFile *file = check_open(check, now, FILE_AMI, true);
    const Document *earlier =
        is_new && file->document ? read_earlier(check, before.path, FILE_AMI) : NULL;
    if (earlier)
        compare_parameter_trees(comparison, &earlier->ast, &file->document->ast);
}

/* The names of these files often hold the version, so another name is only a note. */
static void compare_executable(Comparison *comparison, const Row *old, const Row *new) {
    static const char *const names[] = {"the platform", "the executable", "the parameter file"};
    for (size_t i = 0; i < COUNT_OF(names) && !old->damaged && !new->damaged; i++)
        if (!str_equal(row_word(old, i), row_word(new, i)))
            report_changed(comparison, row_word(new, i), names[i], row_word(old, i),
                           row_word(new, i))
                ->severity = NOTE;
    compare_renamed_tree(comparison, old, new);
}

/* Users need an executable for their system and word size, whichever compiler made it. */
static Str platform_of(Arena *arena, const Row *row) {
    Str rest = row_word(row, PLATFORM);
    Str system = str_next_part(&rest, '_');
    str_next_part(&rest, '_');
    system.length = system.length < 3 ? system.length : 3;
    return arena_lower_case(
        arena, str_of(arena_format(arena, "%u %s %s", row->parameter, PLAIN(system), PLAIN(rest))));
}

static void compare_executables(Comparison *comparison, const Model *old, const Model *new) {
    Arena *scratch = comparison->check->scratch;
    const Block *now = block_child(new->block, KW_ALGORITHMIC_MODEL);
    Map offered = {0};
    Map said = {0};
    Map had = {0};
    bool is_read = !now || block_is_whole(now);
    FOR_EACH_ROW (row, now) {
        map_add(scratch, &offered, platform_of(scratch, row), row);
        is_read &= !row->damaged;
    }
    FOR_EACH_ROW (row, block_child(old->block, KW_ALGORITHMIC_MODEL)) {
        const Row *same = map_get(&offered, platform_of(scratch, row));
        set_add(scratch, &had, platform_of(scratch, row));
        if (same)
            compare_executable(comparison, row, same);
        else if (!row->damaged && is_read && set_add(scratch, &said, platform_of(scratch, row)))
            report_gone(comparison, now ? now->heading : new->name, "executable for",
                        row_word(row, PLATFORM), NO_STR);
    }
    /* A first executable is a new keyword, and one that takes another's place is told above. */
    if (!had.entries.count || said.entries.count || !is_read)
        return;
    FOR_EACH_ROW (row, now)
        if (set_add(scratch, &had, platform_of(scratch, row)))
            report_added(comparison, row_word(row, PLATFORM), "executable for",
                         row_word(row, PLATFORM));
}

static void pair_models(Comparison *comparison, const Model *old, const Model *new) {
    Arena *arena = comparison->check->arena;
    map_add(arena, &comparison->earlier_models,
            arena_str(arena, (Str){(const char *)&new, sizeof(const Model *)}), old);
}

void compare_model(Comparison *comparison, const Circuit *circuit) {
    Check *check = comparison->check;
    const Model *new = circuit->model;
    const Model *old =
        map_get(&comparison->earlier_models, (Str){(const char *)&new, sizeof(const Model *)});
    if (!old)
        return;
    Circuit *earlier = NEW(check->scratch, Circuit);
    circuit_build(earlier, check->scratch, old);
    check->earlier_circuit = earlier;
    if (old->type && new->type && old->type != new->type) {
        report_retyped(comparison, parameter_word(new->block, P_MODEL_TYPE), new->name,
                       old->type->name, new->type->name);
        return;
    }
    static const ParameterId senses[] = {P_POLARITY, P_ENABLE};
    static const char *const defaults[] = {"Non-Inverting", "Active-High"};
    for (size_t i = 0; i < COUNT_OF(senses); i++) {
        Str before = parameter_word(old->block, senses[i]);
        Str now = parameter_word(new->block, senses[i]);
        if (!str_alike(before.length ? before : str_of(defaults[i]),
                       now.length ? now : str_of(defaults[i])))
            report_changed(comparison, now.length ? now : new->name, parameter_name(senses[i]),
                           before, now);
    }
    Moves moves = {0};
    comparison->curves_differ = false;
    compare_values(comparison, &moves, old->block, new->block, old);
    if (!new->is_submodel)
        compare_figures(comparison, &moves, earlier, circuit);
    report_moves(comparison, &moves, new->name);
    compare_executables(comparison, old, new);
}

static void compare_selector(Comparison *comparison, const Block *old, const Block *new) {
    Check *check = comparison->check;
    Map offered = {0};
    Map had = {0};
    FOR_EACH_ROW (row, new)
        set_add(check->scratch, &offered, row_word(row, 0));
    FOR_EACH_ROW (row, old) {
        Str name = name_now(&comparison->now_called, row_word(row, 0));
        /* A model that is gone altogether has its own finding. */
        bool is_told = !map_get(&check->document->choice_named, name) &&
                       map_get(&comparison->old->choice_named, name);
        if (set_add(check->scratch, &had, name) && !map_get(&offered, name) && !is_told &&
            block_is_whole(new))
            report_gone(comparison, block_name(new), "selector entry", row_word(row, 0), NO_STR);
    }
    FOR_EACH_ROW (row, new)
        if (!map_get(&had, row_word(row, 0)) &&
            map_get(&comparison->old->choice_named, row_word(row, 0)))
            report_added(comparison, row_word(row, 0), "selector entry", row_word(row, 0));
    Str before = row_word(block_row_count(old) ? old->rows.items : NULL, 0);
    Str now = row_word(block_row_count(new) ? new->rows.items : NULL, 0);
    if (now.length && !str_equal(name_now(&comparison->now_called, before), now))
        report_changed(comparison, now,
                       arena_format(check->scratch, "the default of %s", QUOTED(block_name(new))),
                       before, now);
}

static const char *kind_of(const Choice *choice) {
    return choice->block->keyword == KW_MODEL ? "model" : "selector";
}

typedef enum { BY_CONTENT, BY_PIN, BY_DESCRIPTION, CLUES } Clue;

static Str content_identity(Arena *arena, const Block *block) {
    uint64_t digest = block_digest(block);
    for (const Block *child = block->first_child; child; child = child->next)
        for (size_t row = 0; child->table && row < child->table->count; row++)
            digest += str_hash(HASH_SEED,
                               (Str){(const char *)&child->table->y[TYP][row], sizeof(double)});
    return str_of(arena_format(arena, "%" PRIx64, digest));
}

/* Identifies each model that `other` lacks: by its content, its first pin, or its text in a
 * selector. */
static Map identify_by_clue(Arena *arena, const Document *document, const Document *other,
                            const Map *taken, Clue clue) {
    Map unmatched = {0};
    Map identities = {0};
    FOR_EACH (const MapEntry, entry, document->choice_named.entries)
        if (!map_get(&other->choice_named, entry->key) && !map_get(taken, entry->key))
            map_add(arena, &unmatched, entry->key, entry->value);
    if (!unmatched.entries.count)
        return identities;
    FOR_EACH (const MapEntry, entry, document->choice_named.entries) {
        const Block *block = ((const Choice *)entry->value)->block;
        if (clue == BY_CONTENT && map_get(&unmatched, entry->key))
            map_add_str(arena, &identities, entry->key, content_identity(arena, block));
        FOR_EACH_ROW (row,
                      clue == BY_DESCRIPTION && block->keyword == KW_MODEL_SELECTOR ? block : NULL)
            if (map_get(&unmatched, row_word(row, 0)) && row->count > 1)
                map_add_str(arena, &identities, row_word(row, 0), row_word(row, 1));
    }
    FOR_EACH (const Component, component, document->components)
        FOR_EACH (const Pin, pin, component->pins)
            if (clue == BY_PIN && map_get(&unmatched, row_word(pin->row, PIN_MODEL_NAME)))
                map_add_str(arena, &identities, row_word(pin->row, PIN_MODEL_NAME), pin_name(pin));
    return identities;
}

static void find_renames(Comparison *comparison, Matching *choices) {
    Check *check = comparison->check;
    for (Clue clue = 0; clue < CLUES; clue++) {
        Map gone = identify_by_clue(check->arena, comparison->old, check->document,
                                    &choices->renamed, clue);
        Map added =
            identify_by_clue(check->arena, check->document, comparison->old, &choices->taken, clue);
        matching_pair_identities(check->arena, choices, &gone, &added);
    }
    comparison->now_called = choices->renamed;
}

static Str name_of_choice(const void *choice) {
    return block_name(((const Choice *)choice)->block);
}

static void compare_choice(Comparison *comparison, Str name, const Choice *old, const Choice *new) {
    if (old->block->keyword != new->block->keyword)
        report_changed(comparison, block_name(new->block), QUOTED(name), str_of(kind_of(old)),
                       str_of(kind_of(new)));
    else if (new->block->keyword == KW_MODEL)
        pair_models(comparison, old->models.items[0], new->models.items[0]);
    else
        compare_selector(comparison, old->block, new->block);
}

static void compare_choices(Comparison *comparison) {
    Check *check = comparison->check;
    Matching choices = {NULL,
                        &comparison->old->choice_named,
                        &check->document->choice_named,
                        name_of_choice,
                        file_heading(check),
                        .is_cut_short = check->ast->lost_definitions};
    find_renames(comparison, &choices);
    FOR_EACH (const MapEntry, old, choices.old->entries) {
        choices.what = kind_of(old->value);
        const Choice *new = matching_follow(comparison, &choices, old->key);
        if (new)
            compare_choice(comparison, old->key, old->value, new);
        arena_reuse(check->scratch);
    }
    FOR_EACH (const MapEntry, new, choices.new->entries)
        if (matching_is_added(&choices, new->key))
            report_added(comparison, name_of_choice(new->value), kind_of(new->value), new->key);
}

static Str name_of_submodel(const void *model) {
    return ((const Model *)model)->name;
}

static void compare_submodels(Comparison *comparison) {
    Check *check = comparison->check;
    Matching submodels = {"submodel",
                          &comparison->old->submodel_named,
                          &check->document->submodel_named,
                          name_of_submodel,
                          file_heading(check),
                          .is_cut_short = check->ast->lost_definitions};
    FOR_EACH (const MapEntry, old, submodels.old->entries) {
        const Model *new = matching_follow(comparison, &submodels, old->key);
        if (new)
            pair_models(comparison, old->value, new);
        arena_reuse(check->scratch);
    }
    matching_report_added(comparison, &submodels);
}

void match_models(Comparison *comparison) {
    compare_choices(comparison);
    compare_submodels(comparison);
}
