/* The settings of one file: its configuration, with the command line laid over it. */
#pragma once

#include "checker/cli/config.h"

/* `path` is from path_located(). A faulty configuration raises the arena's escape. */
const Settings *file_settings(Configurer *configurer, const char *path);
