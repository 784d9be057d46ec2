/* Checks [Pin] and [Package], and the pin and model names that other keywords refer to. */
#include "rules/pin/list.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/marks.h"
#include "rules/value/plausibility.h"

RULE(undefined_model, 9140, "pin/undefined-model", ERROR, "A model name is not defined",
     "It must be a [Model] or, where allowed, a [Model Selector] of the same file (section 5). "
     "Names are case-sensitive. In [Pin] it may also be POWER, GND, NC or CIRCUITCALL.",
     .ibischk = "E0608 E2617 E4207", .effect = EFFECT_REFUSAL);
RULE(undefined_pin, 9141, "pin/undefined-pin", ERROR, "A pin name is not in [Pin]",
     "[Pin Mapping], [Diff Pin] and the other keywords of a component name pins of its [Pin] list "
     "(section 5).",
     .ibischk = "E0715 E0811 E2611", .effect = EFFECT_REFUSAL);
RULE(duplicate_pin, 9142, "pin/duplicate-pin", ERROR, "A pin has two rows",
     "Each pin appears once in [Pin] and once in [Pin Mapping] (section 5). Signal names may "
     "repeat.",
     .ibischk = "E0606 E0708", .effect = EFFECT_REFUSAL);
RULE(unused_model, 9143, "pin/unused-model", WARNING, "A model or selector is never used",
     "No pin, selector, schedule or series mapping names it, so no simulation can reach it. Often "
     "a pin has the wrong model.",
     .ibischk = "W0219 W4026", .effect = EFFECT_FORM,
     .advice = "No pin or selector leads to this model, so nobody can choose it, and a pin may "
               "have been given another by mistake. Add it to [Pin] or a [Model Selector], or "
               "delete it. Waive it in a library of buffers.");
RULE(implausible, 9144, "pin/implausible-parasitic", WARNING,
     "A package R, L or C is negative or far too large",
     "Above 50 ohm, 1000 nH or 1000 pF, the limits of ibischk, a scale letter is almost surely "
     "missing.",
     .quality = "3.1.2", .ibischk = "W1701 W1702 W1710 W1712 W1714", .size = "value",
     .effect = EFFECT_RESULTS);
RULE(mixed_signal, 9145, "pin/mixed-supply-signal", ERROR,
     "One signal name is on a supply pin and on a pin of another kind",
     "From IBIS 7.0 a signal name identifies a rail, so it belongs to POWER pins only or to GND "
     "pins only (section 5).",
     .ibischk = "E0621", .effect = EFFECT_RESULTS);

RULE(no_model, 9146, "pin/no-model", WARNING, "The file describes no buffer",
     "An .ibs file has at least one [Model] (section 6.1). Here every pin is POWER, GND or NC. If "
     "all are NC, as in a placeholder for a part of a board, it is a note.",
     .file_wide = true, .effect = EFFECT_RESULTS);

static const struct {
    const char *unit;
    double limit;
} parasitics[] = {{"ohm", 50}, {"H", 1000e-9}, {"F", 1000e-12}};

const Pin *find_pin(Check *check, const Component *component, Str name) {
    const Pin *pin = map_get(&component->pin_named, name);
    if (!pin && component->pins_known) {
        Finding *finding = report(check, &undefined_pin, name, "pin %s is not in [Pin] of %s",
                                  QUOTED(name), QUOTED(component->name));
        KeywordId keyword = ast_block_at(check->ast, name.start)->keyword;
        set_ibischk(
            finding,
            starts_its_line(name)
                ? NUMBER_FOR(keyword, [KW_PIN_MAPPING] = "E0715")
                : NUMBER_FOR(keyword, [KW_DIFF_PIN] = "E0811", [KW_SERIES_PIN_MAPPING] = "E2611"));
        shares(depends_on(finding, datum_at(name)), datum_definition(&component->pin_named, name));
        suggest_from(check, finding, name, &component->pin_named);
    }
    return pin;
}

const Choice *find_choice(Check *check, Str name) {
    const Choice *choice = map_get(&check->document->choice_named, name);
    if (choice || check->ast->lost_definitions)
        return choice;
    Finding *finding =
        report(check, &undefined_model, name, "the model %s is not defined", QUOTED(name));
    shares(depends_on(finding, datum_at(name)),
           datum_definition(&check->document->choice_named, name));
    set_ibischk(finding,
                NUMBER_FOR(ast_block_at(check->ast, name.start)->keyword, [KW_PIN] = "E0608",
                           [KW_SERIES_PIN_MAPPING] = "E2617", [KW_DRIVER_SCHEDULE] = "E4207"));
    if (word_index("N/C N.C. NA N/A", name) >= 0)
        add_help(finding, "an unconnected pin has the model name NC");
    else if (word_index("VCC VDD VSS PWR GROUND", name) >= 0)
        add_help(finding, "a supply pin has the model name POWER or GND");
    else if (map_get(&check->document->submodel_named, name))
        add_help(finding, "that is a [Submodel], which only [Add Submodel] can name");
    else
        suggest_from(check, finding, name, &check->document->choice_named);
    return NULL;
}

const Model *find_model(Check *check, Str name) {
    const Choice *choice = find_choice(check, name);
    if (choice && choice->block->keyword != KW_MODEL)
        report(check, &undefined_model, name,
               "%s is a [Model Selector], but a [Model] is needed here", QUOTED(name));
    return document_model(check->document, name);
}

bool parasitic_exceeds_ibischk_limit(size_t kind, double value) {
    return value < 0 || value > parasitics[kind].limit;
}

static bool check_parasitic(Check *check, const Field *field, size_t kind, const char *what,
                            const char *ibischk) {
    const char *unit = parasitics[kind].unit;
    if (!parasitic_exceeds_ibischk_limit(kind, field->number))
        return true;
    Finding *finding = report(check, &implausible, field->text, "%s is %s, which is %s", what,
                              SI(field->number, unit),
                              field->number < 0 ? "negative" : "far too large for a package");
    suggest_scale(check, finding, (QuantityId)(Q_PACKAGE_R + kind), field->text);
    set_ibischk(finding, ibischk);
    add_value(shares(finding, datum_at(field->text)), "value", field->number);
    return false;
}

static void report_repeat(Check *check, const Row *row, const Row *first, KeywordId keyword) {
    Finding *finding =
        report(check, &duplicate_pin, row_word(row, 0), "pin %s appears twice in [%s]",
               QUOTED(row_word(row, 0)), keyword_name(keyword));
    add_related(check, finding, row_word(first, 0), "the first is here");
    set_ibischk(finding, NUMBER_FOR(keyword, [KW_PIN] = "E0606", [KW_PIN_MAPPING] = "E0708"));
}

/* A list is searched only if it has more rows than the component took from it. */
static void check_repeats(Check *check, const Component *component) {
    const Block *list = block_child(component->block, KW_PIN);
    const Block *mapping = block_child(component->block, KW_PIN_MAPPING);
    for (size_t i = 0; block_row_count(list) != component->pins.count && i < list->rows.count;
         i++) {
        const Pin *pin = map_get(&component->pin_named, row_word(&list->rows.items[i], PIN_NAME));
        if (pin->row != &list->rows.items[i])
            report_repeat(check, &list->rows.items[i], pin->row, KW_PIN);
    }
    size_t mapped = 0;
    FOR_EACH (const Pin, pin, component->pins)
        mapped += pin->mapping != NULL;
    for (size_t i = 0; block_row_count(mapping) != mapped && i < mapping->rows.count; i++) {
        const Pin *pin = find_pin(check, component, row_word(&mapping->rows.items[i], MAP_PIN));
        if (pin && pin->mapping != &mapping->rows.items[i])
            report_repeat(check, &mapping->rows.items[i], pin->mapping, KW_PIN_MAPPING);
    }
}

static void check_pin(Check *check, const Component *component, const Pin *pin) {
    if (pin->kind == PIN_SIGNAL && !pin->choice)
        find_choice(check, row_word(pin->row, PIN_MODEL_NAME));
    for (size_t column = PIN_R; !pin->row->damaged && column < pin->row->count; column++)
        check_parasitic(check, &pin->row->fields[column], column - PIN_R,
                        keywords[KW_PIN].columns[column].name,
                        pin->row->fields[column].number < 0
                            ? NULL
                            : NUMBER_FOR(column, [PIN_L] = "W1701", [PIN_C] = "W1702"));
    const Pin *supply =
        check->ast->version >= 70 ? map_get(&component->supply_named, pin_signal(pin)) : NULL;
    if (supply && supply->kind != pin->kind && pin->kind != PIN_UNREADABLE) {
        Finding *finding =
            report(check, &mixed_signal, pin_signal(pin),
                   "the signal %s is a %s rail, but pin %s has the model %s",
                   QUOTED(pin_signal(pin)), supply->kind == PIN_POWER ? "POWER" : "GND",
                   QUOTED(pin_name(pin)), QUOTED(row_word(pin->row, PIN_MODEL_NAME)));
        add_related(check, finding, pin_signal(supply), "the supply pin");
        shares(finding, datum_definition(&component->supply_named, pin_signal(pin)));
        invalidates(invalidates(finding, datum_kind(pin)), datum_kind(supply));
        if (!pin_is_supply(pin))
            set_ibischk(finding, NULL);
    }
}

static void check_component(Check *check, const Component *component) {
    const Block *package = block_child(component->block, KW_PACKAGE);
    FOR_EACH_ROW (row, package) {
        bool is_plausible = !row->damaged;
        for (size_t i = 0; is_plausible && i < row->count; i++)
            is_plausible = check_parasitic(
                check, &row->fields[i], (size_t)(row->parameter - P_R_PKG),
                parameter_name(row->parameter),
                NUMBER_FOR(
                    row->parameter, [P_R_PKG] = "W1710", [P_L_PKG] = "W1712", [P_C_PKG] = "W1714"));
    }
    FOR_EACH (const Pin, pin, component->pins)
        check_pin(check, component, pin);
    check_repeats(check, component);
}

static bool has_signal_pin(const Component *component) {
    FOR_EACH (const Pin, pin, component->pins)
        if (!pin_carries_no_signal(pin))
            return true;
    return false;
}

static void check_use(Check *check) {
    if (check->ast->lost_definitions || !check->document->components.count)
        return;
    const Component *first = check->document->components.items;
    if (!check->document->models.count && !block_child(check->ast->root, KW_EXTERNAL_CIRCUIT) &&
        first->pins_known && !has_signal_pin(first))
        set_severity(report(check, &no_model, first->block->heading, "the file has no [Model]"),
                     first->supply_named.entries.count ? WARNING : NOTE);
    FOR_EACH (const Component, component, check->document->components)
        if (!component->pins_known &&
            (block_child(component->block, KW_PIN) || check->document->components.count == 1))
            return;
    FOR_EACH (const MapEntry, entry, check->document->choice_named.entries) {
        const Choice *choice = entry->value;
        bool is_model = choice->block->keyword == KW_MODEL;
        if (choice->used || (is_model && choice->models.items[0]->used) ||
            pin_kind_of(entry->key) != PIN_SIGNAL)
            continue;
        Finding *finding =
            report(check, &unused_model, block_name(choice->block), "the %s %s is never used",
                   is_model ? "model" : "selector", QUOTED(entry->key));
        add_help(finding, "name it in [Pin]%s, or remove it",
                 is_model ? " or a [Model Selector]" : "");
        set_ibischk(
            finding,
            NUMBER_FOR(
                choice->block->keyword, [KW_MODEL] = "W0219", [KW_MODEL_SELECTOR] = "W4026"));
        depends_on(finding, datum_use(entry->key));
        depends_on(finding, datum_at(block_name(choice->block)));
    }
}

const RuleSet pin_list_rules = {RULES(&undefined_model, &undefined_pin, &duplicate_pin,
                                      &unused_model, &implausible, &mixed_signal, &no_model),
                                .component = check_component, .file = check_use};
