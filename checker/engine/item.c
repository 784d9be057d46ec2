/* Decides whether a finding is accepted, and whether it fails the run. */
#include "checker/engine/item.h"

#include "checker/engine/quality.h"

void item_accept(Item *item, const BaselineEntry *entry) {
    item->growth = entry ? baseline_growth(entry, item->finding) : 0;
    item->accepted_by = item->growth > 0 ? NULL : entry;
}

double item_impact(const Item *item) {
    double impact = finding_impact(item->finding);
    FOR_EACH (const Item, folded, item->folded)
        impact = fmax(impact, finding_impact(folded->finding));
    return impact;
}

bool item_fails(const Item *item) {
    const Settings *settings = item->checked->settings;
    const QualityCheck *check = quality_check_numbered(item->quality);
    bool rules_out =
        check && check->level != OPTIONAL_LEVEL && !item->finding->is_hint && !item->is_excepted;
    return item_is_active(item) && settings->fail_on != NEVER &&
           (item->severity >= settings->fail_on || rules_out);
}
