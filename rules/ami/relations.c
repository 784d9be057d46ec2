/* Checks the reserved parameters of a file against each other. */
#include "rules/ami/ami.h"
#include "rules/ibischk.h"
#include "rules/shared/wording.h"

RULE(missing, 9352, "ami/missing-reserved", ERROR,
     "A required reserved parameter is missing or False",
     "Init_Returns_Impulse and GetWave_Exists are always required, and one of them is True "
     "(section 10.4). A PAM4 receiver needs its outer thresholds (10.7), a receiver with "
     "BCI_Protocol needs its two intervals (10.9), and Usage Dep needs Resolve_Exists.",
     .ibischk = "E4625 E4697 E4710", .effect = EFFECT_REFUSAL);
RULE(dependency, 9353, "ami/dependency", ERROR,
     "A reserved parameter needs another, or excludes it",
     "For example, Tx_V goes with Ts4file (section 10.10), BCI_ID with BCI_Protocol (10.9), and a "
     "Retimer with AMI_GetWave (10.8). A requirement that is new after IBIS 7.0, and that ibischk "
     "does not enforce, is a warning. Tx_Sj without its frequency is legal but has no effect, and "
     "is a note.",
     .ibischk = "E4673 E4710 E4711 E4712 E4713 E4717 W4698", .effect = EFFECT_REFUSAL);
RULE(both_directions, 9354, "ami/mixed-direction", ERROR,
     "One file has parameters for a transmitter and for a receiver",
     "An .ami file describes one direction (section 10.12).", .ibischk = "E4690",
     .effect = EFFECT_REFUSAL);
RULE(
    training, 9356, "ami/link-training", NOTE, "Link training is set up so that it cannot run",
    "Link training must start in the state Off or Training, and must last for at least two message "
    "intervals. It runs in AMI_GetWave unless BCI_Training_Mode says otherwise (section 10.9).",
    .effect = EFFECT_RESULTS);

typedef enum { NEEDS, NEEDS_TRUE, EXCLUDES } Relation;

static const struct {
    const char *name, *value; /* a null value matches any value */
    Direction direction;
    Relation relation;
    const char *other;
    const Rule *rule;
    Severity severity;
    const char *ibischk;
} relations[] = {
    {"Init_Returns_Impulse", "False", FOR_BOTH, NEEDS_TRUE, "GetWave_Exists", &missing, ERROR,
     NULL},
    {"Modulation", "PAM4", FOR_RX, NEEDS, "PAM4_UpperThreshold", &missing, ERROR, "E4697"},
    {"Modulation", "PAM4", FOR_RX, NEEDS, "PAM4_LowerThreshold", &missing, ERROR, "E4697"},
    {"BCI_Protocol", NULL, FOR_RX, NEEDS, "BCI_Message_Interval_UI", &missing, ERROR, "E4710"},
    {"BCI_Protocol", NULL, FOR_RX, NEEDS, "BCI_Training_UI", &missing, ERROR, "E4710"},
    {"Use_Init_Output", "False", FOR_BOTH, NEEDS_TRUE, "GetWave_Exists", &dependency, ERROR, NULL},
    {"Repeater_Type", "Retimer", FOR_BOTH, NEEDS_TRUE, "GetWave_Exists", &dependency, ERROR,
     "E4673"},
    {"Tx_Sj", NULL, FOR_BOTH, NEEDS, "Tx_Sj_Frequency", &dependency, NOTE, NULL},
    {"Rx_GaussianNoise", NULL, FOR_BOTH, EXCLUDES, "Rx_Noise", &dependency, WARNING, NULL},
    {"Component_Name", NULL, FOR_BOTH, NEEDS, "Signal_Name", &dependency, ERROR, "E4717"},
    {"Signal_Name", NULL, FOR_BOTH, NEEDS, "Component_Name", &dependency, ERROR, "E4717"},
    {"Modulation_Levels", NULL, FOR_BOTH, EXCLUDES, "Modulation", &dependency, ERROR, "E4713"},
    {"Modulation_Levels", NULL, FOR_BOTH, EXCLUDES, "PAM4_Mapping", &dependency, ERROR, "E4713"},
    {"Modulation_Levels", NULL, FOR_RX, NEEDS, "PAM_Thresholds", &dependency, WARNING, NULL},
    {"PAM_Thresholds", NULL, FOR_BOTH, NEEDS, "Modulation_Levels", &dependency, WARNING, NULL},
    {"PAM_Offsets", NULL, FOR_BOTH, NEEDS, "Modulation_Levels", &dependency, WARNING, NULL},
    {"BCI_Protocol", NULL, FOR_BOTH, NEEDS, "BCI_ID", &dependency, ERROR, "E4710"},
    {"BCI_Protocol", NULL, FOR_BOTH, NEEDS, "BCI_State", &dependency, ERROR, "E4710"},
    {"BCI_ID", NULL, FOR_BOTH, NEEDS, "BCI_Protocol", &dependency, ERROR, "E4711"},
    {"BCI_State", NULL, FOR_BOTH, NEEDS, "BCI_Protocol", &dependency, ERROR, "E4711"},
    {"BCI_Message_Interval_UI", NULL, FOR_BOTH, NEEDS, "BCI_Protocol", &dependency, ERROR, "E4711"},
    {"BCI_Training_UI", NULL, FOR_BOTH, NEEDS, "BCI_Protocol", &dependency, ERROR, "E4711"},
    {"BCI_Training_Mode", NULL, FOR_BOTH, NEEDS, "BCI_Protocol", &dependency, WARNING, NULL},
    {"Ts4file", NULL, FOR_TX, NEEDS, "Tx_V", &dependency, ERROR, "E4710"},
    {"Tx_V", NULL, FOR_BOTH, NEEDS, "Ts4file", &dependency, ERROR, "E4711"},
    {"Tx_R", NULL, FOR_BOTH, NEEDS, "Ts4file", &dependency, ERROR, "E4711"},
    {"Rx_R", NULL, FOR_BOTH, NEEDS, "Ts4file", &dependency, ERROR, "E4711"},
};

static bool is_broken(const Ast *ast, size_t index, Direction direction) {
    AmiParameter given = ami_reserved_parameter(ast, relations[index].name);
    if (!given.node || (relations[index].value && !ami_offers(&given, relations[index].value)) ||
        (relations[index].direction != FOR_BOTH && relations[index].direction != direction))
        return false;
    AmiParameter other = ami_reserved_parameter(ast, relations[index].other);
    if (relations[index].relation == NEEDS)
        return !ami_find_reserved_leniently(ast, relations[index].other);
    return relations[index].relation == NEEDS_TRUE ? ami_offers(&other, "False")
                                                   : other.node != NULL;
}

static const char *describe_condition(Check *check, size_t index) {
    return relations[index].value ? arena_format(check->scratch, "%s %s", relations[index].name,
                                                 relations[index].value)
                                  : relations[index].name;
}

bool ami_lacks_for(Check *check, const Ast *ast, Direction direction, AmiLack *lack) {
    for (size_t i = 0; i < COUNT_OF(relations); i++) {
        if (relations[i].direction == direction && relations[i].severity == ERROR &&
            is_broken(ast, i, direction)) {
            *lack =
                (AmiLack){describe_condition(check, i), relations[i].other, relations[i].ibischk};
            return true;
        }
    }
    return false;
}

static void check_relations(Check *check, Direction direction) {
    static const char *const phrases[] = {"%s needs %s, which is missing", "%s needs %s to be True",
                                          "%s excludes %s"};
    for (size_t i = 0; i < COUNT_OF(relations); i++) {
        if (!is_broken(check->ast, i, direction))
            continue;
        Finding *finding = report(
            check, relations[i].rule, ami_reserved_parameter(check->ast, relations[i].name).name,
            phrases[relations[i].relation], describe_condition(check, i), relations[i].other);
        shares(finding, (Datum){NULL, DATUM_PARAMETER, str_of(relations[i].other)});
        set_severity(finding, relations[i].severity);
        set_ibischk(finding, relations[i].ibischk);
    }
}

static Str first_dependent(const AmiNode *branch) {
    Str usage = ami_value(ami_item(ami_child(branch, "Usage"), 1));
    for (size_t i = 1; !str_is_exactly(usage, "Dep") && ami_item(branch, i); i++)
        usage = first_dependent(ami_item(branch, i));
    return str_is_exactly(usage, "Dep") ? usage : NO_STR;
}

static void check_resolve(Check *check) {
    AmiParameter resolves =
        ami_parameter(ami_find_reserved_leniently(check->ast, "Resolve_Exists"));
    Str dependent = first_dependent(check->ast->ami);
    if (dependent.length && check->ast->version >= 61 && !ami_offers(&resolves, "True"))
        report(check, &missing, dependent, "Usage Dep needs Resolve_Exists to be True");
}

static const AmiNode *value_of(const Check *check, const char *name) {
    AmiParameter parameter = ami_reserved_parameter(check->ast, name);
    return ami_default(&parameter);
}

static void check_eye_thresholds(Check *check) {
    static const char *const rising[] = {"PAM4_LowerThreshold", "PAM4_CenterThreshold",
                                         "PAM4_UpperThreshold"};
    for (size_t i = 1; i < COUNT_OF(rising); i++) {
        AmiParameter lower = ami_reserved_parameter(check->ast, rising[i - 1]);
        const AmiNode *value = ami_default(&lower);
        if (is_listed_exactly("Info InOut", lower.usage) &&
            ami_number(value) > ami_number(value_of(check, rising[i])))
            set_ibischk(warn(report(check, &dependency, value->text, "%s is above %s",
                                    rising[i - 1], rising[i])),
                        "W4698");
    }
}

static void add_names(Check *check, Map *names, const AmiNode *group) {
    for (size_t i = 1; ami_item(group, i); i++) {
        const AmiNode *item = ami_item(group, i);
        if (item->kind == AMI_BRANCH)
            set_add(check->scratch, names, ami_name(item));
        if (item->kind == AMI_BRANCH && !ami_is_parameter(item))
            add_names(check, names, item);
    }
}

static void check_special_names(Check *check) {
    AmiParameter special = ami_reserved_parameter(check->ast, "Special_Param_Names");
    Map names = {0};
    for (size_t i = 1; special.node && ami_item(check->ast->ami, i); i++)
        /* Search every other section, so that a misspelt Model_Specific is searched too. */
        if (ami_item(check->ast->ami, i) != special.node->parent)
            add_names(check, &names, ami_item(check->ast->ami, i));
    for (size_t i = 0; ami_operand(&special, i); i++) {
        const AmiNode *entry = ami_item(ami_operand(&special, i), 0);
        if (!entry || entry->kind != AMI_STRING || map_get(&names, ami_value(entry)))
            continue;
        Finding *finding = report(check, &dependency, entry->text,
                                  "Model_Specific has no parameter %s", QUOTED(ami_value(entry)));
        set_ibischk(finding, "E4712");
        suggest_from(check, finding, ami_value(entry), &names);
    }
}

static void check_training(Check *check) {
    enum { MIN_MESSAGES = 2 }; /* one for a request, and one to see its effect */
    AmiParameter protocol = ami_reserved_parameter(check->ast, "BCI_Protocol");
    AmiParameter waves = ami_reserved_parameter(check->ast, "GetWave_Exists");
    AmiParameter mode = ami_reserved_parameter(check->ast, "BCI_Training_Mode");
    const AmiNode *state = value_of(check, "BCI_State");
    const AmiNode *length = value_of(check, "BCI_Training_UI");
    if (is_listed_exactly("Converged Failed Error", ami_value(state)))
        report(check, &training, state->text, "BCI_State starts as %s, not as Off or Training",
               PLAIN(ami_value(state)));
    if (ami_number(length) < MIN_MESSAGES * ami_number(value_of(check, "BCI_Message_Interval_UI")))
        report(check, &training, length->text,
               "BCI_Training_UI is less than twice BCI_Message_Interval_UI");
    if (protocol.node && ami_offers(&waves, "False") && !ami_offers(&mode, "Impulse"))
        report(check, &training, protocol.name, "link training needs GetWave_Exists to be True");
}

static void check_file(Check *check) {
    static const char *const required[] = {"Init_Returns_Impulse", "GetWave_Exists"};
    const AmiNode *section = ami_child(check->ast->ami, "Reserved_Parameters");
    if (!section)
        return;
    for (size_t i = 0; i < COUNT_OF(required); i++) {
        if (ami_find_reserved_leniently(check->ast, required[i]))
            continue;
        Finding *finding = report(check, &missing, ami_name(section),
                                  "Reserved_Parameters has no %s", required[i]);
        set_ibischk(finding, "E4625");
        set_subject(finding, str_of(required[i]));
    }
    const AmiNode *tx = ami_first_only_for(check->ast, FOR_TX);
    const AmiNode *rx = ami_first_only_for(check->ast, FOR_RX);
    if (tx && rx)
        report(check, &both_directions, ami_name(tx->text.start > rx->text.start ? tx : rx),
               "%s is only for a transmitter, and %s only for a receiver", PLAIN(ami_name(tx)),
               PLAIN(ami_name(rx)));
    if (!tx == !rx)
        check_relations(check, FOR_BOTH);
    else
        check_relations(check, tx ? FOR_TX : FOR_RX);
    check_resolve(check);
    check_eye_thresholds(check);
    check_special_names(check);
    check_training(check);
    AmiParameter protocol = ami_reserved_parameter(check->ast, "BCI_Protocol");
    if (protocol.node && !rx)
        report_ibischk_refusal(check, protocol.name, REFUSED_TRAINING_WITHOUT_INTERVALS);
}

const RuleSet ami_relation_rules = {RULES(&missing, &dependency, &both_directions, &training),
                                    .file = check_file};
