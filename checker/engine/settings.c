/* Applies the user's choice of rules and severities. */
#include "checker/engine/settings.h"

typedef enum { NO_MATCH, BY_FAMILY, BY_ID } Match;

static Match match_of(const Adjustment *adjustment, const Rule *rule, const Rule *former) {
    if (!rule_is_selected_by(rule, adjustment->selector) &&
        !rule_is_selected_by(former, adjustment->selector))
        return NO_MATCH;
    return str_has(adjustment->selector, '/') ? BY_ID : BY_FAMILY;
}

bool settings_enable(const Settings *settings, const Rule *rule, const Rule *former) {
    int selecting_layer = -1;
    FOR_EACH (const Adjustment, adjustment, settings->adjustments)
        if (adjustment->kind == ADJUST_SELECT)
            selecting_layer = adjustment->layer;
    Match selected = selecting_layer < 0 ? BY_FAMILY : NO_MATCH;
    Match ignored = NO_MATCH;
    FOR_EACH (const Adjustment, adjustment, settings->adjustments) {
        Match match =
            adjustment->layer >= selecting_layer ? match_of(adjustment, rule, former) : NO_MATCH;
        if (adjustment->kind == ADJUST_IGNORE && match && adjustment->layer > selecting_layer)
            return false;
        if (adjustment->kind == ADJUST_SELECT && match > selected)
            selected = match;
        if (adjustment->kind == ADJUST_IGNORE && match > ignored)
            ignored = match;
    }
    return selected > ignored;
}

Severity settings_severity(const Settings *settings, const Rule *rule, const Rule *former,
                           Severity severity) {
    Match best = NO_MATCH;
    int layer = -1;
    FOR_EACH (const Adjustment, adjustment, settings->adjustments) {
        Match match =
            adjustment->kind == ADJUST_SEVERITY ? match_of(adjustment, rule, former) : NO_MATCH;
        if (match && (adjustment->layer > layer || match >= best)) {
            severity = adjustment->severity;
            best = match;
            layer = adjustment->layer;
        }
    }
    return severity;
}
