/* Checks the rows of [Diff Pin] against the signal names of their pins. */
#include "checker/engine/check.h"

#include <string.h>

RULE(inverted, 9168, "pin/pair-inverted", WARNING,
     "A differential pair is listed with its halves exchanged",
     "The first pin of a [Diff Pin] row must be the non-inverting one. Here the signal names say "
     "the opposite, by P and N, + and -, T and C, or a final #, N or B. It is reported if at least "
     "as many other rows of the file agree with their names. Every edge of the pair then has the "
     "wrong sign.",
     .effect = EFFECT_RESULTS);
RULE(crossed, 9169, "pin/pair-crossed", WARNING, "A [Diff Pin] row joins halves of different pairs",
     "By the signal names, the pin's partner is another pin of the component. It is reported when "
     "two rows have each other's pins, or when other rows of the file follow the names.",
     .effect = EFFECT_RESULTS);

/* Letters that mark the two halves of a pair, at the same position in otherwise equal names. */
static const char *const polarity_letters[] = {"pn", "+-", "pm", "tc"};
/* Suffixes that the inverting half may add to the name of the non-inverting half. */
static const char endings[] = "# _N N _B B _L _BAR * /";

typedef enum { UNRELATED, STRAIGHT, REVERSED } Relation;

static bool is_inverse_name(Str plus, Str minus) {
    if (plus.length < minus.length)
        return plus.length && str_alike(plus, (Str){minus.start, plus.length}) &&
               word_index(endings, str_skip(minus, plus.length)) >= 0;
    size_t differences = 0;
    bool shows_polarity = false;
    for (size_t i = 0; plus.length == minus.length && i < plus.length; i++) {
        const char pair[] = {lower_case(plus.start[i]), lower_case(minus.start[i]), '\0'};
        differences += pair[0] != pair[1];
        for (size_t kind = 0; pair[0] != pair[1] && kind < COUNT_OF(polarity_letters); kind++)
            shows_polarity |= strcmp(pair, polarity_letters[kind]) == 0;
    }
    return differences == 1 && shows_polarity;
}

typedef struct {
    const Row *row;
    const Pin *plus, *minus;
    Relation relation;
} Pair;

/* `plus` is null unless the row joins two signal pins that are in no other pair. */
static Pair pair_of(const Component *component, const Row *row) {
    const Pin *const *pins = component_pair(component, row)->pins;
    Pair pair = {row, pins[DIFF_PIN], pins[DIFF_INVERTING_PIN], UNRELATED};
    if (!pair.plus || !pair.minus || pair.plus == pair.minus || pair.plus->pair != row ||
        pair.minus->pair != row || pair.plus->kind != PIN_SIGNAL || pair.minus->kind != PIN_SIGNAL)
        return (Pair){row, NULL, NULL, UNRELATED};
    if (is_inverse_name(pin_signal(pair.plus), pin_signal(pair.minus)))
        pair.relation = STRAIGHT;
    else if (is_inverse_name(pin_signal(pair.minus), pin_signal(pair.plus)))
        pair.relation = REVERSED;
    return pair;
}

/* Returns whether a name has a letter or suffix of an inverting half. This filter keeps the map of
 * names small. */
static bool may_be_inverse(Str name) {
    for (size_t i = 0; i < name.length; i++)
        for (size_t kind = 0; kind < COUNT_OF(polarity_letters); kind++)
            if (lower_case(name.start[i]) == polarity_letters[kind][1])
                return true;
    return name.length && strchr(endings, name.start[name.length - 1]);
}

/* Returns the pin whose signal name is the inverse of `plus`, or null. */
static const Pin *partner_by_name(Check *check, const Map *signals, Str plus) {
    Text name = {.arena = check->scratch};
    text_add_str(&name, plus);
    for (size_t i = plus.length; i-- > 0;) {
        for (size_t kind = 0; kind < COUNT_OF(polarity_letters); kind++) {
            if (lower_case(plus.start[i]) != polarity_letters[kind][0])
                continue;
            name.bytes[i] =
                (char)(polarity_letters[kind][1] + plus.start[i] - polarity_letters[kind][0]);
            const Pin *partner = map_get(signals, text_str(&name));
            if (partner)
                return partner;
        }
        name.bytes[i] = plus.start[i];
    }
    for (Str rest = str_of(endings); rest.length; name.length = plus.length) {
        text_add_str(&name, str_next_word(&rest));
        const Pin *partner = map_get(signals, text_str(&name));
        if (partner)
            return partner;
    }
    return NULL;
}

typedef LIST(Pair) Pairs;

static void check_crossings(Check *check, const Component *component, Pairs unrelated,
                            bool has_convention) {
    Map signals = {0};
    FOR_EACH (const Pin, pin, component->pins)
        if (pin->kind == PIN_SIGNAL && may_be_inverse(pin_signal(pin)))
            map_add(check->scratch, &signals, pin_signal(pin), pin);
    FOR_EACH (const Pair, pair, unrelated) {
        const Pin *partner = partner_by_name(check, &signals, pin_signal(pair->plus));
        if (!partner || str_equal(pin_signal(pair->plus), pin_signal(pair->minus)))
            continue;
        Pair other = partner->pair ? pair_of(component, partner->pair) : (Pair){0};
        bool is_mutual =
            other.plus && is_inverse_name(pin_signal(other.plus), pin_signal(pair->minus));
        if (!is_mutual && (!has_convention || other.relation != UNRELATED))
            continue;
        Finding *finding =
            report(check, &crossed, row_word(pair->row, DIFF_INVERTING_PIN),
                   "%s is paired with %s, not with %s", QUOTED(pin_signal(pair->plus)),
                   QUOTED(pin_signal(pair->minus)), QUOTED(pin_signal(partner)));
        add_help(finding, "did you mean pin %s?", QUOTED(pin_name(partner)));
        invalidates(finding, datum_at(row_word(pair->row, DIFF_INVERTING_PIN)));
        if (other.plus) {
            add_related(check, finding, other.row->text, "this row has that pin");
            shares(finding,
                   (Datum){other.row < pair->row ? other.row : pair->row, DATUM_PARTNER, NO_STR});
        }
    }
}

static void report_inverted(Check *check, Pair pair, size_t straight) {
    Finding *finding = report(check, &inverted, row_word(pair.row, DIFF_PIN),
                              "%s is listed as the non-inverting half, and %s as the inverting one",
                              QUOTED(pin_signal(pair.plus)), QUOTED(pin_signal(pair.minus)));
    add_detail(finding, "%zu other row%s the names", straight,
               straight == 1 ? " follows" : "s follow");
    add_help(finding, "exchange the two pins, or their signal names in [Pin]");
}

/* The naming convention belongs to the whole file, so all components are read first. */
static void check_file(Check *check) {
    size_t count = check->document->components.count;
    Pairs *unrelated = NEW_ARRAY(check->scratch, Pairs, count);
    Pairs reversed = {0};
    size_t straight = 0;
    for (size_t i = 0; i < count; i++) {
        const Component *component = &check->document->components.items[i];
        const Block *block = block_child(component->block, KW_DIFF_PIN);
        FOR_EACH_ROW (row, block) {
            Pair pair = pair_of(component, row);
            Pairs *list = pair.relation == REVERSED ? &reversed : &unrelated[i];
            straight += pair.relation == STRAIGHT;
            if (pair.plus && pair.relation != STRAIGHT)
                *LIST_ADD(check->scratch, *list) = pair;
        }
    }
    for (size_t i = 0; reversed.count <= straight && i < reversed.count; i++)
        report_inverted(check, reversed.items[i], straight);
    for (size_t i = 0; i < count; i++)
        if (unrelated[i].count)
            check_crossings(check, &check->document->components.items[i], unrelated[i],
                            straight > 0);
}

const RuleSet pin_pair_name_rules = {RULES(&inverted, &crossed), .file = check_file};
