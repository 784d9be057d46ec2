/* --pin-list: compares [Pin] with a list of the part's pins from another source. */
#include "checker/engine/check.h"
#include "checker/engine/finding_extras.h"
#include "rules/shared/dependencies.h"

#define PIN_LIST_RULE(name, number, id, summary, explanation, ...)                                 \
    RULE(name, number, id, ERROR, summary, explanation, .quality = "3.2.1",                        \
         .needs_pin_list = true, .effect = EFFECT_RESULTS, __VA_ARGS__)

PIN_LIST_RULE(
    missing, 9500, "datasheet/missing-pin", "A pin of the pin list is not in [Pin]",
    "A board's net on that pin has no model. It is a warning for a supply pin, and a note "
    "for a pin that the list calls unconnected or reserved.",
    .help = "add the pin, or check that the list is for this package");
PIN_LIST_RULE(extra, 9501, "datasheet/extra-pin", "A pin of [Pin] is not in the pin list",
              "It is a warning for a supply pin, and a note for a pin whose model is NC.",
              .help = "correct the pin's name, or check that the list is complete");
PIN_LIST_RULE(
    wrong_signal, 9502, "datasheet/wrong-signal", "A pin has the signal of another pin",
    "Names are compared as sets of words, so spelling does not matter. It is reported only "
    "if the signal fits another pin of the list better than its own. It is a warning if "
    "both are power supplies, or if [Pin] calls the signal NC.",
    .help = "correct the row in [Pin], or the list");
PIN_LIST_RULE(
    wrong_supply, 9503, "datasheet/supply-kind", "A supply pin is of the wrong kind",
    "The list names a ground, and the pin's model is POWER; or it names a power supply, and "
    "the model is GND; or it names a signal, and the pin is a supply of another name. A supply "
    "that is modelled as NC is not reported, and neither are the supplies of an ECL part.",
    .help = "correct the row in [Pin], or the list");
PIN_LIST_RULE(
    numbering, 9504, "datasheet/numbering", "[Pin] and the pin list number the pins differently",
    "Fewer than half of the pins are in both, or most signals are on other pins. The list is then "
    "for another package or part, and the pins are not compared one by one.",
    .size = "pins",
    .help = "use the list for this package, or name its component, as in --pin-list PART=pins.csv");

/* A word that appears in more pins than this, such as IO, does not help to find a pin. */
enum { MAX_CANDIDATES = 256 };
/* With fewer wrong signals, each is worth its own finding. */
enum { MIN_FOR_OTHER_NUMBERING = 7 };

typedef struct {
    const Pin *pin;
    const ListedPin *listed; /* null if the list lacks it */
    SignalName name;
    NameFit fit;
    const ListedPin *better; /* another pin that its signal fits better */
} Match;

typedef struct {
    const PinList *list;
    const Component *component;
    Match *matches; /* one for each pin */
    Map by_key;
    size_t common, fitting;
} Comparison;

static Comparison compare(Arena *arena, const PinList *list, const Component *component) {
    Comparison comparison = {list, component,
                             .matches = NEW_ARRAY(arena, Match, component->pins.count)};
    for (size_t i = 0; i < component->pins.count; i++) {
        const Pin *pin = &component->pins.items[i];
        Str key = pin_key(arena, pin_name(pin));
        Match *match = &comparison.matches[i];
        *match =
            (Match){pin, map_get(&list->pins, key), .name = signal_name(arena, pin_signal(pin))};
        match->fit = match->listed ? listed_fit(match->listed, &match->name) : FIT_NONE;
        map_add(arena, &comparison.by_key, key, match);
        comparison.common += match->listed != NULL;
        comparison.fitting += match->fit >= FIT_SUBSET;
    }
    return comparison;
}

/* Looks for a listed pin that fits the signal better. A listed pin is skipped if its own signal in
 * [Pin] fits it at least as well, unless the name is an exact match and does not fit its current
 * pin. */
static void try_candidates(const Comparison *comparison, Match *match, const ListedPins *candidates,
                           NameFit *best) {
    for (size_t i = 0; candidates && i < candidates->count && i < MAX_CANDIDATES; i++) {
        const ListedPin *other = candidates->items[i];
        const Match *owner = map_get(&comparison->by_key, other->key);
        NameFit fit = listed_fit(other, &match->name);
        bool is_taken = owner && owner->fit >= fit && (fit < FIT_EQUAL || match->fit >= FIT_SUBSET);
        if (other != match->listed && fit > *best && fit >= FIT_SUBSET && !is_taken) {
            *best = fit;
            match->better = other;
        }
    }
}

static void find_better_pin(const Comparison *comparison, Match *match) {
    NameFit best = match->fit;
    /* A supply may be modelled as NC, and the number of a reserved pin means nothing. */
    if (!match->listed || best == FIT_EQUAL || match->name.kind == NAME_UNUSED ||
        (match->pin->kind == PIN_NC && listed_kind(match->listed) != NAME_SIGNAL))
        return;
    try_candidates(comparison, match, map_get(&comparison->list->with_key, match->name.key), &best);
    FOR_EACH (const Str, word, match->name.words)
        try_candidates(comparison, match, map_get(&comparison->list->with_word, *word), &best);
}

static const char *listed_name(Check *check, const ListedPin *listed) {
    return arena_format(check->scratch, "%s", QUOTED(listed->names.items[0].written));
}

static Finding *attach_to_pin(Finding *finding, const PinList *list, Str pin,
                              const ListedPin *listed) {
    set_pin(finding, pin);
    if (listed)
        add_detail(finding, "see %s:%u", list->shown, listed->line);
    return finding;
}

static bool has_ecl(const Component *component) {
    FOR_EACH (const Pin, pin, component->pins)
        if (pin->choice && pin->choice->any_traits & TYPE_ECL)
            return true;
    return false;
}

static bool is_wrong_supply(const Match *match, bool is_ecl) {
    NameKind kind = listed_kind(match->listed);
    if (!pin_is_supply(match->pin))
        return false;
    /* A name such as VREF or VTT may be a supply too, so report only names that clearly are not. */
    if (kind == NAME_SIGNAL)
        return match->fit == FIT_NONE && match->name.kind == NAME_GROUND &&
               match->listed->names.items[0].words.count &&
               !strchr("vVeEpPtT", match->listed->names.items[0].written.start[0]);
    return !is_ecl && kind == (match->pin->kind == PIN_POWER ? NAME_GROUND : NAME_POWER);
}

static void report_signal(Check *check, const Comparison *comparison, const Match *match) {
    const Pin *pin = match->pin;
    Finding *finding =
        report(check, &wrong_signal, pin_signal(pin),
               "pin %s has the signal %s, but the pin list has %s there", QUOTED(pin_name(pin)),
               QUOTED(pin_signal(pin)), listed_name(check, match->listed));
    if (match->better)
        add_detail(finding, "the list has %s on pin %s", listed_name(check, match->better),
                   QUOTED(match->better->pin));
    attach_to_pin(finding, comparison->list, pin_name(pin), match->listed);
    if (!match->better ||
        (match->name.kind == NAME_POWER && listed_kind(match->listed) == NAME_POWER))
        set_severity(finding, WARNING);
    set_site(finding, "%s for %s", PLAIN(match->name.key),
             PLAIN(match->listed->names.items[0].key));
}

static void check_pin(Check *check, const Comparison *comparison, const Match *match, bool is_ecl) {
    const Pin *pin = match->pin;
    if (!match->listed) {
        Finding *finding =
            report(check, &extra, pin_name(pin), "pin %s (%s) is not in %s", QUOTED(pin_name(pin)),
                   PLAIN(pin_signal(pin)), comparison->list->shown);
        attach_to_pin(finding, comparison->list, pin_name(pin), NULL);
        Severity severity = pin->kind == PIN_NC ? NOTE : pin_is_supply(pin) ? WARNING : ERROR;
        set_quality_hint(set_severity(finding, severity), severity == NOTE);
    } else if (is_wrong_supply(match, is_ecl) &&
               !(match->better && listed_kind(match->listed) == NAME_SIGNAL)) {
        Finding *finding =
            report(check, &wrong_supply, row_word(pin->row, PIN_MODEL_NAME),
                   "pin %s is a %s pin, but the pin list has %s there", QUOTED(pin_name(pin)),
                   pin->kind == PIN_POWER ? "POWER" : "GND", listed_name(check, match->listed));
        attach_to_pin(finding, comparison->list, pin_name(pin), match->listed);
    } else if (match->better || (str_is(pin_signal(pin), "NC") && match->fit == FIT_NONE &&
                                 listed_kind(match->listed) == NAME_SIGNAL &&
                                 !strchr("vV", match->listed->names.items[0].written.start[0]))) {
        report_signal(check, comparison, match);
    }
}

static void check_missing(Check *check, const Comparison *comparison, const Block *pins) {
    FOR_EACH (const MapEntry, entry, comparison->list->pins.entries) {
        const ListedPin *listed = entry->value;
        if (map_get(&comparison->by_key, listed->key))
            continue;
        Finding *finding = report(check, &missing, pins->heading,
                                  "[Pin] lacks pin %s, which the pin list has as %s",
                                  QUOTED(listed->pin), listed_name(check, listed));
        NameKind kind = listed_kind(listed);
        attach_to_pin(finding, comparison->list, listed->pin, listed);
        Severity severity = kind == NAME_UNUSED ? NOTE : kind == NAME_SIGNAL ? ERROR : WARNING;
        set_quality_hint(set_severity(finding, severity), severity == NOTE);
        set_subject(finding, listed->key);
    }
}

/* Returns true if [Pin] and the list differ so much that one finding replaces those for each
 * pin. */
static bool check_numbering(Check *check, const Comparison *comparison, const Block *pins) {
    size_t own = comparison->component->pins.count;
    size_t listed = comparison->list->pins.entries.count;
    size_t signals = 0;
    size_t misplaced = 0;
    for (const Match *match = comparison->matches; match < comparison->matches + own; match++) {
        signals += match->listed && match->name.kind == NAME_SIGNAL;
        misplaced += match->better && match->name.kind == NAME_SIGNAL;
    }
    Finding *finding = NULL;
    if (2 * comparison->common < (own < listed ? own : listed))
        finding = report(check, &numbering, pins->heading,
                         "[Pin] has %zu pins and %s has %zu, but %zu are in both", own,
                         comparison->list->shown, listed, comparison->common);
    else if (misplaced >= MIN_FOR_OTHER_NUMBERING && 2 * misplaced > signals)
        finding = report(check, &numbering, pins->heading,
                         "%zu of the %zu signals are on other pins in %s", misplaced, signals,
                         comparison->list->shown);
    else if (comparison->common >= MIN_FOR_OTHER_NUMBERING && !comparison->fitting)
        finding =
            report(check, &numbering, pins->heading,
                   "no signal here has the name that %s gives its pin", comparison->list->shown);
    if (!finding)
        return false;
    add_detail(finding, "[Pin] starts with %s, and the list with %s",
               QUOTED(pin_name(comparison->matches[0].pin)),
               QUOTED(((const ListedPin *)comparison->list->pins.entries.items[0].value)->pin));
    add_value(finding, "pins", (double)(own - comparison->fitting));
    return true;
}

static void check_component(Check *check, Comparison comparison, bool is_chosen) {
    const Component *component = comparison.component;
    const Block *pins = block_child(component->block, KW_PIN);
    add_comparison(check,
                   "%s was compared with the component %s%s: %zu pins are in both, and %zu of "
                   "those have fitting names",
                   comparison.list->shown, QUOTED(component->name),
                   is_chosen ? ", which fits it best" : "", comparison.common, comparison.fitting);
    for (size_t i = 0; i < component->pins.count; i++)
        find_better_pin(&comparison, &comparison.matches[i]);
    if (check_numbering(check, &comparison, pins))
        return;
    bool is_ecl = has_ecl(component);
    for (size_t i = 0; i < component->pins.count; i++)
        if (!component->pins.items[i].row->damaged)
            check_pin(check, &comparison, &comparison.matches[i], is_ecl);
    if (component->pins_known)
        check_missing(check, &comparison, pins);
}

/* Matching names count most. Of two packages with the same names, the one with fewer unmatched pins
 * fits better. */
static double fit_of(const Comparison *comparison) {
    double all = (double)(comparison->component->pins.count + comparison->list->pins.entries.count);
    return (double)(2 * comparison->fitting + comparison->common) / all;
}

static void check_end(Check *check) {
    const DataSheets *sheets = check->data_sheets;
    const Document *document = check->document;
    Map matched_components = {0}; /* components whose names mostly fit their list */
    for (size_t i = 0; sheets && i < sheets->pin_lists.count; i++) {
        const PinListUse *use = sheets->pin_lists.items[i];
        Comparison best = {0};
        FOR_EACH (const Component, component, document->components) {
            if (!component->pins.count ||
                (use->component.length && !str_alike(use->component, component->name)))
                continue;
            Comparison comparison = compare(check->scratch, use->list, component);
            best = !best.component || fit_of(&comparison) > fit_of(&best) ? comparison : best;
        }
        if (!best.component)
            continue;
        note_row_used(check, use);
        check_component(check, best, !use->component.length && document->components.count > 1);
        if (2 * best.fitting > best.component->pins.count)
            set_add(check->scratch, &matched_components, best.component->name);
    }
    if (matched_components.entries.count &&
        matched_components.entries.count == document->components.count)
        decide_quality_check(check, "3.2.1", "the pin list");
}

const RuleSet datasheet_pin_rules = {
    RULES(&missing, &extra, &wrong_signal, &wrong_supply, &numbering), .end = check_end};
