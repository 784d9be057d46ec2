/* Checks the file and the terminals of one [Interconnect Model], [EMD Model] or [C Comp Model]. */
#include "rules/ibischk.h"
#include "rules/interconnect/group.h"
#include "rules/reference.h"
#include "rules/syntax/faults.h"
#include "rules/syntax/names.h"

RULE(source, 9370, "interconnect/source", ERROR,
     "A model does not name exactly one file, or its options do not suit that file",
     "A model needs either File_IBIS-ISS or File_TS (section 11.2). 'Param name Value v' is only "
     "for File_IBIS-ISS. Unused_port_termination is only for File_TS: it is required if a port has "
     "no terminal line, and illegal otherwise. [C Comp Model] needs a line for every port. A Param "
     "is a string or a number, as in the subcircuit.",
     .ibischk = "E6070 E6077 E6442 E6454 E6805 E6829", .effect = EFFECT_REFUSAL);
RULE(bad_terminal, 9371, "interconnect/terminal", ERROR,
     "A terminal line is malformed, repeated or missing",
     "Numbers run from 1 to Number_of_terminals, each at most once (section 11.2). A subcircuit "
     "needs a line for each. With a Touchstone file, the last terminal is the reference of all "
     "ports. It is required, and must be a rail or A_gnd. No other terminal may be A_gnd.",
     .ibischk = "E6025 E6045 E6072 E6425 E6439 E6820 E6837", .effect = EFFECT_REFUSAL);
RULE(wrong_count, 9372, "interconnect/terminal-count", ERROR,
     "Number_of_terminals does not fit the file",
     "Number_of_terminals must equal the subcircuit's number of terminals (BUG214), or the "
     "Touchstone file's number of ports plus one (BUG215; section 11.2). No terminal of the "
     "subcircuit may be a ground name such as 0 or GND.",
     .ibischk = "E6081 E6428 E6827", .effect = EFFECT_REFUSAL);
RULE(interfaces, 9373, "interconnect/interfaces", ERROR,
     "A signal does not run between exactly two interfaces",
     "An interconnect model joins at most two of pin, pad and buffer, and each of its signal pins "
     "has one terminal at each (section 11.2).",
     .ibischk = "E6041", .effect = EFFECT_REFUSAL);
RULE(unused_ports, 9374, "interconnect/unused-ports", NOTE,
     "Some Touchstone ports have no terminal line",
     "These ports are terminated as Unused_port_termination says (section 11.2).",
     .ibischk = "C6071", .effect = EFFECT_RESULTS);
RULE(doubtful, 9375, "interconnect/doubtful", WARNING,
     "A model has no victim, or sets a parameter that its subcircuit lacks",
     "If every signal is Aggressor_Only, none can be simulated. A signal must be Aggressor_Only at "
     "both ends or at neither (section 11.2). A Param that the subcircuit does not declare in that "
     "spelling has no effect.",
     .effect = EFFECT_RESULTS);

typedef struct {
    const Block *block;
    const Row *netlist, *touchstone;
    const Row *declared;                  /* Number_of_terminals */
    LIST(const Subcircuit *) subcircuits; /* the different subcircuits of the corners */
    double count;                         /* terminal count; NaN if unknown or contradicted */
    Map numbers;                          /* terminal number -> its row */
    Map types;
    bool lines_are_valid;
} Network;

static const Row *either(const Block *block, ParameterId one, ParameterId other) {
    return block_parameter(block, one) ? block_parameter(block, one)
                                       : block_parameter(block, other);
}

/* In [C Comp Model] a corner's name comes before the netlist. */
static size_t file_field(const Row *row) {
    return row->parameter == P_C_COMP_FILE_ISS;
}

static void check_subcircuit_line(Check *check, const Network *network,
                                  const Subcircuit *subcircuit, Str name) {
    const struct {
        bool applies;
        Refusal refusal;
        KeywordId numbered_in; /* ibischk's number is confirmed only for this kind of model */
    } forms[] = {{subcircuit->is_indented, REFUSED_INDENTED_SUBCIRCUIT, KW_INTERCONNECT_MODEL},
                 {subcircuit->has_params_word, REFUSED_PARAMS_WORD, KW_EMD_MODEL},
                 {subcircuit->has_commas, REFUSED_COMMAS, KW_EMD_MODEL}};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (!forms[i].applies)
            continue;
        Finding *finding = report_ibischk_refusal(check, name, forms[i].refusal);
        if (forms[i].numbered_in != network->block->keyword)
            set_ibischk(finding, NULL);
        shares(finding, (Datum){subcircuit, DATUM_SUBCIRCUIT_FORM, NO_STR});
    }
}

/* Returns false if the subcircuit that a row names does not have the declared number of
 * terminals. */
static bool check_subcircuit(Check *check, Network *network, const Row *row) {
    Str name = row_word(row, row->count - 1);
    const Subcircuit *subcircuit = follow_subcircuit(check, row_word(row, file_field(row)), name,
                                                     (Wanted){.what = "IBIS-ISS file"});
    if (!subcircuit)
        return true;
    bool is_new = true;
    FOR_EACH (const Subcircuit *const, known, network->subcircuits)
        is_new &= *known != subcircuit;
    if (is_new)
        *LIST_ADD(check->scratch, network->subcircuits) = subcircuit;
    check_subcircuit_line(check, network, subcircuit, name);
    FOR_EACH (const Str, terminal, subcircuit->terminals)
        if (word_index("0 GND !GND GND! GROUND", *terminal) >= 0)
            set_ibischk(report(check, &wrong_count, name,
                               "the subcircuit %s has the ground name %s as a terminal",
                               QUOTED(name), QUOTED(*terminal)),
                        NULL);
    if (!is_known(network->count) || network->count == (double)subcircuit->terminals.count)
        return true;
    set_ibischk(shares(report(check, &wrong_count,
                              row == network->netlist ? row_word(network->declared, 0) : name,
                              "Number_of_terminals is %g, but the subcircuit %s has %zu",
                              network->count, QUOTED(name), subcircuit->terminals.count),
                       (Datum){network->block, DATUM_TERMINAL_COUNT, NO_STR}),
                NUMBER_FOR(network->block->keyword, [KW_C_COMP_MODEL] = "E6827"));
    return false;
}

/* Returns false, and reports at `at`, if the ports of a Touchstone file do not fit the declared
 * number of terminals. */
static bool check_ports(Check *check, const Network *network, Str file, Str at) {
    size_t ports = follow_touchstone(check, file);
    if (!ports || !is_known(network->count) || network->count == (double)ports + 1)
        return true;
    set_ibischk(
        shares(report(check, &wrong_count, at,
                      "Number_of_terminals is %g, but %s has %zu ports, which with their reference "
                      "make %zu",
                      network->count, PLAIN(file), ports, ports + 1),
               (Datum){network->block, DATUM_TERMINAL_COUNT, NO_STR}),
        NUMBER_FOR(
            network->block->keyword, [KW_INTERCONNECT_MODEL] = "E6081", [KW_EMD_MODEL] = "E6428"));
    return false;
}

/* Checks the files that a [C Comp Model] names for its corners. */
static void check_corner_files(Check *check, Network *network) {
    unsigned seen = 0;
    FOR_EACH_ROW (row, network->block) {
        for (size_t i = 1; row->parameter == P_C_COMP_FILE_TS && !row->damaged && i < row->count;
             i++)
            if (!str_is(row_word(row, i), "NA"))
                check_ports(check, network, row_word(row, i), row_word(row, i));
        if (row->parameter == P_C_COMP_FILE_TS && !row->damaged && row->count < CORNER_COUNT)
            set_ibischk(report(check, &source, row->text,
                               "File_TS names a file for typ, min and max; the last two may be NA"),
                        "E6805");
        if (row->parameter != P_C_COMP_FILE_ISS)
            continue;
        int corner = word_index(corner_words, row_word(row, 0));
        check_spelling(check, row_word(row, 0), corner_words);
        if (!row->damaged && (corner < 0 || seen >> corner & 1U))
            set_ibischk(
                report(check, &source, row_word(row, 0),
                       corner < 0 ? "%s is not Typ, Min or Max" : "the corner %s has a second line",
                       QUOTED(row_word(row, 0))),
                NULL);
        else if (!row->damaged && row != network->netlist)
            check_subcircuit(check, network, row);
        seen |= 1U << (corner < 0 ? TYP : corner);
    }
    if (seen && !(seen >> TYP & 1U))
        set_ibischk(
            report(check, &source, network->netlist->text, "File_IBIS-ISS has no line for Typ"),
            NULL);
}

static void check_source(Check *check, Network *network) {
    check_corner_files(check, network);
    if (!network->netlist && !network->touchstone && network->block->damaged) {
        network->count = NAN;
    } else if (!network->netlist == !network->touchstone) {
        set_ibischk(report(check, &source, network->block->heading,
                           "[%s] needs exactly one of File_IBIS-ISS and File_TS",
                           keyword_name(network->block->keyword)),
                    NULL);
        network->count = NAN;
    } else if (network->netlist && !network->netlist->damaged) {
        if (!check_subcircuit(check, network, network->netlist))
            network->count = NAN;
    } else if (network->touchstone && !network->touchstone->damaged) {
        if (!check_ports(check, network, row_word(network->touchstone, 0),
                         row_word(network->declared, 0)))
            network->count = NAN;
    }
}

/* The form is "name Value v". [C Comp Model] also allows "name Corner typ min max". */
static bool has_param_form(const Row *row) {
    bool has_corners = str_is(row_word(row, 1), "Corner");
    if (has_corners ? row->count != 2 + CORNER_COUNT
                    : row->count != 3 || !str_is(row_word(row, 1), "Value"))
        return false;
    for (size_t i = 2; i < row->count; i++) {
        Str value = row_word(row, i);
        bool fits =
            row_word(row, 2).start[0] == '"' ? value.start[0] == '"' : is_known(number_of(value));
        if (!fits && !(i > 2 && str_is(value, "NA")))
            return false;
    }
    return true;
}

static void check_param_against_subcircuit(Check *check, const Network *network, const Row *row,
                                           const Subcircuit *subcircuit) {
    Str name = row_word(row, 0);
    SubcircuitParameter own = subcircuit_parameter(subcircuit, name);
    bool is_string = row_word(row, 2).start[0] == '"';
    if (!str_equal(own.name, name))
        suggest(report(check, &doubtful, name, "the subcircuit %s has no parameter %s",
                       QUOTED(subcircuit->name), QUOTED(name)),
                own.name);
    else if (is_string ? is_known(number_of(own.value)) : str_starts_with(own.value, "str("))
        set_ibischk(report(check, &source, row_word(row, 2),
                           "%s is a %s here, but a %s in the subcircuit %s", QUOTED(name),
                           is_string ? "string" : "number", is_string ? "number" : "string",
                           QUOTED(subcircuit->name)),
                    NUMBER_FOR(network->block->keyword, [KW_INTERCONNECT_MODEL] = "E6077",
                               [KW_EMD_MODEL] = "E6454", [KW_C_COMP_MODEL] = "E6829"));
}

static void check_param(Check *check, const Network *network, const Row *row, Map *seen) {
    Str name = row_word(row, 0);
    check_spelling(check, row_word(row, 1), row->parameter == P_PARAM ? "Value" : "");
    if (!network->netlist && network->touchstone)
        set_ibischk(report(check, &source, row->text, "Param goes only with File_IBIS-ISS"), NULL);
    else if (!has_param_form(row))
        set_ibischk(
            report(check, &source, row->text,
                   row->parameter == P_C_COMP_PARAM && str_is(row_word(row, 1), "Corner")
                       ? "Corner takes three numbers or three quoted strings; min and max may be NA"
                       : "write 'Param name Value v', where v is a number or a quoted string"),
            NULL);
    else if (check_unique(check, seen, name, "the Param"))
        FOR_EACH (const Subcircuit *const, subcircuit, network->subcircuits)
            check_param_against_subcircuit(check, network, row, *subcircuit);
}

static Str number_key(Check *check, double number) {
    return str_of(arena_format(check->scratch, "%.0f", number));
}

static bool check_line(Check *check, Network *network, const Row *row) {
    TerminalLine line = terminal_read(check->scratch, network->block, row);
    if (line.problem) {
        report(check, &bad_terminal, line.at, "%s", line.problem);
        return false;
    }
    Terminal terminal = line.terminal;
    check_spelling(check, row_word(row, 1), terminal.type->name);
    check_spelling(check, terminal.qualifier, terminal_qualifiers);
    check_spelling(check, row_word(row, 4), "Aggressor_Only");
    if (network->block->keyword == KW_C_COMP_MODEL &&
        !map_get(&network->numbers, number_key(check, terminal.number)) &&
        !set_add(check->scratch, &network->types, str_of(terminal.type->name))) {
        set_ibischk(report(check, &bad_terminal, row_word(row, 1), "another terminal is already %s",
                           terminal.type->name),
                    NUMBER_FOR(network->block->keyword, [KW_C_COMP_MODEL] = "E6837"));
        return false;
    }
    const Row *first =
        map_add(check->scratch, &network->numbers, number_key(check, terminal.number), row);
    bool is_reference = network->touchstone && terminal.number == network->count;
    if (first) {
        Finding *finding = report(check, &bad_terminal, row_word(row, 0),
                                  "terminal %g has a second line", terminal.number);
        add_related(check, finding, first->text, "the first is here");
        set_ibischk(finding, NUMBER_FOR(network->block->keyword, [KW_INTERCONNECT_MODEL] = "E6025",
                                        [KW_EMD_MODEL] = "E6425", [KW_C_COMP_MODEL] = "E6820"));
    } else if (terminal.number > network->count) {
        report(check, &bad_terminal, row_word(row, 0),
               "terminal %g is beyond Number_of_terminals, which is %g", terminal.number,
               network->count);
    } else if (is_reference && terminal.type->role == ROLE_SIGNAL) {
        report(check, &bad_terminal, row_word(row, 1),
               "the last terminal is the reference of all ports, so it is a rail or A_gnd");
    } else if (network->touchstone && terminal.number < network->count &&
               terminal.type->role == ROLE_GROUND) {
        report(check, &bad_terminal, row_word(row, 1),
               "with Touchstone, only the last terminal can be A_gnd");
    } else {
        return true;
    }
    return false;
}

static void check_termination(Check *check, const Network *network, bool has_gaps) {
    const Row *row = block_parameter(network->block, P_UNUSED_PORTS);
    bool has_resistance = str_is(row_word(row, 0), "Resistance") && number_of(row_word(row, 1)) > 0;
    check_spelling(check, row_word(row, 0), "Open Reference Resistance");
    if (!row && has_gaps)
        set_ibischk(
            report(check, &source, network->block->heading,
                   "some ports have no terminal line, so Unused_port_termination is required"),
            NUMBER_FOR(network->block->keyword, [KW_INTERCONNECT_MODEL] = "E6070",
                       [KW_EMD_MODEL] = "E6442"));
    else if (row && !has_gaps)
        set_ibischk(
            report(
                check, &source, row->text,
                "Unused_port_termination is only for Touchstone ports that have no terminal line"),
            NULL);
    else if (row && !row->damaged && !has_resistance &&
             (row->count != 1 || word_index("Open Reference", row_word(row, 0)) < 0))
        set_ibischk(
            report(
                check, &source, row->text,
                "Unused_port_termination is Open, Reference, or Resistance and a value above zero"),
            NULL);
    else if (has_gaps)
        report(check, &unused_ports, network->block->heading, "%zu of %g terminals have a line",
               network->numbers.entries.count, network->count);
}

static bool check_coverage(Check *check, const Network *network) {
    size_t lines = network->numbers.entries.count;
    bool has_gaps = (double)lines < network->count;
    bool may_leave_ports = network->touchstone && network->block->keyword != KW_C_COMP_MODEL;
    if (network->touchstone && !map_get(&network->numbers, number_key(check, network->count))) {
        set_ibischk(report(check, &bad_terminal, network->declared->text,
                           "terminal %g, the reference of all ports, has no line", network->count),
                    NUMBER_FOR(network->block->keyword, [KW_INTERCONNECT_MODEL] = "E6072"));
    } else if (may_leave_ports ? lines < 2 : has_gaps) {
        size_t first = 1;
        while (map_get(&network->numbers, number_key(check, (double)first)))
            first++;
        Finding *finding = report(check, &bad_terminal, network->declared->text,
                                  "terminal %zu has no line", first);
        set_ibischk(finding, NUMBER_FOR(network->block->keyword, [KW_INTERCONNECT_MODEL] = "E6045",
                                        [KW_EMD_MODEL] = "E6439"));
        add_value(finding, "count", may_leave_ports ? 1 : network->count - (double)lines);
    } else {
        check_termination(check, network, has_gaps);
        return true;
    }
    return false;
}

typedef struct {
    unsigned interfaces; /* one bit per interface */
    bool aggressor_only;
} Signal;

static void check_rail_interfaces(Check *check, const Block *block, TerminalList terminals) {
    const unsigned all_three = (1U << INTERFACE_COUNT) - 1;
    Map places = {0};
    unsigned used = 0;
    FOR_EACH (const Terminal, terminal, terminals)
        used |= terminal->type->role == ROLE_SIGNAL ? 1U << terminal->type->interface : 0;
    FOR_EACH (const Terminal, terminal, terminals) {
        if (terminal->type->role == ROLE_GROUND || terminal->type->role == ROLE_SIGNAL)
            continue;
        bool is_third = used != all_three && (used | 1U << terminal->type->interface) == all_three;
        used |= 1U << terminal->type->interface;
        if (is_third && block->keyword == KW_INTERCONNECT_MODEL)
            set_ibischk(report(check, &interfaces, row_word(terminal->row, 1),
                               "with this terminal the model is at pins, pads and buffers; it may "
                               "join only two"),
                        NULL);
        claim(check, &places, terminal,
              arena_format(check->scratch, "%s %s %s", terminal->type->name,
                           terminal_qualifier(terminal), PLAIN(terminal->entry)));
    }
}

static void check_interfaces(Check *check, const Block *block) {
    TerminalList terminals = terminals_of(check->scratch, block);
    Map signals = {0};
    bool has_victim = false;
    FOR_EACH (const Terminal, terminal, terminals) {
        if (terminal->type->role != ROLE_SIGNAL)
            continue;
        has_victim |= !terminal->aggressor_only;
        Signal *signal = GET_OR_NEW(check->scratch, &signals, terminal->entry, Signal);
        if (signal->interfaces >> terminal->type->interface & 1U) {
            set_ibischk(shares(report(check, &interfaces, terminal->entry,
                                      "pin %s has a second %s terminal", QUOTED(terminal->entry),
                                      terminal->type->name),
                               (Datum){block, DATUM_INTERFACES, NO_STR}),
                        NULL);
            continue;
        }
        if (signal->interfaces && signal->aggressor_only != terminal->aggressor_only &&
            block->keyword == KW_INTERCONNECT_MODEL)
            report(check, &doubtful, terminal->entry,
                   "pin %s is Aggressor_Only at one end, but not at the other",
                   QUOTED(terminal->entry));
        signal->aggressor_only = terminal->aggressor_only;
        signal->interfaces |= 1U << terminal->type->interface;
    }
    if (signals.entries.count && !has_victim)
        report(check, &doubtful, block->heading, "every signal of this model is Aggressor_Only");
    for (size_t i = 0; block->keyword == KW_INTERCONNECT_MODEL && i < signals.entries.count; i++) {
        const Signal *signal = signals.entries.items[i].value;
        unsigned bits = signal->interfaces;
        bool spans_two = (bits & 1U) + (bits >> 1 & 1U) + (bits >> 2) == 2;
        if (!spans_two || bits != ((const Signal *)signals.entries.items[0].value)->interfaces) {
            Str name = signals.entries.items[i].key;
            shares(report(check, &interfaces, name,
                          "pin %s needs one terminal at each of the model's two interfaces",
                          QUOTED(name)),
                   (Datum){block, DATUM_INTERFACES, NO_STR});
        }
    }
    check_rail_interfaces(check, block, terminals);
}

static void check_block(Check *check, const Block *block) {
    if (keywords[block->keyword].body != BODY_TERMINALS || block->cut_off)
        return;
    Network network = {
        .block = block,
        .netlist = either(block, P_FILE_ISS, P_C_COMP_FILE_ISS),
        .touchstone = either(block, P_FILE_TS, P_C_COMP_FILE_TS),
        .declared = block_parameter(block, P_NUMBER_OF_TERMINALS),
        .count = parameter_number(block, P_NUMBER_OF_TERMINALS),
        .lines_are_valid = !block->damaged,
    };
    check_source(check, &network);
    Map params = {0};
    FOR_EACH_ROW (row, block) {
        if (!row->parameter)
            network.lines_are_valid &= check_line(check, &network, row);
        else if ((row->parameter == P_PARAM || row->parameter == P_C_COMP_PARAM) && !row->damaged)
            check_param(check, &network, row, &params);
    }
    if (network.lines_are_valid && (!is_known(network.count) || check_coverage(check, &network)) &&
        block->keyword != KW_C_COMP_MODEL)
        check_interfaces(check, block);
}

const RuleSet interconnect_network_rules = {
    RULES(&source, &bad_terminal, &wrong_count, &interfaces, &unused_ports, &doubtful),
    .block = check_block};
