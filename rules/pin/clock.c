/* [Clock Pins]: which pin clocks which. */
#include "rules/pin/list.h"
#include "rules/syntax/faults.h"

RULE(clock_pins, 9171, "pin/clock", ERROR, "A row of [Clock Pins] is not a usable relation",
     "It names two different signal pins, a pair by its non-inverting pin, and the relationship "
     "Unspecified. No row is repeated.");

static void check_clock_row(Check *check, const Component *component, const Row *row, Map *seen) {
    for (size_t side = 0; side < 2; side++) {
        Str name = row_word(row, side);
        const Pin *pin = find_pin(check, component, name, NULL);
        if (pin && pin_carries_no_signal(pin))
            report(check, &clock_pins, name, "pin %s is not a signal pin", QUOTED(name));
        else if (pin && pin->pair && !str_equal(row_word(pin->pair, DIFF_PIN), name))
            report(check, &clock_pins, name, "pin %s is an inverting pin; name its pair by %s",
                   QUOTED(name), QUOTED(row_word(pin->pair, DIFF_PIN)));
    }
    if (str_equal(row_word(row, 0), row_word(row, 1)))
        report(check, &clock_pins, row_word(row, 1), "pin %s cannot clock itself",
               QUOTED(row_word(row, 1)));
    else if (!set_add(check->scratch, seen,
                      str_of(arena_format(check->scratch, "%s %s", PLAIN(row_word(row, 0)),
                                          PLAIN(row_word(row, 1))))))
        report(check, &clock_pins, row->text, "this pair of pins is already listed");
    check_spelling(check, row_word(row, 2), "Unspecified");
    if (!str_is(row_word(row, 2), "Unspecified"))
        report(check, &clock_pins, row_word(row, 2), "the only relationship is Unspecified, not %s",
               QUOTED(row_word(row, 2)));
}

static void check_component(Check *check, const Component *component) {
    const Block *clocks = block_child(component->block, KW_CLOCK_PINS);
    Map relations = {0};
    FOR_EACH_ROW (row, clocks)
        if (!row->damaged)
            check_clock_row(check, component, row, &relations);
}

const RuleSet pin_clock_rules = {RULES(&clock_pins), .component = check_component};
