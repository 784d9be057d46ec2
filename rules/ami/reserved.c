/* Checks each reserved parameter against its row in the table of reserved parameters. */
#include "rules/ami/ami.h"
#include "rules/reference.h"
#include "rules/shared/wording.h"

#include <string.h>

RULE(unknown, 9350, "ami/unknown-reserved", ERROR,
     "A name is not a reserved parameter of this AMI version",
     "Reserved_Parameters holds only the names that IBIS defines, each from its first version "
     "(section 10.4). AMI_Version selects the version; without it the version is 5.0.",
     .ibischk = "E4624 E4669", .effect = EFFECT_REFUSAL);
RULE(definition, 9351, "ami/reserved-definition", ERROR,
     "A reserved parameter has a Usage, Type, format or value that IBIS does not allow it",
     "Sections 10.4 to 10.10 define these for each parameter. A jitter Table has a whole row "
     "number, a time and a probability. It is a warning for a value that is legal but has no "
     "meaning, such as negative jitter, and for the names of IBIS 8.0.",
     .ibischk = "E4627 E4638 E4663 E4672 E4677 E4678 E4692 E4720 E4724 E4725",
     .effect = EFFECT_REFUSAL);
RULE(port_count, 9355, "ami/touchstone-ports", ERROR,
     "Ts4file does not name a 4-port Touchstone file",
     "It replaces the analogue model of a differential buffer, which has two ports on each side "
     "(section 10.10).",
     .ibischk = "E4722", .effect = EFFECT_REFUSAL);

RULE(misplaced, 9357, "ami/reserved-as-specific", ERROR,
     "A reserved parameter appears in Model_Specific",
     "Tools look for it only in Reserved_Parameters (section 10.4), so here it has no effect. A "
     "file of a version before the name was reserved may use it freely.",
     .ibischk = "E4709", .effect = EFFECT_RESULTS);

enum { TS4_PORTS = 4 };
static const double PROBABILITY_TOLERANCE = 0.01;

static bool is_retired(const Check *check, Str name) {
    return str_is_exactly(name, "Use_Init_Output") && check->ast->version > FIRST_AMI_VERSION &&
           check->ast->version_declared;
}

bool ami_check_reserved_name(Check *check, Str name) {
    const AmiReserved *facts = ami_reserved_named(name);
    int version = check->ast->version;
    if (!facts) {
        Finding *finding =
            report(check, &unknown, name, "%s is not a reserved parameter", QUOTED(name));
        set_ibischk(finding, "E4624");
        add_help(finding, "a model's own parameters go in Model_Specific");
        suggest(finding, ami_reserved_resembling(name));
    } else if (facts->since > version) {
        set_ibischk(
            shares(report(check, &unknown, name, "%s needs AMI_Version %s, but this file is of %s",
                          facts->name, VERSION(facts->since), VERSION(version)),
                   (Datum){NULL, DATUM_VERSION, NO_STR}),
            "E4669");
    } else if (is_retired(check, name)) {
        report(check, &unknown, name, "Use_Init_Output was retired in AMI 5.1");
    }
    return facts != NULL;
}

void ami_check_specific_name(Check *check, Str name) {
    const AmiReserved *facts = ami_reserved_named(name);
    if (facts && facts->since <= check->ast->version && !is_retired(check, name))
        add_help(report(check, &misplaced, name,
                        "%s is a reserved parameter, but appears in Model_Specific", facts->name),
                 "move it to Reserved_Parameters, or rename it if it means something else");
}

/* Completes a finding and returns false. For a parameter of IBIS 8.0 the finding is only a warning,
 * because we know that version only from secondary sources. */
static bool fail(Finding *finding, const AmiReserved *facts, const char *ibischk) {
    set_ibischk(shares(finding, (Datum){facts, DATUM_DEFINITION, NO_STR}), ibischk);
    if (facts->since >= 80)
        warn(finding);
    return false;
}

static bool is_permutation(Str digits) {
    return digits.length == 4 && str_has(digits, '0') && str_has(digits, '1') &&
           str_has(digits, '2') && str_has(digits, '3');
}

static bool is_above_one(Str value) {
    return !(number_of(value) <= 1);
}

static bool is_list_of_numbers(Str words) {
    Str word = str_next_word(&words);
    while (is_known(number_of(word)) && !number_suffix(word).length && str_trim(words).length)
        word = str_next_word(&words);
    return is_known(number_of(word)) && !number_suffix(word).length;
}

/* The parameters whose values have a special form. */
static const struct {
    const char *name;
    bool (*fits)(Str value);
    const char *form;
} value_forms[] = {
    {"PAM4_Mapping", is_permutation, "the digits 0123 in some order"},
    {"Modulation_Levels", is_above_one, "2 or more"},
    {"PAM_Thresholds", is_list_of_numbers, "plain numbers with blanks between them"},
    {"PAM_Offsets", is_list_of_numbers, "plain numbers with blanks between them"},
};

static const char *number_of_bad_value(const AmiReserved *facts) {
    static const struct {
        const char *names, *ibischk;
    } numbers[] = {
        {"AMI_Version", "E4638"},
        {"Repeater_Type", "E4672"},
        {"Modulation PAM4_Mapping BCI_State Rx_Use_Clock_Input BCI_Training_Mode", "E4692"},
        {"Modulation_Levels", "E4724"},
        {"PAM_Thresholds", "E4725"},
    };
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (is_listed_exactly(numbers[i].names, str_of(facts->name)))
            return numbers[i].ibischk;
    return NULL;
}

static bool check_value(Check *check, const AmiReserved *facts, const AmiNode *node) {
    Str value = ami_value(node);
    const char *allowed = NULL;
    for (size_t i = 0; i < COUNT_OF(value_forms); i++)
        if (strcmp(facts->name, value_forms[i].name) == 0 && !value_forms[i].fits(value))
            allowed = value_forms[i].form;
    if (facts->values && !is_listed_exactly(facts->values, value))
        allowed = arena_format(check->scratch, "%s", CHOICES(facts->values));
    if (allowed)
        return fail(report(check, &definition, node->text, "%s cannot be %s; it must be %s",
                           facts->name, PLAIN(node->text), allowed),
                    facts, number_of_bad_value(facts));
    if ((facts->sign == NOT_NEGATIVE && number_of(value) < 0) ||
        (facts->sign == POSITIVE && number_of(value) <= 0))
        return !warn(report(check, &definition, node->text, "%s cannot be %s; it must be %s",
                            facts->name, PLAIN(node->text),
                            facts->sign == POSITIVE ? "above zero" : "zero or more"));
    return true;
}

static bool check_allowed_values(Check *check, const AmiParameter *parameter,
                                 const AmiReserved *facts) {
    bool is_enumerated = parameter->format == FORMAT_LIST || parameter->format == FORMAT_CORNER;
    bool are_allowed = true;
    for (size_t i = 0; i == 0 || (is_enumerated && ami_operand(parameter, i)); i++) {
        const AmiNode *node = is_enumerated ? ami_operand(parameter, i) : ami_default(parameter);
        if (node && node->kind != AMI_BRANCH)
            are_allowed &= check_value(check, facts, node);
    }
    return are_allowed;
}

/* Checks the Lists that must offer every allowed value: BCI_State, and BCI_Training_Mode if it
 * offers Both. */
static void check_complete_list(Check *check, const AmiParameter *parameter,
                                const AmiReserved *facts) {
    bool is_state = str_is_exactly(parameter->name, "BCI_State");
    if (!is_state &&
        !(str_is_exactly(parameter->name, "BCI_Training_Mode") && ami_offers(parameter, "Both")))
        return;
    for (Str rest = str_of(facts->values); rest.length;) {
        const char *value = arena_string(check->scratch, str_next_part(&rest, ' '));
        if (ami_offers(parameter, value))
            continue;
        Finding *finding = report(check, &definition, parameter->name, "%s %sdoes not offer %s",
                                  facts->name, is_state ? "" : "offers Both, but ", value);
        set_ibischk(finding, "E4720");
        if (is_state)
            warn(finding);
        return;
    }
}

static bool has_distribution_types(const AmiParameter *parameter) {
    const AmiNode *types = ami_child(parameter->node, "Type");
    return !ami_item(types, 2) || (str_is_exactly(parameter->type, "Integer") &&
                                   is_listed_exactly("Float UI", ami_value(ami_item(types, 2))) &&
                                   str_is_exactly(ami_value(ami_item(types, 3)), "Float"));
}

static void check_distribution(Check *check, const AmiParameter *parameter) {
    enum { ROW_NUMBER, TIME, PROBABILITY, COLUMNS };
    double total = 0;
    for (size_t i = 0; ami_operand(parameter, i); i++) {
        const AmiNode *row = ami_operand(parameter, i);
        if (str_is_exactly(ami_name(row), "Labels"))
            continue;
        if (row->items.count != COLUMNS || !has_distribution_types(parameter)) {
            set_ibischk(
                report(
                    check, &definition, parameter->name,
                    "the rows of %s are an Integer, a time as Float or UI, and a Float probability",
                    PLAIN(parameter->name)),
                has_distribution_types(parameter) ? NULL : "E4663");
            return;
        }
        if (!is_whole(ami_number(ami_item(row, ROW_NUMBER))))
            shares(warn(report(check, &definition, ami_name(row), "the row number %s is not whole",
                               PLAIN(ami_name(row)))),
                   (Datum){parameter->node, DATUM_ROW_NUMBERS, NO_STR});
        total += ami_number(ami_item(row, PROBABILITY));
    }
    /* The model fills in the table of an Out or Dep parameter at run time. */
    bool is_template = is_listed_exactly("Out Dep", parameter->usage);
    if (!is_template && !(fabs(total - 1) <= PROBABILITY_TOLERANCE))
        warn(report(check, &definition, parameter->name,
                    "the probabilities of %s add up to %g, not 1", PLAIN(parameter->name), total));
}

/* Checks a Table of names: Supporting_Files or Special_Param_Names. */
static void check_names(Check *check, const AmiParameter *parameter) {
    for (size_t i = 0; ami_operand(parameter, i); i++) {
        const AmiNode *row = ami_operand(parameter, i);
        const AmiNode *entry = ami_item(row, 0);
        bool is_file = str_is_exactly(parameter->name, "Supporting_Files");
        if (!entry || str_is_exactly(entry->text, "Labels"))
            continue;
        if (row->items.count > 1 || entry->kind != AMI_STRING) {
            set_ibischk(shares(report(check, &definition, entry->text,
                                      "each row of %s is one string", PLAIN(parameter->name)),
                               (Datum){parameter->node, DATUM_ROWS, NO_STR}),
                        is_file && row->items.count > 1 ? "E4677" : NULL);
            continue;
        }
        if (is_file && str_ends_with(ami_value(entry), "/"))
            set_ibischk(report(check, &definition, entry->text,
                               "a name in Supporting_Files must not end with '/'"),
                        NULL);
        else if (is_file)
            follow_path(check, ami_value(entry),
                        (Wanted){.what = "supporting file",
                                 .ibischk = "E4679",
                                 .may_be_folder = true,
                                 .may_be_placeholder = true});
    }
}

static void check_touchstone(Check *check, const AmiNode *value) {
    size_t ports = value ? follow_touchstone(check, ami_value(value)) : 0;
    if (ports && ports != TS4_PORTS)
        report(check, &port_count, ami_value(value), "%s has %zu ports, not 4",
               QUOTED(ami_value(value)), ports);
}

static void check_touchstones(Check *check, const AmiParameter *parameter) {
    Map seen = {0};
    if (!parameter->format_leaf)
        check_touchstone(check, ami_default(parameter));
    for (size_t i = 0; ami_operand(parameter, i); i++)
        if (set_add(check->scratch, &seen, ami_operand(parameter, i)->text))
            check_touchstone(check, ami_operand(parameter, i));
}

static bool check_descriptors(Check *check, const AmiParameter *parameter,
                              const AmiReserved *facts) {
    const char *usages = ami_usages_of(facts, check->ast->version);
    const char *format =
        ami_formats[parameter->format == FORMAT_NONE ? FORMAT_VALUE : parameter->format].name;
    bool has_mixed_columns =
        parameter->format == FORMAT_TABLE && ami_item(ami_child(parameter->node, "Type"), 2);
    bool fits = true;
    if (parameter->type.length && !has_mixed_columns &&
        !is_listed_exactly(facts->types, parameter->type))
        fits = fail(report(check, &definition, parameter->type, "%s must have the Type %s, not %s",
                           facts->name, CHOICES(facts->types), PLAIN(parameter->type)),
                    facts, "E4627");
    if (parameter->usage.length && !is_listed_exactly(usages, parameter->usage))
        fits =
            fail(report(check, &definition, parameter->usage, "%s must have the Usage %s, not %s",
                        facts->name, CHOICES(usages), PLAIN(parameter->usage)),
                 facts, "E4627");
    if (!is_listed_exactly(facts->formats, str_of(format)))
        fits = fail(
            report(check, &definition, parameter->name, "%s must have the format %s, not %s",
                   facts->name, CHOICES(facts->formats), format),
            facts,
            parameter->format == FORMAT_NONE || parameter->format == FORMAT_TABLE ? NULL : "E4627");
    return fits;
}

void ami_check_reserved(Check *check, const AmiParameter *parameter) {
    const AmiReserved *facts = ami_reserved_named(parameter->name);
    if (!check_descriptors(check, parameter, facts) ||
        !check_allowed_values(check, parameter, facts))
        return;
    check_complete_list(check, parameter, facts);
    ami_check_sizes(check, parameter, facts);
    if (parameter->format == FORMAT_TABLE && is_listed_exactly(facts->formats, str_of("Gaussian")))
        check_distribution(check, parameter);
    else if (parameter->format == FORMAT_TABLE)
        check_names(check, parameter);
    else if (str_is_exactly(parameter->name, "Ts4file") && !str_is_exactly(parameter->usage, "Dep"))
        check_touchstones(check, parameter);
}

const RuleSet ami_reserved_rules = {.rules = RULES(&unknown, &definition, &port_count, &misplaced)};
