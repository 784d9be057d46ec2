/* Finds each file's .ibislintrc, and lists the options that apply to the file. */
#pragma once

#include "checker/cli/options.h"
#include "checker/engine/settings.h"

typedef struct {
    Arena *arena;
    const Catalogue *catalogue;
    const CommandLine *line;
    Str working_folder;
    Map config_in; /* maps the real path of a folder to the configuration that applies there */
    Map baselines; /* by path */
    Map tables;    /* see tables.h */
    Mounts mounts;
    Map excluded_folders;
    Text *remarks;
    Severity shows; /* the default of --show for the output format */
} Configurer;

void configurer_open(Configurer *configurer, Arena *arena, const Catalogue *catalogue,
                     const CommandLine *line, Text *remarks);

/* One group of options: a section of a configuration file, or the command line. */
typedef struct {
    const GivenList *given;
    Str folder; /* its globs and paths are relative to this folder */
    bool is_command_line;
} Layer;

typedef LIST(Layer) Layers;

/* Returns the layers that apply to a file or folder. Later layers override earlier ones. */
Layers configurer_layers(Configurer *configurer, Str path, bool is_folder);

/* Returns the path of the baseline that these layers specify, or null. */
const char *configurer_baseline_path(Configurer *configurer, const Layers *layers);

/* If `path` is a configuration file, reads it with its baselines and tables. Raises the escape if
 * any of them has an error. */
void configurer_validate(Configurer *configurer, const char *path);

/* Returns whether `changed` includes the current or former configuration, baseline or one of the
 * tables of the file at `path`. */
bool configurer_depends_on(Configurer *configurer, const char *path, const StrList *changed);

/* Returns whether this real path was read as a configuration, a baseline, a table or a recorded
 * waveform. */
bool configurer_has_read(Configurer *configurer, const char *real);

/* Returns the value of an option that applies to the whole run: from the command line, or else from
 * the configuration for `path`. Returns null if it is not set. */
const char *configurer_run_option(Configurer *configurer, const char *path, OptionId id);
