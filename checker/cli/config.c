/* Reads .ibislintrc files, and applies the command line on top of them. */
#include "checker/cli/config.h"

#include "checker/cli/tables.h"
#include "checker/os/glob.h"
#include "checker/readers/attachment.h"
#include "checker/report/quoting.h"

static const char config_name[] = ".ibislintrc";

typedef struct {
    Str glob; /* empty before the first section */
    GivenList given;
} Section;

typedef struct {
    const char *path; /* null if there is no such file */
    Str folder;
    LIST(Section) sections;
} Config;

static Str without_comment(Str line) {
    for (size_t i = 0; i < line.length; i++)
        if ((line.start[i] == '#' || line.start[i] == ';') && (!i || is_blank(line.start[i - 1])))
            line.length = i;
    return str_trim(line);
}

static void warn_about_braces(Configurer *configurer, Str glob, const char *where) {
    if (str_has(glob, '{') && str_has(glob, ','))
        add_remark(configurer->remarks,
                   "%sbraces are ordinary characters in a glob; list each choice by itself", where);
}

/* Other tools expect their own name as a section heading, so users write [ibislint]. Such a section
 * applies to all files, unless a file or folder of that name exists. */
static Str glob_of_heading(Configurer *configurer, const Config *config, Str heading,
                           const char *where) {
    Str glob = without_quotes(str_trim(heading));
    bool is_there =
        mounts_inspect(&configurer->mounts, path_join(configurer->arena, config->folder, glob))
            .type != PATH_MISSING;
    if (!is_there && word_index("ibislint tool.ibislint tool:ibislint", glob) >= 0)
        return NO_STR;
    if (!is_there &&
        word_index("default defaults general global main options settings config lint rules",
                   glob) >= 0)
        add_remark(configurer->remarks,
                   "%s[%s] is a glob, so its keys apply only to paths of that name; keys for all "
                   "files come before any section",
                   where, PLAIN(glob));
    warn_about_braces(configurer, glob, where);
    return glob;
}

static void read_setting(Configurer *configurer, Section *section, Str line, const char *where) {
    Arena *arena = configurer->arena;
    if (!str_has(line, '='))
        escape_raise(arena->escape, "%sexpected 'key = value' or '[glob]', not %s", where,
                     QUOTED(line));
    OptionId id = option_named(arena, str_trim(str_next_part(&line, '=')), where, "");
    if (options[id].reach == COMMAND_LINE_ONLY)
        escape_raise(arena->escape, "%s%s can be given only on the command line", where,
                     options[id].name);
    if (options[id].reach == WHOLE_RUN && section->glob.length)
        escape_raise(arena->escape,
                     "%s%s applies to the whole run, so it must come before any section", where,
                     options[id].name);
    Str value = id == OPTION_EXCLUDE ? str_trim(line) : without_quotes(str_trim(line));
    if (id == OPTION_EXCLUDE)
        warn_about_braces(configurer, value, where);
    Given given = option_check(arena, configurer->catalogue, id, value, where);
    *LIST_ADD(arena, section->given) = given;
}

static Config *read_config(Configurer *configurer, const char *path, const char *shown) {
    Arena *arena = configurer->arena;
    Config *config = NEW(arena, Config);
    config->path = path;
    config->folder = path_folder(str_of(path));
    Section *section = LIST_ADD(arena, config->sections);
    Str rest = as_utf8(arena, attachment_read(&configurer->mounts, arena, path, 0));
    for (unsigned number = 1; rest.length; number++) {
        Str line = without_comment(str_next_part(&rest, '\n'));
        const char *where = arena_format(arena, "%s:%u: ", shown, number);
        if (line.length > 2 && line.start[0] == '[' && str_ends_with(line, "]")) {
            section = LIST_ADD(arena, config->sections);
            section->glob =
                glob_of_heading(configurer, config, (Str){line.start + 1, line.length - 2}, where);
        } else if (line.length) {
            read_setting(configurer, section, line, where);
        }
    }
    return config;
}

/* `folder` ends in '/'. If no configuration file applies, the result is an empty configuration. */
static const Config *config_in(Configurer *configurer, Str folder) {
    Arena *arena = configurer->arena;
    const char *named = given_value(&configurer->line->given, OPTION_CONFIG);
    bool is_fixed = named || given_value(&configurer->line->given, OPTION_NO_CONFIG);
    Str key = is_fixed ? NO_STR : folder;
    const Config *config = map_get(&configurer->config_in, key);
    if (config)
        return config;
    /* A configuration file inside a zip is ignored, so only git's index or the disk is searched. */
    const GitIndex *index = &configurer->mounts.index;
    const char *path =
        named ? index_located(index, arena, named) : path_join(arena, folder, str_of(config_name));
    PathInfo info = index_inspect(index, named && !path ? named : path);
    if (named && (!path || info.type == PATH_MISSING))
        escape_raise(arena->escape, "cannot read the configuration %s: %s", named, info.error);
    if (named || (key.length && info.type != PATH_MISSING))
        config = read_config(
            configurer, path,
            named ? named : path_relative(arena, str_of(path), configurer->working_folder));
    else
        config = key.length
                     ? config_in(configurer, path_folder((Str){folder.start, folder.length - 1}))
                     : NEW(arena, Config);
    map_add(arena, &configurer->config_in, key, config);
    return config;
}

void configurer_open(Configurer *configurer, Arena *arena, const Catalogue *catalogue,
                     const CommandLine *line, Text *remarks) {
    const char *working = os_real_path(arena, ".");
    *configurer = (Configurer){.arena = arena,
                               .catalogue = catalogue,
                               .line = line,
                               .working_folder = str_of(working ? working : "/"),
                               .remarks = remarks,
                               .shows = WARNING};
    FOR_EACH (const Given, given, line->given)
        if (given->id == OPTION_EXCLUDE)
            warn_about_braces(configurer, str_of(given->value), "");
}

static bool section_covers(Arena *arena, const Config *config, Str glob, Str path, bool is_folder) {
    bool is_negated = str_starts_with(glob, "!");
    glob = str_skip(glob, is_negated);
    return is_negated != (glob_names(arena, glob, config->folder, path, is_folder) ||
                          glob_covers(arena, glob, config->folder, path));
}

Layers configurer_layers(Configurer *configurer, Str path, bool is_folder) {
    Arena *arena = configurer->arena;
    const Config *config = config_in(configurer, path_folder(path));
    Layers layers = {0};
    FOR_EACH (const Section, section, config->sections)
        if (!section->glob.length || section_covers(arena, config, section->glob, path, is_folder))
            *LIST_ADD(arena, layers) = (Layer){&section->given, config->folder, false};
    *LIST_ADD(arena, layers) = (Layer){&configurer->line->given, configurer->working_folder, true};
    return layers;
}

const char *configurer_baseline_path(Configurer *configurer, const Layers *layers) {
    const char *path = NULL;
    FOR_EACH (const Layer, layer, *layers) {
        const char *value = given_value(layer->given, OPTION_BASELINE);
        if (value)
            path = layer->is_command_line || path_is_absolute(str_of(value))
                       ? value
                       : path_join(configurer->arena, layer->folder, str_of(value));
    }
    return given_value(&configurer->line->given, OPTION_NO_BASELINE) ? NULL : path;
}

const char *configurer_run_option(Configurer *configurer, const char *path, OptionId id) {
    const char *value = NULL;
    Layers layers = configurer_layers(configurer, str_of(path), false);
    FOR_EACH (const Layer, layer, layers)
        value = given_value(layer->given, id) ? given_value(layer->given, id) : value;
    return value;
}

static bool is_config_path(Configurer *configurer, Str path) {
    const char *named = given_value(&configurer->line->given, OPTION_CONFIG);
    if (named)
        return str_is_exactly(
            path, path_plain(configurer->arena, configurer->working_folder, str_of(named)));
    return str_is_exactly(path_name(path), config_name) &&
           !given_value(&configurer->line->given, OPTION_NO_CONFIG);
}

void configurer_validate(Configurer *configurer, const char *path) {
    if (!is_config_path(configurer, str_of(path)))
        return;
    const Config *config = config_in(configurer, path_folder(str_of(path)));
    FOR_EACH (const Section, section, config->sections) {
        Layers own = {0};
        *LIST_ADD(configurer->arena, own) = (Layer){&section->given, config->folder, false};
        const char *baseline = configurer_baseline_path(configurer, &own);
        if (baseline)
            baseline_read(configurer->arena, &configurer->mounts, baseline, false);
        tables_read(configurer, &own);
    }
}

typedef struct {
    Configurer *configurer;
    Str path;
    StrList files; /* the files that the settings for `path` are read from */
} Sources;

/* Adds a path, and also its target if it is a link. */
static void add_source(Sources *sources, const char *path) {
    Configurer *configurer = sources->configurer;
    Str plain = str_of(path_plain(configurer->arena, configurer->working_folder, str_of(path)));
    const char *real = mounts_real_path(&configurer->mounts, configurer->arena, plain.start);
    *LIST_ADD(configurer->arena, sources->files) = plain;
    *LIST_ADD(configurer->arena, sources->files) = real ? str_of(real) : plain;
}

static void find_sources(void *context) {
    Sources *sources = context;
    Configurer *configurer = sources->configurer;
    const Config *config = config_in(configurer, path_folder(sources->path));
    Layers layers = configurer_layers(configurer, sources->path, false);
    const char *baseline = configurer_baseline_path(configurer, &layers);
    if (config->path)
        add_source(sources, config->path);
    if (baseline)
        add_source(sources, baseline);
    if (file_kind_of(sources->path) != FILE_IBS)
        return;
    GivenTables tables = tables_named(configurer, &layers);
    FOR_EACH (GivenTable *const, table, tables)
        add_source(sources, (*table)->path);
    tables_read(configurer, &layers);
    FOR_EACH (GivenTable *const, table, tables) {
        StrList files = table_files(configurer->arena, *table);
        FOR_EACH (const Str, file, files)
            add_source(sources, file->start);
    }
}

bool configurer_depends_on(Configurer *configurer, const char *path, const StrList *changed) {
    Sources sources = {configurer, .path = str_of(path)};
    /* Changed configurations are already validated, so an error in one here is older than this
     * commit. A table with an error is still in `sources.files`, so it stops the run if it has
     * changed. */
    bool is_valid = arena_guard(configurer->arena, &(Escape){0}, find_sources, &sources);
    FOR_EACH (const Str, change, *changed) {
        FOR_EACH (const Str, file, sources.files)
            if (str_equal(*change, *file))
                return true;
        /* A configuration in any parent folder counts, because it may have excluded the file's
         * folder. */
        if (is_valid && is_config_path(configurer, *change) &&
            (given_value(&configurer->line->given, OPTION_CONFIG) ||
             path_is_inside(sources.path, path_folder(*change))))
            return true;
    }
    return false;
}

static bool is_same_file(Arena *arena, const char *path, const char *real) {
    const char *own = path ? os_real_path(arena, path) : NULL;
    return own && str_is_exactly(str_of(own), real);
}

bool configurer_has_read(Configurer *configurer, const char *real) {
    FOR_EACH (const MapEntry, entry, configurer->config_in.entries)
        if (is_same_file(configurer->arena, ((const Config *)entry->value)->path, real))
            return true;
    FOR_EACH (const MapEntry, entry, configurer->baselines.entries)
        if (is_same_file(configurer->arena, ((const Baseline *)entry->value)->path, real))
            return true;
    FOR_EACH (const MapEntry, entry, configurer->tables.entries) {
        StrList files = table_files(configurer->arena, entry->value);
        FOR_EACH (const Str, file, files)
            if (is_same_file(configurer->arena, file->start, real))
                return true;
    }
    return false;
}
