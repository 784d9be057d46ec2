/* Checks [Pin Mapping], [Bus Label] and [Die Supply Pads], which connect buffers to rails. */
#include "rules/ibischk.h"
#include "rules/shared/dependencies.h"
#include "rules/syntax/names.h"

RULE(unmapped, 9155, "pin/unmapped", ERROR, "[Pin Mapping] leaves out a pin",
     "Before IBIS 7.0 every pin has a row (section 5). From 7.0, POWER, GND and NC pins may be "
     "left out.",
     .ibischk = "E0612", .quality = "3.4.1 3.4.2", .effect = EFFECT_REFUSAL);
RULE(bus_without_supply, 9156, "pin/bus-without-supply", ERROR,
     "A bus label is tied to no POWER or GND pin",
     "A signal pin's labels name buses, and each bus is defined by the row of a supply pin "
     "(BUG172; section 5).",
     .effect = EFFECT_REFUSAL);
RULE(crossed, 9157, "pin/crossed-rails", WARNING,
     "A pin's pulldown is on a power bus, or its pullup on a ground bus",
     "If both are true, the two columns are swapped, which is a warning (section 5). If only one "
     "is true it is a note, because ECL and negative supplies are mapped in this way.",
     .ibischk = "C0717 C0721", .effect = EFFECT_RESULTS);
RULE(no_rail, 9158, "pin/no-rail", WARNING, "A driver has no rail in [Pin Mapping]",
     "With NC for the rail that it switches, its current is missing from every power-aware "
     "simulation (section 5).",
     .effect = EFFECT_RESULTS);
RULE(supply_row, 9159, "pin/supply-mapping", ERROR,
     "A supply pin's row in [Pin Mapping] does not define one bus",
     "A GND pin must have its label under pulldown_ref, and NC under pullup_ref. A POWER pin must "
     "have NC under pulldown_ref, and its label under pullup_ref (section 5). From IBIS 7.0, it is "
     "an error if the row connects the pin to a bus of the other kind. Any other difference is a "
     "warning, and so is a bus label in the row of an NC pin.",
     .ibischk = "W0709 W0711", .effect = EFFECT_RESULTS);
RULE(shared_label, 9160, "pin/bus-on-two-signals", ERROR,
     "One bus label belongs to two signal names",
     "From IBIS 7.0 a label names part of one rail, so it cannot short two rails (BUG228; section "
     "5).",
     .effect = EFFECT_REFUSAL);
RULE(not_a_rail, 9161, "pin/not-a-rail", ERROR, "A name is not that of a supply rail",
     "[Bus Label], [Die Supply Pads] (section 5) and [PDN Domain] name the signals or bus labels "
     "of POWER and GND pins.",
     .effect = EFFECT_REFUSAL);

static void check_owner(Check *check, const Component *component, Str label, Str signal) {
    const Bus *bus = map_get(&component->bus_named, label);
    if (check->ast->version >= 70 && bus && !str_equal(bus->signal, signal))
        shares(report(check, &shared_label, label,
                      "the bus %s belongs to the signal %s, and here also to %s", QUOTED(label),
                      QUOTED(bus->signal), QUOTED(signal)),
               (Datum){bus, DATUM_SIGNAL, NO_STR});
}

static void check_supply_row(Check *check, const Component *component, const Pin *pin) {
    size_t own = pin->kind == PIN_GND ? MAP_PULLDOWN : MAP_PULLUP;
    Str other = row_word(pin->mapping, MAP_PULLDOWN + MAP_PULLUP - own);
    if (str_is(other, "NC")) {
        check_owner(check, component, pin_bus_label(pin), pin_signal(pin));
        return;
    }
    Finding *finding = report(check, &supply_row, other,
                              "the %s pin %s should have its label under %s, and NC here",
                              pin->kind == PIN_GND ? "GND" : "POWER", QUOTED(pin_name(pin)),
                              keywords[KW_PIN_MAPPING].columns[own].name);
    set_ibischk(finding, pin->kind == PIN_GND ? "W0711" : "W0709");
    depends_on(finding, datum_kind(pin));
    const Bus *bus = map_get(&component->bus_named, other);
    bool is_short = bus && (pin->kind == PIN_GND ? bus->has_power : bus->has_ground);
    set_severity(finding, is_short && check->ast->version >= 70 ? ERROR : WARNING);
}

static void check_unconnected_row(Check *check, const Component *component, const Pin *pin) {
    for (size_t column = MAP_PULLDOWN; column <= MAP_PULLUP; column++) {
        Str label = row_word(pin->mapping, column);
        if (str_is(label, "NC"))
            continue;
        Finding *finding =
            report(check, &supply_row, label, "pin %s is not connected, but is on the bus %s",
                   QUOTED(pin_name(pin)), QUOTED(label));
        set_severity(finding, WARNING);
        shares(finding, (Datum){component, DATUM_BUS_OF_NC_PINS, label});
        return;
    }
}

static void check_direction(Check *check, const Pin *pin, const Bus *down, const Bus *up) {
    bool down_on_power = down && !down->has_ground;
    bool up_on_ground = up && !up->has_power;
    if (!down_on_power && !up_on_ground)
        return;
    Finding *finding;
    if (down_on_power && up_on_ground) {
        finding = report(check, &crossed, row_word(pin->mapping, MAP_PULLDOWN),
                         "pin %s pulls down to the power bus %s and up to the ground bus %s",
                         QUOTED(pin_name(pin)), QUOTED(down->label), QUOTED(up->label));
        add_help(finding, "the columns are pulldown_ref, then pullup_ref");
    } else {
        finding = report(check, &crossed,
                         row_word(pin->mapping, down_on_power ? MAP_PULLDOWN : MAP_PULLUP),
                         "pin %s pulls %s bus %s", QUOTED(pin_name(pin)),
                         down_on_power ? "down to the power" : "up to the ground",
                         QUOTED((down_on_power ? down : up)->label));
        set_severity(finding, NOTE);
    }
    set_ibischk(finding, down_on_power ? "C0717" : "C0721");
}

static void check_signal_row(Check *check, const Component *component, const Pin *pin) {
    const Bus *buses[MAP_COLUMNS] = {0};
    unsigned traits =
        pin->choice && !(pin->choice->any_traits & TYPE_ECL) ? pin->choice->any_traits : 0;
    for (size_t column = MAP_PULLDOWN; column < pin->mapping->count; column++) {
        Str label = row_word(pin->mapping, column);
        if (!str_is(label, "NC")) {
            buses[column] = map_get(&component->bus_named, label);
            Datum definition = datum_definition(&component->bus_named, label);
            if (!buses[column])
                suggest_from(check,
                             shares(report(check, &bus_without_supply, label,
                                           "no POWER or GND pin is on the bus %s", QUOTED(label)),
                                    definition),
                             label, &component->bus_named);
            else if (!buses[column]->is_mapped && check->ast->version >= 70)
                shares(report_ibischk_label(check, label, buses[column]->has_ground), definition);
        } else if ((column == MAP_PULLDOWN && traits & TYPE_PULLS_DOWN) ||
                   (column == MAP_PULLUP && traits & TYPE_PULLS_UP)) {
            shares(report(check, &no_rail, label, "pin %s drives, but its %s is NC",
                          QUOTED(pin_name(pin)), keywords[KW_PIN_MAPPING].columns[column].name),
                   (Datum){pin, DATUM_RAILS, NO_STR});
        }
    }
    check_direction(check, pin, buses[MAP_PULLDOWN], buses[MAP_PULLUP]);
}

static void check_mapping(Check *check, const Component *component, const Block *mapping) {
    bool buses_known = true;
    FOR_EACH (const Pin, pin, component->pins)
        buses_known &= pin->kind != PIN_UNREADABLE &&
                       !(pin_is_supply(pin) && pin->mapping && pin->mapping->damaged);
    FOR_EACH (const Pin, pin, component->pins) {
        /* From IBIS 7.0 only signal pins need a row. A pin with an undefined model is skipped,
         * because it may not be a signal pin. */
        if (!pin->mapping && pin->kind != PIN_UNREADABLE &&
            (check->ast->version < 70 ||
             (!pin_carries_no_signal(pin) && (pin->kind != PIN_SIGNAL || pin->choice)))) {
            Finding *finding = report(check, &unmapped, pin_name(pin),
                                      "pin %s has no row in [Pin Mapping]", QUOTED(pin_name(pin)));
            add_related(check, finding, mapping->heading, "add it here");
            depends_on(finding, datum_use(pin_name(pin)));
            shares(depends_on(finding, datum_at(pin_name(pin))),
                   (Datum){mapping, DATUM_ROWS, NO_STR});
            set_quality(finding, pin_is_supply(pin) ? "3.4.2" : "3.4.1");
        }
        if (!pin->mapping || pin->mapping->damaged)
            continue;
        if (pin_is_supply(pin))
            check_supply_row(check, component, pin);
        else if (buses_known)
            check_signal_row(check, component, pin);
        if (pin->kind == PIN_NC)
            check_unconnected_row(check, component, pin);
    }
}

static bool check_rail(Check *check, const Map *rails, Str name, const char *what) {
    if (map_get(rails, name))
        return true;
    suggest_from(check,
                 shares(report(check, &not_a_rail, name, "no POWER or GND pin has the %s %s", what,
                               QUOTED(name)),
                        datum_definition(rails, name)),
                 name, rails);
    return false;
}

static void check_labels(Check *check, const Component *component, KeywordId keyword,
                         const char *what) {
    const Block *block = block_child(component->block, keyword);
    Map seen = {0};
    FOR_EACH_ROW (row, block)
        if (!row->damaged && check_unique(check, &seen, row_word(row, 0), what) &&
            check_rail(check, &component->supply_named, row_word(row, 1), "signal name"))
            check_owner(check, component,
                        row_word(row, keyword == KW_BUS_LABEL ? 0 : row->count - 1),
                        row_word(row, 1));
}

static void check_component(Check *check, const Component *component) {
    const Block *mapping = block_child(component->block, KW_PIN_MAPPING);
    if (!component->pins_known)
        return;
    if (mapping && !mapping->cut_off)
        check_mapping(check, component, mapping);
    check_labels(check, component, KW_BUS_LABEL, "the bus label");
    check_labels(check, component, KW_DIE_SUPPLY_PADS, "the pad");
    FOR_EACH_CHILD (domain, component->block, KW_PDN_DOMAIN)
        FOR_EACH_ROW (row, domain)
            if (!row->damaged)
                check_rail(check,
                           row->parameter == P_BUS_LABEL ? &component->bus_named
                                                         : &component->supply_named,
                           row_word(row, 0),
                           row->parameter == P_BUS_LABEL ? "bus label" : "signal name");
}

const RuleSet pin_mapping_rules = {RULES(&unmapped, &bus_without_supply, &crossed, &no_rail,
                                         &supply_row, &shared_label, &not_a_rail),
                                   .component = check_component};
