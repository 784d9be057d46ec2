/* The reserved parameters of IBIS-AMI. */
#include "checker/model/ami_parameter.h"
#include "grammar/base/suggest.h"

#define VALUE_FORMATS "Value Range Corner List Increment Steps"
#define PDF "Gaussian Dual-Dirac DjRj Table"
#define REPORTED "Info Out Dep"
#define JITTER REPORTED, "Float UI", VALUE_FORMATS, NULL, NOT_NEGATIVE
#define VOLTS REPORTED, "Float", VALUE_FORMATS, NULL, NOT_NEGATIVE
#define FLAG "Info", "Boolean", "Value", NULL, ANY_SIGN
#define PLACEHOLDER "In", "String", "Value", NULL, ANY_SIGN
#define THRESHOLD "Info InOut Out Dep", "Float", "Value", NULL, ANY_SIGN
#define EYE_OFFSET "Info InOut Out Dep", "Float UI", "Value", NULL, ANY_SIGN
#define ANALOG "Info Dep", "Float", VALUE_FORMATS, NULL, NOT_NEGATIVE

static const AmiReserved reserved[] = {
    {"AMI_Version", 51, FOR_BOTH, "Info", "String", "Value", "5.1 6.0 6.1 7.0 7.1 7.2 8.0",
     ANY_SIGN},
    {"Init_Returns_Impulse", 50, FOR_BOTH, FLAG},
    {"GetWave_Exists", 50, FOR_BOTH, FLAG},
    {"Use_Init_Output", 50, FOR_BOTH, FLAG},
    {"Max_Init_Aggressors", 50, FOR_BOTH, "Info", "Integer", "Value", NULL, NOT_NEGATIVE},
    {"Ignore_Bits", 50, FOR_BOTH, "Info", "Integer", "Value", NULL, NOT_NEGATIVE},
    {"Resolve_Exists", 61, FOR_BOTH, FLAG},
    {"Model_Name", 61, FOR_BOTH, PLACEHOLDER},
    {"Special_Param_Names", 70, FOR_BOTH, "Info", "String", "Table", NULL, ANY_SIGN},
    {"Component_Name", 71, FOR_BOTH, PLACEHOLDER},
    {"Signal_Name", 71, FOR_BOTH, PLACEHOLDER},
    {"Supporting_Files", 60, FOR_BOTH, "Info", "String", "Table", NULL, ANY_SIGN},
    {"DLL_Path", 60, FOR_BOTH, PLACEHOLDER},
    {"DLL_ID", 60, FOR_BOTH, PLACEHOLDER},
    {"Tx_Jitter", 50, FOR_TX, REPORTED, "Float UI", PDF, NULL, ANY_SIGN},
    {"Tx_DCD", 50, FOR_TX, JITTER},
    {"Tx_Rj", 60, FOR_TX, JITTER},
    {"Tx_Dj", 60, FOR_TX, JITTER},
    {"Tx_Sj", 60, FOR_TX, JITTER},
    {"Tx_Sj_Frequency", 60, FOR_TX, REPORTED, "Float", VALUE_FORMATS, NULL, NOT_NEGATIVE},
    {"Rx_Clock_PDF", 50, FOR_RX, REPORTED, "Float UI", PDF, NULL, ANY_SIGN},
    {"Rx_Receiver_Sensitivity", 50, FOR_RX, VOLTS},
    {"Rx_DCD", 60, FOR_RX, JITTER},
    {"Rx_Rj", 60, FOR_RX, JITTER},
    {"Rx_Dj", 60, FOR_RX, JITTER},
    {"Rx_Sj", 60, FOR_RX, JITTER},
    {"Rx_Clock_Recovery_Mean", 60, FOR_RX, REPORTED, "Float UI", VALUE_FORMATS, NULL, ANY_SIGN},
    {"Rx_Clock_Recovery_Rj", 60, FOR_RX, JITTER},
    {"Rx_Clock_Recovery_Dj", 60, FOR_RX, JITTER},
    {"Rx_Clock_Recovery_Sj", 60, FOR_RX, JITTER},
    {"Rx_Clock_Recovery_DCD", 60, FOR_RX, JITTER},
    {"Rx_Noise", 60, FOR_RX, VOLTS},
    {"Rx_GaussianNoise", 70, FOR_RX, VOLTS},
    {"Rx_UniformNoise", 70, FOR_RX, VOLTS},
    {"Rx_Decision_Time", 71, FOR_RX, "Out", "Float UI", "Value", NULL, ANY_SIGN},
    {"DC_Offset", 71, FOR_RX, "In", "Float", "Value", NULL, ANY_SIGN},
    {"Rx_Use_Clock_Input", 71, FOR_RX, "In", "String", "Value List", "None Times Wave", ANY_SIGN},
    {"Repeater_Type", 60, FOR_RX, "Info", "String", "Value", "Redriver Retimer", ANY_SIGN},
    {"Tx_Impulse_Input", 72, FOR_TX, "Info", "String", "Value",
     "Downstream Combined Separate Upstream", ANY_SIGN},
    {"Modulation", 61, FOR_BOTH, "Info In", "String", "Value List", "NRZ PAM4", ANY_SIGN},
    {"PAM4_Mapping", 61, FOR_BOTH, "Info In", "String", "Value List", NULL, ANY_SIGN},
    {"PAM4_UpperThreshold", 61, FOR_RX, THRESHOLD},
    {"PAM4_CenterThreshold", 61, FOR_RX, THRESHOLD},
    {"PAM4_LowerThreshold", 61, FOR_RX, THRESHOLD},
    {"PAM4_UpperEyeOffset", 61, FOR_RX, EYE_OFFSET},
    {"PAM4_CenterEyeOffset", 61, FOR_RX, EYE_OFFSET},
    {"PAM4_LowerEyeOffset", 61, FOR_RX, EYE_OFFSET},
    {"Modulation_Levels", 72, FOR_BOTH, "In", "Integer", "Value List", NULL, ANY_SIGN},
    {"PAM_Thresholds", 72, FOR_RX, "Out", "String", "Value", NULL, ANY_SIGN},
    {"PAM_Offsets", 72, FOR_RX, "Out", "String", "Value", NULL, ANY_SIGN},
    {"BCI_Protocol", 70, FOR_BOTH, "In", "String", "Value List", NULL, ANY_SIGN},
    {"BCI_ID", 70, FOR_BOTH, PLACEHOLDER},
    {"BCI_State", 70, FOR_BOTH, "InOut", "String", "List", "Off Training Converged Failed Error",
     ANY_SIGN},
    {"BCI_Message_Interval_UI", 70, FOR_RX, "Info", "Integer", "Value", NULL, POSITIVE},
    {"BCI_Training_UI", 70, FOR_RX, "In", "Integer", "Value", NULL, POSITIVE},
    {"BCI_Training_Mode", 71, FOR_BOTH, "In", "String", "Value List", "Impulse GetWave Both",
     ANY_SIGN},
    {"Ts4file", 70, FOR_BOTH, "Info Dep", "String", "Value List Corner", NULL, ANY_SIGN},
    {"Tx_V", 70, FOR_TX, ANALOG},
    {"Tx_R", 70, FOR_TX, ANALOG},
    {"Rx_R", 70, FOR_RX, ANALOG},
    {"Tx_Port_Order", 80, FOR_TX, "Info Dep", "String", "Value List Corner", NULL, ANY_SIGN},
    {"Rx_Port_Order", 80, FOR_RX, "Info Dep", "String", "Value List Corner", NULL, ANY_SIGN},
    {"Adaptation_Valid", 80, FOR_RX, "Out", "Boolean", "Value", NULL, ANY_SIGN},
};

const AmiReserved *ami_reserved_named(Str name) {
    for (size_t i = 0; i < COUNT_OF(reserved); i++)
        if (str_is_exactly(name, reserved[i].name))
            return &reserved[i];
    return NULL;
}

Str ami_reserved_resembling(Str name) {
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < COUNT_OF(reserved); i++)
        suggestion_offer(&suggestion, str_of(reserved[i].name));
    return suggestion.best;
}

const char *ami_usages_of(const AmiReserved *facts, int version) {
    static const struct {
        const char *name;
        int since;
        const char *usages;
    } later[] = {{"Ignore_Bits", 80, "Info Out"}};
    for (size_t i = 0; i < COUNT_OF(later); i++)
        if (version >= later[i].since && str_is_exactly(str_of(facts->name), later[i].name))
            return later[i].usages;
    return facts->usages;
}

const AmiNode *ami_find_reserved_leniently(const Ast *ast, const char *name) {
    const AmiNode *section = ami_child(ast->ami, "Reserved_Parameters");
    if (ami_child(section, name))
        return ami_child(section, name);
    for (size_t i = 1; ami_item(section, i); i++) {
        Str written = ami_name(ami_item(section, i));
        if (!ami_reserved_named(written) && str_is_exactly(ami_reserved_resembling(written), name))
            return ami_item(section, i);
    }
    return ami_child(ami_child(ast->ami, "Model_Specific"), name);
}

const AmiNode *ami_first_only_for(const Ast *ast, Direction direction) {
    const AmiNode *section = ami_child(ast->ami, "Reserved_Parameters");
    for (size_t i = 1; ami_item(section, i); i++) {
        const AmiReserved *facts = ami_reserved_named(ami_name(ami_item(section, i)));
        if (facts && facts->direction == direction)
            return ami_item(section, i);
    }
    return NULL;
}
