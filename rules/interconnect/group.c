/* Checks each [Interconnect Model Group]: its models' terminals must match the component. */
#include "rules/interconnect/group.h"
#include "rules/reference.h"
#include "rules/shared/dependencies.h"

RULE(unknown_set, 9380, "interconnect/undefined-set", ERROR,
     "A group names a set that is not defined, or names one twice",
     "Each row gives a set and its file, or NA for a set in the same file (section 11.2).",
     .ibischk = "E6043 E6740", .effect = EFFECT_REFUSAL);
RULE(unconnected, 9381, "interconnect/undefined-name", ERROR,
     "A terminal names a pin, pad or rail that the part does not have",
     "An I/O terminal names a signal pin, and a rail terminal a supply pin, pad, signal name or "
     "bus label (section 11.2). This is checked from the component or module that uses the model.",
     .ibischk = "E6741", .needs_referrer = true, .effect = EFFECT_REFUSAL);
RULE(claimed_twice, 9382, "interconnect/claimed-twice", ERROR,
     "Two terminals or models connect to the same pin or rail",
     "In one model, no pin or rail may be on two terminals, whether it is named directly or as a "
     "part of a bus (section 11.2). In one group, a signal may be the victim of only one model at "
     "each interface. A signal or rail that has a model from pin to buffer must not also have a "
     "model that ends at the pad (section 5).",
     .needs_referrer = true, .effect = EFFECT_REFUSAL);
RULE(gap, 9383, "interconnect/gap", NOTE, "A signal's path in a group stops at the pad",
     "IBIS allows a model from pin to pad, or from pad to buffer, alone (section 5). The rest of "
     "the path is then an ideal wire, or the lumped package.",
     .needs_referrer = true, .effect = EFFECT_RESULTS);
RULE(unused_set, 9384, "interconnect/unused-set", NOTE, "No group uses a set of this file",
     "This is legal (BUG239), but no simulation can reach it.", .ibischk = "C6085",
     .effect = EFFECT_FORM);

Finding *report_unconnected(Check *check, Datum entry, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vformat(check->scratch, format, arguments);
    va_end(arguments);
    Finding *finding = shares(report(check, &unconnected, entry.name, "%s", message), entry);
    if (check->ast->kind != FILE_EMD)
        set_ibischk(finding, NULL);
    return finding;
}

static const Block *find_set(Check *check, const Row *row, bool is_emd) {
    Str name = row_word(row, 0);
    KeywordId keyword = is_emd ? KW_EMD_SET : KW_INTERCONNECT_SET;
    const Document *document = check->document;
    if (!str_is(row_word(row, 1), "NA")) {
        const LibraryFile *file =
            follow_file(check, row_word(row, 1), is_emd ? "ems" : "ims", (Wanted){.what = "file"});
        document = file ? file->document : NULL;
    }
    const Block *set = document ? document_block(document, keyword, name) : NULL;
    if (document && !set && !document->ast.lost_definitions) {
        Finding *finding = report(
            check, &unknown_set, name, "%s does not define the set %s",
            document == check->document ? "this file" : PLAIN(row_word(row, 1)), QUOTED(name));
        suggest_from(check, finding, name, &document->block_named[keyword]);
        set_ibischk(finding,
                    NUMBER_FOR(keyword, [KW_INTERCONNECT_SET] = "E6043", [KW_EMD_SET] = "E6740"));
    }
    return set;
}

BlockList models_of_group(Check *check, const Block *group) {
    BlockList models = {0};
    Map seen = {0};
    bool is_emd = group->keyword == KW_EMD_GROUP;
    FOR_EACH_ROW (row, group) {
        if (row->damaged)
            continue;
        if (!set_add(check->scratch, &seen,
                     str_of(arena_format(check->scratch, "%s %s", PLAIN(row_word(row, 0)),
                                         PLAIN(row_word(row, 1)))))) {
            report(check, &unknown_set, row->text, "this set is already in the group");
            continue;
        }
        FOR_EACH_CHILD (model, find_set(check, row, is_emd),
                        is_emd ? KW_EMD_MODEL : KW_INTERCONNECT_MODEL)
            *LIST_ADD(check->scratch, models) = model;
    }
    return models;
}

static Datum datum_terminals(const Terminal *terminal) {
    return (Datum){terminal->model, DATUM_TERMINALS, NO_STR};
}

static void report_overlap(Check *check, const Terminal *terminal, const Terminal *other) {
    if (other && other->row != terminal->row)
        add_related(
            check,
            shares(report(check, &claimed_twice, terminal->entry, "%s is already on terminal %g",
                          QUOTED(terminal->entry), other->number),
                   datum_terminals(terminal)),
            other->row->text, "that terminal");
}

void claim(Check *check, Map *claims, const Terminal *terminal, const char *key) {
    report_overlap(check, terminal, map_add(check->scratch, claims, str_of(key), terminal));
}

void check_overlap(Check *check, const Map *claims, const Terminal *terminal,
                   const char *wider_key) {
    report_overlap(check, terminal, map_get(claims, str_of(wider_key)));
}

void check_victim(Check *check, Map *victims, const Terminal *terminal, const Block *group) {
    /* Two models meet at the pad, so a pad terminal may appear in both. */
    if (terminal->aggressor_only || terminal->type->interface == AT_PAD)
        return;
    Str key =
        str_of(arena_format(check->scratch, "%s %s", terminal->type->name, PLAIN(terminal->entry)));
    const Terminal *other = map_add(check->scratch, victims, key, terminal);
    if (other && other->model != terminal->model)
        add_related(check,
                    shares(report(check, &claimed_twice, terminal->entry,
                                  "in the group %s, pin %s is the victim of two models",
                                  QUOTED(block_name(group)), QUOTED(terminal->entry)),
                           datum_terminals(terminal)),
                    other->row->text, "the other");
}

static const char *key_of(Check *check, const Terminal *terminal, const char *qualifier, Str name) {
    return arena_format(check->scratch, "%s %s %s", terminal->type->name, qualifier, PLAIN(name));
}

Finding *check_pin_role(Check *check, const Terminal *terminal, Str owner, bool is_supply,
                        bool is_signal) {
    bool wants_supply = terminal->type->role == ROLE_RAIL;
    if (wants_supply ? is_supply : is_signal)
        return NULL;
    return report_unconnected(check, (Datum){owner.start, DATUM_TERMINAL_ROLE, terminal->entry},
                              "%s needs a %s pin, and in %s pin %s is not one",
                              terminal->type->name, wants_supply ? "supply" : "signal",
                              QUOTED(owner), QUOTED(terminal->entry));
}

/* Returns the pin, pad, signal or bus that a terminal names. Reports and returns null if it is
 * missing, or is the wrong kind of pin. */
static const void *resolve(Check *check, const Component *component, const Terminal *terminal) {
    const Map *const places[] = {&component->pin_named, &component->pad_named,
                                 &component->supply_named, &component->bus_named};
    static const char *const nouns[] = {"pin", "die supply pad", "supply signal", "bus label"};
    int kind = word_index(terminal_qualifiers, terminal->qualifier);
    const void *found = map_get(places[kind], terminal->entry);
    if (!found) {
        suggest_from(check,
                     report_unconnected(check, datum_definition(places[kind], terminal->entry),
                                        "the component %s has no %s %s", QUOTED(component->name),
                                        nouns[kind], QUOTED(terminal->entry)),
                     terminal->entry, places[kind]);
    } else if (kind == 0 && check_pin_role(check, terminal, component->name, pin_is_supply(found),
                                           !pin_carries_no_signal(found))) {
        return NULL;
    }
    return found;
}

/* A buffer's supply terminal is a part of the bus that [Pin Mapping] gives it. */
static void check_buffer_supply(Check *check, const Component *component, const Map *claims,
                                const Terminal *terminal) {
    static const char columns[] = "Pulldown_ref Pullup_ref Gnd_clamp_ref Power_clamp_ref Ext_ref";
    const Pin *pin = map_get(&component->pin_named, terminal->entry);
    Str label = row_word(pin ? pin->mapping : NULL,
                         1 + (size_t)word_index(columns, str_of(terminal->type->name)));
    const Bus *bus = map_get(&component->bus_named, label);
    if (!bus)
        return;
    check_overlap(check, claims, terminal,
                  arena_format(check->scratch, "Buffer_Rail bus_label %s", PLAIN(label)));
    check_overlap(check, claims, terminal,
                  arena_format(check->scratch, "Buffer_Rail signal_name %s", PLAIN(bus->signal)));
}

static void check_rails(Check *check, const Component *component, TerminalList terminals) {
    Map claims = {0};
    FOR_EACH (const Terminal, terminal, terminals)
        if (terminal->type->role == ROLE_RAIL || terminal->type->role == ROLE_BUFFER_SUPPLY)
            map_add(check->scratch, &claims,
                    str_of(key_of(check, terminal, terminal_qualifier(terminal), terminal->entry)),
                    terminal);
    FOR_EACH (const Terminal, terminal, terminals) {
        if (terminal->type->role == ROLE_BUFFER_SUPPLY)
            check_buffer_supply(check, component, &claims, terminal);
        if (terminal->type->role != ROLE_RAIL)
            continue;
        const Pin *pin = str_is(terminal->qualifier, "pin_name")
                             ? map_get(&component->pin_named, terminal->entry)
                             : NULL;
        const Bus *bus = str_is(terminal->qualifier, "bus_label")
                             ? map_get(&component->bus_named, terminal->entry)
                             : NULL;
        const Row *pad = str_is(terminal->qualifier, "pad_name")
                             ? map_get(&component->pad_named, terminal->entry)
                             : NULL;
        if (pin || pad) {
            check_overlap(
                check, &claims, terminal,
                key_of(check, terminal, "signal_name", pin ? pin_signal(pin) : row_word(pad, 1)));
            check_overlap(check, &claims, terminal,
                          key_of(check, terminal, "bus_label",
                                 pin ? pin_bus_label(pin) : row_word(pad, pad->count - 1)));
        } else if (bus) {
            check_overlap(check, &claims, terminal,
                          key_of(check, terminal, "signal_name", bus->signal));
        }
    }
}

/* A signal or rail runs from pin to buffer in one model, or meets another model at the pad. */
typedef struct {
    const Terminal *whole, *to_pad;
} Route;

static void check_routes(Check *check, Map *routes, TerminalList terminals, const Block *group) {
    unsigned used = 0;
    FOR_EACH (const Terminal, terminal, terminals)
        used |= terminal->type->role == ROLE_GROUND ? 0 : 1U << terminal->type->interface;
    bool is_whole = used == (1U << AT_PIN | 1U << AT_BUFFER);
    if (!is_whole && (used == 1U << AT_PAD || !(used >> AT_PAD & 1U)))
        return;
    Map ends = {0};
    FOR_EACH (const Terminal, terminal, terminals) {
        if (terminal->type->role != ROLE_SIGNAL && terminal->type->role != ROLE_RAIL)
            continue;
        Str key = str_of(arena_format(check->scratch, "%s %s", terminal_qualifier(terminal),
                                      PLAIN(terminal->entry)));
        /* A rail that appears at only one interface is a reference, not a path. */
        if (set_add(check->scratch, &ends, key))
            continue;
        Route *route = GET_OR_NEW(check->scratch, routes, key, Route);
        *(is_whole ? &route->whole : &route->to_pad) = terminal;
        if (route->whole && route->to_pad)
            add_related(
                check,
                shares(report(check, &claimed_twice, terminal->entry,
                              "in the group %s, %s runs from pin to buffer in one model, and "
                              "to the pad in another",
                              QUOTED(block_name(group)), QUOTED(terminal->entry)),
                       datum_terminals(terminal)),
                (is_whole ? route->to_pad : route->whole)->row->text, "the other");
    }
}

static void check_group(Check *check, const Component *component, const Block *group) {
    BlockList models = models_of_group(check, group);
    Map victims = {0};
    Map routes = {0};
    Map at[INTERFACE_COUNT] = {0};
    for (size_t i = 0; component->pins_known && i < models.count; i++) {
        TerminalList terminals = terminals_of(check->scratch, models.items[i]);
        FOR_EACH (const Terminal, terminal, terminals) {
            if (terminal->type->role == ROLE_GROUND || !resolve(check, component, terminal) ||
                terminal->type->role != ROLE_SIGNAL)
                continue;
            check_victim(check, &victims, terminal, group);
            map_add(check->scratch, &at[terminal->type->interface], terminal->entry, terminal);
        }
        check_rails(check, component, terminals);
        check_routes(check, &routes, terminals, group);
    }
    FOR_EACH (const MapEntry, pad, at[AT_PAD].entries) {
        if (group->cut_off || (map_get(&at[AT_PIN], pad->key) && map_get(&at[AT_BUFFER], pad->key)))
            continue;
        Finding *finding =
            report(check, &gap, block_name(group),
                   "in this group, no model joins the pad of pin %s to its %s", QUOTED(pad->key),
                   map_get(&at[AT_PIN], pad->key) ? "buffer" : "pin");
        add_related(check, shares(finding, (Datum){group, DATUM_INTERCONNECT_GAP, NO_STR}),
                    pad->key, "the pad's terminal");
    }
}

static void check_component(Check *check, const Component *component) {
    FOR_EACH_CHILD (group, component->block, KW_INTERCONNECT_GROUP)
        check_group(check, component, group);
}

static void check_use(Check *check) {
    KeywordId keyword = check->ast->kind == FILE_EMD ? KW_EMD_SET : KW_INTERCONNECT_SET;
    const Map *sets = &check->document->block_named[keyword];
    if (!sets->entries.count || check->ast->kind == FILE_IMS || check->ast->lost_definitions)
        return;
    Map used = {0};
    FOR_EACH (Block *const, block, check->ast->blocks)
        if ((*block)->keyword == KW_INTERCONNECT_GROUP || (*block)->keyword == KW_EMD_GROUP)
            FOR_EACH_ROW (row, *block)
                set_add(check->scratch, &used, row_word(row, 0));
    FOR_EACH (const MapEntry, set, sets->entries)
        if (!map_get(&used, set->key))
            report(check, &unused_set, block_name(set->value), "no group uses the set %s",
                   QUOTED(set->key));
}

const RuleSet interconnect_group_rules = {
    RULES(&unknown_set, &unconnected, &claimed_twice, &gap, &unused_set),
    .component = check_component, .file = check_use};
