/* Electrical module descriptions (.emd), and the terminals of their models against them. */
#include "rules/interconnect/group.h"
#include "rules/reference.h"
#include "rules/shared/evidence.h"
#include "rules/shared/wording.h"
#include "rules/syntax/names.h"
#include "rules/syntax/structure.h"

RULE(undefined, 9390, "emd/undefined-name", ERROR,
     "A list names a part, designator, pin or rail that does not exist",
     "A designator names a part of [EMD Parts]. A row of [Designator Pin List] is a designator, a "
     "dot, and a pin of its part. [Voltage List] names supply signals or labels.");
RULE(rails, 9391, "emd/inconsistent-rail", ERROR, "The pin lists disagree about a signal",
     "Pins with one signal name have one signal_type. Only POWER and GND pins have a bus_label, "
     "and a label belongs to one signal name.");

enum { EMD_PIN, EMD_SIGNAL, EMD_TYPE, EMD_LABEL };

typedef struct {
    const Block *block;
    Str name;
    Map pins;        /* "P1" and "U1.1", to their rows */
    Map designators; /* to the rows of the designator list */
    Map parts;       /* names to the rows of [EMD Parts] */
    Map outlines;    /* part names to outlines */
    Map signals;     /* to the first row that has each */
    Map labels;      /* likewise */
    Map rails;       /* "signal_name VDD", "bus_label U1.VDD", "signal_name *.VDD" */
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

static void read_parts(Check *check, Module *module, const Block *block) {
    const Block *parts = block_child(block, KW_EMD_PARTS);
    const Block *designators = block_child(block, KW_EMD_DESIGNATORS);
    FOR_EACH_ROW (row, parts) {
        bool has_model = check_unique(check, &module->parts, row_word(row, 0), "the part") &&
                         !row->damaged && !str_is(row_word(row, 1), "NA");
        const Outline *outline = has_model ? follow_part(check, row, "ibs emd") : NULL;
        if (outline && outline->pins_known)
            map_add(check->scratch, &module->outlines, row_word(row, 0), outline);
    }
    Map seen = {0};
    FOR_EACH_ROW (row, designators) {
        Str part = row_word(row, 1);
        check_unique(check, &seen, row_word(row, 0), "the designator");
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
               (Datum){module->block, "designator",
                       module->designators.entries.count ? designator : NO_STR});
    else if (part && !map_get(outline_pins(check, part), pin))
        shares(report(check, &undefined, name, "%s is a %s, which has no pin %s", PLAIN(designator),
                      PLAIN(part->name), QUOTED(pin)),
               datum_definition(part, pin));
}

static void check_signal(Check *check, Module *module, const Row *row) {
    Str signal = row_word(row, EMD_SIGNAL);
    const Row *same_signal = map_add(check->scratch, &module->signals, signal, row);
    const Row *same_label =
        is_supply(row) ? map_add(check->scratch, &module->labels, label_of(row), row) : NULL;
    if (same_signal && kind_of(same_signal) != kind_of(row))
        add_related(check,
                    shares(report(check, &rails, signal,
                                  "the signal %s has another signal_type on an earlier pin",
                                  QUOTED(signal)),
                           datum_definition(module->block, signal)),
                    same_signal->text, "that pin");
    if (pin_kind_of(row_word(row, EMD_LABEL)) != PIN_SIGNAL)
        warn(report(check, &rails, label_of(row),
                    "%s is a reserved word, and should not be a bus_label", QUOTED(label_of(row))),
             NULL);
    if (pin_kind_of(signal) != PIN_SIGNAL && pin_kind_of(signal) != kind_of(row))
        warn(report(check, &rails, signal,
                    "the signal name %s is a reserved word, but not the pin's signal_type",
                    QUOTED(signal)),
             NULL);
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
    FOR_EACH_ROW (row, list) {
        Str name = row_word(row, EMD_PIN);
        map_add(check->scratch, &module->pins, name, row);
        if (!check_unique(check, &seen, name, "pin") || row->damaged)
            continue;
        Str owner = list->keyword == KW_DESIGNATOR_PIN_LIST ? designator_of(name) : NO_STR;
        if (list->keyword == KW_DESIGNATOR_PIN_LIST)
            check_designator_pin(check, module, name);
        check_signal(check, module, row);
        const Str owners[] = {owner, owner.length ? str_of("*") : owner};
        for (size_t i = 0; is_supply(row) && i < COUNT_OF(owners); i++) {
            set_add(check->scratch, &module->rails,
                    str_of(rail_key(check, "signal_name", owners[i], row_word(row, EMD_SIGNAL))));
            set_add(check->scratch, &module->rails,
                    str_of(rail_key(check, "bus_label", owners[i], label_of(row))));
        }
    }
}

/* Returns the row of the pin that a terminal names, if it names one and that is fit for it. */
static const Row *resolve(Check *check, const Module *module, const Terminal *terminal) {
    if (!str_is(terminal->qualifier, "pin_name")) {
        if (!map_get(&module->rails, str_of(rail_key(check, terminal_qualifier(terminal), NO_STR,
                                                     terminal->entry))))
            report_unconnected(check, datum_definition(module->block, terminal->entry),
                               "the module %s has no supply with the %s %s", QUOTED(module->name),
                               terminal_qualifier(terminal), QUOTED(terminal->entry))
                ->ibischk = NULL;
        return NULL;
    }
    const Row *pin = map_get(&module->pins, terminal->entry);
    if (!pin) {
        report_unconnected(check, datum_definition(module->block, terminal->entry),
                           "the module %s does not list the pin %s", QUOTED(module->name),
                           QUOTED(terminal->entry));
        return NULL;
    }
    Finding *misfit = pin->damaged ? NULL
                                   : check_pin_role(check, terminal, module->name, is_supply(pin),
                                                    kind_of(pin) == PIN_SIGNAL);
    if (misfit)
        misfit->ibischk = NULL;
    return misfit ? NULL : pin;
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
        Str owner = designator_of(terminal->entry);
        if (pin && terminal->type->role == ROLE_SIGNAL) {
            check_victim(check, victims, terminal, group);
        } else if (pin) {
            check_overlap(check, &claims, terminal,
                          rail_key(check, "signal_name", owner, row_word(pin, EMD_SIGNAL)));
            check_overlap(check, &claims, terminal,
                          rail_key(check, "bus_label", owner, label_of(pin)));
        }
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
    Map listed = {0};
    FOR_EACH_ROW (row, voltages) {
        check_unique(check, &listed, row_word(row, 0), "the rail");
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

const RuleSet emd_rules = {RULES(&undefined, &rails), .block = check_block};
