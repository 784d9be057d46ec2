/* Finds each file's .ibislintrc, and lists the options that hold for the file. */
#pragma once

#include "checker/cli/options.h"
#include "checker/engine/settings.h"

typedef struct {
    Arena *arena;
    const Catalogue *catalogue;
    const CommandLine *line;
    Str working_folder;
    Map config_in; /* real folders, to the configuration that holds there */
    Map baselines; /* by path */
    Map tables;    /* see tables.h */
    Mounts mounts;
    Map excluded_folders;
    Text *remarks;
    Severity shows; /* the format's default */
} Configurer;

void configurer_open(Configurer *configurer, Arena *arena, const Catalogue *catalogue,
                     const CommandLine *line, Text *remarks);

/* The options that hold for a file or folder, from the weakest to the strongest. */
typedef struct {
    const GivenList *given;
    Str folder; /* that its globs and paths start from */
    bool is_command_line;
} Layer;

typedef LIST(Layer) Layers;

Layers configurer_layers(Configurer *configurer, Str path, bool is_folder);

/* The baseline that these layers name, or null. */
const char *configurer_baseline_path(Configurer *configurer, const Layers *layers);

/* If `path` is a configuration file, reads it, so that a mistake in it raises the escape. */
void configurer_vet(Configurer *configurer, const char *path);

/* Whether one of `changed` is, or was, the configuration, the baseline or a table of this file. */
bool configurer_rests_on(Configurer *configurer, const char *path, const StrList *changed);

/* Whether the run has read this real path as a configuration, a baseline, a table or a run. */
bool configurer_has_read(Configurer *configurer, const char *real);

/* An option for the whole run: from the command line, or else the configuration for `path`. */
const char *configurer_run_option(Configurer *configurer, const char *path, OptionId id);
