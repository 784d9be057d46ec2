/* --statistics: the summary's counts by rule and severity, the most frequent first. */
#include "checker/report/report.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const Rule *rule;
    Severity severity;
    size_t count;
} RuleTally;

static int by_count(const void *a, const void *b) {
    const RuleTally *x = ((const MapEntry *)a)->value;
    const RuleTally *y = ((const MapEntry *)b)->value;
    int order = (x->count < y->count) - (x->count > y->count);
    order = order ? order : strcmp(x->rule->id, y->rule->id);
    return order ? order : (int)y->severity - (int)x->severity;
}

void report_statistics(Text *out, const Outcome *outcome) {
    Map tallies = {0};
    FOR_EACH (const FileOutcome, file, outcome->files) {
        FOR_EACH (const Item, item, file->items) {
            if (!item_is_active(item))
                continue;
            const char *key =
                arena_format(out->arena, "%s %d", item->finding->rule->id, item->severity);
            RuleTally *tally = GET_OR_NEW(out->arena, &tallies, str_of(key), RuleTally);
            *tally = (RuleTally){item->finding->rule, item->severity, tally->count + 1};
        }
    }
    if (tallies.entries.count)
        qsort(tallies.entries.items, tallies.entries.count, sizeof(MapEntry), by_count);
    FOR_EACH (const MapEntry, entry, tallies.entries) {
        const RuleTally *tally = entry->value;
        text_format(out, "%6zu  %-8s %s\n", tally->count, severity_name(tally->severity),
                    tally->rule->id);
    }
}
