/* Checks [Define Package Model], apart from its matrices, and its use by components. */
#include "rules/package/model.h"
#include "checker/os/path.h"
#include "checker/readers/other_language.h"
#include "grammar/base/suggest.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/wording.h"
#include "rules/syntax/names.h"
#include "rules/syntax/structure.h"

RULE(not_found, 9310, "package/not-found", ERROR, "A [Package Model] is not defined",
     "It is looked for in the same file, and then in every .pkg file of the same folder (section "
     "7.3). Names are case-sensitive.",
     .ibischk = "E0516", .effect = EFFECT_REFUSAL);
RULE(form, 9311, "package/form", ERROR,
     "A package model has both sections and matrices, or neither",
     "A package model must have either [Number Of Sections] or [Model Data]. With the first, every "
     "pin needs a section (BUG83). With the second, no pin may have one. [Merged Pins] needs "
     "matrices.",
     .effect = EFFECT_REFUSAL);
RULE(sections, 9312, "package/sections", ERROR,
     "A pin has too many sections, or a section has a length but no value",
     "[Number Of Sections] is the largest number of sections that any pin has, including the "
     "sections in forks.",
     .ibischk = "E3451", .effect = EFFECT_REFUSAL);
RULE(merged, 9313, "package/merged-pins", ERROR, "[Merged Pins] is inconsistent",
     "The merging pin must be in [Pin Numbers], and the merged pins must not be. A pin may be "
     "merged only once. In a component, they must all be POWER pins or all be GND pins, on one bus "
     "of [Pin Mapping] (section 7.3).",
     .effect = EFFECT_REFUSAL);
RULE(unknown_pin, 9314, "package/pin-not-in-component", ERROR,
     "A package model has a pin that the component lacks",
     "A model may cover only some pins, but each that it lists is in [Pin] (section 7.3). "
     "Otherwise it is the model of another package.",
     .effect = EFFECT_REFUSAL);

enum { MAX_NAMED = 6 };

static void check_pin_path(Check *check, const Step *pin, size_t count, const Block *declared) {
    double most = declared ? row_number(&declared->argument, 0) : NAN;
    if (declared && !count)
        report(check, &form, pin->text,
               "pin %s has no section, though the model has [Number Of Sections]",
               QUOTED(pin->text));
    else if ((double)count > most)
        report(check, &sections, pin->text,
               "pin %s has %zu sections, but [Number Of Sections] is %g", QUOTED(pin->text), count,
               most);
}

/* Checks each pin and its path, and collects their names. Returns whether there are sections. */
static bool check_pins(Check *check, const Block *model, const Block *list, Map *pins) {
    const Block *declared = block_child(model, KW_NUMBER_OF_SECTIONS);
    const Step *end = list->steps.items + list->steps.count;
    const Block *data = block_child(model, KW_MODEL_DATA);
    size_t pin_count = 0;
    bool has_sections = false;
    FOR_EACH (const Step, step, list->steps) {
        has_sections |= step->kind == STEP_SECTION;
        if (step->kind == STEP_SECTION && step->length > 0 && !is_known(step->resistance) &&
            !is_known(step->inductance) && !is_known(step->capacitance) && !list->damaged)
            set_ibischk(
                report(check, &sections, step->text, "this section has a length, but no L, R or C"),
                NULL);
        if (step->kind != STEP_PIN)
            continue;
        pin_count++;
        check_unique(check, pins, step->text, "pin");
        size_t count = 0;
        for (const Step *next = step + 1; next < end && next->kind != STEP_PIN; next++)
            count += next->kind == STEP_SECTION;
        if (block_is_whole(list) && !data)
            check_pin_path(check, step, count, declared);
    }
    if (list->steps.items[0].kind != STEP_PIN)
        report(check, &form, list->steps.items[0].text, "a path starts with the name of its pin");
    if (block_is_whole(list))
        check_count(check, block_child(model, KW_NUMBER_OF_PINS), pin_count, list);
    return has_sections;
}

static void check_merges(Check *check, const Block *model, const Map *pins) {
    Map seen = {0};
    const Block *data = block_child(model, KW_MODEL_DATA);
    FOR_EACH_CHILD (block, model, KW_MERGED_PINS) {
        if (!data)
            report(check, &form, block->heading, "[Merged Pins] needs [Model Data]");
        if (!block->argument.damaged && !map_get(pins, block_name(block)))
            report(check, &merged, block_name(block), "the merging pin %s is not in [Pin Numbers]",
                   QUOTED(block_name(block)));
        FOR_EACH_ROW (row, block)
            for (size_t i = 0; i < row->count; i++)
                if (map_get(pins, row_word(row, i)) ||
                    !set_add(check->scratch, &seen, row_word(row, i)))
                    report(check, &merged, row_word(row, i), "pin %s is already %s",
                           QUOTED(row_word(row, i)),
                           map_get(pins, row_word(row, i)) ? "in [Pin Numbers]" : "merged");
    }
}

static void check_block(Check *check, const Block *model) {
    const Block *list = model->keyword == KW_DEFINE_PACKAGE_MODEL && !model->cut_off
                            ? block_child(model, KW_PIN_NUMBERS)
                            : NULL;
    if (!list)
        return;
    Map pins = {0};
    bool has_sections = list->steps.count && check_pins(check, model, list, &pins);
    if (!list->steps.count && !list->damaged)
        check_count(check, block_child(model, KW_NUMBER_OF_PINS), 0, list);
    const Block *declared = block_child(model, KW_NUMBER_OF_SECTIONS);
    const Block *data = block_child(model, KW_MODEL_DATA);
    if (data && (declared || has_sections))
        report(check, &form, data->heading, "a package model has sections or matrices, not both");
    else if (!data && !declared)
        report(check, &form, model->heading,
               has_sections ? "%s has sections, but no [Number Of Sections]"
                            : "%s has neither [Number Of Sections] nor [Model Data]",
               QUOTED(block_name(model)));
    check_merges(check, model, &pins);
}

typedef struct {
    Str name;
    Suggestion suggestion;
    Text searched;
    size_t files;
    bool is_inconclusive;
} Search;

static const Outline *look_in(Search *search, const LibraryFile *file, Str file_name) {
    search->is_inconclusive |= !file->parsed;
    const Outline *found = file->parsed ? outline_named(&file->outlines, search->name, true) : NULL;
    if (found)
        return found;
    Text names = {.arena = search->searched.arena};
    for (size_t i = 0; file->parsed && i < file->outlines.all.count; i++) {
        const Outline *outline = &file->outlines.all.items[i];
        if (outline->keyword != KW_DEFINE_PACKAGE_MODEL)
            continue;
        suggestion_offer(&search->suggestion, outline->name);
        if (i < MAX_NAMED)
            text_join(&names, ", ", outline->name);
    }
    if (search->files++ < MAX_NAMED)
        text_format(&search->searched, "%s%s (%s)", search->searched.length ? ", " : "",
                    PLAIN(file_name), names.length ? text_string(&names) : "defines none");
    return NULL;
}

/* A .pkg file named after the model is tried first, which usually saves reading the others. */
static const Outline *look_in_folder(Check *check, Search *search, bool by_model_name) {
    Str folder = path_folder(str_of(check->file->path));
    const Listing *listing = resolver_list(&check->resolver, folder);
    Str own_name = str_of(arena_format(check->scratch, "%s.pkg", PLAIN(search->name)));
    StrList names =
        by_model_name ? listing_spellings(listing, check->scratch, own_name) : listing->packages;
    FOR_EACH (const Str, name, names) {
        if (!by_model_name && str_alike(*name, own_name))
            continue;
        if (is_in_other_language(check->file->library->mounts, check->scratch,
                                 path_join(check->scratch, folder, *name)))
            continue;
        /* Searching a file must not record a dependency on it. */
        check->resolver.referrer = NULL;
        Reference reference = resolver_find(&check->resolver, check->file->path, *name, false);
        check->resolver.referrer = check->file;
        const Outline *found =
            reference.path ? look_in(search, check_open(check, reference, FILE_PKG, false), *name)
                           : NULL;
        if (found) {
            check_open(check, resolver_find(&check->resolver, check->file->path, *name, false),
                       FILE_PKG, true);
            return found;
        }
    }
    return NULL;
}

const Outline *search_package(Check *check, Str name, bool must_exist) {
    Search search = {
        .name = name, .suggestion = suggestion_for(name), .searched = {.arena = check->scratch}};
    const Outline *found = look_in(&search, check->file, str_of("this file"));
    found = found ? found : look_in_folder(check, &search, true);
    found = found ? found : look_in_folder(check, &search, false);
    if (!found)
        resolver_note(
            &check->resolver,
            path_join(check->scratch, path_folder(str_of(check->file->path)), str_of(ANY_PACKAGE)));
    if (found || !must_exist || search.is_inconclusive || check->ast->lost_definitions)
        return found;
    Finding *finding =
        report(check, &not_found, name, "the package model %s is not defined", QUOTED(name));
    add_detail(finding, "searched %s", text_string(&search.searched));
    if (search.files > MAX_NAMED)
        add_detail(finding, "and %zu more .pkg files", search.files - MAX_NAMED);
    add_help(finding, "put the .pkg file that defines it in this file's folder");
    suggest(finding, search.suggestion.best);
    return NULL;
}

static void check_merge_in_component(Check *check, const Component *component,
                                     const Outline *outline, Str at) {
    if (outline->merges.count && !block_child(component->block, KW_PIN_MAPPING) &&
        !component->block->cut_off) {
        report(check, &merged, at, "%s merges pins, so the component needs [Pin Mapping]",
               QUOTED(at));
        return;
    }
    FOR_EACH (const Merge, merge, outline->merges) {
        const Pin *merging = map_get(&component->pin_named, merge->merging);
        const Pin *pin = map_get(&component->pin_named, merge->merged);
        if (!pin) {
            shares(report(check, &unknown_pin, at, "%s merges the pin %s, which is not in [Pin]",
                          QUOTED(at), QUOTED(merge->merged)),
                   datum_definition(&component->pin_named, merge->merged));
        } else if (merging && (!pin_is_supply(pin) || pin->kind != merging->kind ||
                               !str_equal(pin_mapped_label(pin), pin_mapped_label(merging)))) {
            Finding *finding =
                report(check, &merged, pin_name(pin),
                       "%s merges pin %s with %s, but they are not supply pins of one bus",
                       QUOTED(at), QUOTED(merge->merged), QUOTED(merge->merging));
            depends_on(depends_on(finding, datum_kind(pin)), datum_kind(merging));
            shares(finding, (Datum){merging, DATUM_MERGE, NO_STR});
        }
    }
}

static void check_use(Check *check, const Component *component, Str name) {
    const Outline *outline = search_package(check, name, true);
    if (!outline || !outline->pins_known)
        return;
    map_add(&check->file->kept, &check->result->package_models, outline->name, outline);
    if (!component->pins_known)
        return;
    Text unknown = {.arena = check->scratch};
    /* Loop over the component's pins, because many small components can share one large package. */
    size_t count = outline->parasitics_of.entries.count;
    FOR_EACH (const MapEntry, pin, component->pin_named.entries)
        count -= map_get(&outline->parasitics_of, pin->key) != NULL;
    size_t named = 0;
    FOR_EACH (const MapEntry, pin, outline->parasitics_of.entries) {
        if (map_get(&component->pin_named, pin->key))
            continue;
        if (named++ == MAX_NAMED)
            break;
        text_join(&unknown, ", ", str_of(PLAIN(pin->key)));
    }
    if (count) {
        Finding *finding =
            report(check, &unknown_pin, name,
                   "the package model %s has %zu pin%s that [Pin] lacks: %s%s", QUOTED(name), count,
                   plural(count), text_string(&unknown), count > MAX_NAMED ? ", ..." : "");
        add_value(finding, "count", (double)count);
        if (count == 1)
            shares(finding, datum_definition(&component->pin_named, text_str(&unknown)));
    }
    check_merge_in_component(check, component, outline, name);
}

static void check_component(Check *check, const Component *component) {
    const Block *named = block_child(component->block, KW_PACKAGE_MODEL);
    const Block *alternates = block_child(component->block, KW_ALTERNATE_PACKAGES);
    if (named && !named->argument.damaged)
        check_use(check, component, block_name(named));
    if (alternates && !named && !component->block->cut_off)
        set_ibischk(report(check, &not_found, alternates->heading,
                           "[Alternate Package Models] needs a [Package Model] to be the default"),
                    NULL);
    Map listed = {0};
    FOR_EACH_ROW (row, alternates)
        if (check_unique(check, &listed, row_word(row, 0), "the alternate"))
            check_use(check, component, row_word(row, 0));
    if (block_row_count(alternates) == 1 && named &&
        str_equal(row_word(alternates->rows.items, 0), block_name(named)))
        set_severity(warn(report(check, &not_found, alternates->heading,
                                 "[Alternate Package Models] offers nothing but the default")),
                     NOTE);
}

const RuleSet package_model_rules = {RULES(&not_found, &form, &sections, &merged, &unknown_pin),
                                     .block = check_block, .component = check_component};
