/* Reports forms that IBIS allows but ibischk 7.2.1 refuses. Each case is confirmed by a report from
 * ibischk. */
#include "rules/ibischk.h"

#include "checker/engine/finding_extras.h"

RULE(model_type, 9460, "ibischk/model-type", WARNING,
     "ibischk refuses this Model_type under IBIS 7.2",
     "IBIS allows Series, Series_switch, 3-state_ECL and the *_diff types in every version since "
     "they were introduced. ibischk 7.2.1 fails them under [IBIS Ver] 7.2, and accepts them under "
     "7.1. It is reported once for a file.",
     .ibischk = "E0158", .file_wide = true, .effect = EFFECT_REFUSAL);
RULE(order, 9461, "ibischk/order", WARNING, "ibischk needs another order here",
     "IBIS sets no order for these keywords or subparameters, but ibischk 7.2.1 reads a file in "
     "one pass, and fails it or drops the value.",
     .effect = EFFECT_REFUSAL);
RULE(reserved_case, 9462, "ibischk/letter-case", WARNING,
     "ibischk needs a different letter case than IBIS does",
     "Reserved words ignore case (section 3.2), but ibischk 7.2.1 fails any other spelling of "
     "CIRCUITCALL. It also wants Digital_Analog where section 12 has Digital_analog.",
     .repairs = REPAIR_SPELLING, .effect = EFFECT_REFUSAL);
RULE(label, 9463, "ibischk/label-without-row", WARNING,
     "ibischk needs a supply pin's row for each label that a buffer uses",
     "From IBIS 7.0 a label may be defined by [Bus Label], by [Die Supply Pads] or by a signal "
     "name alone (section 5). ibischk 7.2.1 fails the file unless [Pin Mapping] also has that "
     "label in the row of a POWER or GND pin.",
     .ibischk = "E0716 E0720", .effect = EFFECT_REFUSAL);
RULE(open_port, 9464, "ibischk/unmapped-port", WARNING,
     "ibischk needs a Port_map for each analogue port",
     "IBIS lets a call leave out the ports that it does not connect (section 6.3). ibischk 7.2.1 "
     "fails the file if such a port is not connected to a converter either.",
     .ibischk = "E1817", .effect = EFFECT_REFUSAL);

RULE(refused, 9465, "ibischk/refused", WARNING, "ibischk refuses something that IBIS allows",
     "No text of IBIS that is known to us forbids the form, but ibischk 7.2.1 fails the file. The "
     "finding gives a form that both accept.",
     .ibischk = "E1503 E1840 E1841 E1925 E2335 E3901 E4710 E6079 E6452 E6457 E6725 E6912",
     .effect = EFFECT_REFUSAL);

static const struct {
    const char *what, *help, *ibischk;
} refusals[] = {
    [REFUSED_DIFF_WAVEFORM] = {"a Diff waveform in Single_ended data", "remove this waveform",
                               "E2335"},
    [REFUSED_FIRST_SERIES_PIN] = {"a series pin that is not CIRCUITCALL",
                                  "give this pin the model name CIRCUITCALL", "E1840"},
    [REFUSED_SECOND_SERIES_PIN] = {"a series pin that is not CIRCUITCALL",
                                   "give this pin the model name CIRCUITCALL", "E1841"},
    [REFUSED_ROW_ORDER] = {"a waveform against a table whose rows are out of order",
                           "sort the rows by voltage", "E1503"},
    [REFUSED_ABSENT_CORNER] =
        {"a waveform's corner for which a driver table has only NA",
         "give the table this corner, or write NA in this column of the waveforms", "E1503"},
    [REFUSED_LONG_STEM] = {"a file name of over 60 characters before its extension",
                           "shorten the name", "E1925"},
    [REFUSED_TWO_LABELS] = {"a [PDN Domain] with two Bus_label lines",
                            "name one of the two rails by its Signal_name", "E6912"},
    [REFUSED_BLANK_IN_PART] = {"a part whose component name has a blank",
                               "use underscores, here and in the part's file", "E6725"},
    [REFUSED_VOLTAGE_WITHOUT_CORNERS] = {"a rail without min and max", "give all three voltages",
                                         "E3901"},
    [REFUSED_DOT_IN_RAIL] = {"a rail whose name has a dot",
                             "it reads the part before the dot as a designator; write 1V1 for 1.1V",
                             NULL},
    [REFUSED_TRAINING_WITHOUT_INTERVALS] =
        {"BCI_Protocol without BCI_Message_Interval_UI and BCI_Training_UI",
         "only a receiver has these two, so ibischk accepts link training only in a receiver's "
         "file",
         "E4710"},
    [REFUSED_INDENTED_SUBCIRCUIT] = {"a .subckt line that is indented", "start it in column 1",
                                     "E6079"},
    [REFUSED_PARAMS_WORD] = {"a .subckt line with 'params:'", "remove that word", "E6452"},
    [REFUSED_COMMAS] = {"a .subckt line with commas between its terminals",
                        "separate them by blanks", "E6452"},
    [REFUSED_CARRIAGE_RETURNS] = {"a Touchstone file whose lines end in CR alone",
                                  "save it with LF or CR LF", "E6457"},
};

Finding *report_ibischk_refusal(Check *check, Str at, Refusal refusal) {
    Finding *finding = report(check, &refused, at, "ibischk fails %s, though IBIS allows it",
                              refusals[refusal].what);
    add_help(finding, "%s", refusals[refusal].help);
    set_ibischk(finding, refusals[refusal].ibischk);
    return finding;
}

Finding *report_ibischk_order(Check *check, Str at, const char *first, const char *second) {
    Finding *finding = report(check, &order, at, "ibischk needs %s before %s", first, second);
    add_help(finding, "IBIS allows either order; move it up, and both accept the file");
    return finding;
}

Finding *report_ibischk_label(Check *check, Str at, bool is_ground) {
    Finding *finding =
        report(check, &label, at,
               "no supply pin has %s in [Pin Mapping], so ibischk fails the file", QUOTED(at));
    add_help(finding, "give a %s pin of that rail a row with this label",
             is_ground ? "GND" : "POWER");
    set_ibischk(finding, is_ground ? "E0716" : "E0720");
    return finding;
}

Finding *report_ibischk_port(Check *check, const Block *call, Str port) {
    Finding *finding =
        report(check, &open_port, block_name(call),
               "this call leaves the port %s open, so ibischk fails the file", QUOTED(port));
    add_help(finding, "map it to a pin, or to a node that another port uses");
    set_subject(finding, port);
    return finding;
}

static void check_types(Check *check) {
    enum { AFFECTED_VERSION = 72 };
    if (check->ast->version != AFFECTED_VERSION || !check->ast->version_declared)
        return;
    FOR_EACH (const Model, model, check->document->models) {
        bool is_refused = model_is(model, TYPE_SERIES | TYPE_DIFFERENTIAL) ||
                          (model->type && str_is(str_of(model->type->name), "3-state_ECL"));
        if (!is_refused)
            continue;
        add_help(report(check, &model_type, parameter_word(model->block, P_MODEL_TYPE),
                        "ibischk 7.2.1 fails the type %s under [IBIS Ver] 7.2", model->type->name),
                 "the file is legal; declare 7.1 if it uses nothing newer, and both accept it");
        return;
    }
}

static void check_component(Check *check, const Component *component) {
    Str domain = parameter_word(block_child(component->block, KW_EMI_COMPONENT), P_EMI_DOMAIN);
    if (str_is_exactly(domain, "Digital_analog"))
        set_replacement(report(check, &reserved_case, domain,
                               "ibischk fails %s; write Digital_Analog", QUOTED(domain)),
                        "Digital_Analog");
    FOR_EACH (const Pin, pin, component->pins) {
        Str name = pin->kind == PIN_CIRCUITCALL ? row_word(pin->row, PIN_MODEL_NAME) : NO_STR;
        if (name.length && !str_is_exactly(name, "CIRCUITCALL"))
            set_replacement(report(check, &reserved_case, name,
                                   "ibischk fails %s; write CIRCUITCALL", QUOTED(name)),
                            "CIRCUITCALL");
    }
}

const RuleSet ibischk_rules = {
    RULES(&model_type, &order, &reserved_case, &label, &open_port, &refused), .file = check_types,
    .component = check_component};
