/* Reports a subparameter whose required partner is missing, or that conflicts with another one. */
#include "rules/shared/needs.h"
#include "rules/shared/dependencies.h"

static void report_needs(Check *check, const Rule *rule, Severity severity, const Block *block,
                         const Need *needs, size_t count, const char *quality) {
    bool reported[PARAMETER_COUNT] = {false};
    for (size_t i = 0; block_is_whole(block) && i < count; i++) {
        const Row *given = block_parameter(block, needs[i].given);
        if (!given || block_parameter(block, needs[i].needed) || reported[needs[i].needed])
            continue;
        reported[needs[i].needed] = true;
        Finding *finding = report(check, rule, given->text, "%s needs %s, which is missing",
                                  parameter_name(needs[i].given), parameter_name(needs[i].needed));
        set_severity(finding, severity);
        set_quality(finding, quality);
    }
}

void check_needs(Check *check, const Rule *rule, const Block *block, const Need *needs,
                 size_t count, const char *quality) {
    report_needs(check, rule, rule->severity, block, needs, count, quality);
}

void warn_of_needs(Check *check, const Rule *rule, const Block *block, const Need *needs,
                   size_t count, const char *quality) {
    report_needs(check, rule, WARNING, block, needs, count, quality);
}

void check_excludes(Check *check, const Rule *rule, const Block *block, ParameterId one,
                    ParameterId other) {
    const Row *row = block_parameter(block, other);
    if (row && block_parameter(block, one))
        report(check, rule, row->text, "%s and %s exclude each other", parameter_name(one),
               parameter_name(other));
}

Finding *check_order(Check *check, const Rule *rule, const Block *block, ParameterId low_name,
                     ParameterId high_name, OrderPlace place) {
    Range low = range_of_parameter(block, low_name);
    Range high = range_of_parameter(block, high_name);
    Corner corner = range_exceeds(low, high);
    if (corner == CORNER_COUNT)
        return NULL;
    Range reported = place == AT_LOW_ROW || low.row > high.row ? low : high;
    Finding *finding =
        report(check, rule, range_text(reported, corner), "%s is %s, above %s at %s",
               parameter_name(low_name), SI_APART(low.at[corner], high.at[corner], "V"),
               parameter_name(high_name), SI_APART(high.at[corner], low.at[corner], "V"));
    depends_on_range(finding, low, corner);
    depends_on_range(finding, high, corner);
    if (place == AT_LOW_ROW)
        add_related(check, finding, range_text(high, corner), "%s is here",
                    parameter_name(high_name));
    return finding;
}
