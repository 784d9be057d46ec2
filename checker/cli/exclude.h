/* Whether the settings exclude a file. The answer is the same however the file was reached. */
#pragma once

#include "checker/cli/config.h"

/* `path` is absolute. */
bool is_excluded(Configurer *configurer, Str path, bool is_folder);
