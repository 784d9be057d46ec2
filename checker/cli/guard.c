#include "checker/cli/guard.h"

#include "checker/os/path.h"
#include "checker/report/escape.h"

#include <string.h>

void guard_usage(Arena *arena, const CommandLine *line) {
    const char *output = given_value(&line->given, OPTION_OUTPUT);
    if (!line->paths.count && !given_value(&line->given, OPTION_STAGED))
        escape_raise(arena->escape,
                     "no file to check; try 'ibislint chip.ibs' or 'ibislint --help'");
    if (output && file_kind_of(str_of(output)) < FILE_KINDS)
        escape_raise(
            arena->escape,
            "the report would be written over the IBIS file %s; give --output another name",
            output);
    FOR_EACH (const Str, path, line->paths)
        if (str_is_exactly(*path, "-") &&
            (given_value(&line->given, OPTION_FIX) || given_value(&line->given, OPTION_DIFF)))
            escape_raise(arena->escape, "--fix and --diff need files, not standard input");
}

static bool was_read(Arena *arena, const Outcome *outcome, const char *real) {
    FOR_EACH (const MapEntry, entry, outcome->subject_of.entries) {
        const LibraryFile *file = ((const Subject *)entry->value)->file;
        const char *own = file->is_standard_input ? NULL : os_real_path(arena, file->path);
        if (own && strcmp(own, real) == 0)
            return true;
        FOR_EACH (const Str, sought, file->sought)
            if (str_is_exactly(*sought, real))
                return true;
    }
    return false;
}

void guard_output(Configurer *configurer, const Outcome *outcome) {
    Arena *arena = configurer->arena;
    const char *output = given_value(&configurer->line->given, OPTION_OUTPUT);
    const char *baseline = given_value(&configurer->line->given, OPTION_WRITE_BASELINE);
    if (!output || str_is_exactly(str_of(output), "-"))
        return;
    if (baseline && strcmp(path_plain(arena, configurer->working_folder, str_of(output)),
                           path_plain(arena, configurer->working_folder, str_of(baseline))) == 0)
        escape_raise(arena->escape,
                     "the report would be written over the baseline %s; give --output another name",
                     output);
    const char *real = os_inspect(output).type == PATH_FILE ? os_real_path(arena, output) : NULL;
    if (real && (configurer_has_read(configurer, real) || was_read(arena, outcome, real)))
        escape_raise(
            arena->escape,
            "the report would be written over %s, which this run reads; give --output another name",
            output);
}

/* Whether a selector names only rules that run under --quality. */
static bool needs_quality(const Catalogue *catalogue, Str selector) {
    FOR_EACH (const Rule *const, rule, catalogue->rules)
        if (rule_is_selected_by(*rule, selector) && !(*rule)->quality_only)
            return false;
    return true;
}

static bool enables_ordinary_rule(const Catalogue *catalogue, const Settings *settings) {
    FOR_EACH (const Rule *const, rule, catalogue->rules)
        if (!(*rule)->quality_only && settings_enable(settings, *rule))
            return true;
    return false;
}

void guard_selection(const Outcome *outcome, Text *remarks) {
    Str idle = NO_STR;
    bool checks_something = false;
    FOR_EACH (const FileOutcome, file, outcome->files) {
        const Settings *settings = file->subject->settings;
        if (settings && settings->quality)
            return;
        for (size_t i = 0; settings && i < settings->adjustments.count; i++) {
            const Adjustment *adjustment = &settings->adjustments.items[i];
            if (!idle.length && adjustment->kind == ADJUST_SELECT &&
                needs_quality(outcome->catalogue, adjustment->selector))
                idle = adjustment->selector;
        }
        checks_something =
            checks_something || (settings && enables_ordinary_rule(outcome->catalogue, settings));
    }
    if (idle.length && !checks_something)
        escape_raise(remarks->arena->escape,
                     "%s runs only with --quality LEVEL, so this selection checks nothing",
                     QUOTED(idle));
    if (idle.length)
        add_remark(remarks, "%s is selected, but runs only with --quality LEVEL", QUOTED(idle));
}
