/* Computes one file's settings from the options that apply to it. */
#include "checker/cli/file_settings.h"

#include "checker/cli/exclude.h"
#include "checker/os/path.h"

static void add_adjustments(Arena *arena, Settings *settings, const Given *given, int layer) {
    for (Str rest = str_of(given->value); rest.length;) {
        Str entry = next_listed(&rest);
        Adjustment adjustment = {given->id == OPTION_SELECT ? ADJUST_SELECT : ADJUST_IGNORE,
                                 str_trim(str_next_part(&entry, '=')), NOTE, layer};
        if (severity_named(str_trim(entry), &adjustment.severity))
            adjustment.kind = ADJUST_SEVERITY;
        *LIST_ADD(arena, settings->adjustments) = adjustment;
    }
}

static const Baseline *baseline_at(Configurer *configurer, const char *path) {
    Str key = str_of(path_plain(configurer->arena, configurer->working_folder, str_of(path)));
    const Baseline *baseline = map_get(&configurer->baselines, key);
    if (!baseline) {
        baseline = baseline_read(configurer->arena, &configurer->mounts, path, false);
        map_add(configurer->arena, &configurer->baselines, key, baseline);
    }
    return baseline;
}

const Settings *file_settings(Configurer *configurer, const char *path) {
    Arena *arena = configurer->arena;
    Settings *settings = NEW(arena, Settings);
    *settings = (Settings){
        .show = NEVER, .fail_on = ERROR, .excluded = is_excluded(configurer, str_of(path), false)};
    Layers layers = configurer_layers(configurer, str_of(path), false);
    FOR_EACH (const Layer, layer, layers) {
        FOR_EACH (const Given, given, *layer->given) {
            Str value = str_of(given->value);
            if (given->id == OPTION_SHOW || given->id == OPTION_FAIL_ON)
                severity_named(value,
                               given->id == OPTION_SHOW ? &settings->show : &settings->fail_on);
            else if (given->id == OPTION_QUALITY)
                settings->quality = value.start[0] - '0';
            else if (given->id == OPTION_SELECT || given->id == OPTION_IGNORE ||
                     given->id == OPTION_SEVERITY)
                add_adjustments(arena, settings, given, (int)(layer - layers.items));
        }
    }
    /* Unless asked to, never hide a finding that fails the run. */
    if (settings->show == NEVER)
        settings->show =
            settings->fail_on < configurer->shows ? settings->fail_on : configurer->shows;
    const char *baseline = configurer_baseline_path(configurer, &layers);
    if (baseline && !given_value(&configurer->line->given, OPTION_WRITE_BASELINE))
        settings->baseline = baseline_at(configurer, baseline);
    return settings;
}
