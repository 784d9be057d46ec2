/* Checks the EMI data of a component (section 12). */
#include "rules/pin/list.h"
#include "rules/shared/dependencies.h"
#include "rules/shared/needs.h"

RULE(emi, 9172, "pin/emi", ERROR, "The EMI data of a component contradicts itself",
     "A heat sink is grounded or floating, not both (section 12). Each domain, and each signal "
     "pin, is listed once; a domain is one that [Pin EMI] uses, and has at most 100%. Percentages "
     "that add up to more, or are not whole numbers, are a warning. A model's domain is Digital or "
     "Analog.",
     .effect = EFFECT_REFUSAL);

static void check_component(Check *check, const Component *component) {
    const Block *block = block_child(component->block, KW_EMI_COMPONENT);
    const double max_percent = 100; /* per cent */
    check_excludes(check, &emi, block, P_C_HEATSINK_GND, P_C_HEATSINK_FLOAT);
    const Block *pins = block_child(block, KW_PIN_EMI);
    const Block *percentages = block_child(block, KW_PIN_DOMAIN_EMI);
    Map listed = {0};
    Map domains = {0};
    Map listed_domains = {0};
    FOR_EACH_ROW (row, pins) {
        set_add(check->scratch, &domains, row_word(row, 1));
        const Pin *pin = find_pin(check, component, row_word(row, 0));
        if (pin && pin_carries_no_signal(pin))
            report(check, &emi, row_word(row, 0), "pin %s is not a signal pin",
                   QUOTED(row_word(row, 0)));
        else if (pin && !set_add(check->scratch, &listed, row_word(row, 0)))
            report(check, &emi, row_word(row, 0), "pin %s appears twice in [Pin EMI]",
                   QUOTED(row_word(row, 0)));
    }
    double total = 0;
    FOR_EACH_ROW (row, percentages) {
        Str domain = row_word(row, 0);
        if (!map_get(&domains, domain))
            suggest_from(check,
                         report(check, &emi, domain, "no pin of [Pin EMI] is in the domain %s",
                                QUOTED(domain)),
                         domain, &domains);
        else if (!set_add(check->scratch, &listed_domains, domain))
            report(check, &emi, domain, "the domain %s appears twice in [Pin Domain EMI]",
                   QUOTED(domain));
        bool was_within_limit = round(total) <= max_percent;
        total += is_known(row_number(row, 1)) ? row_number(row, 1) : 0;
        if (row_number(row, 1) > max_percent || (was_within_limit && round(total) > max_percent))
            set_severity(
                report(check, &emi, row_word(row, 1), "the domains' shares reach %g%% here", total),
                row_number(row, 1) > max_percent ? ERROR : WARNING);
        else if (row_number(row, 1) > floor(row_number(row, 1)))
            set_severity(shares(report(check, &emi, row_word(row, 1),
                                       "a domain's percentage must be a whole number"),
                                (Datum){percentages, DATUM_ROWS, NO_STR}),
                         WARNING);
    }
}

static void check_block(Check *check, const Block *block) {
    Str domain = block->keyword == KW_EMI_MODEL ? parameter_word(block, P_EMI_DOMAIN) : NO_STR;
    if (str_is(domain, "Digital_analog"))
        report(check, &emi, domain, "a model is Digital or Analog; only a component can be both");
}

const RuleSet pin_emi_rules = {RULES(&emi), .block = check_block, .component = check_component};
