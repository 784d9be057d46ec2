/* Finds reserved parameters whose magnitude suggests a wrong unit. */
#include "rules/ami/ami.h"
#include "rules/value/plausibility.h"

static QuantityId quantity_of(const AmiParameter *parameter, const AmiReserved *facts) {
    static const struct {
        const char *names;
        QuantityId quantity;
    } named[] = {
        {"Tx_Sj_Frequency", Q_JITTER_FREQUENCY},
        {"Rx_Receiver_Sensitivity Rx_Noise Rx_GaussianNoise Rx_UniformNoise", Q_NOISE},
        {"Tx_V PAM4_UpperThreshold PAM4_CenterThreshold PAM4_LowerThreshold", Q_LINK_LEVEL},
        {"Tx_R Rx_R", Q_TERMINATION_R},
    };
    /* Only a time may be given in unit intervals. */
    if (is_listed_exactly(facts->types, str_of("UI")))
        return str_is_exactly(parameter->type, "UI") ? Q_JITTER_UI : Q_JITTER;
    for (size_t i = 0; i < COUNT_OF(named); i++)
        if (is_listed_exactly(named[i].names, parameter->name))
            return named[i].quantity;
    return Q_NONE;
}

static void check_size(Check *check, const AmiParameter *parameter, const AmiNode *value,
                       QuantityId quantity) {
    if (!value || is_plausible(quantity, ami_number(value)))
        return;
    Reading reading = {arena_format(check->scratch, "%s", PLAIN(parameter->name)),
                       quantities[quantity].unit, value->text, ami_number(value), NAN};
    Finding *finding = report_implausible(check, reading, quantity);
    if (quantity == Q_JITTER || quantity == Q_JITTER_UI)
        add_help(finding, "write (Type UI) for unit intervals, and (Type Float) for seconds");
    else
        add_help(finding, "an .ami file has no scale letters; write the value in %s",
                 quantities[quantity].unit);
    shares(finding, datum_at(parameter->name));
}

void ami_check_sizes(Check *check, const AmiParameter *parameter, const AmiReserved *facts) {
    QuantityId quantity = quantity_of(parameter, facts);
    /* If the model returns a value at run time, the value in the file is only a placeholder. */
    if (!quantity || parameter->format == FORMAT_TABLE || str_is_exactly(parameter->usage, "Out") ||
        str_is_exactly(parameter->usage, "Dep"))
        return;
    /* The limits of a range may be very wide, so only its default is checked. */
    bool is_range = parameter->format == FORMAT_RANGE || parameter->format == FORMAT_INCREMENT ||
                    parameter->format == FORMAT_STEPS;
    if (is_range || !parameter->format_leaf)
        check_size(check, parameter, ami_default(parameter), quantity);
    for (size_t i = 0; !is_range && ami_operand(parameter, i); i++)
        check_size(check, parameter, ami_operand(parameter, i), quantity);
}
