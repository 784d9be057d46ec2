/* Checks [Model Selector]. */
#include "rules/pin/list.h"

RULE(single_entry, 9150, "pin/selector-single", WARNING, "A selector offers only one model",
     "There is nothing to select. Other rows may have been lost.", .ibischk = "W4006",
     .help = "name the model in [Pin] directly, or add the models that are missing here",
     .effect = EFFECT_FORM);
RULE(repeated_entry, 9151, "pin/selector-repeat", ERROR, "A selector lists a model twice",
     "The names in a selector are unique (section 5). One of the rows was probably meant to name "
     "another model.",
     .ibischk = "E4025", .effect = EFFECT_FORM);
RULE(mixed, 9152, "pin/selector-mixed", ERROR,
     "A selector mixes kinds of model that cannot replace each other",
     "Series models cannot share a selector with buffers, which is an error (section 5). It is a "
     "warning if some of its models are used in differential pairs and others, or NC, are not.",
     .ibischk = "W4022 W4023", .effect = EFFECT_RESULTS);
RULE(identical, 9153, "pin/selector-identical", NOTE,
     "Two entries of a selector have identical tables",
     "Their names suggest different settings, but every I-V and V-t table is the same. One may be "
     "a copy that was never regenerated.",
     .effect = EFFECT_RESULTS);

static bool is_data(const Block *block) {
    return block->table || keywords[block->keyword].argument == ARGUMENT_RANGE ||
           block->keyword == KW_ADD_SUBMODEL || block->keyword == KW_DRIVER_SCHEDULE;
}

/* Hashes only a few rows of each table. It must be fast, because it runs for every entry. */
static uint64_t sample_hash(const Block *model) {
    enum { SAMPLES = 8 };
    uint64_t hash = HASH_SEED;
    for (const Block *block = model->first_child; block; block = block->next)
        for (size_t i = 0; block->table && i < SAMPLES; i++)
            hash = str_hash(
                hash, (Str){(const char *)&block->table->y[TYP][block->table->count * i / SAMPLES],
                            sizeof(double)});
    return hash;
}

static bool same_numbers(const double *a, const double *b, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (a[i] != b[i] && (is_known(a[i]) || is_known(b[i])))
            return false;
    return true;
}

static bool same_row(const Row *a, const Row *b) {
    bool same = a->count == b->count;
    for (size_t i = 0; same && i < a->count; i++)
        same = is_known(a->fields[i].number) ? a->fields[i].number == b->fields[i].number
                                             : str_alike(a->fields[i].text, b->fields[i].text);
    return same;
}

static bool same_block(const Block *a, const Block *b) {
    bool same = a->keyword == b->keyword && !a->table == !b->table &&
                a->rows.count == b->rows.count && same_row(&a->argument, &b->argument);
    for (size_t i = 0; same && i < a->rows.count; i++)
        same = same_row(&a->rows.items[i], &b->rows.items[i]);
    if (!same || !a->table || !b->table)
        return same;
    same = a->table->count == b->table->count &&
           same_numbers(a->table->x, b->table->x, a->table->count);
    FOR_EACH_CORNER (corner)
        same = same && same_numbers(a->table->y[corner], b->table->y[corner], a->table->count);
    return same;
}

static const Block *next_data(const Block *block) {
    while (block && !is_data(block))
        block = block->next;
    return block;
}

static bool same_data(const Model *one, const Model *other) {
    const Block *a = next_data(one->block->first_child);
    const Block *b = next_data(other->block->first_child);
    bool has_table = false;
    for (; a && b && same_block(a, b); a = next_data(a->next), b = next_data(b->next))
        has_table |= a->table != NULL;
    return !a && !b && has_table && one->type == other->type;
}

static void check_identical(Check *check, Map *hashes, const Model *model, Str at) {
    uint64_t *hash = NEW(check->scratch, uint64_t);
    *hash = sample_hash(model->block);
    const Model *twin =
        map_add(check->scratch, hashes, (Str){(const char *)hash, sizeof *hash}, model);
    if (twin && same_data(twin, model)) {
        Finding *finding =
            report(check, &identical, at, "the tables of %s are identical to those of %s",
                   QUOTED(model->name), QUOTED(twin->name));
        add_related(check, finding, twin->name, "%s is defined here", QUOTED(twin->name));
    }
}

static bool is_differential(const Model *model) {
    return model && (model->diff_pair || model_is(model, TYPE_DIFFERENTIAL));
}

static void check_kinds(Check *check, const Block *selector) {
    static const char *const uses[] = {"single-ended", "used differentially"};
    const Model *first = document_model(check->document, row_word(selector->rows.items, 0));
    FOR_EACH_ROW (row, selector) {
        Str name = row_word(row, 0);
        const Model *model = document_model(check->document, name);
        if ((!model && !str_is(name, "NC")) ||
            (!first && !str_is(row_word(selector->rows.items, 0), "NC")))
            continue;
        if (first && model && first->type && model->type &&
            model_is(first, TYPE_SERIES) != model_is(model, TYPE_SERIES)) {
            shares(report(check, &mixed, name, "%s is %s, but %s in the same selector is %s",
                          QUOTED(name), model->type->name, QUOTED(first->name), first->type->name),
                   (Datum){selector, DATUM_SERIES, NO_STR});
            continue;
        }
        if (is_differential(model) == is_differential(first))
            continue;
        Finding *finding =
            report(check, &mixed, name, "%s is %s, but the default of the selector %s is %s",
                   QUOTED(name), uses[is_differential(model)], QUOTED(block_name(selector)),
                   uses[is_differential(first)]);
        add_help(finding, "give differential and single-ended uses their own models and selectors");
        set_severity(finding, WARNING);
        set_ibischk(finding, is_differential(model) ? "W4022" : "W4023");
        shares(finding, (Datum){selector, DATUM_DIFFERENTIAL, NO_STR});
    }
}

static void check_block(Check *check, const Block *selector) {
    if (selector->keyword != KW_MODEL_SELECTOR || !selector->rows.count)
        return;
    if (selector->rows.count == 1 && !selector->cut_off)
        report(check, &single_entry, block_name(selector), "the selector %s offers only one model",
               QUOTED(block_name(selector)));
    Map listed = {0};
    Map hashes = {0};
    FOR_EACH_ROW (row, selector) {
        Str name = row_word(row, 0);
        const Model *model = str_is(name, "NC") ? NULL : find_model(check, name);
        if (!set_add(check->scratch, &listed, name))
            report(check, &repeated_entry, name, "%s is already in this selector", QUOTED(name));
        else if (model)
            check_identical(check, &hashes, model, name);
    }
    check_kinds(check, selector);
}

const RuleSet pin_selector_rules = {RULES(&single_entry, &repeated_entry, &mixed, &identical),
                                    .block = check_block};
