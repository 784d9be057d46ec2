/* The rarer keywords of a component: clocks, EMI and PDN. */
#include "rules/common.h"

RULE(clock_pins, 9171, "pin/clock", ERROR, "A row of [Clock Pins] is not a usable relation",
     "It names two different signal pins, a pair by its non-inverting pin, and the relationship "
     "Unspecified. No row is repeated.");
RULE(emi, 9172, "pin/emi", ERROR, "The EMI data of a component contradicts itself",
     "A heat sink is grounded or floating, not both (section 12). Each domain, and each signal "
     "pin, is listed once; a domain is one that [Pin EMI] uses, and has at most 100%. Shares that "
     "add up to more are a warning.");
RULE(pdn, 9173, "pin/pdn-terminals", ERROR, "A [PDN Domain] does not lie between two rails",
     "It has exactly two Bus_label or Signal_name lines, which name different rails.");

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

static void check_emi(Check *check, const Component *component, const Block *block) {
    const double whole = 100; /* per cent */
    check_excludes(check, &emi, block, P_C_HEATSINK_GND, P_C_HEATSINK_FLOAT);
    const Block *pins = block_child(block, KW_PIN_EMI);
    const Block *shares = block_child(block, KW_PIN_DOMAIN_EMI);
    Map listed = {0};
    Map domains = {0};
    Map shared = {0};
    FOR_EACH_ROW (row, pins) {
        set_add(check->scratch, &domains, row_word(row, 1));
        const Pin *pin = find_pin(check, component, row_word(row, 0), NULL);
        if (pin && pin_carries_no_signal(pin))
            report(check, &emi, row_word(row, 0), "pin %s is not a signal pin",
                   QUOTED(row_word(row, 0)));
        else if (pin && !set_add(check->scratch, &listed, row_word(row, 0)))
            report(check, &emi, row_word(row, 0), "pin %s stands twice in [Pin EMI]",
                   QUOTED(row_word(row, 0)));
    }
    double total = 0;
    FOR_EACH_ROW (row, shares) {
        Str domain = row_word(row, 0);
        if (!map_get(&domains, domain))
            suggest_from(check,
                         report(check, &emi, domain, "no pin of [Pin EMI] is in the domain %s",
                                QUOTED(domain)),
                         domain, &domains);
        else if (!set_add(check->scratch, &shared, domain))
            report(check, &emi, domain, "the domain %s stands twice in [Pin Domain EMI]",
                   QUOTED(domain));
        total += row_number(row, 1);
        if (round(total) > whole) {
            report(check, &emi, row_word(row, 1), "the domains' shares reach %g%% here", total)
                ->severity = row_number(row, 1) > whole ? ERROR : WARNING;
            total = NAN;
        }
    }
}

static Str signal_of(const Component *component, const Row *row) {
    const Bus *bus =
        row->parameter == P_BUS_LABEL ? map_get(&component->bus_named, row_word(row, 0)) : NULL;
    return bus ? bus->signal : row_word(row, 0);
}

static void check_domain(Check *check, const Component *component, const Block *domain) {
    const Row *rows = domain->rows.items;
    if (!block_is_whole(domain))
        return;
    if (domain->rows.count != 2)
        report(check, &pdn, domain->heading, "[PDN Domain] names %zu rail%s, not 2",
               domain->rows.count, plural(domain->rows.count));
    else if (str_equal(signal_of(component, &rows[0]), signal_of(component, &rows[1])))
        report(check, &pdn, rows[1].text, "both terminals are on %s",
               QUOTED(row_word(&rows[1], 0)));
}

static void check_component(Check *check, const Component *component) {
    const Block *clocks = block_child(component->block, KW_CLOCK_PINS);
    Map relations = {0};
    FOR_EACH_ROW (row, clocks)
        if (!row->damaged)
            check_clock_row(check, component, row, &relations);
    check_emi(check, component, block_child(component->block, KW_EMI_COMPONENT));
    FOR_EACH_CHILD (domain, component->block, KW_PDN_DOMAIN)
        check_domain(check, component, domain);
}

const RuleSet pin_extra_rules = {RULES(&clock_pins, &emi, &pdn), .component = check_component};
