/* Reports a subparameter that stands without its partner, or against it. */
#include "rules/shared/needs.h"

void check_needs(Check *check, const Rule *rule, const Block *block, const Need *needs,
                 size_t count, const char *quality) {
    bool reported[PARAMETER_COUNT] = {false};
    for (size_t i = 0; block_is_whole(block) && i < count; i++) {
        const Row *given = block_parameter(block, needs[i].given);
        if (!given || block_parameter(block, needs[i].needed) || reported[needs[i].needed])
            continue;
        reported[needs[i].needed] = true;
        report(check, rule, given->text, "%s needs %s, which is missing",
               parameter_name(needs[i].given), parameter_name(needs[i].needed))
            ->quality = quality;
    }
}

void check_excludes(Check *check, const Rule *rule, const Block *block, ParameterId one,
                    ParameterId other) {
    const Row *row = block_parameter(block, other);
    if (row && block_parameter(block, one))
        report(check, rule, row->text, "%s and %s exclude each other", parameter_name(one),
               parameter_name(other));
}
