/* Finds pins that are named like a ground or a supply, but whose model name says otherwise. */
#include "rules/shared/dependencies.h"

RULE(misdeclared, 9174, "pin/name-against-kind", WARNING,
     "A pin named as a ground or a supply is declared as something else",
     "Tools connect all GND pins to ground and all POWER pins to a supply. So a wrong model name "
     "connects a signal net to a rail, or leaves a rail open. Names such as GND, VSSA, VDD_CORE "
     "and AVCC_1V8 are checked. Names such as VDD_EN, GND_SENSE and VREF are not. A pin is not "
     "reported if its model is a Terminator or has the name of a rail, or if [Pin Mapping] "
     "connects it to two rails. In a file with a negative supply, POWER and GND are not told "
     "apart. VSS may be a negative supply if the ground has another name. NC is reported only for "
     "a plain ground name, in a component that declares other rails.",
     .effect = EFFECT_RESULTS);

/* Letters that may appear before GND, VSS, VDD or VCC in a word of a name. */
static const char prefixes[] = "A D P S C O E I R T DR IO PLL";
/* Other words that a rail's name may contain, besides numbers and voltages such as 1V8. */
static const char domains[] = "A D Q O P IO CORE INT AUX ANA ANALOG DIG DIGITAL PLL DLL ADC DAC "
                              "DDR MEM USB RTC OSC RF TX RX PA LNA "
                              "VCO PHY CPU SOC MCU SRAM BRAM BANK HV LV MAIN PAD EP EPAD CLK LVDS "
                              "PCIE MIPI HDMI SERDES BAT BATT";
/* Suffixes that turn a rail's name into the name of a signal, as in VDDEN. */
static const char signal_words[] =
    "EN ENB ON OK PG GOOD DET SEL SNS SEN SENSE FB MON RST REF OUT SW N B";

/* A domain word may end in a channel letter, as in TXA. */
static bool is_domain(Str word) {
    return word_index(domains, word) >= 0 ||
           (word.length > 2 && word_index("A B C D", str_skip(word, word.length - 1)) >= 0 &&
            word_index(domains, (Str){word.start, word.length - 1}) >= 0);
}

static bool is_rail_suffix(Str rest) {
    enum { MAX_LETTERS = 2 };
    while (rest.length && is_digit(rest.start[rest.length - 1]))
        rest.length--;
    if (!rest.length || is_digit(rest.start[0]) || word_index(domains, rest) >= 0)
        return !rest.length || is_letter(rest.start[0]) || rest.length <= 3;
    /* VCCB and VDDN are rails. B and N mean "active low" only as a separate word. */
    return rest.length == 1 || (rest.length <= MAX_LETTERS && word_index(signal_words, rest) < 0);
}

static PinKind kind_of_word(Str word) {
    static const struct {
        const char *stem;
        PinKind kind;
    } stems[] = {{"GND", PIN_GND},
                 {"VSS", PIN_GND},
                 {"GROUND", PIN_GND},
                 {"VDD", PIN_POWER},
                 {"VCC", PIN_POWER}};
    for (size_t i = 0; i < COUNT_OF(stems); i++) {
        const char *found = str_find(word, stems[i].stem);
        if (!found ||
            (found > word.start && word_index(prefixes, str_between(word.start, found)) < 0))
            continue;
        if (is_rail_suffix(str_between(found + str_of(stems[i].stem).length, str_end(word))))
            return stems[i].kind;
    }
    return PIN_SIGNAL;
}

static Str next_name_word(Str *rest) {
    size_t length = 0;
    while (length < rest->length &&
           (is_letter(rest->start[length]) || is_digit(rest->start[length])))
        length++;
    Str word = {rest->start, length};
    *rest = str_skip(*rest, length < rest->length ? length + 1 : length);
    return word;
}

static bool may_name_rail(Str name) {
    for (size_t i = 0; i + 2 < name.length && i <= 3; i++)
        if (lower_case(name.start[i]) == 'v' || lower_case(name.start[i]) == 'g')
            return true;
    return false;
}

/* Returns PIN_GND or PIN_POWER if every word of the name suits such a rail, else PIN_SIGNAL. */
static PinKind kind_by_name(Str name) {
    if (!may_name_rail(name) || str_ends_with(name, "#"))
        return PIN_SIGNAL;
    PinKind kind = kind_of_word(next_name_word(&name));
    while (kind != PIN_SIGNAL && name.length) {
        Str word = next_name_word(&name);
        while (word.length > 1 && is_digit(word.start[word.length - 1]))
            word.length--;
        if (word.length && !is_digit(word.start[0]) && !is_domain(word) &&
            kind_of_word(word) != kind)
            return PIN_SIGNAL;
    }
    return kind;
}

/* In a file with negative rails, VSS may be a negative supply and VCC may be ground. */
static bool has_rails_below_ground(Check *check) {
    bool is_new = false;
    bool *found = check_remember(check, "rails below ground", sizeof(bool), &is_new);
    for (size_t i = 0; is_new && !*found && i < check->document->models.count; i++) {
        const Model *model = &check->document->models.items[i];
        *found = model_lowest_rail(model, TYP) < -1 || model_highest_rail(model, TYP) <= 0;
    }
    return *found;
}

/* Some vendors give a supply pin its own model, for its ESD clamp. */
static bool has_model_for_rail(const Pin *pin) {
    static const char *const rail_words[] = {"VDD", "VCC", "VSS", "GND", "PWR", "POWER", "SUPPLY"};
    for (size_t i = 0; i < COUNT_OF(rail_words); i++)
        if (str_find(row_word(pin->row, PIN_MODEL_NAME), rail_words[i]))
            return true;
    return pin->choice->all_traits & TYPE_TERMINATOR;
}

/* If [Pin Mapping] connects a pin to two rails, that confirms that it is a buffer, not a rail. */
static bool is_mapped_as_buffer(const Pin *pin) {
    size_t rails = 0;
    for (size_t column = MAP_PULLDOWN; pin->mapping && column < pin->mapping->count; column++)
        rails += !str_is(row_word(pin->mapping, column), "NC");
    return rails >= 2;
}

/* Returns true if `kind` is PIN_GND and the component has ground pins, but none with a usual ground
 * name. A signal may then have such a name, because IBIS allows any word as a signal name. */
static bool has_other_ground_names(const Component *component, PinKind kind) {
    bool has_rail = false;
    FOR_EACH (const MapEntry, entry, component->supply_named.entries) {
        if (((const Pin *)entry->value)->kind != kind)
            continue;
        if (kind_by_name(entry->key) == kind)
            return false;
        has_rail = true;
    }
    return has_rail && kind == PIN_GND;
}

/* An amplifier or a switch may call its negative supply VSS, and give its ground another name. */
static bool may_be_negative_supply(const Component *component, const Pin *pin) {
    if (pin->kind != PIN_POWER || !str_find(pin_signal(pin), "VSS"))
        return false;
    bool has_other_ground = false;
    FOR_EACH (const MapEntry, entry, component->supply_named.entries) {
        if (((const Pin *)entry->value)->kind != PIN_GND)
            continue;
        if (str_find(entry->key, "VSS"))
            return false;
        has_other_ground = true;
    }
    return has_other_ground;
}

/* A ground name with an extra letter may be a sense or shield pin, which is often left open. */
static bool is_plain_ground(const Component *component, Str name) {
    return word_index("GND VSS GROUND", name) >= 0 || map_get(&component->supply_named, name);
}

static bool contradicts(Check *check, const Component *component, const Pin *pin, PinKind named) {
    switch (pin->kind) {
    case PIN_SIGNAL:
        return pin->choice && !has_model_for_rail(pin) && !is_mapped_as_buffer(pin) &&
               !has_other_ground_names(component, named);
    case PIN_NC:
        return named == PIN_GND && component->supply_named.entries.count &&
               is_plain_ground(component, pin_signal(pin));
    case PIN_POWER:
    case PIN_GND:
        return !has_rails_below_ground(check) && !may_be_negative_supply(component, pin);
    default:
        return false;
    }
}

static void check_component(Check *check, const Component *component) {
    FOR_EACH (const Pin, pin, component->pins) {
        PinKind named = kind_by_name(pin_signal(pin));
        if (named == PIN_SIGNAL || named == pin->kind || !contradicts(check, component, pin, named))
            continue;
        Str model = row_word(pin->row, PIN_MODEL_NAME);
        Finding *finding =
            report(check, &misdeclared, model, "pin %s is named %s like a %s, but is declared %s",
                   QUOTED(pin_name(pin)), QUOTED(pin_signal(pin)),
                   named == PIN_GND ? "ground" : "supply", QUOTED(model));
        add_help(finding, "write %s as its model name, or correct the signal name",
                 named == PIN_GND ? "GND" : "POWER");
        shares(finding, datum_kind(pin));
    }
}

const RuleSet pin_rail_name_rules = {RULES(&misdeclared), .component = check_component};
