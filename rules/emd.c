/* Checks electrical module descriptions (.emd), and checks the terminals of each [EMD Model]
 * against the module that uses it. */
#include "checker/engine/finding_extras.h"
#include "rules/ibischk.h"
#include "rules/interconnect/group.h"
#include "rules/reference.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/wording.h"
#include "rules/syntax/names.h"
#include "rules/syntax/structure.h"

RULE(undefined, 9390, "emd/undefined-name", ERROR,
     "A list names a part, designator, pin or rail that does not exist",
     "A designator names a part of [EMD Parts]. A row of [Designator Pin List] is a designator, a "
     "dot, and a pin of its part. [Voltage List] names supply signals or labels. It is a warning "
     "if a part without a file names a component.",
     .effect = EFFECT_REFUSAL);
RULE(rails, 9391, "emd/inconsistent-rail", ERROR, "The pin lists disagree about a signal",
     "Only POWER and GND pins may have a bus_label. A label must belong to one signal name, also "
     "inside a part that declares a version before 7.0 (BUG244). A supply pin must not have the "
     "signal name of an earlier I/O pin in the same list. In IBIS 7.1 a designator's pin cannot be "
     "NC. It is a warning if pins with one signal name have different signal_types, or a name is a "
     "reserved word.",
     .ibischk = "E5808 E6711 E6765 W6706 W6767", .effect = EFFECT_REFUSAL);
RULE(unlisted, 9392, "emd/unlisted-pin", ERROR, "[Designator Pin List] leaves out a pin of a part",
     "IBIS 7.1 requires a row for every pin of every designator. IBIS 7.2 does not.",
     .ibischk = "E6743", .help = "list all its pins, or declare [IBIS Ver] 7.2",
     .effect = EFFECT_REFUSAL);

enum { FIRST_EMD_VERSION = 71 };

enum { EMD_PIN, EMD_SIGNAL, EMD_TYPE, EMD_LABEL };

typedef struct {
    const Block *block;
    Str name;
    Map pins;        /* pin name, such as "P1" or "U1.1" -> its row */
    Map designators; /* designator -> its row in [EMD Designator List] */
    Map parts;       /* part name -> its name in [EMD Parts] */
    Map outlines;    /* part name -> its Outline */
    Map signals;     /* signal name -> the first row that has it */
    Map labels;      /* bus label -> the first supply row that has it */
    Map rails;       /* keys like "signal_name VDD", "bus_label U1.VDD", "signal_name *.VDD" */
} Module;

static PinKind kind_of(const Row *row) {
    return pin_kind_of(row_word(row, EMD_TYPE));
}

static bool is_supply(const Row *row) {
    return kind_of(row) == PIN_POWER || kind_of(row) == PIN_GND;
}

static Str label_of(const Row *row) {
    return row_word(row, row->count > EMD_LABEL ? EMD_LABEL : EMD_SIGNAL);
}

static const char *rail_key(Check *check, const char *qualifier, Str owner, Str name) {
    return arena_format(check->scratch, "%s %s%s%s", qualifier, PLAIN(owner),
                        owner.length ? "." : "", PLAIN(name));
}

static Str designator_of(Str pin) {
    return str_has(pin, '.') ? str_next_part(&pin, '.') : NO_STR;
}

static void check_shared_label(Check *check, const Row *row, const Outline *outline) {
    const SharedLabel *shared = &outline->shared_label;
    if (!shared->label.length)
        return;
    Finding *finding =
        report(check, &rails, row_word(row, 2),
               "the bus %s is on the signals %s and %s, which the part of a module may not have",
               QUOTED(shared->label), QUOTED(shared->signals[0]), QUOTED(shared->signals[1]));
    add_related(check, finding, row_word(row, 2), "the module uses this part here");
    add_help(finding, "give each signal its own label in [Pin Mapping]");
    set_ibischk(finding, "E5808");
    Position end = {shared->at.line, shared->at.column + (unsigned)shared->label.length};
    set_place(finding, (Place){shared->file, shared->at, end});
}

static void read_parts(Check *check, Module *module, const Block *block) {
    const Block *parts = block_child(block, KW_EMD_PARTS);
    const Block *designators = block_child(block, KW_EMD_DESIGNATORS);
    FOR_EACH_ROW (row, parts) {
        bool has_model = check_unique(check, &module->parts, row_word(row, 0), "the part") &&
                         !row->damaged && !str_is(row_word(row, 1), "NA");
        const Outline *outline = has_model ? follow_part(check, row, "ibs emd") : NULL;
        check_not_reserved(check, row_word(row, 0), "a part");
        if (!row->damaged && str_is(row_word(row, 1), "NA") && !str_is(row_word(row, 2), "NA"))
            warn(report(check, &undefined, row_word(row, 2),
                        "this part has no file, so its component must be NA too"));
        if (outline && (str_has(row_word(row, 2), ' ') || str_has(row_word(row, 2), '\t')))
            report_ibischk_refusal(check, row_word(row, 2), REFUSED_BLANK_IN_PART);
        if (outline)
            check_shared_label(check, row, outline);
        if (outline && outline->pins_known)
            map_add(check->scratch, &module->outlines, row_word(row, 0), outline);
    }
    Map seen = {0};
    FOR_EACH_ROW (row, designators) {
        Str part = row_word(row, 1);
        check_unique(check, &seen, row_word(row, 0), "the designator");
        check_not_reserved(check, row_word(row, 0), "a designator");
        map_add(check->scratch, &module->designators, row_word(row, 0), row);
        if (!row->damaged && !map_get(&module->parts, part))
            suggest_from(check,
                         shares(report(check, &undefined, part, "the part %s is not in [EMD Parts]",
                                       QUOTED(part)),
                                datum_definition(parts, part)),
                         part, &module->parts);
    }
}

static void check_designator_pin(Check *check, const Module *module, Str name) {
    Str pin = name;
    Str designator = str_next_part(&pin, '.');
    const Row *row = map_get(&module->designators, designator);
    const Outline *part = row ? map_get(&module->outlines, row_word(row, 1)) : NULL;
    if (!pin.length || !row)
        shares(report(check, &undefined, name,
                      "%s is not a designator of [EMD Designator List], a dot and a pin",
                      QUOTED(name)),
               (Datum){module->block, DATUM_DESIGNATOR,
                       module->designators.entries.count ? designator : NO_STR});
    else if (part && !map_get(outline_pins(check, part), pin))
        shares(report(check, &undefined, name, "%s is a %s, which has no pin %s", PLAIN(designator),
                      PLAIN(part->name), QUOTED(pin)),
               datum_definition(part, pin));
}

static void check_all_pins_listed(Check *check, const Module *module) {
    FOR_EACH_ROW (row, block_child(module->block, KW_EMD_DESIGNATORS)) {
        const Outline *part = map_get(&module->outlines, row_word(row, 1));
        for (size_t i = 0; part && i < part->pins.count; i++) {
            Str pin = part->pins.items[i];
            if (map_get(&module->pins, str_of(arena_format(check->scratch, "%s.%s",
                                                           PLAIN(row_word(row, 0)), PLAIN(pin)))))
                continue;
            report(check, &unlisted, row_word(row, 0),
                   "[Designator Pin List] lacks pins of %s, and the first is %s",
                   QUOTED(row_word(row, 0)), QUOTED(pin));
            break;
        }
    }
}

static void check_reserved_words(Check *check, const Row *row) {
    Str signal = row_word(row, EMD_SIGNAL);
    PinKind named = pin_kind_of(signal);
    bool may_be_type = check->ast->version > FIRST_EMD_VERSION && named == PIN_NC;
    if (is_reserved_word(row_word(row, EMD_LABEL)))
        set_ibischk(warn(shares(report(check, &rails, label_of(row),
                                       "%s is a reserved word, and should not be a bus_label",
                                       QUOTED(label_of(row))),
                                (Datum){NULL, DATUM_RESERVED_WORD, label_of(row)})),
                    "W6706");
    if (is_reserved_word(signal) && !(may_be_type && named == kind_of(row)))
        set_ibischk(
            warn(shares(
                report(check, &rails, signal,
                       may_be_type
                           ? "the signal name %s is a reserved word, but not the pin's signal_type"
                           : "%s is a reserved word, and should not be a signal name",
                       QUOTED(signal)),
                (Datum){NULL, DATUM_RESERVED_WORD, signal})),
            may_be_type ? "W6767" : "W6706");
}

/* Reports a rail's name that ibischk would split into a designator and a name. */
static void check_dot(Check *check, const Module *module, Str name, DatumKind use) {
    if (str_has(name, '.'))
        shares(report_ibischk_refusal(check, name, REFUSED_DOT_IN_RAIL),
               (Datum){module->block, use, name});
}

/* `io_signals` holds the signal names of the earlier I/O pins in this row's list. */
static void check_signal(Check *check, Module *module, const Row *row, Map *io_signals) {
    Str signal = row_word(row, EMD_SIGNAL);
    const Row *same_signal = map_add(check->scratch, &module->signals, signal, row);
    const Row *same_label =
        is_supply(row) ? map_add(check->scratch, &module->labels, label_of(row), row) : NULL;
    if (kind_of(row) == PIN_SIGNAL)
        map_add(check->scratch, io_signals, signal, row);
    const Row *io_pin = is_supply(row) ? map_get(io_signals, signal) : NULL;
    if (io_pin || (same_signal && kind_of(same_signal) != kind_of(row))) {
        Finding *finding =
            report(check, &rails, signal, "the signal %s has another signal_type on an earlier pin",
                   QUOTED(signal));
        add_related(check, finding, (io_pin ? io_pin : same_signal)->text, "that pin");
        shares(finding, datum_definition(module->block, signal));
        /* We know of no IBIS text on this. ibischk fails only a clash with an I/O pin. */
        set_severity(finding, io_pin ? ERROR : WARNING);
        set_ibischk(finding, io_pin ? "E6765" : NULL);
    }
    check_reserved_words(check, row);
    if (is_supply(row) && !same_signal)
        check_dot(check, module, signal, DATUM_RAIL_IN_PIN_LIST);
    if (is_supply(row) && !same_label && row->count > EMD_LABEL)
        check_dot(check, module, label_of(row), DATUM_RAIL_IN_PIN_LIST);
    if (row->count > EMD_LABEL && !is_supply(row))
        report(check, &rails, label_of(row), "only POWER and GND pins have a bus_label");
    else if (same_label && !str_equal(row_word(same_label, EMD_SIGNAL), signal))
        add_related(check,
                    report(check, &rails, label_of(row),
                           "the label %s already belongs to another signal", QUOTED(label_of(row))),
                    same_label->text, "that signal");
}

static void read_pins(Check *check, Module *module, const Block *list) {
    Map seen = {0};
    Map io_signals = {0};
    FOR_EACH_ROW (row, list) {
        Str name = row_word(row, EMD_PIN);
        map_add(check->scratch, &module->pins, name, row);
        if (!check_unique(check, &seen, name, "pin") || row->damaged)
            continue;
        Str owner = list->keyword == KW_DESIGNATOR_PIN_LIST ? designator_of(name) : NO_STR;
        if (list->keyword == KW_DESIGNATOR_PIN_LIST)
            check_designator_pin(check, module, name);
        else
            check_pin_characters(check, name);
        if (owner.length && kind_of(row) == PIN_NC && check->ast->version == FIRST_EMD_VERSION) {
            Finding *finding = report(check, &rails, row_word(row, EMD_TYPE),
                                      "a designator's pin can be NC only from IBIS 7.2");
            add_help(finding, "give it its own signal name and no signal_type, or declare 7.2");
            set_ibischk(shares(finding, (Datum){list, DATUM_NC_PINS, NO_STR}), "E6711");
        }
        check_signal(check, module, row, &io_signals);
        const Str owners[] = {owner, owner.length ? str_of("*") : owner};
        for (size_t i = 0; is_supply(row) && i < COUNT_OF(owners); i++) {
            set_add(check->scratch, &module->rails,
                    str_of(rail_key(check, "signal_name", owners[i], row_word(row, EMD_SIGNAL))));
            set_add(check->scratch, &module->rails,
                    str_of(rail_key(check, "bus_label", owners[i], label_of(row))));
        }
    }
}

/* Returns a terminal's entry without its leading designator or '*'. */
static Str rail_name(const Module *module, Str entry) {
    Str owner = designator_of(entry);
    return str_is(owner, "*") || map_get(&module->designators, owner)
               ? str_skip(entry, owner.length + 1)
               : entry;
}

/* Reports a rail terminal whose pins are also on a wider terminal, such as one for the whole
 * signal. `row` is one of its pins. */
static void check_wider_terminals(Check *check, const Map *claims, const Terminal *terminal,
                                  Str owner, const Row *row) {
    const Str owners[] = {owner, str_of("*")};
    const char *own = rail_key(check, terminal_qualifier(terminal), NO_STR, terminal->entry);
    for (size_t i = 0; i < (owner.length && !str_is(owner, "*") ? 2U : 1U); i++) {
        const char *keys[] = {rail_key(check, "signal_name", owners[i], row_word(row, EMD_SIGNAL)),
                              rail_key(check, "bus_label", owners[i], label_of(row))};
        for (size_t k = 0; k < (str_is(terminal->qualifier, "signal_name") ? 1U : 2U); k++)
            if (!str_is_exactly(str_of(keys[k]), own))
                check_overlap(check, claims, terminal, keys[k]);
    }
}

/* A terminal "*.label" connects that bus on every designator that has it. So it overlaps a terminal
 * for the whole signal of any of those designators. */
static void check_wildcard_bus(Check *check, const Module *module, const Map *claims,
                               const Terminal *terminal, const Row *row) {
    FOR_EACH (const MapEntry, designator, module->designators.entries)
        if (map_get(&module->rails,
                    str_of(rail_key(check, "bus_label", designator->key, label_of(row)))))
            check_overlap(
                check, claims, terminal,
                rail_key(check, "signal_name", designator->key, row_word(row, EMD_SIGNAL)));
}

/* Returns the row of the pin that a terminal names. Returns null if the terminal names a rail, or
 * if the pin is missing or of the wrong kind. */
static const Row *resolve(Check *check, const Module *module, const Terminal *terminal) {
    if (!str_is(terminal->qualifier, "pin_name")) {
        if (!map_get(&module->rails, str_of(rail_key(check, terminal_qualifier(terminal), NO_STR,
                                                     terminal->entry))))
            set_ibischk(report_unconnected(check, datum_definition(module->block, terminal->entry),
                                           "the module %s has no supply with the %s %s",
                                           QUOTED(module->name), terminal_qualifier(terminal),
                                           QUOTED(terminal->entry)),
                        NULL);
        else
            check_dot(check, module, rail_name(module, terminal->entry), DATUM_RAIL_OF_TERMINAL);
        return NULL;
    }
    const Row *pin = map_get(&module->pins, terminal->entry);
    if (!pin) {
        report_unconnected(check, datum_definition(module->block, terminal->entry),
                           "the module %s does not list the pin %s", QUOTED(module->name),
                           QUOTED(terminal->entry));
        return NULL;
    }
    Finding *wrong_role = pin->damaged ? NULL
                                       : check_pin_role(check, terminal, module->name,
                                                        is_supply(pin), kind_of(pin) == PIN_SIGNAL);
    if (wrong_role)
        set_ibischk(wrong_role, NULL);
    return wrong_role ? NULL : pin;
}

static void check_terminals(Check *check, const Module *module, const Block *model,
                            const Block *group, Map *victims) {
    TerminalList terminals = terminals_of(check->scratch, model);
    Map claims = {0};
    FOR_EACH (const Terminal, terminal, terminals)
        if (terminal->type->role == ROLE_RAIL)
            map_add(check->scratch, &claims,
                    str_of(rail_key(check, terminal_qualifier(terminal), NO_STR, terminal->entry)),
                    terminal);
    FOR_EACH (const Terminal, terminal, terminals) {
        const Row *pin =
            terminal->type->role == ROLE_GROUND ? NULL : resolve(check, module, terminal);
        Str name = rail_name(module, terminal->entry);
        Str owner = name.length < terminal->entry.length ? designator_of(terminal->entry) : NO_STR;
        if (terminal->type->role == ROLE_RAIL && !str_is(terminal->qualifier, "pin_name"))
            pin = map_get(str_is(terminal->qualifier, "bus_label") ? &module->labels
                                                                   : &module->signals,
                          name);
        if (pin && terminal->type->role == ROLE_SIGNAL)
            check_victim(check, victims, terminal, group);
        else if (pin)
            check_wider_terminals(check, &claims, terminal, owner, pin);
        if (pin && str_is(owner, "*") && str_is(terminal->qualifier, "bus_label"))
            check_wildcard_bus(check, module, &claims, terminal, pin);
    }
}

static void check_block(Check *check, const Block *block) {
    if (block->keyword != KW_EMD || block->cut_off)
        return;
    Module module = {block, .name = block_name(block)};
    const Block *pins = block_child(block, KW_EMD_PIN_LIST);
    const Block *voltages = block_child(block, KW_VOLTAGE_LIST);
    check_count(check, block_child(block, KW_NUMBER_OF_EMD_PINS), block_row_count(pins), pins);
    read_parts(check, &module, block);
    read_pins(check, &module, pins);
    read_pins(check, &module, block_child(block, KW_DESIGNATOR_PIN_LIST));
    if (check->ast->version == FIRST_EMD_VERSION)
        check_all_pins_listed(check, &module);
    Map listed = {0};
    FOR_EACH_ROW (row, voltages) {
        check_unique(check, &listed, row_word(row, 0), "the rail");
        if (row->count == 2 && !row->damaged)
            shares(report_ibischk_refusal(check, row->text, REFUSED_VOLTAGE_WITHOUT_CORNERS),
                   (Datum){voltages, DATUM_CORNERS, NO_STR});
        check_dot(check, &module, row_word(row, 0), DATUM_RAIL_IN_VOLTAGE_LIST);
        const Row *signal = map_get(&module.signals, row_word(row, 0));
        if (pins && !map_get(&module.labels, row_word(row, 0)) && !(signal && is_supply(signal)))
            shares(report(check, &undefined, row_word(row, 0),
                          "%s is not the signal name or bus label of a supply pin",
                          QUOTED(row_word(row, 0))),
                   datum_definition(block, row_word(row, 0)));
    }
    FOR_EACH_CHILD (group, block, KW_EMD_GROUP) {
        BlockList models = models_of_group(check, group);
        Map victims = {0};
        for (size_t i = 0; pins && i < models.count; i++)
            check_terminals(check, &module, models.items[i], group, &victims);
    }
}

const RuleSet emd_rules = {RULES(&undefined, &rails, &unlisted), .block = check_block};
