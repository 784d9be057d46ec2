/* The settings of one file: its configuration, overridden by the command line. */
#pragma once

#include "checker/cli/config.h"

/* `path` comes from path_located(). Raises the arena's escape if the configuration has an error. */
const Settings *file_settings(Configurer *configurer, const char *path);
