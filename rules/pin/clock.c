/* Checks [Clock Pins], which says which pin clocks which. */
#include "rules/pin/list.h"
#include "rules/shared/dependencies.h"
#include "rules/syntax/faults.h"

RULE(clock_pins, 9171, "pin/clock", ERROR,
     "A row of [Clock Pins] is not a valid clock relationship",
     "A row must name two different signal pins and the relationship Unspecified. A differential "
     "pair is named by its non-inverting pin. No pin may have two clocks, and two pins may not "
     "clock each other. Neither pin may have a series or Terminator model. A pin that is NC or a "
     "supply is a warning.",
     .ibischk = "E6308 E6309 E6311 E6312", .effect = EFFECT_REFUSAL);

typedef struct {
    Map relations; /* keys of the form "clock_pin clocked_pin" */
    Map clocked;   /* clocked pin -> the first row that clocks it */
} Clocks;

static void check_pin(Check *check, const Component *component, const Row *row, size_t side) {
    Str name = row_word(row, side);
    const Pin *pin = find_pin(check, component, name);
    if (!pin)
        return;
    if (pin_carries_no_signal(pin)) {
        set_severity(report(check, &clock_pins, name, "pin %s is not a signal pin", QUOTED(name)),
                     WARNING);
    } else if (pin->pair && !str_equal(row_word(pin->pair, DIFF_PIN), name)) {
        report(check, &clock_pins, name, "pin %s is an inverting pin; name its pair by %s",
               QUOTED(name), QUOTED(row_word(pin->pair, DIFF_PIN)));
    } else if (pin->choice && pin->choice->any_traits & (TYPE_SERIES | TYPE_TERMINATOR)) {
        Finding *finding =
            report(check, &clock_pins, name,
                   "pin %s has a series or Terminator model, which has no timing", QUOTED(name));
        if (pin->choice->block->keyword == KW_MODEL)
            set_ibischk(finding, "E6311");
        else if (side)
            set_ibischk(finding, "E6309");
        shares(finding, datum_kind(pin));
    }
}

static Str relation_key(Check *check, Str clock, Str clocked) {
    return str_of(arena_format(check->scratch, "%s %s", PLAIN(clock), PLAIN(clocked)));
}

static void check_clock_row(Check *check, const Component *component, const Row *row,
                            Clocks *seen) {
    Str clock = row_word(row, 0);
    Str clocked = row_word(row, 1);
    check_pin(check, component, row, 0);
    check_pin(check, component, row, 1);
    const Row *first = map_add(check->scratch, &seen->clocked, clocked, row);
    if (str_equal(clock, clocked)) {
        report(check, &clock_pins, clocked, "pin %s cannot clock itself", QUOTED(clocked));
    } else if (!set_add(check->scratch, &seen->relations, relation_key(check, clock, clocked))) {
        report(check, &clock_pins, row->text, "this pair of pins is already listed");
    } else if (map_get(&seen->relations, relation_key(check, clocked, clock))) {
        set_ibischk(report(check, &clock_pins, row->text, "pins %s and %s clock each other",
                           QUOTED(clock), QUOTED(clocked)),
                    "E6312");
    } else if (first) {
        Finding *finding =
            report(check, &clock_pins, clocked, "pin %s has a second clock", QUOTED(clocked));
        add_related(check, finding, first->text, "the first is here");
        set_ibischk(finding, "E6308");
    }
    check_spelling(check, row_word(row, 2), "Unspecified");
    if (!str_is(row_word(row, 2), "Unspecified"))
        report(check, &clock_pins, row_word(row, 2), "the only relationship is Unspecified, not %s",
               QUOTED(row_word(row, 2)));
}

static void check_component(Check *check, const Component *component) {
    const Block *clocks = block_child(component->block, KW_CLOCK_PINS);
    Clocks seen = {0};
    FOR_EACH_ROW (row, clocks)
        if (!row->damaged)
            check_clock_row(check, component, row, &seen);
}

const RuleSet pin_clock_rules = {RULES(&clock_pins), .component = check_component};
