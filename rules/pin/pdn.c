/* Checks [PDN Domain], the on-die decoupling between two rails. */
#include "rules/ibischk.h"

RULE(pdn, 9173, "pin/pdn-terminals", ERROR, "A [PDN Domain] does not lie between two rails",
     "A [PDN Domain] must have exactly two Bus_label or Signal_name lines, and they must name "
     "different rails.",
     .effect = EFFECT_REFUSAL);

static Str signal_of(const Component *component, const Row *row) {
    const Bus *bus =
        row->parameter == P_BUS_LABEL ? map_get(&component->bus_named, row_word(row, 0)) : NULL;
    return bus ? bus->signal : row_word(row, 0);
}

static void check_domain(Check *check, const Component *component, const Block *domain) {
    const Row *rows = domain->rows.items;
    if (!block_is_whole(domain))
        return;
    if (domain->rows.count != 2)
        report(check, &pdn, domain->heading, "[PDN Domain] names %zu rail%s, not 2",
               domain->rows.count, plural(domain->rows.count));
    else if (str_equal(signal_of(component, &rows[0]), signal_of(component, &rows[1])))
        report(check, &pdn, rows[1].text, "both terminals are on %s",
               QUOTED(row_word(&rows[1], 0)));
    else if (rows[0].parameter == P_BUS_LABEL && rows[1].parameter == P_BUS_LABEL)
        report_ibischk_refusal(check, rows[1].text, REFUSED_TWO_LABELS);
}

static void check_component(Check *check, const Component *component) {
    FOR_EACH_CHILD (domain, component->block, KW_PDN_DOMAIN)
        check_domain(check, component, domain);
}

const RuleSet pin_pdn_rules = {RULES(&pdn), .component = check_component};
