/* Checks that stop a run from damaging a file, or from passing without checking anything. */
#include "checker/cli/guard.h"

#include "checker/os/path.h"
#include "checker/report/quoting.h"

#include <string.h>

void guard_usage(Arena *arena, const CommandLine *line) {
    const char *output = given_value(&line->given, OPTION_OUTPUT);
    bool repairs = given_value(&line->given, OPTION_FIX) || given_value(&line->given, OPTION_DIFF);
    if (!line->paths.count && !given_value(&line->given, OPTION_STAGED))
        escape_raise(arena->escape,
                     "no file to check; try 'ibislint chip.ibs' or 'ibislint --help'");
    if (output && (file_kind_of(str_of(output)) < FILE_KINDS ||
                   (has_zip_name(str_of(output)) && os_inspect(output).size)))
        escape_raise(arena->escape,
                     "the report would be written over the %s %s; give --output another name",
                     has_zip_name(str_of(output)) ? "zip" : "IBIS file", output);
    FOR_EACH (const Str, path, line->paths) {
        if (repairs && str_is_exactly(*path, "-"))
            escape_raise(arena->escape, "--fix and --diff need files, not standard input");
        if (repairs && has_zip_name(*path) && os_inspect(path->start).type != PATH_FOLDER)
            escape_raise(arena->escape,
                         "--fix and --diff cannot repair inside the zip %s; unpack it first",
                         path->start);
    }
}

static bool was_read(Arena *arena, const Outcome *outcome, const char *real) {
    FOR_EACH (const MapEntry, entry, outcome->checked_files.entries) {
        const LibraryFile *file = ((const CheckedFile *)entry->value)->file;
        const char *own = file->is_standard_input ? NULL : os_real_path(arena, file->path);
        if (own && strcmp(own, real) == 0)
            return true;
        FOR_EACH (const Str, path, file->referenced_paths)
            if (str_is_exactly(*path, real))
                return true;
    }
    return false;
}

static bool is_same_path(Configurer *configurer, const char *a, const char *b) {
    return a && b &&
           strcmp(path_plain(configurer->arena, configurer->working_folder, str_of(a)),
                  path_plain(configurer->arena, configurer->working_folder, str_of(b))) == 0;
}

void guard_output(Configurer *configurer, const Outcome *outcome) {
    Arena *arena = configurer->arena;
    const char *output = given_value(&configurer->line->given, OPTION_OUTPUT);
    const char *baseline = given_value(&configurer->line->given, OPTION_WRITE_BASELINE);
    const char *answers = given_value(&configurer->line->given, OPTION_WRITE_ANSWERS);
    if (is_same_path(configurer, baseline, answers))
        escape_raise(arena->escape, "the baseline and the answers need a file each, not both %s",
                     answers);
    if (!output || str_is_exactly(str_of(output), "-"))
        return;
    if (is_same_path(configurer, output, answers))
        escape_raise(arena->escape,
                     "the report would be written over the answers %s; give --output another name",
                     output);
    if (is_same_path(configurer, output, baseline))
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

/* If every rule of a selector needs an option that is not set for this file, returns that option.
 * Otherwise returns null. */
static const char *missing_option_for(const Catalogue *catalogue, const CheckedFile *checked,
                                      Str selector) {
    const char *option = NULL;
    FOR_EACH (const Rule *const, rule, catalogue->rules) {
        if (!rule_is_selected_by(*rule, selector))
            continue;
        option = rule_lacking_option(*rule, checked->conditions);
        if (!option)
            return NULL;
    }
    return option;
}

static bool enables_a_rule(const Catalogue *catalogue, const CheckedFile *checked) {
    FOR_EACH (const Rule *const, rule, catalogue->rules)
        if (!rule_lacking_option(*rule, checked->conditions) &&
            settings_enable(checked->settings, *rule, NULL))
            return true;
    return false;
}

void guard_selection(const Outcome *outcome, Text *remarks) {
    Str selector = NO_STR;
    const char *option = NULL;
    bool checks_something = false;
    FOR_EACH (const FileOutcome, file, outcome->files) {
        const Settings *settings = file->checked->settings;
        for (size_t i = 0; settings && !option && i < settings->adjustments.count; i++) {
            selector = settings->adjustments.items[i].selector;
            if (settings->adjustments.items[i].kind == ADJUST_SELECT)
                option = missing_option_for(outcome->catalogue, file->checked, selector);
        }
        checks_something =
            checks_something || (settings && enables_a_rule(outcome->catalogue, file->checked));
    }
    if (option && !checks_something)
        escape_raise(remarks->arena->escape,
                     "%s runs only with %s, so this selection checks nothing", QUOTED(selector),
                     option);
    if (option)
        add_remark(remarks, "%s is selected, but runs only with %s", QUOTED(selector), option);
}
